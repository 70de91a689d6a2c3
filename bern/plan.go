package bern

import (
	"context"
	"time"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/run"
	"github.com/residue/residue/bern/internal/source"
)

// A Plan is how a number, a residue or a table would be computed, with a prediction of the
// cost. That is calibrated on one machine; see docs/performance.md. A Plan is safe
// for concurrent use. The zero Plan is that of a number that takes no work.
type Plan struct {
	plan prediction // nil if no plan is needed
}

// A prediction is a *plan.Plan or a *plan.Forecast.
type prediction interface {
	Time() time.Duration
	Peak() cost.Bytes
	String() string
}

// planOf returns that of a run.
func planOf(r run.Run) *Plan {
	if r.Plan == nil {
		return new(Plan)
	}
	return &Plan{r.Plan}
}

// NewPlan returns the plan that [Number] would follow, or that [Shard] would if
// opts has both Checkpoint and Shards. It computes and stores nothing. It fails as
// they do.
func NewPlan(n int, opts *Options) (*Plan, error) { return newPlan(source.B(n), opts) }

func newPlan(x source.Term, opts *Options) (*Plan, error) {
	o, err := opts.resolvedFor(x.N)
	if err != nil {
		return nil, err
	}
	role := wholeNumber
	if o.Checkpoint != "" && o.Shards > 0 {
		role = oneShard
	}

	r, err := propose(x, &o, role, opts.hasBudget())
	if err != nil {
		return nil, planError(err, x, &o)
	}
	return planOf(r), nil
}

// Time predicts how long the whole computation takes, on one machine and from the start.
func (p *Plan) Time() time.Duration {
	if p.isEmpty("Time") {
		return 0
	}
	return p.plan.Time()
}

// Memory bounds the peak resident bytes, in the sense of [Options].Memory, however large
// the budget is. For the plan of a shard, they are those of the shard.
func (p *Plan) Memory() int64 {
	if p.isEmpty("Memory") {
		return cost.Process{}.Resident(0).Int64()
	}
	return p.plan.Peak().Int64()
}

// String describes the plan for people, in several lines, with the time, memory
// and disk that it will take. The wording may change.
func (p *Plan) String() string {
	if p.isEmpty("String") {
		return "no plan is needed: the number is zero, or comes from the recurrence"
	}
	return p.plan.String()
}

func (p *Plan) isEmpty(method string) bool {
	if p == nil {
		panic("bern: " + method + " of a nil *Plan")
	}
	return p.plan == nil
}

// A role is what a process does for a number.
type role int

const (
	wholeNumber role = iota
	oneShard
)

// prepare takes a call from its options to a run that is ready to start. The run
// has no plan if x needs none.
func prepare(ctx context.Context, x source.Term, opts *Options, role role) (run.Run, error) {
	if ctx == nil {
		return run.Run{}, errNilContext
	}
	o, err := opts.resolvedFor(x.N)
	if err != nil {
		return run.Run{}, err
	}

	r, err := propose(x, &o, role, opts.hasBudget())
	if err != nil {
		return run.Run{}, planError(err, x, &o)
	}
	if err := ctx.Err(); err != nil {
		return run.Run{}, err
	}

	if r.Plan != nil && r.Checkpoint != nil {
		r.Plan, err = r.Checkpoint.Agree(r.Plan)
		if err != nil {
			return run.Run{}, planError(err, x, &o)
		}
	}
	if o.Planned != nil {
		o.Planned(planOf(r))
	}
	return r, nil
}

// propose returns a run with the plan that the checkpoint has, or else a new one.
// It stores nothing.
func propose(x source.Term, o *Options, role role, hasBudget bool) (run.Run, error) {
	r := run.Run{Observer: o.observer()}
	var stored []byte
	var err error
	if o.Checkpoint != "" {
		r.Checkpoint, err = run.OpenCheckpoint(o.Checkpoint, x, r.Observer)
		if err != nil {
			return r, err
		}
		stored = r.Checkpoint.StoredPlan()
	}
	if !needsPlan(x.N) {
		return r, nil
	}

	request := o.request(x, role)
	if stored != nil {
		// Under a ulimit the default budget differs a little from process to process.
		// It has room to spare, so a stored plan is not refused for that.
		if !hasBudget {
			request.Budget += request.Budget / 8
		}
		r.Plan, err = plan.Follow(request, stored)
	} else {
		r.Plan, err = plan.New(request)
	}
	return r, err
}
