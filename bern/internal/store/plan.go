package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/residue/residue/internal/atomicfile"
)

// Plan returns the stored plan, or nil if there is none.
func (s *Store) Plan() []byte {
	return s.plan
}

// Settle stores the plan that Open found, or else the proposed one, unless
// another process has been quicker. It returns the plan that all must follow.
func (s *Store) Settle(proposed []byte) ([]byte, error) {
	if !s.settled {
		writeErr := s.writePlan(proposed)

		// Whatever became of this attempt, a whole plan in the file governs.
		stored, readErr := s.read(s.path(planUnit))
		if isAbsentOrDamaged(readErr) && writeErr != nil {
			return nil, writeErr
		}
		if readErr != nil {
			return nil, readErr
		}
		s.plan = stored.plan
		s.settled = true
	}

	s.removeVotes()
	atomicfile.Sweep(s.path(planUnit))
	return s.plan, nil
}

// writePlan writes the plan's own file, unless it is whole by now.
func (s *Store) writePlan(proposed []byte) error {
	if err := os.MkdirAll(s.dir, 0o777); err != nil {
		return fmt.Errorf("checkpoint: %w", err)
	}

	// A plan that Open found in a unit needs no vote: every process finds the same.
	chosen := &record{subject: s.subject, plan: s.plan, unit: planUnit}
	if s.plan == nil {
		winner, err := elect(s, &record{subject: s.subject, plan: proposed, unit: planUnit})
		if err != nil {
			return err
		}
		chosen = winner
	}

	// This look must come after the election. Votes are removed only once the
	// file is whole, so if it is not whole now, the election saw every vote.
	path := s.path(planUnit)
	_, err := s.read(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = atomicfile.Create(path, chosen.write)
	case errors.Is(err, errDamaged) && s.plan == nil:
		err = atomicfile.Replace(path, s.agreeAgain(chosen).write)
	case errors.Is(err, errDamaged):
		err = atomicfile.Replace(path, chosen.write)
	default:
		return err
	}
	if err != nil {
		return fmt.Errorf("checkpoint: %w", err)
	}
	return nil
}

// agreeAgain returns the plan that is to replace a damaged one. As for a new
// plan, a hard link has the last word where there are any. The damaged file holds
// the name on which the processes would race, so they take another.
func (s *Store) agreeAgain(elected *record) *record {
	path := atomicfile.Join(s.dir, "plan-again.residue")
	_ = atomicfile.Create(path, elected.write)

	agreed, err := s.read(path)
	if err != nil {
		return elected
	}
	return agreed
}

func isAbsentOrDamaged(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, errDamaged)
}
