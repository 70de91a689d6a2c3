// The grid of shapes, on nmod for a word and on mpn_mod for a longer modulus. The two
// sizes are job.size and job.detail. Each call allocates its result.
#include "long.h"

#include <string.h>

enum { HORNER_LIMIT = 6000000 }; // the most products for which Horner's rule is tried

static int is_long;
static nmod_t mod;
static void *out; // the result of the last call

static void init_shape(void) {
    is_long = strlen(job.modulus) > 20; // the digits of a word
    if (is_long) {
        job.variant = "mpn_mod";
        init_ring();
    } else {
        nmod_init(&mod, word_modulus());
    }
}

static void *operand(long stream, long n) {
    return is_long ? long_residues(stream, n) : residues(stream, n, mod.n);
}

static void *points(long n) {
    if (is_long) {
        return long_residues(SECOND, n);
    }
    ulong *xs = _nmod_vec_init(n);
    for (long i = 0; i < n; i++) {
        xs[i] = distinct_point(i, mod.n);
    }
    return xs;
}

// fresh replaces the last result by room for n elements.
static void *fresh(long n) {
    flint_free(out);
    out = flint_malloc(n * (is_long ? ring->sizeof_elem : sizeof(ulong)));
    return out;
}

static void digest_out(long n) {
    if (is_long) {
        digest_elements(out, n);
    } else {
        digest_words(out, n);
    }
}

// MEASURE_EITHER times the call on words or the one on long elements.
#define MEASURE_EITHER(on_words, on_long)      \
    do {                                       \
        if (is_long) {                         \
            MEASURE(GR_MUST_SUCCEED(on_long)); \
        } else {                               \
            MEASURE(on_words);                 \
        }                                      \
    } while (0)

static void shape_eval(void) {
    init_shape();
    long n = job.size, m = job.detail;
    void *f = operand(FIRST, n);
    void *xs = points(m);
    MEASURE_EITHER(_nmod_poly_evaluate_nmod_vec_fast(fresh(m), f, n, xs, m, mod),
                   _gr_poly_evaluate_vec_fast(fresh(m), f, n, xs, m, ring));
    if (n * m <= HORNER_LIMIT) {
        MEASURE_EITHER(_nmod_poly_evaluate_nmod_vec_iter(fresh(m), f, n, xs, m, mod),
                       _gr_poly_evaluate_vec_iter(fresh(m), f, n, xs, m, ring));
    }
    digest_out(m);
}

static void shape_interpolate(void) {
    init_shape();
    long n = job.size;
    void *ys = operand(FIRST, n);
    void *xs = points(n);
    MEASURE_EITHER(_nmod_poly_interpolate_nmod_vec(fresh(n), xs, ys, n, mod),
                   _gr_poly_interpolate_fast(fresh(n), xs, ys, n, ring));
    digest_out(n);
}

static void shape_mul(void) {
    init_shape();
    long n = job.size, m = job.detail;
    void *f = operand(FIRST, n);
    void *g = operand(SECOND, m);
    MEASURE_EITHER(_nmod_poly_mul(fresh(n + m - 1), f, n, g, m, mod),
                   _gr_poly_mul(fresh(n + m - 1), f, n, g, m, ring));
    digest_out(n + m - 1);
}

// The remainder follows the quotient, in one allocation.
static void divide_words(ulong *quo, ulong *f, long n, ulong *g, long m) {
    _nmod_poly_divrem(quo, quo + n - m + 1, f, n, g, m, mod);
}

static int divide_long(gr_ptr quo, gr_ptr f, long n, gr_ptr g, long m) {
    return _gr_poly_divrem(quo, element(quo, n - m + 1), f, n, g, m, ring);
}

static void shape_div_mod(void) {
    init_shape();
    long n = job.size, m = job.detail;
    void *f = operand(FIRST, n);
    void *g = operand(SECOND, m);
    if (is_long) {
        GR_MUST_SUCCEED(gr_one(element(g, m - 1), ring));
    } else {
        ((ulong *)g)[m - 1] = 1;
    }
    MEASURE_EITHER(divide_words(fresh(n), f, n, g, m), divide_long(fresh(n), f, n, g, m));
    digest_out(n);
}

const struct operation shape_operations[] = {
    {"shape-eval", shape_eval},
    {"shape-interpolate", shape_interpolate},
    {"shape-mul", shape_mul},
    {"shape-div-mod", shape_div_mod},
    {NULL, NULL},
};
