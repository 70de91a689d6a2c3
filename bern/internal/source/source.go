// Package source describes the two sequences, B_n and E_n. It defines what a source
// of their bits is, and has what the sources share.
package source

import (
	"math/big"
	"slices"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/parallel"
)

// A Source gives some bits of the numerator of a [Term]. Its work comes in units,
// which may be computed in any order, in any process.
//
// No method takes a context. When the call is cancelled, the team of the [Job]
// unwinds the stack at the next call of its Poll, so a long loop need only call that.
type Source interface {
	// Compute does one unit.
	Compute(unit int) ([]*big.Int, error)

	// Refine adds the source's bits to what is known. It asks for the result of each unit at
	// most once, in order. Unless the sources overlap, that is when the unit is computed or loaded.
	// If a check fails, it may still return its best guess.
	Refine(known Class, result Results) (Class, error)

	// FinishEarly is called by a shard after each unit. It may do some of the
	// work of Refine, if that is cheaper while its tables are at hand, and keep
	// the outcome with Job.KeepBatch. It asks only for units that are stored.
	FinishEarly(stored func(unit int) bool, result Results) error

	// LargestModulus bounds the primes modulo which the source gives the
	// numerator, or is 0 if there are none. The final check takes larger ones.
	LargestModulus() uint64

	// Agree reports whether two results of a unit are equally good.
	Agree(unit int, first, second []*big.Int) bool

	// UnitsDividing returns the units that give the numerator modulo a prime factor
	// of x. A source that checks its own residues need return none.
	UnitsDividing(x *big.Int) []int
}

// Results returns what Compute does, perhaps from a checkpoint.
type Results func(unit int) ([]*big.Int, error)

// Equal reports whether two results are the same.
func Equal(first, second []*big.Int) bool {
	return slices.EqualFunc(first, second, func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
}

// A Job is the setting in which a source works.
type Job struct {
	Term          // N is even, and at least 6
	D    *big.Int // its denominator

	Team parallel.Team
	Mul  bigarith.Multiplier // works on the threads of Team, and for its call

	FewLanes bool // as in the model of the plan

	// Warn reports a fault that is mended by doing work again.
	Warn func(error)

	// HasCheckpoint says that units are stored. A failed check then leads to a search
	// for the wrong unit, so a source should not try again by itself.
	HasCheckpoint bool

	// KeepBatch returns the result of a batch of units: from the checkpoint, or
	// else computed and stored. A stored one is used only if it passes the check.
	KeepBatch func(index int, compute func() ([]*big.Int, error), check func([]*big.Int) error) ([]*big.Int, error)

	*Meter
}

// NewJob returns a job for x that has no checkpoint, measures nothing, and
// drops its warnings. The caller sets D if it will call Refine.
func NewJob(x Term, team parallel.Team, bigFFT bool) Job {
	return Job{
		Term: x,
		Team: team,
		Mul:  bigarith.Multiplier{Team: team, BigFFT: bigFFT},
		Warn: func(error) {},
		KeepBatch: func(_ int, compute func() ([]*big.Int, error), _ func([]*big.Int) error) ([]*big.Int, error) {
			return compute()
		},
	}
}

// Split returns the job for one of so many tasks that run together.
func (j Job) Split(tasks int) Job {
	j.Team = j.Team.Split(tasks)
	j.Mul = j.Mul.On(j.Team)
	return j
}
