// The functions of driver.h. This file is both C and C++.
#include "driver.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

struct job job;

static double best_seconds = INFINITY;
static uint64_t digest_sum = 0;
static uint64_t digest_power = 1;

int read_job(int argc, char **argv) {
    if (argc != 9) {
        return 0;
    }
    job.op = argv[1];
    job.size = atol(argv[2]);
    job.detail = atol(argv[3]);
    job.modulus = argv[4];
    job.threads = atol(argv[5]);
    job.once = strcmp(argv[6], "true") == 0;
    job.brief = strcmp(argv[7], "true") == 0;
    job.variant = argv[8];
    return 1;
}

int run_operation(const struct operation *list) {
    for (; list->name != NULL; list++) {
        if (strcmp(list->name, job.op) == 0) {
            list->run();
            printf("%.0f %llu\n", 1e9 * best_seconds, (unsigned long long)digest_sum);
            return 1;
        }
    }
    return 0;
}

uint64_t word_modulus(void) {
    return strtoull(job.modulus, NULL, 10);
}

// The finaliser of SplitMix64 (Steele, Lea and Flood).
uint64_t stream_word(long stream, long i) {
    uint64_t x = ((uint64_t)stream << 40) + i + 1;
    x *= 0x9e3779b97f4a7c15;
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
    x = (x ^ x >> 27) * 0x94d049bb133111eb;
    return x ^ x >> 31;
}

uint64_t distinct_point(long i, uint64_t q) {
    const uint64_t point_step = 987654321987;
    return (i + 1) * point_step % q;
}

long width_of(long bits) {
    return (bits + 63) / 64;
}

uint64_t *natural_limbs(long stream, long i, long bits) {
    long width = width_of(bits);
    uint64_t *limbs = (uint64_t *)malloc(width * sizeof(uint64_t));
    for (long k = 0; k < width; k++) {
        limbs[k] = stream_word(stream, i * width + k);
    }
    limbs[width - 1] >>= 64 * width - bits;
    return limbs;
}

void digest_word(uint64_t x) {
    const uint64_t digest_base = 0x1e3779b97f4a7c15;
    unsigned __int128 power = digest_power;
    digest_sum = (digest_sum + power * x) % DIGEST_PRIME;
    digest_power = power * digest_base % DIGEST_PRIME;
}

void digest_text(const char *text) {
    for (; *text != '\0'; text++) {
        digest_word(*text);
    }
}

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

struct stopwatch start_stopwatch(void) {
    struct stopwatch watch;
    watch.calls = 1;
    watch.batches = 0;
    watch.start = now();
    watch.batch_start = watch.start;
    return watch;
}

// ../internal/worker/timing.go explains the rule.
int finish_batch(struct stopwatch *watch) {
    const double batch_seconds = 100e-6;
    const double least_seconds = job.brief ? 0.01 : 0.1;
    const long least_batches = 10;
    const double most_seconds = job.brief ? 0.02 : 2;

    double elapsed = now() - watch->batch_start;
    if (elapsed / watch->calls < best_seconds) {
        best_seconds = elapsed / watch->calls;
    }
    if (elapsed < batch_seconds) {
        watch->calls *= 2;
    }
    watch->batches++;
    watch->batch_start = now();

    double total = watch->batch_start - watch->start;
    int enough = watch->batches >= least_batches && total >= least_seconds;
    int too_long = watch->batches >= 2 && total >= most_seconds;
    return !(job.once || enough || too_long);
}
