package source

import "github.com/residue/residue/bern/internal/cost"

// A source is met in four stages, each of which makes the next:
//
//	Kind     the method itself
//	Planner  the method, for one term
//	Plan     its parameters, for some number of bits
//	Source   the work, in one process

// A Kind is a method of finding bits of the numerator. Package plan has the list.
type Kind struct {
	// Name is the word for it in bern.Method, and its key in a stored plan.
	Name string

	// WorthTrying reports whether it may win enough at n to repay its planning.
	WorthTrying func(n int) bool

	// Overlaps says that its units may be computed at one time, and beside the other sources.
	// Only the last source can have that.
	Overlaps bool

	// NewPlanner returns its planner for a term of even index n >= 6. Alpha is that of bern.Options.
	NewPlanner func(x Term, alpha float64) Planner

	// Blank returns a pointer to a zero plan, for JSON to be read into.
	Blank func() Plan
}

// A Planner chooses the parameters of one source.
type Planner interface {
	// Estimate returns about the price of the plan for so many bits. It is called
	// often, so it must be quick. The price must not fall as the bits grow.
	Estimate(m *cost.Model, bits cost.Bits) cost.Price

	// Plan returns the fastest plan for at least so many bits that fits the model's
	// memory, or else the smallest. Earlier sources have used the primes up to above.
	Plan(m *cost.Model, bits cost.Bits, above int) Plan
}

// A Plan is the parameters of one source, which do not depend on the machine. A
// checkpoint stores it as JSON, so its exported fields are part of the format.
type Plan interface {
	// Validate reports a plan that no planner could have made. The other methods
	// need a valid plan.
	Validate(x Term, above int) error

	// Outline says what the plan gives.
	Outline(x Term) Outline

	// Predict returns the cost of the whole plan.
	Predict(m *cost.Model, x Term) cost.Prediction

	// Breakdown returns what a checkpoint needs to know of the units.
	Breakdown(m *cost.Model, x Term) Breakdown

	// Start returns the source that follows the plan.
	Start(job Job) Source

	// String describes the parameters for people, on one line.
	String() string
}

// An Outline is what a plan gives.
type Outline struct {
	Bits  cost.Bits // of the numerator, at least
	Units int       // of work

	// Above is the bound above which a later source must take its primes, or 0.
	Above int
}

// A Breakdown is the predicted cost of a plan, unit by unit.
type Breakdown struct {
	Units []cost.Profile // the steps that combine units are in none of them
	Files []File         // one for each unit, and then any for batches of units
}

// A File is the predicted content of one file of a checkpoint.
type File struct {
	Integers int
	Bits     cost.Bits // of them all
}
