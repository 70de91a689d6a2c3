package run

import (
	"math/big"

	"github.com/residue/residue/bern/internal/modular"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/source"
)

// A wrong numerator passes three primes above 2^20 with a chance below 2^-60. Those
// take some tens of microseconds, which is too long beside a small B_n. It gets primes
// above 2^11, and a chance below 2^-33.
const (
	checkPrimes = 3

	checkAbove      = 1 << 20
	smallCheckAbove = 1 << 11
)

// checkBound returns the bound above which the primes of a check are taken.
func checkBound(n int, largestModulus uint64) uint64 {
	if n < plan.FullCheckFrom {
		return max(smallCheckAbove, largestModulus)
	}
	return max(checkAbove, largestModulus)
}

// check tests the numerator of B_n modulo primes that took no part in it.
func check(job source.Job, numerator *big.Int, largestModulus uint64) error {
	piece := job.Begin(plan.StepCheck, 1)
	above := checkBound(job.N, largestModulus)
	if err := modular.Check(job.Team, job.N, numerator, job.Denominator, above, checkPrimes); err != nil {
		return err
	}
	piece.End(1)
	return nil
}
