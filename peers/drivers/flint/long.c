// Polynomials modulo a long q, through FLINT's generic rings. Its elements are
// fmpz_mod, or in the variant of that name mpn_mod, which has 2 to 16 limbs.
#include "long.h"

#include <string.h>
#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_mod_poly_factor.h>
#include <flint/mpn_mod.h>

gr_ctx_t ring;
static fmpz_t q;
static fmpz_mod_ctx_t plain_ring; // for the functions that fmpz_mod_poly has itself

static int on_limbs(void) {
    return strcmp(job.variant, "mpn_mod") == 0;
}

void init_ring(void) {
    fmpz_init(q);
    fmpz_set_str(q, job.modulus, 10);
    fmpz_mod_ctx_init(plain_ring, q);
    if (on_limbs()) {
        GR_MUST_SUCCEED(gr_ctx_init_mpn_mod(ring, q));
    } else {
        gr_ctx_init_fmpz_mod(ring, q);
    }
    GR_MUST_SUCCEED(gr_ctx_set_is_field(ring, T_TRUE)); // the moduli of the tables are prime
}

gr_ptr element(gr_ptr xs, long i) {
    return GR_ENTRY(xs, i, ring->sizeof_elem);
}

// fresh_elements is as fresh_words.
static gr_ptr fresh_elements(gr_ptr *xs, long n) {
    if (*xs != NULL) {
        gr_heap_clear_vec(*xs, n, ring);
    }
    return *xs = gr_heap_init_vec(n, ring);
}

gr_ptr long_residues(long stream, long n) {
    gr_ptr xs = gr_heap_init_vec(n, ring);
    fmpz_t x;
    fmpz_init(x);
    for (long i = 0; i < n; i++) {
        set_natural(x, stream, i, fmpz_bits(q));
        GR_MUST_SUCCEED(gr_set_fmpz(element(xs, i), x, ring));
    }
    return xs;
}

void digest_elements(gr_ptr xs, long n) {
    fmpz_t x;
    fmpz_init(x);
    for (long i = 0; i < n; i++) {
        GR_MUST_SUCCEED(gr_get_fmpz(x, element(xs, i), ring));
        digest_integers(x, 1);
    }
}

static void long_mul(void) {
    init_ring();
    long n = job.size;
    gr_ptr f = long_residues(FIRST, n);
    gr_ptr g = long_residues(SECOND, n);
    gr_ptr product = NULL;
    if (on_limbs()) {
        MEASURE(GR_MUST_SUCCEED(_gr_poly_mul(fresh_elements(&product, 2 * n - 1), f, n, g, n, ring)));
    } else {
        MEASURE(_fmpz_mod_poly_mul(fresh_elements(&product, 2 * n - 1), f, n, g, n, plain_ring));
    }
    digest_elements(product, 2 * n - 1);
}

static void long_div_mod(void) {
    init_ring();
    long n = job.size;
    gr_ptr f = long_residues(FIRST, 2 * n - 1);
    gr_ptr g = long_residues(SECOND, n);
    gr_ptr quo = NULL;
    gr_ptr rem = NULL;
    MEASURE(GR_MUST_SUCCEED(_gr_poly_divrem(fresh_elements(&quo, n), fresh_elements(&rem, n), f, 2 * n - 1, g, n, ring)));
    digest_elements(quo, n);
    digest_elements(rem, n - 1);
}

static void long_eval_many(void) {
    init_ring();
    long n = job.size;
    gr_ptr f = long_residues(FIRST, n);
    gr_ptr xs = long_residues(SECOND, n);
    gr_ptr ys = NULL;
    if (on_limbs()) {
        MEASURE(GR_MUST_SUCCEED(_gr_poly_evaluate_vec_fast(fresh_elements(&ys, n), f, n, xs, n, ring)));
    } else {
        MEASURE(_fmpz_mod_poly_evaluate_fmpz_vec_fast(fresh_elements(&ys, n), f, n, xs, n, plain_ring));
    }
    digest_elements(ys, n);
}

static void long_interpolate(void) {
    init_ring();
    long n = job.size;
    gr_ptr ys = long_residues(FIRST, n);
    gr_ptr xs = long_residues(SECOND, n);
    gr_ptr f = NULL;
    MEASURE(GR_MUST_SUCCEED(_gr_poly_interpolate_fast(fresh_elements(&f, n), xs, ys, n, ring)));
    digest_elements(f, n);
}

static void long_from_roots(void) {
    init_ring();
    long n = job.size;
    gr_ptr roots = long_residues(SECOND, n);
    gr_ptr f = NULL;
    if (on_limbs()) {
        MEASURE(GR_MUST_SUCCEED(_gr_poly_product_roots(fresh_elements(&f, n + 1), roots, n, ring)));
    } else {
        MEASURE(_fmpz_mod_poly_product_roots_fmpz_vec(fresh_elements(&f, n + 1), roots, n, plain_ring));
    }
    digest_elements(f, n + 1);
}

// The digest takes the sum of the roots, which does not depend on their order. mpn_mod
// has no method for roots.
static void long_roots(void) {
    init_ring();
    long n = job.size;
    fmpz *roots = long_residues(SECOND, n);
    fmpz_mod_poly_t f;
    fmpz_mod_poly_init(f, plain_ring);
    fmpz_mod_poly_product_roots_fmpz_vec(f, roots, n, plain_ring);
    fmpz_mod_poly_factor_t factors;
    fmpz_mod_poly_factor_init(factors, plain_ring);
    fmpz *found = NULL;
    MEASURE(fmpz_mod_poly_factor_clear(factors, plain_ring);
            fmpz_mod_poly_factor_init(factors, plain_ring);
            fmpz_mod_poly_roots(factors, f, 0, plain_ring));
    MEASURE(fmpz_mod_poly_find_distinct_nonzero_roots(fresh_integers(&found, n + 1), f, plain_ring));
    _fmpz_vec_sum(found + n, found, n);
    digest_integers(found + n, 1);
}

// mpn_mod has no invmod, so this scales a cofactor of its extended gcd.
static void invert_on_limbs(gr_ptr inverse, gr_ptr gcd, gr_ptr other, gr_ptr f, gr_ptr m, long n) {
    slong length;
    GR_MUST_SUCCEED(_gr_poly_xgcd(&length, gcd, other, inverse, m, n + 1, f, n, ring));
    GR_MUST_SUCCEED(gr_inv(gcd, gcd, ring));
    GR_MUST_SUCCEED(_gr_vec_mul_scalar(inverse, inverse, n, gcd, ring));
}

static void long_inv_mod(void) {
    init_ring();
    long n = job.size;
    gr_ptr f = long_residues(FIRST, n);
    gr_ptr m = long_residues(SECOND, n + 1);
    gr_ptr inverse = NULL;
    if (on_limbs()) {
        gr_ptr gcd = gr_heap_init_vec(n + 1, ring);
        gr_ptr other = gr_heap_init_vec(n + 1, ring);
        MEASURE(invert_on_limbs(fresh_elements(&inverse, n + 1), gcd, other, f, m, n));
    } else {
        MEASURE(_fmpz_mod_poly_invmod(fresh_elements(&inverse, n + 1), f, n, m, n + 1, plain_ring));
    }
    digest_elements(inverse, n);
}

static void long_exp_series(void) {
    init_ring();
    long n = job.size;
    gr_ptr f = long_residues(FIRST, n);
    gr_ptr out = NULL;
    GR_MUST_SUCCEED(gr_zero(f, ring));
    MEASURE(GR_MUST_SUCCEED(_gr_poly_exp_series(fresh_elements(&out, n), f, n, n, ring)));
    digest_elements(out, n);
}

const struct operation long_operations[] = {
    {"long-mul", long_mul},
    {"long-div-mod", long_div_mod},
    {"long-eval-many", long_eval_many},
    {"long-interpolate", long_interpolate},
    {"long-from-roots", long_from_roots},
    {"long-roots", long_roots},
    {"long-inv-mod", long_inv_mod},
    {"long-exp-series", long_exp_series},
    {NULL, NULL},
};
