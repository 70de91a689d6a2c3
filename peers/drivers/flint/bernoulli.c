// Bernoulli and Euler numbers.
#include "values.h"

#include <flint/arb.h>
#include <flint/arith.h>
#include <flint/bernoulli.h>
#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpq_vec.h>

static char *text; // the output of the last call

static void replace_text(char *next) {
    flint_free(text);
    text = next;
}

// write_exact leaves the numerator in text. The denominator is too short to matter.
static void write_exact(fmpq_t b) {
    fmpq_clear(b);
    fmpq_init(b);
    bernoulli_fmpq_ui(b, job.size);
    replace_text(fmpz_get_str(NULL, 10, fmpq_numref(b)));
}

static void bernoulli(void) {
    fmpq_t b;
    fmpq_init(b);
    MEASURE(write_exact(b));
    digest_text(text);
    digest_text("/");
    digest_text(fmpz_get_str(NULL, 10, fmpq_denref(b)));
}

static fmpq *fresh_fractions(fmpq **xs, long n) {
    _fmpq_vec_clear(*xs, n);
    return *xs = _fmpq_vec_init(n);
}

static void bernoulli_table(void) {
    long count = job.size + 1;
    fmpq *table = _fmpq_vec_init(count);
    MEASURE(bernoulli_fmpq_vec_no_cache(fresh_fractions(&table, count), 0, count));
    for (long k = 0; k < count; k++) {
        digest_integers(fmpq_numref(table + k), 1);
        digest_integers(fmpq_denref(table + k), 1);
    }
}

// FLINT's polynomial has one common denominator. To put each term in lowest terms is not timed.
static void bernoulli_polynomial(void) {
    fmpq_poly_t polynomial;
    fmpq_t term;
    fmpq_poly_init(polynomial);
    fmpq_init(term);
    MEASURE(fmpq_poly_clear(polynomial); fmpq_poly_init(polynomial); arith_bernoulli_polynomial(polynomial, job.size));
    for (long k = 0; k <= job.size; k++) {
        fmpq_poly_get_coeff_fmpq(term, polynomial, k);
        digest_integers(fmpq_numref(term), 1);
        digest_integers(fmpq_denref(term), 1);
    }
}

static void bernoulli_mod_prime(void) {
    ulong p = word_modulus();
    ulong residue = 0;
    MEASURE(residue = bernoulli_mod_p_harvey(job.size, p));
    digest_word(residue);
}

static void write_rounded(arb_t b) {
    const double bits_per_digit = 3.322;
    const long guard_bits = 64;
    arb_bernoulli_ui(b, job.size, bits_per_digit * job.detail + guard_bits);
    replace_text(arb_get_str(b, job.detail, ARB_STR_NO_RADIUS));
}

static void bernoulli_decimal(void) {
    arb_t b;
    arb_init(b);
    MEASURE(write_rounded(b));
    digest_text(text);
}

static void write_euler(fmpz_t e) {
    arith_euler_number(e, job.size);
    replace_text(fmpz_get_str(NULL, 10, e));
}

static void euler(void) {
    fmpz *e = NULL;
    MEASURE(write_euler(fresh_integers(&e, 1)));
    digest_text(text);
}

const struct operation bernoulli_operations[] = {
    {"bernoulli", bernoulli},
    {"bernoulli-table", bernoulli_table},
    {"bernoulli-polynomial", bernoulli_polynomial},
    {"bernoulli-mod-prime", bernoulli_mod_prime},
    {"bernoulli-decimal", bernoulli_decimal},
    {"euler", euler},
    {NULL, NULL},
};
