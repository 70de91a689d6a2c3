// Polynomials over Z.
#include "values.h"

#include <flint/fmpz_poly.h>

static void mul_int(void) {
    long n = job.size;
    fmpz *f = integers(FIRST, n, job.detail);
    fmpz *g = integers(SECOND, n, job.detail);
    fmpz *product = NULL;
    MEASURE(_fmpz_poly_mul(fresh_integers(&product, 2 * n - 1), f, n, g, n));
    digest_integers(product, 2 * n - 1);
}

static void mul_int_lopsided(void) {
    long n = job.size + 1;
    fmpz *f = integers(FIRST, n, SMALL_BITS);
    set_natural(f + n - 1, SECOND, 0, job.detail);
    const fmpz g[] = {1, 1};
    fmpz *product = NULL;
    MEASURE(_fmpz_poly_mul(fresh_integers(&product, n + 1), f, n, g, 2));
    MEASURE(_fmpz_poly_mul_classical(fresh_integers(&product, n + 1), f, n, g, 2));
    digest_integers(product, n + 1);
}

typedef void evaluator(fmpz_t y, const fmpz *f, slong n, const fmpz_t x);

// evaluate_each sets ys to the values of f at 1, 2, ..., n.
static void evaluate_each(evaluator *evaluate, fmpz *ys, const fmpz *f, long n) {
    for (long i = 0; i < n; i++) {
        fmpz x = i + 1; // a small fmpz is its own value
        evaluate(ys + i, f, n, &x);
    }
}

static void eval_int(void) {
    long n = job.size;
    fmpz *f = integers(FIRST, n, job.detail);
    fmpz *ys = NULL;
    MEASURE(evaluate_each(_fmpz_poly_evaluate_horner_fmpz, fresh_integers(&ys, n), f, n));
    MEASURE(evaluate_each(_fmpz_poly_evaluate_divconquer_fmpz, fresh_integers(&ys, n), f, n));
    MEASURE(evaluate_each(_fmpz_poly_evaluate_fmpz, fresh_integers(&ys, n), f, n));
    digest_integers(ys, n);
}

const struct operation integer_polynomial_operations[] = {
    {"mul-int", mul_int},
    {"mul-int-lopsided", mul_int_lopsided},
    {"eval-int", eval_int},
    {NULL, NULL},
};
