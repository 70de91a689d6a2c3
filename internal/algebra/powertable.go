package algebra

import (
	"math"
	"math/bits"

	"github.com/residue/residue/internal/vec"
)

// A powerTable holds 1, g, ..., g^count, for substituting g into polynomials by the method
// of Brent and Kung (1978). A block of count terms is a combination of the rows, and
// Horner's rule in g^count joins the blocks.
type powerTable struct {
	Ring
	n      int // the terms of each power
	stride int // from one row to the next
	count  int
	rows   vec.Vector
	table  rowTable // those below count
	mul    multiplication
	// valuation is 1 if the powers are series, and g(0) = 0. What multiplies g^i is then
	// needed to i fewer terms.
	valuation int
}

// A multiplication sets dst to f·g, cut down to as many terms. dst is disjoint from both.
type multiplication func(dst, f, g vec.Vector)

// rowsPerBit bounds the rows of a table by a multiple of log n, and so its memory. The
// limit only binds where the combinations cost more than the products.
const rowsPerBit = 16

// tableRows returns the count of a table.
func tableRows(n, terms int) int {
	return min(1+int(math.Sqrt(float64(terms))), rowsPerBit*bits.Len(uint(n)))
}

// newPowerTable borrows the powers of g, to n > 0 terms, for polynomials of so many terms in all.
func (r Ring) newPowerTable(g vec.Vector, n, terms int, mul multiplication) powerTable {
	t := powerTable{Ring: r, n: n, stride: r.Z.wholeTiles(n), mul: mul}
	t.count = tableRows(n, terms)
	const pageWords = 512 // rows that are whole pages apart would compete for the cache
	if t.stride%pageWords == 0 {
		t.stride += r.Z.Tile
	}

	t.rows = r.zeros((t.count + 2) * t.stride) // the last is for work
	t.rows.At(0).SetOnes()
	vec.Copy(t.power(1), g)
	for i := 2; i <= t.count; i++ {
		mul(t.power(i), t.power(i/2), t.power(i-i/2))
	}
	t.table = r.newRowTable(t.rows, t.count, n, t.stride)
	return t
}

func (t *powerTable) release() { t.rows.Put() }

func (t *powerTable) power(i int) vec.Vector { return t.rows.From(i * t.stride).Low(t.n) }

// compose returns f(g).
func (t *powerTable) compose(f vec.Vector) vec.Vector {
	width := t.Z.wholeTiles(t.n)
	result := t.New(width)
	sum, next := result, t.rows.Last(width)
	for start := (f.Len() - 1) / t.count * t.count; start >= 0; start -= t.count {
		terms := t.n - start*t.valuation
		t.addRows(sum.Low(t.Z.wholeTiles(terms)), &t.table, f.From(start).Low(t.count))
		if start > 0 {
			t.mul(next.Low(terms+t.count*t.valuation), sum.Low(terms), t.power(t.count))
			sum, next = next, sum
		}
	}
	vec.Copy(result, sum)
	return result.Low(t.n)
}
