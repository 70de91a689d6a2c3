package kernel

import (
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
)

// In the slice operations all slices have one length. The destination may be
// a source, or start before one, but must not otherwise overlap it.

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

// TryAdd is AddSlice in one pass with IsReduced, for a dst that is disjoint from x and y.
// If it reports false, dst holds anything.
func (m *Modulus) TryAdd(dst, x, y []uint64) bool { return m.trySum(dst, x, y, false) }

// TrySub is the same for SubSlice.
func (m *Modulus) TrySub(dst, x, y []uint64) bool { return m.trySum(dst, x, y, true) }

func (m *Modulus) trySum(dst, x, y []uint64, subtract bool) bool {
	CheckLengths(len(dst), len(x), len(y), len(y))
	if m.set == isa.Generic || m.q >= wideLimit || len(dst) < Lanes {
		if subtract {
			m.SubSlice(dst, x, y)
		} else {
			m.AddSlice(dst, x, y)
		}
		return m.IsReduced(x) && m.IsReduced(y)
	}
	var seen uint64
	for i := 0; i < len(dst); {
		i = min(i, len(dst)-Lanes) // the last row may overlap the one before
		n := min(len(dst)-i, isa.CallWords) &^ (Lanes - 1)
		var flags excessFlags
		if subtract {
			checkedSubAsm(m, &flags[0], &dst[i], &x[i], &y[i], n)
		} else {
			checkedAddAsm(m, &flags[0], &dst[i], &x[i], &y[i], n)
		}
		seen |= flags.merged()
		i += n
	}
	return seen>>63 == 0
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
	w := m.Multiplier(c)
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
	w := m.Multiplier(c)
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
	case m.version == avx2Version && m.q < packedLimit:
		cQuotient, dQuotient := m.fraction(c)>>32, m.fraction(d)>>32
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
	w := m.Multiplier(c)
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
	w := m.Multiplier(c)
	for i := done; i < len(left); i++ {
		sum, difference := addAndSub(left[i], right[i], q)
		left[i] = halve(sum, q)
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
	one := m.Multiplier(1)
	q := m.q
	for i := done; i < len(dst); i++ {
		dst[i] = one.times(x[i], q)
	}
}

// IsReduced reports whether every word of x is below q.
func (m *Modulus) IsReduced(x []uint64) bool {
	var seen uint64 // the top bit of a lane is set once the assembly finds a residue >= q
	done := m.vectorPart(len(x), func(i, n int) {
		var flags excessFlags
		excessAsm(m, &flags[0], &x[i], n)
		seen |= flags.merged()
	})
	if m.Packing() == 2 {
		seen |= seen << halfBits
	}
	return seen>>63 == 0 && allBelow(x[done:], m.q)
}

// excessFlags has room for the widest vector.
type excessFlags [isa.IFMALanes]uint64

func (f *excessFlags) merged() uint64 { return f[0] | f[1] | f[2] | f[3] | f[4] | f[5] | f[6] | f[7] }

func allBelow(x []uint64, q uint64) bool {
	for ; len(x) >= 4; x = x[4:] {
		if x[0] >= q || x[1] >= q || x[2] >= q || x[3] >= q {
			return false
		}
	}
	for _, word := range x {
		if word >= q {
			return false
		}
	}
	return true
}

// Prefetch asks for x to be brought into the cache, and does not wait for it.
func (m *Modulus) Prefetch(x []uint64) {
	m.vectorPart(len(x)&^(Lanes-1), func(i, n int) {
		prefetchAsm(m.version, &x[i], n)
	})
}

// Reduced returns x if it is reduced, and otherwise a reduced copy.
func (m *Modulus) Reduced(x []uint64) []uint64 {
	if len(x) < 2*Lanes && allBelow(x, m.q) || m.IsReduced(x) { // the first test only saves time
		return x
	}
	reduced := make([]uint64, len(x))
	m.ReduceSlice(reduced, x)
	return reduced
}

// ReduceColumn sets dst = low + carry·2^limb.Bits, for the limbs and the carries of a
// [limb.Column]. Only 2^49 < q < 2^50 runs on a vector kernel.
func (m *Modulus) ReduceColumn(dst, low, carry []uint64) {
	CheckLengths(len(dst), len(low), len(carry), len(carry))
	done := 0
	if m.q>>49 == 1 {
		done = m.vectorPart(len(dst), func(i, n int) {
			reduceLimbsAsm(m, &dst[i], &low[i], &carry[i], m.twoTo98, n)
		})
	}
	for i := done; i < len(dst); i++ {
		high := m.Reduce(carry[i] >> (64 - limb.Bits))
		dst[i] = m.ReduceWide(high, carry[i]<<limb.Bits|low[i])
	}
}
