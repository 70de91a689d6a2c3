// Integers to residues and back, on a prepared comb.
#include "values.h"

#include <flint/ulong_extras.h>

enum { PRIME_BITS = 50 };

static ulong *primes;
static fmpz_comb_t comb;
static fmpz_comb_temp_t scratch;
static ulong *table; // integer k modulo prime i is at entry(k, i)

static ulong *entry(long k, long i) {
    return table + k * job.size + i;
}

static void init_comb(void) {
    primes = _nmod_vec_init(job.size);
    ulong candidate = UWORD(1) << PRIME_BITS;
    for (long i = 0; i < job.size; i++) {
        do {
            candidate--;
        } while (!n_is_prime(candidate));
        primes[i] = candidate;
    }
    fmpz_comb_init(comb, primes, job.size);
    fmpz_comb_temp_init(scratch, comb);
    table = _nmod_vec_init(job.detail * job.size);
}

static void reduce_each(const fmpz *xs) {
    fresh_words(&table, job.detail * job.size);
    for (long k = 0; k < job.detail; k++) {
        fmpz_multi_mod_ui(entry(k, 0), xs + k, comb, scratch);
    }
}

static void reconstruct_each(fmpz *xs) {
    const int symmetric = 1;
    for (long k = 0; k < job.detail; k++) {
        fmpz_multi_CRT_ui(xs + k, entry(k, 0), comb, scratch, symmetric);
    }
}

static void crt_reduce(void) {
    init_comb();
    fmpz *xs = integers(FIRST, job.detail, (PRIME_BITS - 1) * job.size);
    MEASURE(reduce_each(xs));
    for (long i = 0; i < job.size; i++) {
        for (long k = 0; k < job.detail; k++) {
            digest_word(*entry(k, i));
        }
    }
}

static void crt_reconstruct(void) {
    init_comb();
    for (long i = 0; i < job.size; i++) {
        for (long k = 0; k < job.detail; k++) {
            *entry(k, i) = stream_word(i, k) % primes[i];
        }
    }
    fmpz *xs = NULL;
    MEASURE(reconstruct_each(fresh_integers(&xs, job.detail)));
    digest_integers(xs, job.detail);
}

static void crt_solve(void) {
    init_comb();
    fmpz *moduli = _fmpz_vec_init(job.size);
    fmpz *values = _fmpz_vec_init(job.size);
    for (long i = 0; i < job.size; i++) {
        fmpz_ui_pow_ui(moduli + i, primes[i], job.detail / PRIME_BITS);
        set_natural(values + i, FIRST, i, job.detail - PRIME_BITS);
    }
    const int symmetric = 0;
    fmpz *x = NULL;
    MEASURE(fmpz_multi_CRT(fresh_integers(&x, 1), moduli, values, job.size, symmetric));
    digest_integers(x, 1);
}

const struct operation crt_operations[] = {
    {"crt-reduce", crt_reduce},
    {"crt-reconstruct", crt_reconstruct},
    {"crt-solve", crt_solve},
    {NULL, NULL},
};
