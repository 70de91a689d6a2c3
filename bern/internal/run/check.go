package run

import (
	"math/big"

	"github.com/residue/residue/bern/internal/modular"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/source"
)

// A wrong numerator passes three primes above 2^20 with a chance below 2^-60. Those
// take too long beside a small number, which gets primes above 2^14, and a chance below 2^-42.
const (
	checkPrimes = 3
	checkAbove  = 1 << 20
)

// check tests the numerator modulo primes that took no part in it.
func check(job source.Job, numerator *big.Int, largestModulus uint64) error {
	piece := job.Begin(plan.StepCheck, 1)
	var err error
	if job.N < plan.FullCheckFrom && largestModulus <= modular.QuickBound {
		err = modular.QuickCheck(job.Team, job.Term, numerator, job.D)
	} else {
		err = modular.Check(job.Team, job.Term, numerator, job.D, max(checkAbove, largestModulus), checkPrimes)
	}
	if err != nil {
		return err
	}
	piece.End(1)
	return nil
}
