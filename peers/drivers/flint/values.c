#include "values.h"

#include <stdlib.h>

ulong *residues(long stream, long n, ulong q) {
    ulong *xs = _nmod_vec_init(n);
    for (long i = 0; i < n; i++) {
        xs[i] = stream_word(stream, i) % q;
    }
    return xs;
}

struct word_inputs word_inputs(void) {
    struct word_inputs in;
    ulong q = word_modulus();
    nmod_init(&in.mod, q);
    in.n = job.size;
    in.f = residues(FIRST, in.n, q);
    in.g = residues(SECOND, in.n, q);
    in.xs = _nmod_vec_init(in.n);
    for (long i = 0; i < in.n; i++) {
        in.xs[i] = distinct_point(i, q);
    }
    in.out = flint_calloc(2 * in.n, sizeof(ulong));
    return in;
}

void init_polynomial(nmod_poly_t f, long stream, long n) {
    nmod_poly_init2(f, word_modulus(), n);
    for (long i = 0; i < n; i++) {
        nmod_poly_set_coeff_ui(f, i, stream_word(stream, i));
    }
}

struct polynomial_inputs polynomial_inputs(void) {
    struct polynomial_inputs in;
    init_polynomial(in.f, FIRST, job.size);
    init_polynomial(in.g, SECOND, job.size);
    init_polynomial(in.monic, THIRD, job.size);
    nmod_poly_set_coeff_ui(in.monic, job.size, 1);
    init_polynomial(in.out, FIRST, 0);
    return in;
}

void set_natural(fmpz_t x, long stream, long i, long bits) {
    uint64_t *limbs = natural_limbs(stream, i, bits);
    fmpz_set_ui_array(x, (const ulong *)limbs, width_of(bits));
    free(limbs);
}

fmpz *natural(long stream, long bits) {
    fmpz *x = _fmpz_vec_init(1);
    set_natural(x, stream, 0, bits);
    return x;
}

fmpz *integers(long stream, long n, long bits) {
    fmpz *xs = _fmpz_vec_init(n);
    for (long i = 0; i < n; i++) {
        set_natural(xs + i, stream, i, bits);
        if (fmpz_is_odd(xs + i)) {
            fmpz_neg(xs + i, xs + i);
        }
    }
    return xs;
}

ulong *fresh_words(ulong **xs, long n) {
    flint_free(*xs);
    return *xs = _nmod_vec_init(n);
}

fmpz *fresh_integers(fmpz **xs, long n) {
    if (*xs != NULL) {
        _fmpz_vec_clear(*xs, n);
    }
    return *xs = _fmpz_vec_init(n);
}

nmod_poly_struct *fresh_polynomial(nmod_poly_t f) {
    nmod_t mod = f->mod;
    nmod_poly_clear(f);
    nmod_poly_init_mod(f, mod);
    return f;
}

void digest_words(const ulong *xs, long n) {
    for (long i = 0; i < n; i++) {
        digest_word(xs[i]);
    }
}

void digest_polynomial(const nmod_poly_t f) {
    digest_words(f->coeffs, f->length);
}

void digest_integers(const fmpz *xs, long n) {
    for (long i = 0; i < n; i++) {
        digest_word(fmpz_fdiv_ui(xs + i, DIGEST_PRIME));
    }
}
