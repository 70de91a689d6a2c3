// Package modulo finds B_n, G_n or E_n modulo any number m.
//
// It looks for the prime powers of m, takes the quickest way to each, and joins the
// residues by the CRT. If the whole number is quicker, or the only way, it computes that.
//
//	modulo.go  the choice of the route, and following it
//	ways.go    the ways to one prime power, and their prices
//	table.go   the ways to a whole table
//	words.go   the paper's congruence, where p^s is a word
//	two.go     powers of 2
//	factor.go  the search for the prime powers
//	rho.go     Pollard's method, in that search
//	ring.go    arithmetic modulo a long number
package modulo

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/modular"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/run"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/table"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/primes"
)

// A Number is X_n of a sequence, or else its integer W_n.
type Number struct {
	*source.Sequence
	N         uint64
	IsInteger bool
}

// String returns a name such as "G_12".
func (x Number) String() string {
	if x.IsInteger {
		return fmt.Sprintf("%s_%d", x.Integer, x.N)
	}
	return fmt.Sprintf("%s_%d", x.Letter, x.N)
}

// isFraction reports whether x is B_n.
func (x Number) isFraction() bool { return x.HasMersenne && !x.IsInteger }

// isGenocchi reports whether x is G_n.
func (x Number) isGenocchi() bool { return x.HasMersenne && x.IsInteger }

// A Request asks for a number modulo M >= 1.
type Request struct {
	Number
	M *big.Int

	// Means has the sources, the threads and the budget. Its own term is ignored.
	Means plan.Request
	// MaxWhole is the greatest n at which the whole number may be computed.
	MaxWhole uint64
}

func (req Request) String() string { return fmt.Sprintf("%v modulo %s", req.Number, brief(req.M)) }

// A DenominatorError reports a prime of M that divides the denominator of B_N.
type DenominatorError struct{ Prime, N uint64 }

func (e *DenominatorError) Error() string {
	return fmt.Sprintf("%d divides that of B_%d", e.Prime, e.N)
}

// ErrReach reports a factor of M to which there is no way.
var ErrReach = errors.New("is out of reach")

// A Route is how a request will be met: a way for each part of M.
type Route struct {
	Request
	model cost.Model
	parts []part
}

// A part is a factor of M, and the way to the number modulo that.
type part struct {
	power primePower // unless the modulus is given
	rest  *big.Int   // if so; only the first part may have one
	way
}

// New returns the quickest route that fits the budget. It fails with a *DenominatorError, a
// *plan.MemoryError, ErrReach, plan.ErrTooLarge or the error of ctx.
func New(ctx context.Context, req Request) (*Route, error) {
	r, release := newRoute(req)
	defer release()
	return parallel.Run(ctx, 1, func(team parallel.Team) (*Route, error) {
		if err := r.choose(r.multiplier(team)); err != nil {
			return nil, err
		}
		if least := r.price().Memory; least > req.Means.Budget {
			return nil, &plan.MemoryError{Least: least}
		}
		return r, nil
	})
}

// newRoute returns a route with no parts. Until release is called, it holds the work on M to the budget.
func newRoute(req Request) (r *Route, release func()) {
	r = &Route{Request: req, model: cost.NewModel(req.Means.Threads, req.Means.BigFFT)}
	return r, r.process().Hold(r.joining(), r.process().Peak(r.joining(), req.Means.Budget))
}

func (r *Route) multiplier(team parallel.Team) bigarith.Multiplier {
	return bigarith.Multiplier{Team: team, BigFFT: r.Means.BigFFT}
}

// choose sets the parts.
func (r *Route) choose(mul bigarith.Multiplier) error {
	if p := r.sharedPrime(mul); p != 0 {
		return &DenominatorError{Prime: p, N: r.N}
	}
	if r.N < 6 || r.N%2 == 1 {
		r.parts = []part{{rest: r.M, way: r.byRecurrence()}}
		return nil
	}

	var unreached error
	if r.isWorthFactoring() {
		r.parts, unreached = r.byFactors(mul)
	}
	byParts := r.price()
	if r.parts == nil && r.M.Cmp(one) != 0 {
		byParts = cost.Impossible
	}

	// Even to plan the whole number takes time.
	const leastPerIndex = 20 // nanoseconds
	isQuick := byParts.Time < cost.Of(float64(r.N), leastPerIndex) && byParts.Memory <= r.Means.Budget
	if r.N > r.MaxWhole || isQuick {
		return unreached
	}

	whole, err := r.byWholeNumber()
	if err == nil && whole.Beats(byParts, r.Means.Budget) {
		r.parts = []part{{rest: r.M, way: whole}}
	} else if byParts == cost.Impossible {
		return err
	}
	return nil
}

// sharedPrime returns the least prime of M that divides the denominator, or 0.
func (r *Route) sharedPrime(mul bigarith.Multiplier) uint64 {
	if !r.isFraction() || r.N == 0 || r.N > 1 && r.N%2 == 1 {
		return 0
	}
	var candidates []uint64
	if r.M.IsUint64() {
		candidates = primes.Divisors(r.M.Uint64())
	} else {
		candidates = source.DenominatorPrimes(r.N)
	}

	for _, p := range divisorsAmong(r.M, candidates, mul) {
		if r.N%(p-1) == 0 {
			return p
		}
	}
	return 0
}

// isWorthFactoring is false if M is long, and the whole number is short or no longer.
func (r *Route) isWorthFactoring() bool {
	const shortBits = 1 << 14
	if r.M.IsUint64() || r.N > r.MaxWhole {
		return true
	}
	return r.LogMagnitude(int(r.N)) > float64(max(shortBits, r.M.BitLen()))
}

// byFactors returns a part for each prime power of M, and one for what is left. It fails with ErrReach.
func (r *Route) byFactors(mul bigarith.Multiplier) ([]part, error) {
	// The search should cost less than a series would, which takes any rest with no prime up to n+1.
	effort := min(r.N, 1<<21)
	bound := min(trialBound, 32*effort)
	if r.N <= modular.MaxSeries {
		bound = max(bound, r.N+1)
	}
	found := factor(r.M, bound, min(rhoSteps, int(effort/2)), mul)

	var parts []part
	if found.rest.Cmp(one) != 0 {
		if r.N > modular.MaxSeries {
			return nil, unreachableRest(found.rest)
		}
		parts = append(parts, part{rest: found.rest, way: r.byLongSeries(found.rest)})
	}

	for _, f := range found.powers {
		mul.Team.Poll()
		ways := r.waysTo(f, mul)
		if len(ways) == 0 {
			return nil, unreachable(f)
		}
		best := ways[0]
		for _, other := range ways[1:] {
			if other.Beats(best.Price, r.Means.Budget) {
				best = other
			}
		}
		parts = append(parts, part{power: f, way: best})
	}
	return parts, nil
}

// price returns the time of the route by the clock, and its least budget.
func (r *Route) price() cost.Price {
	total := cost.Price{Memory: r.resident(0)}
	for _, p := range r.parts {
		total = total.Then(p.Price)
	}
	return total
}

// process is what the caller does with a residue: it joins the parts, and prints it.
func (r *Route) process() cost.Process { return cost.Process{Result: cost.Bits(r.M.BitLen())} }

// joining returns the memory that is live in the products and divisions of the CRT.
func (r *Route) joining() cost.Bytes {
	const copies = 24 // of M
	return copies * r.process().Result.Bytes()
}

// resident returns the least budget for a way that keeps so much live.
func (r *Route) resident(live cost.Bytes) cost.Bytes { return r.process().Resident(live + r.joining()) }

// resources returns what a table may use, which needs at least so much.
func (r *Route) resources(least cost.Bytes) table.Resources {
	live := max(least, r.process().Live(r.Means.Budget)-r.joining())
	return table.Resources{Threads: r.Means.Threads, BigFFT: r.Means.BigFFT, Bytes: float64(live)}
}

// Forecast describes the route. Parts that go the same way make one step.
func (r *Route) Forecast() *plan.Forecast {
	f := &plan.Forecast{
		Title:   r.String(),
		Details: map[cost.Step]string{},
		Threads: r.Means.Threads,
		Output:  r.process().Result.Decimal() + 1,
		Process: r.process(),
		Least:   r.process().Live(r.price().Memory),
		Budget:  r.Means.Budget,
	}

	const mostNamed = 8
	moduli := map[cost.Step][]string{}
	for _, p := range r.parts {
		f.Steps.Add(p.step, p.Time)
		f.Most = max(f.Most, r.process().Live(p.Memory+p.spare))
		if p.rest != nil {
			moduli[p.step] = append(moduli[p.step], brief(p.rest))
		} else {
			moduli[p.step] = append(moduli[p.step], p.power.String())
		}
	}
	for step, names := range moduli {
		if len(names) > mostNamed {
			names = append(names[:mostNamed-1], fmt.Sprintf("and %d more", len(names)-mostNamed+1))
		}
		f.Details[step] = "modulo " + strings.Join(names, ", ")
	}
	return f
}

// Follow returns the residue, in [0, M). The watch is of the steps of the forecast.
func (r *Route) Follow(ctx context.Context, watch run.Watch) (*big.Int, error) {
	return parallel.Run(ctx, r.Means.Threads, func(team parallel.Team) (*big.Int, error) {
		mul := r.multiplier(team)
		known := source.Unknown()
		for _, p := range r.parts {
			team.Poll()
			progress := watch.Track(p.step, p.Time)
			residue, err := p.follow(task{ctx: ctx, mul: mul, progress: progress})
			if err != nil {
				return nil, err
			}
			if p.rest != nil {
				known = source.Class{Value: ring{p.rest, mul}.reduce(residue), Modulus: p.rest}
			} else {
				known = join(known, residue, p.power, mul)
			}
			progress(1)
		}
		return known.Value, nil
	})
}
