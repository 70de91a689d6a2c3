package store

// Processes that reach an empty directory together must agree on one plan. A hard
// link would decide that, but many file systems have none, and a lock would outlive
// a process that is killed. So they vote in rounds, after James Aspnes's "lean
// consensus". This needs only that a listing shows the files that were there before it.
//
// A vote is a whole file with a new name, which holds a plan. Each process backs
// a plan, at first its own. In round r = 1, 2, ... it does two things:
//
//  1. If round r has a vote, it backs that plan. If not, it votes for the one it backs.
//  2. If r > 1 and all the votes of round r-1 are for the plan it backs, that plan wins.
//
// Why only one plan can win: let P find in round r that A wins, and suppose that Q
// votes for B in round r. Then Q backed B in round r-1, so B had a vote there before
// Q listed round r. P did not see that vote, so it came after step 1 of P, when A
// already had a vote in round r. Q would have seen that, and not voted. So round r has
// votes for A alone, and every process that passes it backs A from then on.
//
// Nobody waits, so a killed process holds nobody up. A process on its own needs two
// rounds. There are more only while two processes find the same round empty.
//
// On NFS a listing can be out of date. The winner is therefore stored with
// atomicfile.Create, whose hard link has the last word there.

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"os"
	"regexp"

	"github.com/residue/residue/internal/atomicfile"
)

// voteOrDraftName matches the votes of all rounds, and their drafts.
var voteOrDraftName = regexp.MustCompile(`^\.?plan-vote-[0-9]+-\w+\.residue(\.tmp-\w+)?$`)

// A ballotBox holds the votes. It is a Store, except in tests of the order of events.
type ballotBox interface {
	votes(round int) ([]*record, error)
	vote(round int, plan *record) error
}

// elect returns the plan on which all the processes that share a box agree.
func elect(box ballotBox, backed *record) (*record, error) {
	for round := 1; ; round++ {
		current, err := box.votes(round)
		if err != nil {
			return nil, err
		}
		if len(current) > 0 {
			backed = current[0]
		} else if err := box.vote(round, backed); err != nil {
			return nil, err
		}
		if round == 1 {
			continue
		}

		previous, err := box.votes(round - 1)
		if err != nil {
			return nil, err
		}
		if allAreFor(backed, previous) {
			return backed, nil
		}
	}
}

func allAreFor(backed *record, votes []*record) bool {
	for _, vote := range votes {
		if vote.subject != backed.subject || !bytes.Equal(vote.plan, backed.plan) {
			return false
		}
	}
	return true
}

// votes returns the whole votes of a round. Those for another number count too, so
// that one number wins the directory.
func (s *Store) votes(round int) ([]*record, error) {
	pattern := regexp.MustCompile(fmt.Sprintf(`^plan-vote-%d-\w+\.residue$`, round))
	names, err := s.list(pattern)
	if err != nil {
		return nil, err
	}

	var votes []*record
	for _, name := range names {
		var vote *record
		err := withFile(atomicfile.Join(s.dir, name), func(file *os.File) (err error) {
			vote, err = readFile(file)
			return err
		})
		if isAbsentOrDamaged(err) {
			continue
		}
		if err != nil {
			return nil, err
		}
		votes = append(votes, vote)
	}
	return votes, nil
}

// vote adds a vote to a round.
func (s *Store) vote(round int, plan *record) error {
	name := fmt.Sprintf("plan-vote-%d-%s.residue", round, rand.Text()[:12])
	if err := atomicfile.Replace(atomicfile.Join(s.dir, name), plan.write); err != nil {
		return fmt.Errorf("checkpoint: %w", err)
	}
	return nil
}

// removeVotes clears up after an election. The plan's own file must be whole.
func (s *Store) removeVotes() {
	names, _ := s.list(voteOrDraftName)
	for _, name := range names {
		os.Remove(atomicfile.Join(s.dir, name))
	}
}
