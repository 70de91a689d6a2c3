package plan

import (
	"fmt"
	"strings"
	"time"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/internal/isa"
)

// A Forecast stands in for the Plan of any work but one exact number, such as a table or a residue.
type Forecast struct {
	Title   string
	Steps   cost.Profile // by the clock
	Details map[cost.Step]string
	Threads int
	Output  cost.Bytes

	// The work needs Least to be live in the process, and takes up to Most if the budget has it.
	Process             cost.Process
	Least, Most, Budget cost.Bytes
}

// Time predicts how long the work takes.
func (f *Forecast) Time() time.Duration { return f.Steps.Total().Duration() }

// Peak returns the resident memory to which Hold keeps the process.
func (f *Forecast) Peak() cost.Bytes {
	live := max(f.Least, min(f.Most, f.Process.Live(f.Budget)))
	return f.Process.Peak(live, f.Budget)
}

// Hold keeps the process within the peak, until release is called.
func (f *Forecast) Hold() (release func()) { return f.Process.Hold(f.Least, f.Peak()) }

// String describes the work for people, in several lines.
func (f *Forecast) String() string {
	lines := []string{fmt.Sprintf("%s; kernel: %v, threads: %d", f.Title, isa.Best, f.Threads)}
	for _, entry := range f.Steps {
		line := fmt.Sprintf("  %s in %v", entry.Step, brief(entry.Time.Duration()))
		if detail := f.Details[entry.Step]; detail != "" {
			line += ": " + detail
		}
		lines = append(lines, line)
	}
	lines = append(lines,
		"predicted time: "+brief(f.Time()).String(),
		"predicted peak memory: "+f.Peak().String(),
	)
	if f.Output > 0 {
		lines = append(lines, fmt.Sprintf("predicted disk: %v for the output", f.Output))
	}
	return strings.Join(lines, "\n")
}
