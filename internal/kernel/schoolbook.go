package kernel

import "github.com/residue/residue/internal/scratch"

// AddProduct adds to sums the coefficients of f·g from lo on, term by term. They must
// lie inside the product. g should be the shorter one.
func (m *Modulus) AddProduct(sums, f, g []uint64, lo int) {
	if len(sums) == 0 || len(f) == 0 || len(g) == 0 {
		return
	}
	if lo < 0 || lo+len(sums) >= len(f)+len(g) {
		panic("kernel: sums past the end of a product")
	}
	switch {
	case len(sums) < Lanes/2:
		m.addDots(sums, f, g, lo, false)
	case len(g) < m.leastSummedTerms() && len(sums) > Lanes:
		m.addMultiples(sums, f, g, lo)
	case m.repaysVectors(min(len(sums), len(f)), len(g)):
		m.addVectorProduct(sums, f, g, lo)
	default:
		m.addDots(sums, f, g, lo, false)
	}
}

// addShiftedProduct is AddProduct for sums that may lie outside the product, at either end.
func (m *Modulus) addShiftedProduct(sums, f, g []uint64, lo int) {
	start := max(0, -lo)
	end := min(len(sums), len(f)+len(g)-1-lo)
	if start < end {
		m.AddProduct(sums[start:end], f, g, lo+start)
	}
}

// addMultiples is AddProduct with a pass over the terms of f for each of g.
func (m *Modulus) addMultiples(sums, f, g []uint64, lo int) {
	for j, c := range g {
		// sums[i] gets c·f[lo+i-j], where there is such a term.
		start := max(0, j-lo)
		end := min(len(sums), len(f)+j-lo)
		if start < end {
			m.ScaleAdd(sums[start:end], f[lo+start-j:lo+end-j], c, sums[start:end])
		}
	}
}

// addVectorProduct is AddProduct with a row of sums at a time in registers.
func (m *Modulus) addVectorProduct(sums, f, g []uint64, lo int) {
	skipped := max(0, lo-len(g)+1)
	f, lo = f[skipped:min(len(f), lo+len(sums))], lo-skipped

	// A row reads past both ends of the terms that reach it, so those are copied between zeros.
	const fewWords = 4 * Lanes
	var few [fewWords]uint64
	padded, size := len(f)+2*Lanes, len(f)+2*Lanes+m.weightWords(len(g), len(sums))
	room := few[:min(size, fewWords)]
	if size > fewWords {
		borrowed := scratch.Get(size)
		defer scratch.Put(borrowed)
		room = borrowed
		*(*[Lanes]uint64)(room), *(*[Lanes]uint64)(room[Lanes+len(f):]) = [Lanes]uint64{}, [Lanes]uint64{}
	}
	copy(room[Lanes:], f)
	x, w := room[:padded], m.weigh(room[padded:], g)

	for len(sums) > 0 {
		// Terms first to end of g reach this row. If that is all of them, more rows may be alike.
		first, end := max(0, lo-len(f)+1), min(len(g), lo+Lanes)
		if len(sums) < Lanes {
			m.addPartialRow(sums, x, Lanes+lo-first, -1, w, first, end)
			return
		}
		n := Lanes
		if end-first == len(g) {
			n = min(len(sums), len(f)-lo+Lanes-1) &^ (Lanes - 1)
		}
		m.addSums(sums[:n], x, Lanes+lo-first, -1, w, first, end)
		sums, lo = sums[n:], lo+n
	}
}
