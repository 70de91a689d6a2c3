package store

import (
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"syscall"
	"testing"
	"testing/synctest"

	"github.com/residue/residue/internal/atomicfile"
)

// settle proposes a plan, and returns the one to follow.
func settle(t *testing.T, s *Store, proposed string) string {
	t.Helper()
	plan, err := s.Settle([]byte(proposed))
	if err != nil {
		t.Error(err)
	}
	return string(plan)
}

// setLink stands for another file system until the test ends.
func setLink(t *testing.T, link func(from, to string) error) {
	atomicfile.Link = link
	t.Cleanup(func() { atomicfile.Link = os.Link })
}

func refuseLink(string, string) error {
	return syscall.EPERM
}

// checkAgreement lets several stores open dir, and then settle all at once.
func checkAgreement(t *testing.T, dir string) {
	stores := make([]*Store, 6)
	for i := range stores {
		stores[i] = open(t, dir)
	}

	followed := make([]string, len(stores))
	var group sync.WaitGroup
	for i, s := range stores {
		group.Go(func() {
			followed[i] = settle(t, s, fmt.Sprint("plan ", i))
		})
	}
	group.Wait()

	stored := string(open(t, dir).Plan())
	for i, plan := range followed {
		if plan != stored {
			t.Fatalf("process %d follows %q, but %q is stored", i, plan, stored)
		}
	}
	if left, _ := stores[0].list(voteOrDraftName); len(left) > 0 {
		t.Fatalf("%v are left", left)
	}
}

func TestProcessesAgreeOnOnePlan(t *testing.T) {
	fileSystems := map[string]func(from, to string) error{
		"with links":    os.Link,
		"without links": refuseLink,
		"with links for some": func(from, to string) error {
			if rand.N(2) == 0 {
				return syscall.EIO
			}
			return os.Link(from, to)
		},
	}
	for name, link := range fileSystems {
		t.Run(name, func(t *testing.T) {
			setLink(t, link)
			synctest.Test(t, func(t *testing.T) {
				for range 10 {
					dir := t.TempDir()
					checkAgreement(t, dir)

					writeFile(t, filepath.Join(dir, planName), []byte("RES"))
					checkAgreement(t, dir)
				}
			})
		})
	}
}

func TestTheFirstToSettleReplacesADamagedPlan(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, filepath.Join(dir, planName), []byte("RES"))

	for i, s := range []*Store{open(t, dir), open(t, dir)} {
		if plan := settle(t, s, fmt.Sprint("plan ", i)); plan != "plan 0" {
			t.Errorf("process %d follows %q", i, plan)
		}
	}
}

// The second process does all its work just as the first is about to store its plan.
func TestAProcessThatIsOvertakenStillAgrees(t *testing.T) {
	dir := t.TempDir()
	first := open(t, dir)
	second := open(t, dir)

	var secondFollows string
	setLink(t, func(string, string) error {
		atomicfile.Link = refuseLink
		secondFollows = settle(t, second, "second")
		return syscall.ENOSYS
	})

	firstFollows := settle(t, first, "first")
	if firstFollows != "first" || secondFollows != "first" {
		t.Errorf("they follow %q and %q", firstFollows, secondFollows)
	}
}

func TestWhatAKilledProcessLeftBlocksNobody(t *testing.T) {
	setLink(t, refuseLink)
	vote := encode(&record{subject: Subject{"B", 600}, plan: []byte("killed"), unit: planUnit})
	s := open(t, t.TempDir())
	writeFile(t, filepath.Join(s.dir, "plan-vote-1-A.residue"), vote[:30])
	writeFile(t, filepath.Join(s.dir, "plan-vote-1-B.residue"), vote)
	writeFile(t, filepath.Join(s.dir, ".plan-vote-2-C.residue.tmp-D"), vote)
	writeFile(t, filepath.Join(s.dir, ".plan.residue.tmp-E"), vote)

	plan := settle(t, s, "alive")
	entries, _ := os.ReadDir(s.dir)
	if plan != "killed" || len(entries) != 1 {
		t.Errorf("the plan is %q, among %v", plan, entries)
	}
}

func TestAnotherIndexCanWinTheDirectory(t *testing.T) {
	s := open(t, t.TempDir())
	if err := s.vote(1, &record{subject: Subject{"B", 700}, plan: []byte("plan"), unit: planUnit}); err != nil {
		t.Fatal(err)
	}
	if _, err := s.Settle([]byte("plan")); !errors.Is(err, ErrForeign) {
		t.Errorf("got %v", err)
	}
}

// A pausingBox is one process's view of votes in memory. It pauses before each step.
type pausingBox struct {
	rounds map[int][]*record
	pause  func(struct{}) (alive bool)
}

var errKilled = errors.New("killed")

func (b pausingBox) votes(round int) ([]*record, error) {
	if alive := b.pause(struct{}{}); !alive {
		return nil, errKilled
	}
	return slices.Clone(b.rounds[round]), nil
}

func (b pausingBox) vote(round int, plan *record) error {
	if alive := b.pause(struct{}{}); !alive {
		return errKilled
	}
	// Names are random, so a vote may come anywhere in a listing.
	place := rand.N(len(b.rounds[round]) + 1)
	b.rounds[round] = slices.Insert(b.rounds[round], place, plan)
	return nil
}

// electInRandomOrder interleaves the steps of some processes, and kills some.
// It returns the plans that the others found to win.
func electInRandomOrder(processes int) (winners map[string]bool) {
	type process struct {
		step func() (struct{}, bool)
		kill func()
	}

	winners = map[string]bool{}
	rounds := map[int][]*record{}
	var running []process
	for i := range processes {
		step, kill := iter.Pull(func(pause func(struct{}) bool) {
			own := &record{plan: fmt.Append(nil, i)}
			if winner, err := elect(pausingBox{rounds, pause}, own); err == nil {
				winners[string(winner.plan)] = true
			}
		})
		running = append(running, process{step, kill})
	}

	for len(running) > 0 {
		i := rand.N(len(running))
		if len(running) > 1 && rand.N(50) == 0 {
			running[i].kill()
		}
		if _, unfinished := running[i].step(); !unfinished {
			running = slices.Delete(running, i, i+1)
		}
	}
	return winners
}

func TestOnePlanWinsInAnyOrderOfEvents(t *testing.T) {
	for trial := range 20000 {
		if winners := electInRandomOrder(2 + trial%4); len(winners) != 1 {
			t.Fatalf("the winners are %v", winners)
		}
	}
}
