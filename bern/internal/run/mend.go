package run

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/residue/residue/bern/internal/modular"
	"github.com/residue/residue/bern/internal/source"
)

// A file can be whole and yet hold a wrong value, as after a fault of memory. A
// check then fails. The only proof that a unit is wrong is to compute it again, so
// the quick clues are followed first:
//
//  1. A source may blame some of its units itself; see source.Fault.
//  2. A number that is wrong modulo only a few primes shows which they are; see
//     modular.WrongFactor.
//  3. The fault may have been in combining the units, so that is done once more.
//  4. Otherwise each unit is tried in turn. The last source goes first, since the
//     first two clues say the least about it.
//  5. Last, the stored batches are made again from their units.
//
// A file is replaced only if it proves wrong. The units are then combined again.

// mostTrials is how often one unit may be computed again. The second time is for a
// fault in the first.
const mostTrials = 2

// A mender finds and replaces the wrong units of a checkpoint.
type mender struct {
	Run
	job           source.Job
	trials        map[int]int // for each unit, in the checkpoint's numbers
	combinedAgain bool
}

// mendedResult is Run.attempt, repeated until it passes its checks or nothing is left to try.
func (r Run) mendedResult(job source.Job) (*big.Int, error) {
	m := &mender{Run: r, job: job, trials: map[int]int{}}
	for {
		outcome, failure := r.attempt(m.job)
		if !errors.Is(failure, source.ErrCheck) {
			return outcome.known.Value, failure
		}

		job.Warn(fmt.Errorf("%w; looking for a wrong unit in %s", failure, r.Checkpoint.dir))
		hopeful, err := m.mend(outcome, failure)
		if err != nil {
			return nil, err
		}
		if !hopeful {
			return nil, fmt.Errorf("%w; every unit in %s was computed again, to no avail", failure, r.Checkpoint.dir)
		}
	}
}

// mend reports whether another attempt may do better than one that failed.
func (m *mender) mend(failed outcome, failure error) (bool, error) {
	replaced, err := m.followClues(failed, failure)
	if replaced || err != nil {
		return replaced, err
	}

	if !m.combinedAgain {
		m.combinedAgain = true
		return true, nil
	}

	for i, part := range slices.Backward(m.Plan.Parts) {
		replaced, err := m.replaceFirstWrong(m.stage(m.job, i), 0, part.Units)
		if replaced || err != nil {
			return replaced, err
		}
	}

	if !m.Checkpoint.distrustsBatches {
		m.Checkpoint.distrustsBatches = true
		return true, nil
	}
	return false, nil
}

// followClues tries the units that a failure points at, and reports whether it replaced any.
func (m *mender) followClues(failed outcome, failure error) (bool, error) {
	if fault, ok := errors.AsType[*source.Fault](failure); ok {
		return m.replaceFirstWrong(m.stage(m.job, failed.part), fault.Lo, fault.Hi)
	}
	if failed.known.Modulus == nil {
		return false, nil
	}

	above := max(checkAbove, failed.largestModulus)
	factor, err := modular.WrongFactor(m.job.Team, m.job.Term, failed.known, m.job.D, above)
	if err != nil {
		return false, err
	}

	anyReplaced := false
	for s := range m.stages(m.job) {
		for _, unit := range s.UnitsDividing(factor) {
			replaced, err := m.replaceIfWrong(s, unit)
			if err != nil {
				return false, err
			}
			anyReplaced = anyReplaced || replaced
		}
	}
	return anyReplaced, nil
}

// replaceFirstWrong tries a stage's units [lo, hi) until it has replaced one.
func (m *mender) replaceFirstWrong(s stage, lo, hi int) (bool, error) {
	for unit := lo; unit < hi; unit++ {
		replaced, err := m.replaceIfWrong(s, unit)
		if replaced || err != nil {
			return replaced, err
		}
	}
	return false, nil
}

// replaceIfWrong computes a unit again, and stores that unless it agrees with the file.
func (m *mender) replaceIfWrong(s stage, unit int) (bool, error) {
	number := s.first + unit
	if m.trials[number] == mostTrials {
		return false, nil
	}
	m.trials[number]++

	fresh, err := s.Compute(unit)
	if err != nil {
		return false, err
	}
	stored, err := m.Checkpoint.store.Load(number)
	if err != nil {
		return false, err
	}

	switch {
	case stored == nil: // a batch stood for it
		return false, m.Checkpoint.store.Save(number, fresh)
	case s.Agree(unit, stored, fresh):
		m.trials[number] = mostTrials // two results that agree are right
		return false, nil
	}
	return true, m.Checkpoint.replace(number, fresh)
}
