// Remainder sequences and arithmetic modulo a polynomial, modulo a word.
#include "values.h"

static void gcd(void) {
    struct polynomial_inputs in = polynomial_inputs();
    nmod_poly_t common;
    init_polynomial(common, FIRST, 2);
    nmod_poly_truncate(in.f, job.size - 1);
    nmod_poly_truncate(in.g, job.size - 1);
    nmod_poly_mul(in.f, in.f, common);
    nmod_poly_mul(in.g, in.g, common);
    MEASURE(nmod_poly_gcd(fresh_polynomial(in.out), in.f, in.g));
    digest_polynomial(in.out);
}

static void extended_gcd(void) {
    struct polynomial_inputs in = polynomial_inputs();
    nmod_poly_t s, t;
    init_polynomial(s, FIRST, 0);
    init_polynomial(t, FIRST, 0);
    MEASURE(nmod_poly_xgcd(fresh_polynomial(in.out), fresh_polynomial(s), fresh_polynomial(t), in.f, in.g));
    digest_polynomial(in.out);
    digest_polynomial(s);
    digest_polynomial(t);
}

static void inv_mod(void) {
    struct polynomial_inputs in = polynomial_inputs();
    MEASURE(nmod_poly_invmod(fresh_polynomial(in.out), in.f, in.monic));
    digest_polynomial(in.out);
}

static void resultant(void) {
    struct polynomial_inputs in = polynomial_inputs();
    ulong value;
    MEASURE(value = nmod_poly_resultant(in.f, in.g));
    digest_word(value);
}

static void find_recurrence(nmod_poly_t out, nmod_berlekamp_massey_t solver, const ulong *terms) {
    nmod_berlekamp_massey_start_over(solver);
    nmod_berlekamp_massey_add_points(solver, terms, 2 * job.size);
    nmod_berlekamp_massey_reduce(solver);
    nmod_poly_make_monic(out, nmod_berlekamp_massey_V_poly(solver));
}

static void min_poly(void) {
    struct polynomial_inputs in = polynomial_inputs();
    ulong *terms = residues(FIRST, 2 * job.size, word_modulus());
    nmod_berlekamp_massey_t solver;
    nmod_berlekamp_massey_init(solver, word_modulus());
    MEASURE(find_recurrence(fresh_polynomial(in.out), solver, terms));
    digest_polynomial(in.out);
}

// prepare sets the inverse series that FLINT's "preinv" functions take.
static void prepare(nmod_poly_t inverse, const nmod_poly_t modulus) {
    nmod_poly_reverse(inverse, modulus, modulus->length);
    nmod_poly_inv_series(inverse, inverse, modulus->length);
}

static void init_prepared(nmod_poly_t inverse, const nmod_poly_t modulus) {
    init_polynomial(inverse, FIRST, 0);
    prepare(inverse, modulus);
}

static void mul_mod(void) {
    struct polynomial_inputs in = polynomial_inputs();
    nmod_poly_t inverse;
    init_prepared(inverse, in.monic);
    MEASURE(nmod_poly_mulmod_preinv(fresh_polynomial(in.out), in.f, in.g, in.monic, inverse));
    digest_polynomial(in.out);
}

static void pow_mod(void) {
    struct polynomial_inputs in = polynomial_inputs();
    nmod_poly_t inverse;
    init_prepared(inverse, in.monic);
    MEASURE(nmod_poly_powmod_ui_binexp_preinv(fresh_polynomial(in.out), in.f, CONSTANT, in.monic, inverse));
    digest_polynomial(in.out);
}

static void compose_mod(void) {
    struct polynomial_inputs in = polynomial_inputs();
    nmod_poly_t inverse;
    init_prepared(inverse, in.monic);
    MEASURE(nmod_poly_compose_mod_brent_kung_preinv(fresh_polynomial(in.out), in.f, in.g, in.monic, inverse));
    digest_polynomial(in.out);
}

static ulong far_term(struct polynomial_inputs *in, nmod_poly_t inverse) {
    prepare(inverse, in->monic);
    nmod_poly_powmod_x_ui_preinv(in->out, CONSTANT, in->monic, inverse);
    long n = in->out->length;
    return _nmod_vec_dot(in->out->coeffs, in->f->coeffs, n, in->f->mod, _nmod_vec_dot_params(n, in->f->mod));
}

static void recurrence_term(void) {
    struct polynomial_inputs in = polynomial_inputs();
    nmod_poly_t inverse;
    init_polynomial(inverse, FIRST, 0);
    ulong term;
    MEASURE(term = far_term(&in, inverse));
    digest_word(term);
}

const struct operation euclid_operations[] = {
    {"gcd", gcd},
    {"extended-gcd", extended_gcd},
    {"inv-mod", inv_mod},
    {"resultant", resultant},
    {"min-poly", min_poly},
    {"mul-mod", mul_mod},
    {"pow-mod", pow_mod},
    {"compose-mod", compose_mod},
    {"recurrence-term", recurrence_term},
    {NULL, NULL},
};
