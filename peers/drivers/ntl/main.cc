// Times an installed NTL. Each header has one family of operations.
#include "algebra.h"
#include "integers.h"

#include <cstdio>

#include <NTL/BasicThreadPool.h>
#include <NTL/version.h>

#ifdef NTL_HAVE_AVX512F
static const char version[] = NTL_VERSION " with AVX-512";
#else
static const char version[] = NTL_VERSION;
#endif

template <class Polynomial> bool run_modular() {
    return run_operation(modular_operations<Polynomial>) || run_operation(algebra_operations<Polynomial>);
}

// run_job sets up the fastest type for the job's modulus, if it has one, and runs the job.
static bool run_job() {
    if (job.modulus[0] == '\0') {
        return run_operation(integer_operations);
    }
    ZZ q = conv<ZZ>(job.modulus);
    if (q >= NTL_SP_BOUND) {
        ZZ_p::init(q);
        return run_modular<ZZ_pX>();
    }
    zz_p::UserFFTInit(conv<long>(q)); // the smaller moduli of the tables are NTT primes
    return run_modular<zz_pX>();
}

int main(int argc, char **argv) {
    if (!read_job(argc, argv)) {
        puts(version);
        return 0;
    }
    SetNumThreads(job.threads);
    if (!run_job()) {
        fprintf(stderr, "no operation is named %s\n", job.op);
        return 1;
    }
    return 0;
}
