package longring

import (
	"math/big"
	"math/bits"

	"github.com/residue/residue/internal/words"
)

// The binary algorithm keeps the symbol (a/b), up to its sign, for an odd b. It halves an even a,
// and takes the smaller of two odd numbers from the larger. The signs depend only on the lowest
// three bits, and the order mostly on the highest. So, as in Lehmer's gcd, many steps are
// taken on single words, and then applied to the whole numbers as one matrix.

// halvings is the number of steps in a matrix. It leaves the lowest bits of a word exact.
const halvings = 60

// jacobi is [big.Jacobi] for x >= 0 and an odd q > 0, without its long divisions.
func jacobi(x, q *big.Int) int {
	// One buffer has room for all the numbers.
	width := max(words.Len(x), words.Len(q)) + 2
	numbers := words.Integers(make([]uint64, 5*width), width)
	a, b, next, term, weight := numbers[0].Set(x), numbers[1].Set(q), &numbers[2], &numbers[3], &numbers[4]
	var flips uint64 // its bit 1 says that the sign has changed
	combine := func(z *big.Int, x approximation, shift uint) {
		term.Mul(b, weight.SetInt64(x.ofB))
		z.Mul(a, weight.SetInt64(x.ofA))
		z.Rsh(z.Add(z, term), shift)
	}
	for a.Sign() != 0 {
		zeros := a.TrailingZeroBits()
		a.Rsh(a, zeros)
		flips ^= halvingFlips(zeros, lowWord(b))
		if a.Cmp(b) < 0 {
			a, b = b, a
			flips ^= lowWord(a) & lowWord(b)
		}

		shift := uint(max(0, a.BitLen()-63))
		first := approximation{high: term.Rsh(a, shift).Int64(), low: lowWord(a), ofA: 1}
		second := approximation{high: term.Rsh(b, shift).Int64(), low: lowWord(b), ofB: 1}
		taken := binarySteps(&first, &second, &flips, shift == 0)
		combine(next, second, taken)
		combine(a, first, taken)
		b.Set(next)
	}
	if b.Cmp(one) != 0 {
		return 0
	}
	return 1 - int(flips&2)
}

func lowWord(x *big.Int) uint64 { return words.Of(x)[0] }

// halvingFlips has bit 1 set if (2/b)^count = -1.
func halvingFlips(count uint, b uint64) uint64 { return uint64(count) << 1 & (b ^ b>>1) }

// An approximation stands for (ofA·a + ofB·b)/2^k, after k halvings.
type approximation struct {
	high     int64  // its highest bits, to within k+1
	low      uint64 // its lowest 64-k bits
	ofA, ofB int64
}

// binarySteps takes steps from odd numbers a >= b, while their order is sure. It returns k.
func binarySteps(first, second *approximation, flips *uint64, exact bool) (k uint) {
	doubt := int64(2 * (halvings + 1))
	if exact {
		doubt = 0
	}
	a, b := *first, *second
	for {
		zeros := min(uint(bits.TrailingZeros64(a.low-b.low)), halvings-k)
		a.high = (a.high - b.high) >> zeros
		a.low = (a.low - b.low) >> zeros
		a.ofA, a.ofB = a.ofA-b.ofA, a.ofB-b.ofB
		b.ofA, b.ofB = b.ofA<<zeros, b.ofB<<zeros
		*flips ^= halvingFlips(zeros, b.low)
		k += zeros
		if k == halvings || max(a.high-b.high, b.high-a.high) <= doubt {
			*first, *second = a, b
			return k
		}
		if a.high < b.high {
			a, b = b, a
			*flips ^= a.low & b.low
		}
	}
}
