// Times an installed FLINT. Each of the other files has one family of operations.
#include "values.h"

#include <stdio.h>

extern const struct operation residue_operations[];
extern const struct operation polynomial_operations[];
extern const struct operation point_operations[];
extern const struct operation euclid_operations[];
extern const struct operation series_operations[];
extern const struct operation factor_operations[];
extern const struct operation long_operations[];
extern const struct operation shape_operations[];
extern const struct operation integer_polynomial_operations[];
extern const struct operation integer_operations[];
extern const struct operation crt_operations[];
extern const struct operation bernoulli_operations[];

static const struct operation *const families[] = {
    residue_operations,
    polynomial_operations,
    point_operations,
    euclid_operations,
    series_operations,
    factor_operations,
    long_operations,
    shape_operations,
    integer_polynomial_operations,
    integer_operations,
    crt_operations,
    bernoulli_operations,
    NULL,
};

#if FLINT_HAVE_FFT_SMALL
static const char build[] = "with fft_small";
#else
static const char build[] = "WITHOUT fft_small";
#endif

int main(int argc, char **argv) {
    if (!read_job(argc, argv)) {
        printf("%s %s\n", flint_version, build);
        return 0;
    }
    flint_set_num_threads(job.threads);
    for (int i = 0; families[i] != NULL; i++) {
        if (run_operation(families[i])) {
            return 0;
        }
    }
    fprintf(stderr, "no operation is named %s\n", job.op);
    return 1;
}
