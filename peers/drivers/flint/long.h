// The ring of a long modulus, and its inputs and digests.
#ifndef LONG_H
#define LONG_H

#include "values.h"

#include <flint/gr.h>
#include <flint/gr_poly.h>
#include <flint/gr_vec.h>

extern gr_ctx_t ring;

// init_ring makes ring that of the job's modulus and variant.
void init_ring(void);

gr_ptr element(gr_ptr xs, long i);
gr_ptr long_residues(long stream, long n);
void digest_elements(gr_ptr xs, long n);

#endif
