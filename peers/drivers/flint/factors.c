// Roots and factors modulo a word.
#include "values.h"

#include <flint/nmod_poly_factor.h>

// The digest takes the sum of the factors, which does not depend on their order.
static void digest_factors(const nmod_poly_factor_t factors) {
    nmod_poly_t sum;
    init_polynomial(sum, FIRST, 0);
    for (long i = 0; i < factors->num; i++) {
        nmod_poly_add(sum, sum, factors->p + i);
    }
    digest_polynomial(sum);
}

static nmod_poly_factor_struct *fresh_factors(nmod_poly_factor_t factors) {
    nmod_poly_factor_clear(factors);
    nmod_poly_factor_init(factors);
    return factors;
}

static void roots(void) {
    struct word_inputs in = word_inputs();
    nmod_poly_t f;
    init_polynomial(f, FIRST, 0);
    nmod_poly_product_roots_nmod_vec(f, in.xs, in.n);
    nmod_poly_factor_t factors;
    nmod_poly_factor_init(factors);
    MEASURE(nmod_poly_roots(fresh_factors(factors), f, 0));
    MEASURE(nmod_poly_find_distinct_nonzero_roots(fresh_words(&in.out, in.n), f));
    digest_factors(factors);
}

static void factor(void) {
    struct polynomial_inputs in = polynomial_inputs();
    nmod_poly_factor_t factors;
    nmod_poly_factor_init(factors);
    MEASURE(nmod_poly_factor(fresh_factors(factors), in.monic));
    digest_factors(factors);
}

// is_irreducible tests a factor of the largest degree.
static void is_irreducible(void) {
    struct polynomial_inputs in = polynomial_inputs();
    nmod_poly_factor_t factors;
    nmod_poly_factor_init(factors);
    nmod_poly_factor(factors, in.monic);
    const nmod_poly_struct *largest = factors->p;
    for (long i = 1; i < factors->num; i++) {
        if (factors->p[i].length > largest->length) {
            largest = factors->p + i;
        }
    }
    int irreducible;
    MEASURE(irreducible = nmod_poly_is_irreducible(largest));
    digest_word(irreducible);
}

const struct operation factor_operations[] = {
    {"roots", roots},
    {"factor", factor},
    {"is-irreducible", is_irreducible},
    {NULL, NULL},
};
