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

// Elapsed turns a time on one core into one by the clock, on so many threads.
func Elapsed(work Seconds, threads int) Seconds {
	cores := min(threads, runtime.NumCPU())
	return work / Seconds(1+threadYield*float64(cores-1))
}

// Duration returns s, or some centuries if it is longer.
func (s Seconds) Duration() time.Duration { return time.Duration(min(float64(s)*1e9, 1<<62)) }

// WordProducts returns the time of so many products modulo q, in slices.
func (m *Model) WordProducts(count float64, q uint64) Seconds {
	if q >= kernel.VectorLimit {
		return Of(count, KernelCosts[isa.Generic].HornerTerm)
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
