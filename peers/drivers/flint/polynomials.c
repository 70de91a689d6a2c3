// Arithmetic on polynomials modulo a word.
#include "values.h"

static void add(void) {
    struct word_inputs in = word_inputs();
    MEASURE(_nmod_poly_add(fresh_words(&in.out, in.n), in.f, in.n, in.g, in.n, in.mod));
    digest_words(in.out, in.n);
}

static void sub(void) {
    struct word_inputs in = word_inputs();
    MEASURE(_nmod_poly_sub(fresh_words(&in.out, in.n), in.f, in.n, in.g, in.n, in.mod));
    digest_words(in.out, in.n);
}

static void scale(void) {
    struct word_inputs in = word_inputs();
    MEASURE(_nmod_vec_scalar_mul_nmod(fresh_words(&in.out, in.n), in.f, in.n, CONSTANT, in.mod));
    digest_words(in.out, in.n);
}

static void derivative(void) {
    struct word_inputs in = word_inputs();
    MEASURE(_nmod_poly_derivative(fresh_words(&in.out, in.n), in.f, in.n, in.mod));
    digest_words(in.out, in.n - 1);
}

static void mul(void) {
    struct word_inputs in = word_inputs();
    MEASURE(_nmod_poly_mul(fresh_words(&in.out, 2 * in.n - 1), in.f, in.n, in.g, in.n, in.mod));
    digest_words(in.out, 2 * in.n - 1);
}

static void mul_low(void) {
    struct word_inputs in = word_inputs();
    MEASURE(_nmod_poly_mullow(fresh_words(&in.out, in.n), in.f, in.n, in.g, in.n, in.n, in.mod));
    digest_words(in.out, in.n);
}

static void mul_mid(void) {
    struct word_inputs in = word_inputs();
    long length = 2 * in.n - 1;
    ulong *f = residues(FIRST, length, in.mod.n);
    MEASURE(_nmod_poly_mulmid(fresh_words(&in.out, in.n), f, length, in.g, in.n, in.n - 1, length, in.mod));
    digest_words(in.out, in.n);
}

static void div_mod(void) {
    struct word_inputs in = word_inputs();
    long length = 2 * in.n - 1;
    ulong *f = residues(FIRST, length, in.mod.n);
    ulong *rem = NULL;
    MEASURE(_nmod_poly_divrem(fresh_words(&in.out, in.n), fresh_words(&rem, in.n), f, length, in.g, in.n, in.mod));
    digest_words(in.out, in.n);
    digest_words(rem, in.n - 1);
}

static void inv_series(void) {
    struct word_inputs in = word_inputs();
    MEASURE(_nmod_poly_inv_series(fresh_words(&in.out, in.n), in.f, in.n, in.n, in.mod));
    digest_words(in.out, in.n);
}

static void div_series(void) {
    struct word_inputs in = word_inputs();
    MEASURE(_nmod_poly_div_series(fresh_words(&in.out, in.n), in.f, in.n, in.g, in.n, in.n, in.mod));
    digest_words(in.out, in.n);
}

static void shift_copy(struct word_inputs *in) {
    _nmod_vec_set(fresh_words(&in->out, in->n), in->f, in->n);
    _nmod_poly_taylor_shift(in->out, CONSTANT, in->n, in->mod);
}

static void taylor_shift(void) {
    struct word_inputs in = word_inputs();
    MEASURE(shift_copy(&in));
    digest_words(in.out, in.n);
}

const struct operation polynomial_operations[] = {
    {"add", add},
    {"sub", sub},
    {"scale", scale},
    {"derivative", derivative},
    {"mul", mul},
    {"mul-low", mul_low},
    {"mul-mid", mul_mid},
    {"div-mod", div_mod},
    {"inv-series", inv_series},
    {"div-series", div_series},
    {"taylor-shift", taylor_shift},
    {NULL, NULL},
};
