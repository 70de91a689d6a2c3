package run

import (
	"fmt"
	"math/big"

	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/store"
)

// A Checkpoint is a directory that keeps a plan and its finished units.
type Checkpoint struct {
	dir   string
	store *store.Store
	warn  func(error)

	distrustsBatches bool // whether each is made again from its units
}

// OpenCheckpoint looks at the directory for x, which need not exist, and
// changes nothing. The observer is warned of damaged files, now and later.
func OpenCheckpoint(dir string, x source.Term, observer *Observer) (*Checkpoint, error) {
	s, err := store.Open(dir, store.Subject{Letter: x.Letter, N: int64(x.N)}, observer.warn)
	if err != nil {
		return nil, err
	}
	return &Checkpoint{dir: dir, store: s, warn: observer.warn}, nil
}

// StoredPlan returns the plan that was found in the directory, or nil.
func (c *Checkpoint) StoredPlan() []byte { return c.store.Plan() }

// Agree stores a plan, unless another process has been quicker. It returns the
// plan that all must follow.
func (c *Checkpoint) Agree(proposed *plan.Plan) (*plan.Plan, error) {
	// A plan that could not be read back would block the directory for good.
	text := proposed.Encode()
	if _, err := plan.Follow(proposed.Request, text); err != nil {
		return nil, err
	}

	agreed, err := c.store.Settle(text)
	if err != nil {
		return nil, err
	}
	return plan.Follow(proposed.Request, agreed)
}

func (c *Checkpoint) has(unit int) bool { return c.store.Has(unit) }

// keep returns a unit from the directory, or else computes and stores it.
func (c *Checkpoint) keep(unit int, compute func() ([]*big.Int, error)) ([]*big.Int, error) {
	ints, err := c.store.Load(unit)
	if ints != nil || err != nil {
		return ints, err
	}

	ints, err = compute()
	if err != nil {
		return nil, err
	}
	return ints, c.store.Save(unit, ints)
}

// keepBatch is source.Job.KeepBatch.
func (c *Checkpoint) keepBatch(index int, compute func() ([]*big.Int, error), check func([]*big.Int) error) ([]*big.Int, error) {
	unit := store.Batch(index)
	stored, err := c.store.Load(unit)
	if err != nil {
		return nil, err
	}
	if stored != nil && !c.distrustsBatches && check(stored) == nil {
		return stored, nil
	}

	fresh, err := compute()
	if err != nil {
		return nil, err
	}
	if err := check(fresh); err != nil {
		return nil, err
	}
	switch {
	case stored == nil:
		return fresh, c.store.Save(unit, fresh)
	case !source.Equal(stored, fresh):
		return fresh, c.replace(unit, fresh)
	}
	return fresh, nil
}

// replace stores a result in place of a wrong one.
func (c *Checkpoint) replace(unit int, ints []*big.Int) error {
	c.warn(fmt.Errorf("%s held a wrong value; it has been computed again", c.store.Path(unit)))
	return c.store.Save(unit, ints)
}
