// Package cost is the vocabulary of predictions: their units, the time of an
// integer product, and the memory of a process.
//
// A predicted time is a count, which a reader can check against the code, times a
// constant that was fitted to measurements. The counts are in this package and in
// the file cost.go of each source. The constants are in fitted.go.
package cost

import (
	"fmt"
	"math"

	"github.com/residue/residue/internal/intmul"
)

// Seconds are a time on one core.
type Seconds float64

// Of returns the time for so many of something, given that of each.
func Of(count float64, each intmul.Nanoseconds) Seconds {
	return Seconds(count * float64(each) * 1e-9)
}

// Times returns k·s.
func (s Seconds) Times(k float64) Seconds { return s * Seconds(k) }

// Over returns s/t.
func (s Seconds) Over(t Seconds) float64 { return float64(s / t) }

// Forever is the time of what cannot be done, and a limit that limits nothing.
var Forever = Seconds(math.Inf(1))

// Bits are the length of a number, which is its logarithm to base 2.
type Bits float64

// Times returns k·b.
func (b Bits) Times(k float64) Bits { return b * Bits(k) }

// Over returns b/c.
func (b Bits) Over(c Bits) float64 { return float64(b / c) }

// Words returns the length in words of 64 bits.
func (b Bits) Words() float64 { return float64(b) / 64 }

// Bytes returns the size of a number of this length.
func (b Bits) Bytes() Bytes { return Bytes(b / 8) }

// Bytes are an amount of memory or disk.
type Bytes float64

// Word is the size of a residue.
const Word Bytes = 8

// Unlimited is more than any memory.
var Unlimited = Bytes(math.Inf(1))

// Times returns k·b.
func (b Bytes) Times(k float64) Bytes { return b * Bytes(k) }

// Int64 rounds up, to at most 2^62.
func (b Bytes) Int64() int64 { return int64(min(1<<62, math.Ceil(float64(b)))) }

// String rounds up, in a form that the command's -mem reads.
func (b Bytes) String() string {
	const mebi, gibi = 1 << 20, 1 << 30
	switch {
	case b < mebi:
		return fmt.Sprintf("%dB", b.Int64())
	case b < 4*gibi:
		return fmt.Sprintf("%dMiB", (b / mebi).Int64())
	}
	tenths := (b / gibi * 10).Int64()
	return fmt.Sprintf("%d.%dGiB", tenths/10, tenths%10)
}
