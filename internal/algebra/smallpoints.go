package algebra

import (
	"math/bits"

	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/internal/words"
)

// The points of secret sharing are small integers, such as 1 to n. Modulo a long number, dozens of
// their differences multiply to less than q, and so need no reduction.

// mostSmallBits and mostSmallPoints bound the points for which that beats an evaluation of P'.
const mostSmallBits, mostSmallPoints = 21, 512

// smallDerivatives sets dst to P'(point), which is the product of the point's differences from
// the others. If the points are not small, it does nothing and reports false.
func (r Ring) smallDerivatives(dst, xs vec.Vector) bool {
	size := smallBits(xs)
	if size == 0 {
		return false
	}
	n := xs.Len()
	room := r.get(2 * n)
	defer room.Put()
	products, points := room.Low(n), room.Last(n).Words()[:n]
	for i := range points {
		points[i] = xs.WordsAt(i)[0]
	}

	perWord := 63 / size
	perProduct := perWord * ((r.Z.Bits - 1) / (perWord * size))
	for first := 0; first < n; first += perProduct {
		r.poll()
		factor := products
		if first == 0 {
			factor = dst
		}
		for i := range points {
			c := factor.At(i)
			if setDifferences(c.Words(), points[i], points[first:min(n, first+perProduct)], i-first, perWord) {
				r.Z.Neg(c, c)
			}
		}
		if first > 0 {
			r.Z.Mul(dst, dst, products)
		}
	}
	return true
}

// smallBits returns the length of the longest point, or 0 if the points are not small.
func smallBits(xs vec.Vector) int {
	if xs.Width() == 1 || xs.Len() > mostSmallPoints {
		return 0
	}
	var all uint64
	for i := range xs.Len() {
		x := xs.WordsAt(i)
		if all |= x[0]; all>>mostSmallBits != 0 || vec.Of(x[1:]).Trim().Len() > 0 {
			return 0
		}
	}
	return bits.Len64(all)
}

// setDifferences sets the words of dst to the absolute value of the product of x - points[j], for
// each j but skipped. So many of those factors fit a signed word.
func setDifferences(dst []uint64, x uint64, points []uint64, skipped, perWord int) (negative bool) {
	clear(dst)
	dst[0] = 1
	for ; len(points) > 0; points, skipped = points[min(perWord, len(points)):], skipped-perWord {
		word := int64(1)
		for j, point := range points[:min(perWord, len(points))] {
			if j != skipped {
				word *= int64(x - point)
			}
		}
		negative = negative != (word < 0)
		words.MulAdd(dst, uint64(max(word, -word)), 0)
	}
	return negative
}
