// What the C and C++ drivers share. Inputs, timing and digests match those of
// ../internal/worker, which describes each operation.
//
// With no arguments, a driver prints the version of its peer. With
//     OP SIZE DETAIL MODULUS THREADS ONCE BRIEF VARIANT
// it prints nanoseconds and a digest.
#ifndef DRIVER_H
#define DRIVER_H

#include <stdint.h>

// The job.

struct job {
    const char *op;
    long size;
    long detail;
    const char *modulus; // in decimal
    long threads;
    int once;
    int brief;
    const char *variant;
};

extern struct job job;

// read_job fills job from the arguments. It returns 0 if they hold none.
int read_job(int argc, char **argv);

// An operation makes its inputs, times a call with MEASURE, and digests the output.
// A list of them ends with a null name.
struct operation {
    const char *name;
    void (*run)(void);
};

// run_operation runs and reports the job. It returns 0 if the list lacks it.
int run_operation(const struct operation *list);

// Inputs.

enum { FIRST, SECOND, THIRD }; // the streams of random words
enum { CONSTANT = 123456789 };
enum { SMALL_BITS = 16 };      // of the small coefficients of a lopsided polynomial

uint64_t word_modulus(void);
uint64_t stream_word(long stream, long i);
uint64_t distinct_point(long i, uint64_t q);

// natural_limbs returns integer i of a sequence in [0, 2^bits), as width_of(bits)
// words. The caller frees them.
uint64_t *natural_limbs(long stream, long i, long bits);
long width_of(long bits);

// The digest. Each call appends to the sequence that is digested.

#define DIGEST_PRIME ((UINT64_C(1) << 61) - 1)

void digest_word(uint64_t x);
void digest_text(const char *text);

// Timing.

struct stopwatch {
    long calls; // in the next batch
    long batches;
    double start;
    double batch_start;
};

struct stopwatch start_stopwatch(void);

// finish_batch notes the time of a batch, and returns whether to run another.
int finish_batch(struct stopwatch *watch);

// MEASURE times a statement. An operation that has several methods measures each,
// and the best time counts.
#define MEASURE(statement)                                    \
    do {                                                      \
        struct stopwatch watch = start_stopwatch();           \
        do {                                                  \
            for (long call = 0; call < watch.calls; call++) { \
                statement;                                    \
            }                                                 \
        } while (finish_batch(&watch));                       \
    } while (0)

#endif
