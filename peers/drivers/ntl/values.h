// Inputs and digests in NTL's types.
#ifndef VALUES_H
#define VALUES_H

#include "../driver.h"

#include <cstdlib>

#include <NTL/ZZ.h>
#include <NTL/ZZ_p.h>
#include <NTL/lzz_p.h>

using namespace NTL;

// natural returns integer i of a sequence in [0, 2^bits). The machine must be little-endian.
inline ZZ natural(long stream, long i, long bits) {
    uint64_t *limbs = natural_limbs(stream, i, bits);
    ZZ x = ZZFromBytes(reinterpret_cast<unsigned char *>(limbs), 8 * width_of(bits));
    free(limbs);
    return x;
}

// fresh frees the last result, so that NTL allocates the next, as our call does.
template <class Result> Result &fresh(Result &x) {
    x.kill();
    return x;
}

inline void digest(const ZZ &x) {
    digest_word(conv<long>(x % conv<ZZ>(static_cast<long>(DIGEST_PRIME))));
}

inline void digest(const ZZ_p &x) {
    digest(rep(x));
}

inline void digest(const zz_p &x) {
    digest_word(rep(x));
}

template <class Element> void digest(const Vec<Element> &xs) {
    for (const Element &x : xs) {
        digest(x);
    }
}

#endif
