// Residues and polynomials modulo q. Polynomial is zz_pX or ZZ_pX.
#include "values.h"

#include <NTL/ZZ_pX.h>
#include <NTL/lzz_pX.h>

// Two polynomials of job.size terms, as many points, and room for the output.
template <class Polynomial> struct Inputs {
    using Element = typename Polynomial::coeff_type;

    const ZZ q = conv<ZZ>(job.modulus);
    const bool long_modulus = NumBits(q) > 64;
    const Polynomial f = conv<Polynomial>(residues(FIRST, job.size));
    const Polynomial g = conv<Polynomial>(residues(SECOND, job.size));
    const Vec<Element> xs = long_modulus ? g.rep : distinct_points();
    const Element constant = conv<Element>(static_cast<long>(CONSTANT));
    Polynomial out;
    Vec<Element> values = Vec<Element>(INIT_SIZE, job.size);

    Vec<Element> residues(long stream, long n) const {
        long bits = long_modulus ? NumBits(q) : 64;
        Vec<Element> result(INIT_SIZE, n);
        for (long i = 0; i < n; i++) {
            conv(result[i], natural(stream, i, bits));
        }
        return result;
    }

    Vec<Element> distinct_points() const {
        uint64_t word = word_modulus();
        Vec<Element> result(INIT_SIZE, job.size);
        for (long i = 0; i < job.size; i++) {
            conv(result[i], conv<ZZ>(static_cast<unsigned long>(distinct_point(i, word))));
        }
        return result;
    }
};

template <class Element> void multiply_each(Vec<Element> &out, const Vec<Element> &x, const Vec<Element> &y) {
    for (long i = 0; i < job.size; i++) {
        mul(out[i], x[i], y[i]);
    }
}

template <class Element> void invert_each(Vec<Element> &out, const Vec<Element> &x) {
    for (long i = 0; i < job.size; i++) {
        inv(out[i], x[i]);
    }
}

template <class Polynomial> void time_scalar_mul() {
    Inputs<Polynomial> in;
    MEASURE(multiply_each(in.values, in.f.rep, in.g.rep));
    digest(in.values);
}

template <class Polynomial> void time_scalar_inv() {
    Inputs<Polynomial> in;
    MEASURE(invert_each(in.values, in.f.rep));
    digest(in.values);
}

template <class Polynomial> void time_add() {
    Inputs<Polynomial> in;
    MEASURE(add(fresh(in.out), in.f, in.g));
    digest(in.out.rep);
}

template <class Polynomial> void time_sub() {
    Inputs<Polynomial> in;
    MEASURE(sub(fresh(in.out), in.f, in.g));
    digest(in.out.rep);
}

template <class Polynomial> void time_scale() {
    Inputs<Polynomial> in;
    MEASURE(mul(fresh(in.out), in.f, in.constant));
    digest(in.out.rep);
}

template <class Polynomial> void time_derivative() {
    Inputs<Polynomial> in;
    MEASURE(diff(fresh(in.out), in.f));
    digest(in.out.rep);
}

template <class Polynomial> void time_mul() {
    Inputs<Polynomial> in;
    MEASURE(mul(fresh(in.out), in.f, in.g));
    digest(in.out.rep);
}

template <class Polynomial> void time_mul_low() {
    Inputs<Polynomial> in;
    MEASURE(MulTrunc(fresh(in.out), in.f, in.g, job.size));
    digest(in.out.rep);
}

template <class Polynomial> void time_div_mod() {
    Inputs<Polynomial> in;
    Polynomial dividend = conv<Polynomial>(in.residues(FIRST, 2 * job.size - 1));
    Polynomial rem;
    MEASURE(DivRem(fresh(in.out), fresh(rem), dividend, in.g));
    digest(in.out.rep);
    digest(rem.rep);
}

template <class Polynomial> void time_inv_series() {
    Inputs<Polynomial> in;
    MEASURE(InvTrunc(fresh(in.out), in.f, job.size));
    digest(in.out.rep);
}

template <class Polynomial> void time_eval() {
    Inputs<Polynomial> in;
    MEASURE(eval(in.values[0], in.f, in.constant));
    digest(in.values[0]);
}

template <class Polynomial> void time_eval_many() {
    Inputs<Polynomial> in;
    MEASURE(eval(fresh(in.values), in.f, in.xs));
    digest(in.values);
}

template <class Polynomial> void time_interpolate() {
    Inputs<Polynomial> in;
    MEASURE(interpolate(fresh(in.out), in.xs, in.f.rep));
    digest(in.out.rep);
}

template <class Polynomial> void time_from_roots() {
    Inputs<Polynomial> in;
    MEASURE(BuildFromRoots(fresh(in.out), in.xs));
    digest(in.out.rep);
}

template <class Polynomial> const operation modular_operations[] = {
    {"scalar-mul", time_scalar_mul<Polynomial>},
    {"scalar-inv", time_scalar_inv<Polynomial>},
    {"add", time_add<Polynomial>},
    {"sub", time_sub<Polynomial>},
    {"scale", time_scale<Polynomial>},
    {"derivative", time_derivative<Polynomial>},
    {"mul", time_mul<Polynomial>},
    {"mul-low", time_mul_low<Polynomial>},
    {"div-mod", time_div_mod<Polynomial>},
    {"inv-series", time_inv_series<Polynomial>},
    {"eval", time_eval<Polynomial>},
    {"eval-many", time_eval_many<Polynomial>},
    {"interpolate", time_interpolate<Polynomial>},
    {"from-roots", time_from_roots<Polynomial>},
    {"long-mul", time_mul<Polynomial>},
    {"long-div-mod", time_div_mod<Polynomial>},
    {"long-eval-many", time_eval_many<Polynomial>},
    {"long-interpolate", time_interpolate<Polynomial>},
    {"long-from-roots", time_from_roots<Polynomial>},
    {nullptr, nullptr},
};
