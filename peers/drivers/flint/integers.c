// Large integers.
#include "values.h"

static void int_mul(void) {
    fmpz *x = natural(FIRST, 64 * job.size);
    fmpz *y = natural(SECOND, 64 * job.size);
    fmpz *product = NULL;
    MEASURE(fmpz_mul(fresh_integers(&product, 1), x, y));
    digest_integers(product, 1);
}

// measure_division times the plain division, and also that by the inverse of y
// if it may be prepared.
static void measure_division(int prepared) {
    fmpz *x = natural(FIRST, 128 * job.size);
    fmpz *y = natural(SECOND, 64 * job.size);
    fmpz *quo = NULL;
    fmpz *rem = NULL;
    MEASURE(fmpz_tdiv_qr(fresh_integers(&quo, 1), fresh_integers(&rem, 1), x, y));
    if (prepared) {
        fmpz_preinvn_t inverse;
        fmpz_preinvn_init(inverse, y);
        MEASURE(fmpz_fdiv_qr_preinvn(fresh_integers(&quo, 1), fresh_integers(&rem, 1), x, y, inverse));
    }
    digest_integers(quo, 1);
    digest_integers(rem, 1);
}

static void int_quo_rem(void) {
    measure_division(0);
}

static void int_divisor(void) {
    measure_division(1);
}

static void int_gcd(void) {
    fmpz *common = natural(THIRD, 64);
    fmpz *x = natural(FIRST, 64 * (job.size - 1));
    fmpz *y = natural(SECOND, 64 * (job.size - 1));
    fmpz_mul(x, x, common);
    fmpz_mul(y, y, common);
    fmpz *gcd = NULL;
    MEASURE(fmpz_gcd(fresh_integers(&gcd, 1), x, y));
    digest_integers(gcd, 1);
}

static void int_text(void) {
    fmpz *x = natural(FIRST, 64 * job.size);
    char *text = NULL;
    MEASURE(flint_free(text); text = fmpz_get_str(NULL, 10, x));
    digest_text(text);
}

static void int_parse(void) {
    char *text = fmpz_get_str(NULL, 10, natural(FIRST, 64 * job.size));
    fmpz *x = NULL;
    MEASURE(fmpz_set_str(fresh_integers(&x, 1), text, 10));
    digest_integers(x, 1);
}

const struct operation integer_operations[] = {
    {"int-mul", int_mul},
    {"int-quo-rem", int_quo_rem},
    {"int-divisor", int_divisor},
    {"int-gcd", int_gcd},
    {"int-text", int_text},
    {"int-parse", int_parse},
    {NULL, NULL},
};
