// Package bern computes Bernoulli, Genocchi and Euler numbers exactly.
//
// B_n is the coefficient of t^n/n! in t/(e^t - 1), so B_1 = -1/2. The Genocchi
// number G_n is the integer 2(1 - 2^n)·B_n. The Euler number E_n is the
// coefficient of t^n/n! in 1/cosh t. Its functions have names that start with Euler.
//
// Three sources give bits of the numerator of B_n, or of E_n: Harvey's subquadratic
// algorithm gives it modulo powers of small primes, a Voronoi congruence modulo
// larger primes, and the zeta function gives its leading bits. By default a
// planner divides the bits among them; see [Method]. Results do not depend on
// the options. [Number], [Genocchi] and [Euler] check theirs modulo primes that took no
// part in it.
//
// A function that takes a context stops its work soon after the context is done,
// and returns its error. It fails with [ErrOptions] if the context is nil. When a
// call has returned or panicked, none of its goroutines is left.
package bern

import (
	"context"
	"fmt"
	"math/big"

	"github.com/residue/residue/bern/internal/run"
	"github.com/residue/residue/bern/internal/source"
)

// MaxN is the largest even index of an exact result.
const MaxN = 2_000_000_000

// Number returns B_n. Nil options mean the defaults. It fails with one of this
// package's errors, with that of ctx, or with one from the file system if there
// is a checkpoint.
func Number(ctx context.Context, n int, opts *Options) (*big.Rat, error) {
	return exact(ctx, source.B(n), opts)
}

// exact returns x in lowest terms.
func exact(ctx context.Context, x source.Term, opts *Options) (*big.Rat, error) {
	r, err := prepare(ctx, x, opts, wholeNumber)
	if err != nil {
		return nil, err
	}
	defer hold(r)()
	return result(ctx, x, r)
}

// hold keeps the process within the peak of a run's plan, if it has one, until release is called.
func hold(r run.Run) (release func()) {
	if r.Plan == nil {
		return func() {}
	}
	return r.Plan.Hold()
}

// numberUnderHold is exact, for a caller that has a hold of its own.
func numberUnderHold(ctx context.Context, x source.Term, opts *Options) (*big.Rat, error) {
	r, err := prepare(ctx, x, opts, wholeNumber)
	if err != nil {
		return nil, err
	}
	return result(ctx, x, r)
}

// result returns x, from a run that has been prepared for it.
func result(ctx context.Context, x source.Term, r run.Run) (*big.Rat, error) {
	if !needsPlan(x.N) {
		return byRecurrence(x), nil
	}

	numerator, err := r.Result(ctx)
	if err != nil {
		return nil, runError(ctx, err)
	}
	return fraction(numerator, r.Plan.D), nil
}

// Shard does part i of the work for B_n, for 0 <= i < opts.Shards, and stores it
// in opts.Checkpoint. Shards may run at once, twice, or on unlike machines. [Number]
// with the same directory then does what is missing, and combines the results.
//
// The first call to reach the directory fixes the plan, with its own options. A
// shard needs no memory for combining and printing. If its budget allows for them
// all the same, it makes a plan that Number can finish within that budget.
// It fails as Number does.
func Shard(ctx context.Context, n, i int, opts *Options) error {
	return shard(ctx, source.B(n), i, opts)
}

func shard(ctx context.Context, x source.Term, i int, opts *Options) error {
	if opts == nil || opts.Checkpoint == "" {
		return fmt.Errorf("bern: %w: a shard needs a checkpoint directory", ErrOptions)
	}
	k := max(1, opts.Shards)
	if i < 0 || i >= k {
		return fmt.Errorf("bern: shard %w: %d/%d does not have 0 <= i < k", ErrRange, i, k)
	}

	r, err := prepare(ctx, x, opts, oneShard)
	if err != nil || !needsPlan(x.N) {
		return err
	}
	defer hold(r)()
	return runError(ctx, r.Shard(ctx, i, k))
}

// Denominator returns the denominator of B_n in lowest terms, at once, by the
// theorem of von Staudt and Clausen. It fails with [ErrRange].
func Denominator(n int) (*big.Int, error) {
	if err := checkIndex(n); err != nil {
		return nil, err
	}
	if !needsPlan(n) {
		return byRecurrence(source.B(n)).Denom(), nil
	}
	return source.Denominator(n), nil
}

func checkIndex(n int) error {
	if n < 0 {
		return fmt.Errorf("bern: index %w: %d is negative", ErrRange, n)
	}
	if n > MaxN && n%2 == 0 {
		return fmt.Errorf("bern: index %w: %d is above the limit of %d", ErrRange, n, MaxN)
	}
	return nil
}

// needsPlan reports whether the number of index n comes from the sources, and not from the recurrence.
func needsPlan(n int) bool { return n >= 6 && n%2 == 0 }

// byRecurrence returns x for an odd or small n.
func byRecurrence(x source.Term) *big.Rat {
	if x.N > 1 && x.N%2 == 1 {
		return new(big.Rat)
	}
	if x.N == 0 {
		return big.NewRat(1, 1)
	}
	value := new(big.Rat).SetInt(x.Integers(x.N)[x.N])
	if x.HasMersenne {
		value.Quo(value, big.NewRat(2*(1-1<<x.N), 1))
	}
	return value
}

// fraction returns numerator/denominator, which are coprime. It takes over the
// numerator, and spares the quadratic gcd of SetFrac.
func fraction(numerator, denominator *big.Int) *big.Rat {
	x := big.NewRat(1, 2) // not an integer, so that Num and Denom both refer into x
	x.Denom().Set(denominator)
	x.Num().SetBits(numerator.Bits())
	if numerator.Sign() < 0 {
		x.Neg(x)
	}
	return x
}
