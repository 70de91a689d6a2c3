// Remainder sequences, arithmetic modulo a polynomial, roots and factors.
#include "modular.h"

#include <NTL/ZZ_pXFactoring.h>
#include <NTL/lzz_pXFactoring.h>

// AlgebraInputs also have a monic polynomial of degree job.size.
template <class Polynomial> struct AlgebraInputs : Inputs<Polynomial> {
    const Polynomial monic = conv<Polynomial>(this->residues(THIRD, job.size)) + Polynomial(INIT_MONO, job.size);
};

template <class Polynomial> void time_gcd() {
    Inputs<Polynomial> in;
    Polynomial common = trunc(in.f, 2);
    Polynomial f = trunc(in.f, job.size - 1) * common;
    Polynomial g = trunc(in.g, job.size - 1) * common;
    MEASURE(GCD(fresh(in.out), f, g));
    digest(in.out.rep);
}

template <class Polynomial> void time_extended_gcd() {
    Inputs<Polynomial> in;
    Polynomial s, t;
    MEASURE(XGCD(fresh(in.out), fresh(s), fresh(t), in.f, in.g));
    digest(in.out.rep);
    digest(s.rep);
    digest(t.rep);
}

template <class Polynomial> void time_inv_mod() {
    AlgebraInputs<Polynomial> in;
    Polynomial m = in.long_modulus ? conv<Polynomial>(in.residues(SECOND, job.size + 1)) : in.monic;
    MEASURE(InvMod(fresh(in.out), in.f, m));
    digest(in.out.rep);
}

template <class Polynomial> void time_resultant() {
    Inputs<Polynomial> in;
    MEASURE(resultant(in.values[0], in.f, in.g));
    digest(in.values[0]);
}

template <class Polynomial> void time_min_poly() {
    Inputs<Polynomial> in;
    auto terms = in.residues(FIRST, 2 * job.size);
    MEASURE(MinPolySeq(fresh(in.out), terms, job.size));
    digest(in.out.rep);
}

template <class Polynomial> void find_far_term(AlgebraInputs<Polynomial> &in) {
    typename Polynomial::modulus_type m(in.monic);
    PowerXMod(in.out, static_cast<long>(CONSTANT), m);
    project(in.values[0], in.f.rep, in.out);
}

template <class Polynomial> void time_recurrence_term() {
    AlgebraInputs<Polynomial> in;
    MEASURE(find_far_term(in));
    digest(in.values[0]);
}

template <class Polynomial> void time_mul_mod() {
    AlgebraInputs<Polynomial> in;
    typename Polynomial::modulus_type m(in.monic);
    MEASURE(MulMod(fresh(in.out), in.f, in.g, m));
    digest(in.out.rep);
}

template <class Polynomial> void time_pow_mod() {
    AlgebraInputs<Polynomial> in;
    typename Polynomial::modulus_type m(in.monic);
    MEASURE(PowerMod(fresh(in.out), in.f, static_cast<long>(CONSTANT), m));
    digest(in.out.rep);
}

template <class Polynomial> void time_compose_mod() {
    AlgebraInputs<Polynomial> in;
    typename Polynomial::modulus_type m(in.monic);
    MEASURE(CompMod(fresh(in.out), in.f, in.g, m));
    digest(in.out.rep);
}

// FindRoots is told that the polynomial splits, which spares it a power.
template <class Polynomial> void time_roots() {
    Inputs<Polynomial> in;
    Polynomial f = BuildFromRoots(in.xs);
    MEASURE(FindRoots(fresh(in.values), f));
    ZZ sum;
    for (const auto &root : in.values) {
        sum += conv<ZZ>(rep(root));
        in.out += Polynomial(INIT_MONO, 1) - root;
    }
    if (in.long_modulus) {
        digest(sum);
    } else {
        digest(in.out.rep);
    }
}

template <class Polynomial> void time_factor() {
    AlgebraInputs<Polynomial> in;
    Vec<Pair<Polynomial, long>> factors;
    MEASURE(CanZass(fresh(factors), in.monic));
    for (const auto &factor : factors) {
        in.out += factor.a;
    }
    digest(in.out.rep);
}

template <class Polynomial> void time_is_irreducible() {
    AlgebraInputs<Polynomial> in;
    for (const auto &factor : CanZass(in.monic)) {
        if (deg(factor.a) > deg(in.out)) {
            in.out = factor.a;
        }
    }
    long irreducible;
    MEASURE(irreducible = IterIrredTest(in.out));
    MEASURE(irreducible = DetIrredTest(in.out));
    digest_word(irreducible);
}

template <class Polynomial> const operation algebra_operations[] = {
    {"gcd", time_gcd<Polynomial>},
    {"extended-gcd", time_extended_gcd<Polynomial>},
    {"inv-mod", time_inv_mod<Polynomial>},
    {"resultant", time_resultant<Polynomial>},
    {"min-poly", time_min_poly<Polynomial>},
    {"recurrence-term", time_recurrence_term<Polynomial>},
    {"mul-mod", time_mul_mod<Polynomial>},
    {"pow-mod", time_pow_mod<Polynomial>},
    {"compose-mod", time_compose_mod<Polynomial>},
    {"roots", time_roots<Polynomial>},
    {"factor", time_factor<Polynomial>},
    {"is-irreducible", time_is_irreducible<Polynomial>},
    {"long-inv-mod", time_inv_mod<Polynomial>},
    {"long-roots", time_roots<Polynomial>},
    {nullptr, nullptr},
};
