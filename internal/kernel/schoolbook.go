package kernel

// A whole sum at a time pays from leastSummedTerms in the shorter polynomial.
const leastSummedTerms = 5

// AddProduct adds to sums the coefficients of f·g from lo on, term by term. They must
// lie inside the product. g should be the shorter one.
func (m *Modulus) AddProduct(sums, f, g []uint64, lo int) {
	switch {
	case len(g) < leastSummedTerms:
		m.addMultiples(sums, f, g, lo)
	case len(g) > mostSummedTerms:
		for j := 0; j < len(g); j += mostSummedTerms {
			m.addShiftedProduct(sums, f, g[j:min(j+mostSummedTerms, len(g))], lo-j)
		}
	case m.sumsExactly():
		m.addVectorSums(sums, f, g, lo, g)
	case m.sumsReduced():
		var room [2 * mostSummedTerms]uint64
		m.addVectorSums(sums, f, g, lo, m.prepareWeights(&room, g))
	default:
		m.addDots(sums, f, g, lo)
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

// addVectorSums is AddProduct with a few sums at a time in registers.
func (m *Modulus) addVectorSums(sums, f, g []uint64, lo int, w weights) {
	// The assembly reads a little past both ends of f, so those are padded.
	width := m.summedTogether()
	var window [2*mostSummedTerms + 2*Lanes]uint64
	windowStart, windowEnd := 0, 0 // window[i] is f[windowStart+i], or zero

	for i := 0; i < len(sums); i += width {
		// Terms first to last of g reach some of these sums, through f[from:to].
		k := lo + i
		first := max(0, k-len(f)+1)
		last := min(len(g)-1, k+width-1)
		from, to := k-last, k-first+width
		if first > last {
			panic("kernel: sums past the end of a product")
		}

		var x *uint64
		if from >= 0 && to <= len(f) {
			x = &f[k-first]
		} else {
			if from < windowStart || to > windowEnd {
				windowStart, windowEnd = from, from+len(window)
				fillWindow(window[:], f, from)
			}
			x = &window[k-first-windowStart]
		}

		terms := last - first + 1
		if len(sums)-i >= width {
			m.addSums(&sums[i], x, -1, &w[first], terms)
			continue
		}
		var rest [Lanes]uint64
		copy(rest[:], sums[i:])
		m.addSums(&rest[0], x, -1, &w[first], terms)
		copy(sums[i:], rest[:])
	}
}

// fillWindow sets window[i] to f[start+i], or to zero where f has no such term.
func fillWindow(window, f []uint64, start int) {
	before := max(0, -start)
	clear(window[:before])
	copied := copy(window[before:], f[start+before:])
	clear(window[before+copied:])
}

// addDots is AddProduct with one reduction for each sum.
func (m *Modulus) addDots(sums, f, g []uint64, lo int) {
	var room [mostSummedTerms]uint64
	reversed := room[:len(g)]
	for j, c := range g {
		reversed[len(g)-1-j] = c
	}
	for i, sum := range sums {
		// Term k of the product takes f from first up to k, as far as f reaches.
		k := lo + i
		first := max(0, k-len(g)+1)
		sums[i] = m.Dot(sum, f[first:min(k+1, len(f))], reversed[len(g)-1-(k-first):])
	}
}
