// Power series modulo a word.
#include "values.h"

// series_inputs gives f the constant term c, and g the constant term 0.
static struct polynomial_inputs series_inputs(ulong c) {
    struct polynomial_inputs in = polynomial_inputs();
    nmod_poly_set_coeff_ui(in.f, 0, c);
    nmod_poly_set_coeff_ui(in.g, 0, 0);
    return in;
}

static void integral(void) {
    struct polynomial_inputs in = series_inputs(1);
    MEASURE(nmod_poly_integral(fresh_polynomial(in.out), in.f));
    digest_polynomial(in.out);
}

static void exp_series(void) {
    struct polynomial_inputs in = series_inputs(1);
    MEASURE(nmod_poly_exp_series(fresh_polynomial(in.out), in.g, job.size));
    digest_polynomial(in.out);
}

static void log_series(void) {
    struct polynomial_inputs in = series_inputs(1);
    MEASURE(nmod_poly_log_series(fresh_polynomial(in.out), in.f, job.size));
    digest_polynomial(in.out);
}

static void sqrt_series(void) {
    struct polynomial_inputs in = series_inputs(1);
    MEASURE(nmod_poly_sqrt_series(fresh_polynomial(in.out), in.f, job.size));
    digest_polynomial(in.out);
}

static void power_by_logarithm(struct polynomial_inputs *in) {
    nmod_poly_log_series(fresh_polynomial(in->out), in->f, job.size);
    nmod_poly_scalar_mul_nmod(in->out, in->out, CONSTANT);
    nmod_poly_exp_series(in->out, in->out, job.size);
}

static void pow_series(void) {
    struct polynomial_inputs in = series_inputs(1);
    MEASURE(nmod_poly_pow_trunc(fresh_polynomial(in.out), in.f, CONSTANT, job.size));
    MEASURE(power_by_logarithm(&in));
    digest_polynomial(in.out);
}

static void compose_series(void) {
    struct polynomial_inputs in = series_inputs(1);
    MEASURE(nmod_poly_compose_series(fresh_polynomial(in.out), in.f, in.g, job.size));
    digest_polynomial(in.out);
}

static void revert_series(void) {
    struct polynomial_inputs in = series_inputs(1);
    MEASURE(nmod_poly_revert_series(fresh_polynomial(in.out), in.g, job.size));
    digest_polynomial(in.out);
}

const struct operation series_operations[] = {
    {"integral", integral},
    {"exp-series", exp_series},
    {"log-series", log_series},
    {"sqrt-series", sqrt_series},
    {"pow-series", pow_series},
    {"compose-series", compose_series},
    {"revert-series", revert_series},
    {NULL, NULL},
};
