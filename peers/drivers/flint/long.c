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
    gr_ptr product = gr_heap_init_vec(2 * n - 1, ring);
    if (on_limbs()) {
        MEASURE(GR_MUST_SUCCEED(_gr_poly_mul(product, f, n, g, n, ring)));
    } else {
        MEASURE(_fmpz_mod_poly_mul(product, f, n, g, n, plain_ring));
    }
    digest_elements(product, 2 * n - 1);
}

static void long_div_mod(void) {
    init_ring();
    long n = job.size;
    gr_ptr f = long_residues(FIRST, 2 * n - 1);
    gr_ptr g = long_residues(SECOND, n);
    gr_ptr quo = gr_heap_init_vec(n, ring);
    gr_ptr rem = gr_heap_init_vec(2 * n - 1, ring);
    MEASURE(GR_MUST_SUCCEED(_gr_poly_divrem(quo, rem, f, 2 * n - 1, g, n, ring)));
    digest_elements(quo, n);
    digest_elements(rem, n - 1);
}

static void long_eval_many(void) {
    init_ring();
    long n = job.size;
    gr_ptr f = long_residues(FIRST, n);
    gr_ptr xs = long_residues(SECOND, n);
    gr_ptr ys = gr_heap_init_vec(n, ring);
    if (on_limbs()) {
        MEASURE(GR_MUST_SUCCEED(_gr_poly_evaluate_vec_fast(ys, f, n, xs, n, ring)));
    } else {
        MEASURE(_fmpz_mod_poly_evaluate_fmpz_vec_fast(ys, f, n, xs, n, plain_ring));
    }
    digest_elements(ys, n);
}

static void long_interpolate(void) {
    init_ring();
    long n = job.size;
    gr_ptr ys = long_residues(FIRST, n);
    gr_ptr xs = long_residues(SECOND, n);
    gr_ptr f = gr_heap_init_vec(n, ring);
    MEASURE(GR_MUST_SUCCEED(_gr_poly_interpolate_fast(f, xs, ys, n, ring)));
    digest_elements(f, n);
}

static void long_from_roots(void) {
    init_ring();
    long n = job.size;
    gr_ptr roots = long_residues(SECOND, n);
    gr_ptr f = gr_heap_init_vec(n + 1, ring);
    if (on_limbs()) {
        MEASURE(GR_MUST_SUCCEED(_gr_poly_product_roots(f, roots, n, ring)));
    } else {
        MEASURE(_fmpz_mod_poly_product_roots_fmpz_vec(f, roots, n, plain_ring));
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
    fmpz *found = _fmpz_vec_init(n + 1);
    MEASURE(fmpz_mod_poly_roots(factors, f, 0, plain_ring));
    MEASURE(fmpz_mod_poly_find_distinct_nonzero_roots(found, f, plain_ring));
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
    gr_ptr inverse = gr_heap_init_vec(n + 1, ring);
    if (on_limbs()) {
        gr_ptr gcd = gr_heap_init_vec(n + 1, ring);
        gr_ptr other = gr_heap_init_vec(n + 1, ring);
        MEASURE(invert_on_limbs(inverse, gcd, other, f, m, n));
    } else {
        MEASURE(_fmpz_mod_poly_invmod(inverse, f, n, m, n + 1, plain_ring));
    }
    digest_elements(inverse, n);
}

static void long_exp_series(void) {
    init_ring();
    long n = job.size;
    gr_ptr f = long_residues(FIRST, n);
    gr_ptr out = gr_heap_init_vec(n, ring);
    GR_MUST_SUCCEED(gr_zero(f, ring));
    MEASURE(GR_MUST_SUCCEED(_gr_poly_exp_series(out, f, n, n, ring)));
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
