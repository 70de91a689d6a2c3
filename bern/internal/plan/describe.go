package plan

import (
	"fmt"
	"strings"
	"time"

	"github.com/residue/residue/internal/isa"
)

// String describes a plan for a whole number, for people, in several lines.
func (p *Plan) String() string {
	what := "numerator"
	if p.D.BitLen() == 1 {
		what = "integer"
	}
	lines := []string{
		fmt.Sprintf("%v: %s of up to %.0f bits; kernel: %v, threads: %d", p.Term, what, p.Bits, isa.Best, p.Model.Threads),
	}
	for _, part := range p.Parts {
		lines = append(lines, p.describePart(part))
	}
	lines = append(lines,
		"predicted time: "+brief(p.Time()).String(),
		"predicted peak memory: "+p.describeMemory(),
		"predicted disk: "+p.describeDisk(),
	)
	return strings.Join(lines, "\n")
}

func (p *Plan) describePart(part Part) string {
	percent := 100 * min(1, part.Bits.Over(p.Bits))
	work := part.Parameters.Predict(&p.Model, p.Term).Steps.Total()
	return fmt.Sprintf("  %-12s %5.1f%% of the bits in %v: %v", part.Name, percent, brief(p.Duration(work)), part.Parameters)
}

func (p *Plan) describeMemory() string {
	if !p.UnitsOnly {
		return p.Peak().String()
	}
	return fmt.Sprintf("%v for a shard, and %v to combine and print", p.Peak(), p.asShard(false).Peak())
}

func (p *Plan) describeDisk() string {
	output := fmt.Sprintf("%v for the output", p.OutputSize())
	if p.HasCheckpoint {
		return fmt.Sprintf("%s, and %v for the checkpoint", output, p.CheckpointSize())
	}

	// With a checkpoint the work would be cut into more units, so that is another plan.
	req := p.Request
	req.HasCheckpoint = true
	stored, err := New(req)
	if err != nil {
		return output
	}
	return fmt.Sprintf("%s; a checkpoint would take %v", output, stored.CheckpointSize())
}

// brief rounds to about three digits, or to seconds.
func brief(d time.Duration) time.Duration {
	unit := time.Nanosecond
	for d/unit >= 1000 && unit < time.Second {
		unit *= 10
	}
	return d.Round(unit)
}
