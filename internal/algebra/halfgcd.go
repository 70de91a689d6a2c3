package algebra

import (
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/vec"
)

var (
	// EuclidSteps is the most degree, at least 1, that a half-gcd takes off term by term.
	// EuclidTerms is the highest degree at which a whole gcd is found so.
	EuclidSteps = ByKind{32, 32, 16, 16}
	EuclidTerms = ByKind{512, 512, 128, 256}
)

// A step of Euclid's algorithm takes a pair (a, b) with deg a > deg b to (b, c·a - quo·b),
// where c is a power of lead(b), and the new polynomial is of lower degree than b.
// It lowers the degree of the pair by the gap, deg a - deg b.
//
// The steps that lower the degree by at most k in all depend only on the 2k+1 highest
// terms. So they can be found on those terms, by two halves of k, and then applied to the
// rest as one matrix. That takes time O(M(k) log k). See von zur Gathen and Gerhard,
// "Modern Computer Algebra", chapter 11.
//
// That holds over any ring, so the leading coefficient of each b is exact, even where
// it is found on the highest terms alone.

// A pair is two polynomials of one length, that of the first, which has the higher degree.
type pair [2]vec.Vector

func (p pair) degree() int { return p[0].Len() - 1 }

// gap returns deg a - deg b. If b is zero, that is deg a + 1.
func (p pair) gap() int { return p[0].Len() - p[1].Trim().Len() }

// from returns p divided by x^n, without the remainder.
func (p pair) from(n int) pair { return pair{p[0].From(n), p[1].From(n)} }

// lowered returns p once its degree has fallen by so much.
func (p pair) lowered(by int) pair {
	n := p[0].Len() - by
	return pair{p[0].Low(n), p[1].Low(n)}
}

// advance takes, in place, all the steps that together lower the degree of p by at most
// k <= deg p. It returns their matrix. Unless withMatrix, only the degree of that is sure to be set.
func (e euclid) advance(p pair, k int, withMatrix bool) matrix {
	if p.gap() > k || e.isStuck() {
		return matrix{}
	}
	e.poll()
	if !withMatrix && p.degree() <= EuclidTerms[e.Z.Kind] {
		return e.eliminate(p, k, 0)
	}
	if low := p.degree() - 2*k; low > 0 {
		m := e.advance(p.from(low), k, true)
		if !e.isStuck() {
			e.applyBelow(&m, p, low)
		}
		return m
	}
	if k <= EuclidSteps[e.Z.Kind] {
		if withMatrix {
			return e.eliminate(p, k, 2)
		}
		return e.eliminate(p, k, 0)
	}

	first := e.advance(p, fft.Size(k)/2, withMatrix)
	if first.degree == 0 && !e.isStuck() {
		first = e.divide(p)
	}
	second := e.advance(p.lowered(first.degree), k-first.degree, withMatrix)
	if withMatrix {
		return e.compose(second, first)
	}
	first.release()
	second.release()
	return matrix{degree: first.degree + second.degree}
}

// divide takes one step, by a division. If it cannot, e is stuck.
func (e euclid) divide(p pair) matrix {
	b := p[1].Trim()
	gap := p.gap()
	e.record(gap, b.Last(1), 0)
	quo, rem, err := e.DivMod(p[0], b)
	if err != nil {
		e.stuck = true
		return matrix{}
	}
	vec.Pad(p[0], b)
	vec.Pad(p[1], rem)

	m := e.newMatrix(gap)
	m.terms.Clear()
	m.entry(0, 1).At(0).SetOnes()
	m.entry(1, 0).At(0).SetOnes()
	e.Z.Neg(m.entry(1, 1), quo)
	return m
}

// eliminate is advance in quadratic time. It cancels one leading term at a time, and
// needs no inverse. It sets the last so many columns of the matrix.
//
// Each polynomial is stored above its row of the matrix, and the three are treated as one
// polynomial. Below them lie k zeros, so that a slice can stand for a product by a power of x.
func (e euclid) eliminate(p pair, k, columns int) matrix {
	width := k + 1          // of an entry of the matrix
	base := columns * width // the place of the constant term
	length := k + e.Z.wholeTiles(base+p[0].Len())
	room := e.zeros(2 * length)
	defer room.Put()
	a, b := room.Low(length), room.From(length)
	vec.Copy(a.From(k+base), p[0])
	vec.Copy(b.From(k+base), p[1])
	if columns > 0 {
		b.At(k + base - width).SetOnes()
	}
	if columns > 1 {
		a.At(k).SetOnes()
	}

	start := base + p.degree()
	topA, topB := start, start-p.gap() // the places of the leading terms
	for topB >= start-k {
		gap := topA - topB
		cancelled := 0
		for ; topA >= topB; cancelled++ {
			end, shift := k+e.Z.wholeTiles(topA+1), topA-topB
			e.Z.Cancel(a.Slice(k, end), b.Slice(k-shift, end-shift), topA)
			topA--
			for topA >= base && a.IsZeroAt(k+topA) {
				topA--
			}
		}
		e.record(gap, b.At(k+topB), cancelled)
		a, b = b, a
		topA, topB = topB, topA
	}

	vec.Copy(p[0], a.From(k+base))
	vec.Copy(p[1], b.From(k+base))
	if columns == 0 {
		return matrix{degree: start - topA}
	}
	m := e.newMatrix(start - topA)
	for i := range columns {
		vec.Copy(m.entry(0, 2-columns+i), a.From(k+i*width))
		vec.Copy(m.entry(1, 2-columns+i), b.From(k+i*width))
	}
	return m
}
