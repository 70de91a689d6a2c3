// Integers, and polynomials over them.
#include "values.h"

#include <NTL/ZZX.h>

// integer_polynomial has n naturals as its terms, of which the odd ones are negated.
static ZZX integer_polynomial(long stream, long n, long bits) {
    ZZX f;
    for (long i = 0; i < n; i++) {
        ZZ x = natural(stream, i, bits);
        SetCoeff(f, i, IsOdd(x) ? -x : x);
    }
    return f;
}

static void measure_product(const ZZX &f, const ZZX &g) {
    ZZX product;
    MEASURE(mul(fresh(product), f, g));
    digest(product.rep);
}

static void mul_int() {
    ZZX f = integer_polynomial(FIRST, job.size, job.detail);
    ZZX g = integer_polynomial(SECOND, job.size, job.detail);
    measure_product(f, g);
}

static void mul_int_lopsided() {
    ZZX f = integer_polynomial(FIRST, job.size, SMALL_BITS);
    SetCoeff(f, job.size, natural(SECOND, 0, job.detail));
    ZZX x(INIT_MONO, 1);
    measure_product(f, 1 + x);
}

static void int_mul() {
    ZZ x = natural(FIRST, 0, 64 * job.size);
    ZZ y = natural(SECOND, 0, 64 * job.size);
    ZZ product;
    MEASURE(mul(fresh(product), x, y));
    digest(product);
}

static void int_quo_rem() {
    ZZ x = natural(FIRST, 0, 128 * job.size);
    ZZ y = natural(SECOND, 0, 64 * job.size);
    ZZ quo, rem;
    MEASURE(DivRem(fresh(quo), fresh(rem), x, y));
    digest(quo);
    digest(rem);
}

static const operation integer_operations[] = {
    {"mul-int", mul_int},
    {"mul-int-lopsided", mul_int_lopsided},
    {"int-mul", int_mul},
    {"int-quo-rem", int_quo_rem},
    {nullptr, nullptr},
};
