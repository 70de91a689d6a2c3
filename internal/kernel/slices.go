package kernel

import "fmt"

// In the slice operations all slices have one length. The destination may be
// a source, or start before one, but must not otherwise overlap it.

// CheckLengths panics unless the lengths are equal.
func CheckLengths(a, b, c, d int) {
	if a != b || a != c || a != d {
		panic(lengthError(a, b, c, d))
	}
}

// lengthError is a function of its own so that CheckLengths can be inlined.
func lengthError(a, b, c, d int) string {
	return fmt.Sprintf("residue: slices of unequal lengths, from %d to %d", min(a, b, c, d), max(a, b, c, d))
}

// vectorPart calls asm on runs of whole rows, and returns how many of the n
// words they cover.
func (m *Modulus) vectorPart(n int, asm func(i, n int)) int {
	if m.isa == Generic {
		return 0
	}
	if m.unit.isPacked() && n%Lanes != 0 {
		panic("kernel: part of a packed row")
	}
	n &^= Lanes - 1 // rounds down to whole rows
	for i := 0; i < n; i += callWords {
		asm(i, min(n-i, callWords))
	}
	return n
}

// AddSlice sets dst = x + y.
func (m *Modulus) AddSlice(dst, x, y []uint64) {
	CheckLengths(len(dst), len(x), len(y), len(y))
	done := m.vectorPart(len(dst), func(i, n int) {
		addAsm(m, &dst[i], &x[i], &y[i], n)
	})
	for i := done; i < len(dst); i++ {
		dst[i] = m.Add(x[i], y[i])
	}
}

// SubSlice sets dst = x - y.
func (m *Modulus) SubSlice(dst, x, y []uint64) {
	CheckLengths(len(dst), len(x), len(y), len(y))
	done := m.vectorPart(len(dst), func(i, n int) {
		subAsm(m, &dst[i], &x[i], &y[i], n)
	})
	for i := done; i < len(dst); i++ {
		dst[i] = m.Sub(x[i], y[i])
	}
}

// MulSlice sets dst = x·y.
func (m *Modulus) MulSlice(dst, x, y []uint64) {
	CheckLengths(len(dst), len(x), len(y), len(y))
	done := m.vectorPart(len(dst), func(i, n int) {
		mulAsm(m, &dst[i], &x[i], &y[i], n)
	})
	for i := done; i < len(dst); i++ {
		dst[i] = m.Mul(x[i], y[i])
	}
}

// MulAdd sets dst = x·y + z.
func (m *Modulus) MulAdd(dst, x, y, z []uint64) {
	CheckLengths(len(dst), len(x), len(y), len(z))
	done := m.vectorPart(len(dst), func(i, n int) {
		mulAddAsm(m, &dst[i], &x[i], &y[i], &z[i], n)
	})
	for i := done; i < len(dst); i++ {
		dst[i] = m.Add(m.Mul(x[i], y[i]), z[i])
	}
}

// MulRowAdd sets dst[i] = x[i]·row[i%Lanes] + z[i].
func (m *Modulus) MulRowAdd(dst, x []uint64, row *[Lanes]uint64, z []uint64) {
	CheckLengths(len(dst), len(x), len(z), len(z))
	done := m.vectorPart(len(dst), func(i, n int) {
		mulRowAddAsm(m, &dst[i], &x[i], &row[0], &z[i], n)
	})
	for i := done; i < len(dst); i++ {
		dst[i] = m.Add(m.Mul(x[i], row[i%Lanes]), z[i])
	}
}

// Scale sets dst = x·c.
func (m *Modulus) Scale(dst, x []uint64, c uint64) {
	CheckLengths(len(dst), len(x), len(x), len(x))
	done := m.vectorPart(len(dst), func(i, n int) {
		scaleAsm(m, &dst[i], &x[i], c, n)
	})
	if done == len(dst) {
		return
	}
	w := m.Factor(c)
	q := m.q
	for i := done; i < len(dst); i++ {
		dst[i] = w.times(x[i], q)
	}
}

// ScaleAdd sets dst = x·c + y.
func (m *Modulus) ScaleAdd(dst, x []uint64, c uint64, y []uint64) {
	CheckLengths(len(dst), len(x), len(y), len(y))
	done := m.vectorPart(len(dst), func(i, n int) {
		scaleAddAsm(m, &dst[i], &x[i], &y[i], c, n)
	})
	if done == len(dst) {
		return
	}
	w := m.Factor(c)
	q := m.q
	for i := done; i < len(dst); i++ {
		dst[i] = add(w.times(x[i], q), y[i], q)
	}
}

// ScaleBoth sets x = x·c + y·d, for disjoint slices.
func (m *Modulus) ScaleBoth(x []uint64, c uint64, y []uint64, d uint64) {
	CheckLengths(len(x), len(y), len(y), len(y))
	done := 0
	switch {
	case m.multipliesHalves():
		cQuotient, dQuotient := m.Factor(c).quotient>>32, m.Factor(d).quotient>>32
		done = m.vectorPart(len(x), func(i, n int) {
			smallScaleBothAsm(m, &x[i], &y[i], c, cQuotient, d, dQuotient, n)
		})
	case m.q < wideLimit: // for Goldilocks, AVX2 has too few registers
		done = m.vectorPart(len(x), func(i, n int) {
			scaleBothAsm(m, &x[i], &y[i], c, d, n)
		})
	}
	if rest := x[done:]; len(rest) > 0 {
		m.Scale(rest, rest, c)
		m.ScaleAdd(rest, y[done:], d, rest)
	}
}

// SubScale sets dst = (x - y)·c.
func (m *Modulus) SubScale(dst, x, y []uint64, c uint64) {
	CheckLengths(len(dst), len(x), len(y), len(y))
	done := m.vectorPart(len(dst), func(i, n int) {
		subScaleAsm(m, &dst[i], &x[i], &y[i], c, n)
	})
	if done == len(dst) {
		return
	}
	w := m.Factor(c)
	q := m.q
	for i := done; i < len(dst); i++ {
		dst[i] = w.times(sub(x[i], y[i], q), q)
	}
}

// Join replaces left by (left + right)/2, and right by (left - right)·c, for odd q.
func (m *Modulus) Join(left, right []uint64, c uint64) {
	CheckLengths(len(left), len(right), len(right), len(right))
	q := m.q
	half := q/2 + 1
	done := m.vectorPart(len(left), func(i, n int) {
		joinAsm(m, &left[i], &right[i], c, half, n)
	})
	if done == len(left) {
		return
	}
	w := m.Factor(c)
	for i := done; i < len(left); i++ {
		sum, difference := addAndSub(left[i], right[i], q)
		left[i] = sum/2 + half*(sum%2)
		right[i] = w.times(difference, q)
	}
}

// ReduceSlice sets dst = x mod q, for any x.
func (m *Modulus) ReduceSlice(dst, x []uint64) {
	CheckLengths(len(dst), len(x), len(x), len(x))
	done := m.vectorPart(len(dst), func(i, n int) {
		if m.q > 1<<49 {
			reduceLargeAsm(m, &dst[i], &x[i], m.twoTo49, n)
		} else {
			reduceAsm(m, &dst[i], &x[i], n)
		}
	})
	if done == len(dst) {
		return
	}
	one := m.Factor(1)
	q := m.q
	for i := done; i < len(dst); i++ {
		dst[i] = one.times(x[i], q)
	}
}

// IsReduced reports whether every word of x is below q.
func (m *Modulus) IsReduced(x []uint64) bool {
	var seen uint64 // the top bit of a lane is set once the assembly finds a residue >= q
	done := m.vectorPart(len(x), func(i, n int) {
		var flags [ifmaLanes]uint64 // room for the widest vector
		excessAsm(m, &flags[0], &x[i], n)
		for _, f := range flags {
			seen |= f
		}
	})
	for _, word := range x[done:] {
		if word >= m.q {
			return false
		}
	}
	if m.Packing() == 2 {
		seen |= seen << halfBits
	}
	return seen>>63 == 0
}

// Prefetch asks for x to be brought into the cache, and does not wait for it.
func (m *Modulus) Prefetch(x []uint64) {
	m.vectorPart(len(x)&^(Lanes-1), func(i, n int) {
		prefetchAsm(m, &x[i], n)
	})
}

// Reduced returns x if it is reduced, and otherwise a reduced copy.
func (m *Modulus) Reduced(x []uint64) []uint64 {
	if m.IsReduced(x) {
		return x
	}
	reduced := make([]uint64, len(x))
	m.ReduceSlice(reduced, x)
	return reduced
}
