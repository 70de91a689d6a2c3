// Inputs and digests in FLINT's types. A driver runs one job and exits, so it
// frees only what a timed call allocates.
#ifndef VALUES_H
#define VALUES_H

#include "../driver.h"

#include <gmp.h>

#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/fmpz_vec.h>
#include <flint/nmod.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_vec.h>

// Two polynomials of n terms, n points, and room for 2n words of output.
struct word_inputs {
    nmod_t mod;
    long n;
    ulong *f;
    ulong *g;
    ulong *xs;
    ulong *out;
};

struct word_inputs word_inputs(void);
ulong *residues(long stream, long n, ulong q);

// Two polynomials of n terms, a monic one of degree n, and one for the output.
struct polynomial_inputs {
    nmod_poly_t f;
    nmod_poly_t g;
    nmod_poly_t monic;
    nmod_poly_t out;
};

struct polynomial_inputs polynomial_inputs(void);
void init_polynomial(nmod_poly_t f, long stream, long n);

// natural returns a new integer; set_natural sets x to integer i of the sequence.
fmpz *natural(long stream, long bits);
void set_natural(fmpz_t x, long stream, long i, long bits);

// integers returns n naturals, of which the odd ones are negated.
fmpz *integers(long stream, long n, long bits);

// Where our call allocates its result, so does FLINT's. Each of these frees the last result,
// which may be null, and returns a new one in its place.
ulong *fresh_words(ulong **xs, long n);
fmpz *fresh_integers(fmpz **xs, long n);
nmod_poly_struct *fresh_polynomial(nmod_poly_t f);

void digest_words(const ulong *xs, long n);
void digest_polynomial(const nmod_poly_t f);
void digest_integers(const fmpz *xs, long n);

#endif
