// Evaluation and interpolation modulo a word.
#include "values.h"

#include <flint/nmod_poly.h>

enum { QUADRATIC_LIMIT = 1024 }; // the most points at which a quadratic method is tried
enum { ROOT_OF_RATIO = 3 };      // the geometric points are the powers of its square

static void eval(void) {
    struct word_inputs in = word_inputs();
    MEASURE(in.out[0] = _nmod_poly_evaluate_nmod(in.f, in.n, CONSTANT, in.mod));
    digest_words(in.out, 1);
}

static void eval_many(void) {
    struct word_inputs in = word_inputs();
    MEASURE(_nmod_poly_evaluate_nmod_vec_fast(fresh_words(&in.out, in.n), in.f, in.n, in.xs, in.n, in.mod));
    if (in.n <= QUADRATIC_LIMIT) {
        MEASURE(_nmod_poly_evaluate_nmod_vec_iter(fresh_words(&in.out, in.n), in.f, in.n, in.xs, in.n, in.mod));
    }
    digest_words(in.out, in.n);
}

static void interpolate(void) {
    struct word_inputs in = word_inputs();
    MEASURE(_nmod_poly_interpolate_nmod_vec_fast(fresh_words(&in.out, in.n), in.xs, in.f, in.n, in.mod));
    if (in.n <= QUADRATIC_LIMIT) {
        MEASURE(_nmod_poly_interpolate_nmod_vec(fresh_words(&in.out, in.n), in.xs, in.f, in.n, in.mod));
    }
    digest_words(in.out, in.n);
}

static void from_roots(void) {
    struct word_inputs in = word_inputs();
    MEASURE(_nmod_poly_product_roots_nmod_vec(fresh_words(&in.out, in.n + 1), in.xs, in.n, in.mod));
    digest_words(in.out, in.n + 1);
}

static void eval_geometric(void) {
    struct word_inputs in = word_inputs();
    MEASURE(_nmod_poly_evaluate_geometric_nmod_vec_fast(fresh_words(&in.out, in.n), in.f, in.n, ROOT_OF_RATIO, in.n, in.mod));
    digest_words(in.out, in.n);
}

static void interpolate_geometric(void) {
    struct word_inputs in = word_inputs();
    nmod_poly_t result;
    nmod_poly_init(result, in.mod.n);
    MEASURE(nmod_poly_interpolate_geometric_nmod_vec_fast(fresh_polynomial(result), ROOT_OF_RATIO, in.f, in.n));
    digest_words(result->coeffs, result->length);
}

static nn_ptr *build_tree(const struct word_inputs *in) {
    nn_ptr *tree = _nmod_poly_tree_alloc(in->n);
    _nmod_poly_tree_build(tree, in->xs, in->n, in->mod);
    return tree;
}

static void new_points(void) {
    struct word_inputs in = word_inputs();
    nn_ptr *tree = _nmod_poly_tree_alloc(in.n);
    MEASURE(_nmod_poly_tree_free(tree, in.n); tree = build_tree(&in));
    _nmod_poly_evaluate_nmod_vec_fast_precomp(in.out, in.f, in.n, tree, in.n, in.mod);
    digest_words(in.out, in.n);
}

static void points_eval(void) {
    struct word_inputs in = word_inputs();
    nn_ptr *tree = build_tree(&in);
    MEASURE(_nmod_poly_evaluate_nmod_vec_fast_precomp(fresh_words(&in.out, in.n), in.f, in.n, tree, in.n, in.mod));
    digest_words(in.out, in.n);
}

static void points_interpolate(void) {
    struct word_inputs in = word_inputs();
    nn_ptr *tree = build_tree(&in);
    ulong *weights = _nmod_vec_init(in.n);
    _nmod_poly_interpolation_weights(weights, tree, in.n, in.mod);
    MEASURE(_nmod_poly_interpolate_nmod_vec_fast_precomp(fresh_words(&in.out, in.n), in.f, tree, weights, in.n, in.mod));
    digest_words(in.out, in.n);
}

const struct operation point_operations[] = {
    {"eval", eval},
    {"eval-many", eval_many},
    {"eval-low-memory", eval_many},
    {"interpolate", interpolate},
    {"from-roots", from_roots},
    {"eval-geometric", eval_geometric},
    {"interpolate-geometric", interpolate_geometric},
    {"new-points", new_points},
    {"points-eval", points_eval},
    {"points-interpolate", points_interpolate},
    {NULL, NULL},
};
