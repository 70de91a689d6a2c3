// Residues modulo a word, one by one and in vectors.
#include "values.h"

#include <flint/ulong_extras.h>

static void multiply_each(const struct word_inputs *in) {
    for (long i = 0; i < in->n; i++) {
        in->out[i] = nmod_mul(in->f[i], in->g[i], in->mod);
    }
}

static void invert_each(const struct word_inputs *in) {
    for (long i = 0; i < in->n; i++) {
        in->out[i] = nmod_inv(in->f[i], in->mod);
    }
}

static void scalar_mul(void) {
    struct word_inputs in = word_inputs();
    MEASURE(multiply_each(&in));
    digest_words(in.out, in.n);
}

static void scalar_inv(void) {
    struct word_inputs in = word_inputs();
    MEASURE(invert_each(&in));
    digest_words(in.out, in.n);
}

// Either root will do, so the digest takes the smaller.
static void root_each(const struct word_inputs *in) {
    for (long i = 0; i < in->n; i++) {
        ulong root = n_sqrtmod(nmod_mul(in->f[i], in->f[i], in->mod), in->mod.n);
        in->out[i] = FLINT_MIN(root, in->mod.n - root);
    }
}

static void scalar_sqrt(void) {
    struct word_inputs in = word_inputs();
    MEASURE(root_each(&in));
    digest_words(in.out, in.n);
}

static void primitive_root(void) {
    ulong q = word_modulus();
    ulong root;
    MEASURE(root = n_primitive_root_prime(q));
    digest_word(root);
}

static void slice_add(void) {
    struct word_inputs in = word_inputs();
    MEASURE(_nmod_vec_add(in.out, in.f, in.g, in.n, in.mod));
    digest_words(in.out, in.n);
}

static void slice_scale(void) {
    struct word_inputs in = word_inputs();
    MEASURE(_nmod_vec_scalar_mul_nmod(in.out, in.f, in.n, CONSTANT, in.mod));
    digest_words(in.out, in.n);
}

static void slice_inv(void) {
    struct word_inputs in = word_inputs();
    MEASURE(_nmod_vec_invert(in.out, in.f, in.n, in.mod));
    digest_words(in.out, in.n);
}

const struct operation residue_operations[] = {
    {"scalar-mul", scalar_mul},
    {"scalar-inv", scalar_inv},
    {"scalar-sqrt", scalar_sqrt},
    {"primitive-root", primitive_root},
    {"slice-add", slice_add},
    {"slice-scale", slice_scale},
    {"slice-inv", slice_inv},
    {NULL, NULL},
};
