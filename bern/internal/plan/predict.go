package plan

import (
	"math"
	"time"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
)

// StepCheck is the final check, the one step that belongs to no source.
const StepCheck cost.Step = "check"

// price returns the price of some parts.
func price(m *cost.Model, x source.Term, parts []Part) cost.Price {
	var earlier, last cost.Price
	for _, part := range parts {
		earlier, last = earlier.Then(last), part.Parameters.Predict(m, x).Price()
	}
	return m.EndingWith(earlier, last)
}

// Profile predicts the steps of the whole computation.
func (p *Plan) Profile() cost.Profile {
	var profile cost.Profile
	for _, part := range p.Parts {
		profile = append(profile, part.Parameters.Predict(&p.Model, p.Term).Steps...)
	}
	if p.Checked {
		profile.Add(StepCheck, p.checkTime())
	}
	return profile
}

// smallCheckSums is the number of short Voronoi sums in the check of a small number.
const smallCheckSums = 3

func (p *Plan) checkTime() cost.Seconds {
	if !p.Checked {
		return 0
	}
	residues := cost.Of(1, p.Model.CheckSetUp)
	if p.N < FullCheckFrom {
		residues = cost.Of(smallCheckSums, p.Model.VoronoiPrime)
	}
	return residues + cost.Of(p.Bits.Words(), p.Model.CheckWord)
}

// UnitProfiles predicts the steps of each unit. They leave out those that combine units.
func (p *Plan) UnitProfiles() []cost.Profile {
	var units []cost.Profile
	for _, part := range p.Parts {
		units = append(units, part.Parameters.Breakdown(&p.Model, p.Term).Units...)
	}
	return units
}

// Duration turns a time on one core into one on the plan's threads.
func (p *Plan) Duration(work cost.Seconds) time.Duration {
	return cost.OnCores(work, p.Model.Cores).Duration()
}

// Time predicts how long the whole computation takes, on one machine and from the start.
func (p *Plan) Time() time.Duration {
	return p.Duration(p.price.Time + p.checkTime())
}

// Memory returns the least budget of the process that made the request.
func (p *Plan) Memory() cost.Bytes {
	return p.process().Resident(p.price.Memory)
}

// Peak returns the resident memory to which Hold keeps that process.
func (p *Plan) Peak() cost.Bytes { return p.process().Peak(p.price.Memory, p.Budget) }

// Hold keeps the process within the plan's peak, until release is called.
func (p *Plan) Hold() (release func()) { return p.process().Hold(p.price.Memory, p.Peak()) }

// OutputSize predicts the length of the line "numerator/denominator".
func (p *Plan) OutputSize() cost.Bytes {
	const punctuation = len("-/\n")
	bits := float64(p.Bits) + float64(p.D.BitLen())
	return cost.Bytes(math.Ceil(bits*math.Log10(2))) + cost.Bytes(punctuation)
}

// What a file of a checkpoint takes beside the plan and the bits of its integers.
// The format is in docs/long-runs.md.
const (
	// The header; the length of the plan; the unit; the number of integers; the checksum.
	fileOverhead cost.Bytes = 24 + 8 + 8 + 8 + 32
	// The sign; the length; and on average half of the top word.
	integerOverhead cost.Bytes = 8 + 8 + 4
)

// CheckpointSize predicts the sum of the lengths of the files in a finished checkpoint.
func (p *Plan) CheckpointSize() cost.Bytes {
	// Every file repeats the plan, and one file has nothing else.
	empty := fileOverhead + cost.Bytes(len(p.Encode()))
	size := empty
	for _, part := range p.Parts {
		for _, file := range part.Parameters.Breakdown(&p.Model, p.Term).Files {
			size += empty + integerOverhead.Times(float64(file.Integers)) + file.Bits.Bytes()
		}
	}
	return size
}
