package modulo

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/modular"
	"github.com/residue/residue/bern/internal/padic"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/run"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/table"
	"github.com/residue/residue/bern/internal/voronoi"
	"github.com/residue/residue/internal/bigarith"
)

const stepSeries cost.Step = "series"

// A way leads to an integer that is congruent to the number, modulo some factor of M.
type way struct {
	step       cost.Step
	cost.Price            // by the clock, and in resident memory
	spare      cost.Bytes // that it takes too, if the budget has it
	follow     func(task) (*big.Int, error)
}

// A task is the setting in which a way is followed.
type task struct {
	ctx      context.Context
	mul      bigarith.Multiplier
	progress func(done float64)
}

// then returns w, with one more step on its result.
func (w way) then(finish func(x *big.Int, mul bigarith.Multiplier) *big.Int) way {
	follow := w.follow
	w.follow = func(t task) (*big.Int, error) {
		x, err := follow(t)
		if err != nil {
			return nil, err
		}
		return finish(x, t.mul), nil
	}
	return w
}

// waysTo returns those to the number modulo a prime power that does not share the denominator's prime.
func (r *Route) waysTo(f primePower, mul bigarith.Multiplier) []way {
	switch {
	case f.p == 2:
		return r.waysToPowerOfTwo(f.s)
	case f.s == 1:
		return r.waysToPrime(f.p, mul)
	}

	ways := r.byCongruence(f, mul)
	if r.N > modular.MaxSeries || f.p <= r.N+1 {
		return ways
	}
	if q, isWord := f.asWord(); isWord {
		return append(ways, r.bySeries(int(r.N), q, func(x uint64) uint64 { return x }))
	}
	return append(ways, r.byLongSeries(ringOf(f, mul).m))
}

// unreachable says why there is no way to a prime power, at an n that is too large for the whole number.
func unreachable(f primePower) error {
	switch {
	case f.s == 1:
		return fmt.Errorf("the prime %v %w: above 2^40, n mod (p-1) must be at most %d", f, ErrReach, modular.MaxSeries)
	case f.p > padic.MaxModulus:
		return fmt.Errorf("the prime power %v %w: a prime above 2^24 may only be squared, if it is below 2^32 and, for B_n, does not divide 2^n - 1", f, ErrReach)
	case f.p == 2:
		return fmt.Errorf("the prime power %v %w: its exponent is above %d", f, ErrReach, table.MaxN)
	}
	return fmt.Errorf("the prime power %v %w: its exponent is too near to %d, or above", f, ErrReach, padic.MaxS)
}

// unreachableRest is unreachable for what the search for factors has left.
func unreachableRest(rest *big.Int) error {
	base, exponent := asPower(rest)
	switch {
	case !isPrime(base):
		return fmt.Errorf("the factor %s %w: no prime below 2^64 was found in it", brief(rest), ErrReach)
	case exponent > 1:
		return fmt.Errorf("the prime power %s^%d %w: its prime is above 2^64", brief(base), exponent, ErrReach)
	}
	return fmt.Errorf("the prime %s %w: it is above 2^64", brief(base), ErrReach)
}

// atOnce returns the way to a value that is known.
func (r *Route) atOnce(x *big.Int) way {
	return way{
		step:   "closed form",
		Price:  cost.Price{Time: cost.Of(1, 1000), Memory: r.resident(0)},
		follow: func(task) (*big.Int, error) { return x, nil },
	}
}

// byRecurrence is for an odd n, or a small one.
func (r *Route) byRecurrence() way {
	switch {
	case r.N > 1 && r.N%2 == 1:
		return r.atOnce(new(big.Int))
	case r.N == 0 && r.isFraction():
		return r.atOnce(one)
	}
	w := r.atOnce(r.Integers(int(r.N))[r.N])
	if !r.isFraction() {
		return w
	}
	return w.then(func(g *big.Int, mul bigarith.Multiplier) *big.Int {
		b := new(big.Rat).SetFrac(g, big.NewInt(2-2<<r.N))
		return ring{r.M, mul}.overShort(b.Num(), b.Denom())
	})
}

// fromTerm turns a way to X_n modulo m into one to the number.
func (r *Route) fromTerm(w way, m *big.Int) way {
	if !r.isGenocchi() {
		return w
	}
	return w.then(func(b *big.Int, mul bigarith.Multiplier) *big.Int {
		return mul.Mul(b, ring{m, mul}.mersenne(r.N))
	})
}

func (r *Route) waysToPrime(p uint64, mul bigarith.Multiplier) (ways []way) {
	prime := new(big.Int).SetUint64(p)
	m := r.N % (p - 1)
	switch {
	case m == 0 && r.HasMersenne: // p·B_n = -1 (mod p)
		g := ringOf(primePower{p, 2}, mul).mersenne(r.N)
		return []way{r.atOnce(g.Quo(g.Neg(g), prime))}
	case m == 0:
		return []way{r.atOnce(big.NewInt(int64(1 - r.Character(p))))}
	case r.isGenocchi() && source.DividesMersenne(r.N, p):
		return []way{r.atOnce(new(big.Int))}
	}

	if m <= modular.MaxSeries {
		ways = append(ways, r.bySeries(int(m), p, func(x uint64) uint64 { return modular.Lift(r.Sequence, x, r.N, p) }))
	}
	if p <= voronoi.MaxPrime {
		ways = append(ways, r.fromTerm(way{
			step:  "Voronoi sum",
			Price: cost.Price{Time: voronoi.SumTime(&r.model, r.At(r.N), p), Memory: r.resident(0)},
			follow: func(t task) (*big.Int, error) {
				return new(big.Int).SetUint64(voronoi.TermMod(t.mul.Team.Alone(), r.At(r.N), p)), nil
			},
		}, prime))
	}
	return ways
}

// bySeries finds X_m modulo a word, which lift takes to X_n.
func (r *Route) bySeries(m int, q uint64, lift func(uint64) uint64) way {
	price := table.SeriesPrice(&r.model, m, q)
	least := r.resident(price.Memory)
	threads := table.SeriesThreads(r.Means.Threads, r.Means.Budget-least)

	return r.fromTerm(way{
		step:  stepSeries,
		Price: cost.Price{Time: cost.Elapsed(price.Time, threads), Memory: least},
		spare: table.SeriesThreadBytes * cost.Bytes(threads-1),
		follow: func(t task) (*big.Int, error) {
			series, err := table.Series(r.At(uint64(m)), q, t.mul.Team.Resize(threads))
			if err != nil {
				return nil, err
			}
			return new(big.Int).SetUint64(lift(series[m/2])), nil
		},
	}, new(big.Int).SetUint64(q))
}

// byLongSeries is for a modulus that has no prime up to n+1.
func (r *Route) byLongSeries(m *big.Int) way {
	n := int(r.N)
	price := table.SeriesLongPrice(&r.model, n, m)
	return r.fromTerm(way{
		step:  stepSeries,
		Price: cost.Price{Time: cost.Elapsed(price.Time, r.Means.Threads), Memory: r.resident(price.Memory)},
		follow: func(t task) (*big.Int, error) {
			last := new(big.Int)
			table.SeriesLong(r.At(r.N), m, t.mul).Term(last, n/2)
			return last, nil
		},
	}, m)
}

func (r *Route) waysToPowerOfTwo(s int) []way {
	if uint64(s) >= r.N || s > table.MaxN {
		return nil
	}
	last := source.B(lastAtTwo(r.Sequence, s))
	least := cost.Bytes(table.LeastBytes(last, 1))
	have := r.resources(least)

	return []way{{
		step:  "sum at 2",
		Price: cost.Price{Time: table.Time(&r.model, last, have) + binomialsTime(r.N, last.N), Memory: r.resident(least)},
		spare: max(0, r.resident(table.MostBytes(last, have))-r.resident(least)),
		follow: func(t task) (*big.Int, error) {
			return atTwo(t, r.Sequence, r.N, s, have)
		},
	}}
}

// byCongruence returns the way through W_n, if the paper's congruence reaches that. B_n is
// G_n/(2(1 - 2^n)), so it needs as many more digits as p has powers in that divisor.
func (r *Route) byCongruence(f primePower, mul bigarith.Multiplier) []way {
	lost := primePower{f.p, 0}
	for r.isFraction() && ringOf(primePower{f.p, lost.s + 1}, mul).mersenne(r.N).Sign() == 0 {
		lost.s++
	}
	finer := primePower{f.p, f.s + lost.s}

	w, ok := r.toInteger(finer)
	if !ok {
		return nil
	}
	if !r.isFraction() {
		return []way{w}
	}
	return []way{w.then(func(g *big.Int, mul bigarith.Multiplier) *big.Int {
		shared := ringOf(lost, mul).m
		divisor := ringOf(finer, mul).mersenne(r.N)
		return mul.Mul(g.Quo(g, shared), inverse(divisor.Quo(divisor, shared), f, mul))
	})}
}

// toInteger returns the way to W_n mod p^s by the congruence, for an odd p and s >= 2.
func (r *Route) toInteger(f primePower) (w way, ok bool) {
	if _, isWord := f.asWord(); isWord && uint64(f.s) < r.N {
		threads := min(r.Means.Threads, int(f.p/2/pieceTerms)+1)
		return way{
			step:  "congruence in words",
			Price: cost.Price{Time: cost.Elapsed(wordsTime(&r.model, f), threads), Memory: r.resident(0)},
			follow: func(t task) (*big.Int, error) {
				return new(big.Int).SetUint64(inWords(r.Sequence, r.N, f, t.mul.Team, t.progress)), nil
			},
		}, true
	}

	p, err := plan.Congruence(r.means(), f.p, f.s)
	w, err = r.byPlan("congruence", p, err)
	return w, err == nil
}

// byWholeNumber fails with plan.ErrTooLarge.
func (r *Route) byWholeNumber() (way, error) {
	p, err := plan.New(r.means())
	w, err := r.byPlan("whole number", p, err)
	return w.then(func(numerator *big.Int, mul bigarith.Multiplier) *big.Int {
		if !r.isGenocchi() {
			return ring{r.M, mul}.overShort(numerator, p.D)
		}
		// The denominator may share primes with M, but it divides 2(1 - 2^n).
		finer := ring{mul.Mul(r.M, p.D), mul}
		g := finer.times(finer.reduce(numerator), finer.mersenne(r.N))
		return g.Quo(g, p.D)
	}), err
}

// held is the resident memory that M and the residues so far add to that of a plan.
func (r *Route) held() cost.Bytes {
	const copies = 8
	if r.M.IsUint64() {
		return 0
	}
	return copies * r.process().Result.Bytes()
}

// means returns the request for a plan.
func (r *Route) means() plan.Request {
	req := r.Means
	req.Term = r.At(r.N)
	req.Budget -= r.held()
	return req
}

// byPlan returns the way that runs a plan. If the plan needs more memory, the way has only a price.
func (r *Route) byPlan(step cost.Step, p *plan.Plan, err error) (way, error) {
	if e, ok := errors.AsType[*plan.MemoryError](err); ok {
		return way{Price: cost.Price{Time: cost.Forever, Memory: max(r.resident(0), e.Least+r.held())}}, nil
	}
	if err != nil {
		return way{}, err
	}
	return way{
		step:  step,
		Price: cost.Price{Time: cost.Seconds(p.Time().Seconds()), Memory: max(r.resident(0), p.Memory()+r.held())},
		follow: func(t task) (*big.Int, error) {
			observer := &run.Observer{Progress: func(_ string, done float64) { t.progress(done) }}
			return run.Run{Plan: p, Observer: observer}.Result(t.ctx)
		},
	}, nil
}
