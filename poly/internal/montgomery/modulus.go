// Package montgomery is the arithmetic of vectors modulo an odd q of 2 to 6 words, by Montgomery's
// product. The exported methods of [Ring] are those of [algebra.Base].
//
// With B = 2^64 and w words in q, a product is x·y/B^w. Coefficients stay plain residues. So
// one factor of each product is first prepared: multiplied by the radix that the product divides by.
// Wherever it can, a method prepares the factor that serves many times, and sums products before
// it reduces them. The bounds are in asmgen/montgomery.go and montgomery_lanes.go.
package montgomery

import (
	"math/big"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/words"
)

// The words that q may have.
const leastWidth, mostWidth = 2, 6

// A number is a single residue.
type number [mostWidth]uint64

// A modulus has the constants of q. The assembly reads its fields.
type modulus struct {
	version isa.Set // of the routines across lanes
	width   uint8
	scalars bool // whether the scalar routines are assembly
	w       int  // the width again
	q       number
	inverse uint64 // -1/q mod B

	single radix // of a product
	scalar radix // of a sum of products in general registers

	// The rest serves the routines across lanes, and is zero if there are none.
	lane       radix  // of a sum of products there
	laneSquare number // its square
	lanes      int    // in a vector
	laneShift  int    // their logarithm
	packet     int    // the words in the limbs of a vector
	planes     int    // the limbs of a term
	laneTerms  int    // the most products in one sum

	limbMask, zeros uint64
	limbInverse     uint64 // -1/q mod 2^52, as an operand
	operands        limbs  // of q
	twoQ, eightQ    limbs  // each of which has borrowed from the next
	corrections     [5]correction

	sumStarts [2 * mostLimbs * mostLanes]uint64 // a vector for each limb of a product, less all its biases
}

// A radix is a power of two, R, by which some routine divides.
type radix struct {
	one      number // R mod q, which is 1 prepared
	preparer number // R·B^w mod q, by which a product prepares
}

// A Ring is Z/q for one call.
type Ring struct {
	*modulus
	poll func() // unwinds the stack if the call has been stopped
}

// Serves reports whether New takes q.
func Serves(q *big.Int) bool {
	return q.Bit(0) == 1 && words.Len(q) >= leastWidth && words.Len(q) <= mostWidth
}

// New returns Z/q, on an instruction set that can run here.
func New(q *big.Int, set isa.Set) Ring {
	w := words.Len(q)
	m := &modulus{version: set, width: uint8(w), w: w, scalars: set != isa.Generic && isa.HasWordProducts}
	copy(m.q[:], words.Of(q))
	m.inverse = -words.Inverse(m.q[0])
	m.single = newRadix(q, 64*w)
	m.scalar = newRadix(q, 64*(w+1))
	if set == isa.IFMA || set == isa.AVX2 {
		m.setUpLanes(q)
	}
	return Ring{modulus: m, poll: func() {}}
}

// WithPoll returns the same ring, but which calls poll often in all that can take long.
func (r Ring) WithPoll(poll func()) Ring { return Ring{modulus: r.modulus, poll: poll} }

func newRadix(q *big.Int, bits int) radix {
	return radix{one: powerOfTwo(bits, q), preparer: powerOfTwo(bits+64*words.Len(q), q)}
}

// powerOfTwo returns 2^n mod q.
func powerOfTwo(n int, q *big.Int) (c number) {
	power := new(big.Int).Lsh(big.NewInt(1), uint(n))
	copy(c[:], words.Of(power.Mod(power, q)))
	return c
}
