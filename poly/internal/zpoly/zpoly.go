// Package zpoly multiplies and evaluates polynomials over Z. Each has several
// methods, and takes the one of least predicted cost.
package zpoly

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/machine"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/words"
)

// ErrTooLarge reports work that would not fit.
var ErrTooLarge = errors.New("the result is too large")

// Work is what one call may use.
type Work struct {
	Team     parallel.Team
	MaxWords float64 // of memory
}

// integerWords is the memory of a big.Int and a pointer to it, with what rounds up its words.
const integerWords = 6

// check fails unless the words that a method holds are few enough, and the machine has room for the
// peak of the heap, which has the garbage and the transforms of long products too.
func (w Work) check(held, peak float64) error {
	if held > w.MaxWords {
		return fmt.Errorf("%w: it would take %.3g words", ErrTooLarge, held)
	}
	if err := machine.CheckRoom(8 * peak); err != nil {
		return fmt.Errorf("%w: %v", ErrTooLarge, err)
	}
	return nil
}

// teamFor returns the threads that work of some cost is worth.
func (w Work) teamFor(cost nanoseconds) parallel.Team {
	if cost < sharedWork {
		return w.Team.Alone()
	}
	return w.Team
}

// multiplier returns the products of integers on a team.
func multiplier(team parallel.Team) bigarith.Multiplier { return bigarith.Multiplier{Team: team} }

// wordsFor returns the words that hold so many bits.
func wordsFor(bits int) int { return (bits + 63) / 64 }

// negate replaces a number in two's complement by its negative.
func negate(x []uint64) {
	// The lowest word that is not zero is negated, and all above it are complemented.
	for i, word := range x {
		if word != 0 {
			x[i] = -word
			complement(x[i+1:])
			return
		}
	}
}

func complement(x []uint64) {
	for i, word := range x {
		x[i] = ^word
	}
}

// isNegative reports the sign of a number in two's complement.
func isNegative(x []uint64) bool { return int64(x[len(x)-1]) < 0 }

// setSigned sets z to the number in two's complement in x, which it takes over.
func setSigned(z *big.Int, x []uint64) {
	if !isNegative(x) {
		words.Set(z, x)
		return
	}
	negate(x)
	z.Neg(words.Set(z, x))
}

// extendSign fills the bits of x above the lowest so many, which reach its last
// word, with copies of the highest of those.
func extendSign(x []uint64, bits int) {
	unknown := uint(max(0, 64*len(x)-bits)) & 63
	top := &x[len(x)-1]
	*top = uint64(int64(*top<<unknown) >> unknown)
}

// pollAt polls at every so many steps of a pass over terms or points.
func pollAt(step int, team parallel.Team) {
	const stepsPerPoll = 1 << 10
	if uint(step)%stepsPerPoll == stepsPerPoll-1 {
		team.Poll()
	}
}
