package cost

import (
	"math"
	"runtime"
	"time"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
)

// threadYield is the work of each thread after the first, as a part of the first's.
const threadYield = 0.9

// Elapsed turns a time on one core into one by the clock, on so many threads of this machine.
func Elapsed(work Seconds, threads int) Seconds { return OnCores(work, min(threads, runtime.NumCPU())) }

// OnCores is Elapsed, for a machine that has a core for each thread.
func OnCores(work Seconds, cores int) Seconds { return work / Seconds(1+threadYield*float64(cores-1)) }

// The width of a step is its work over its longest chain. By Brent's bound, k cores then take
// work/k + (1 - 1/k)·work/width. The time of a step includes what they spend idle, so the planner
// avoids narrow steps on many cores. The widths are set from calibrate -cores.

// WithIdle returns the time of all cores for a step that runs by itself.
func (m *Model) WithIdle(work Seconds, width float64) Seconds {
	return work.Times(1 + float64(max(0, m.Cores-1))/max(1, width))
}

// WithOverlap is WithIdle for a step beside which others run, if the model overlaps them.
func (m *Model) WithOverlap(work Seconds, width float64) Seconds {
	const widening = 4
	if m.Overlaps {
		width = widening * max(1, width)
	}
	return m.WithIdle(work, width)
}

// ProductWidth returns the width of a chain of products of numbers of so many bits. The sums
// and shifts between them are on one thread, which bounds it.
func ProductWidth(bits Bits) float64 { return min(max(1, math.Sqrt(bits.Words())/64), 32) }

// Duration returns s, or some centuries if it is longer.
func (s Seconds) Duration() time.Duration { return time.Duration(min(float64(s)*1e9, 1<<62)) }

// WordProducts returns the time of so many products modulo q, in slices.
func (m *Model) WordProducts(count float64, q uint64) Seconds {
	switch {
	case kernel.NewModulus(q).ISA() == isa.Generic:
		return Of(count, 2.5*KernelCosts[isa.Generic].HornerTerm)
	case q >= kernel.VectorLimit:
		return Of(count, 4*m.HornerTerm)
	}
	return Of(count, 2*m.HornerTerm)
}

// Printing returns the time to turn a number into decimal, by halving it.
func (m *Model) Printing(bits Bits) Seconds {
	const leafWord = 50       // nanoseconds
	const levelProducts = 0.6 // a level keeps the transform of its power
	levels := math.Log2(1 + bits.Words()/16)
	return m.Product(bits).Times(levelProducts*levels) + Of(bits.Words(), leafWord)
}

// Decimal returns the size of a number of this length in decimal.
func (b Bits) Decimal() Bytes { return Bytes(math.Ceil(float64(b) * math.Log10(2))) }
