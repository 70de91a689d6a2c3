package kernel

import "github.com/residue/residue/internal/isa"

const (
	// maxTile is the most points that a kernel advances together.
	maxTile = 64
	// genericTile is the number for the generic kernel.
	genericTile = 4
	// hornerCallWords bounds the words of f in one call of assembly.
	hornerCallWords = isa.CallWords / Lanes
)

// Tile returns the number of points that Horner advances together, and so the
// fewest that it evaluates at full speed.
func (m *Modulus) Tile() int {
	switch m.version {
	case noVersion:
		return genericTile
	case ifmaVersion:
		return maxTile
	case avx2Version, avx512WideVersion, avx512GoldilocksVersion:
		return 32
	}
	return 16
}

// Horner sets dst[i] to the sum of f[k]·xs[i]^k. dst may be xs.
func (m *Modulus) Horner(dst, xs, f []uint64) { m.horner(dst, xs, f, 1) }

// HornerRows is Horner for Lanes interleaved polynomials: it sets dst[i] to the
// sum of f[k·Lanes + i%Lanes]·xs[i]^k. f must consist of whole rows.
func (m *Modulus) HornerRows(dst, xs, f []uint64) { m.horner(dst, xs, f, Lanes) }

// horner evaluates so many interleaved polynomials: width is 1 or Lanes.
func (m *Modulus) horner(dst, xs, f []uint64, width int) {
	CheckLengths(len(dst), len(xs), len(xs), len(xs))
	if len(f)&(width-1) != 0 {
		panic("kernel: Horner's rule on part of a row")
	}
	if m.set == isa.Generic {
		m.hornerGeneric(dst, xs, f, width)
		return
	}

	tile := m.Tile()
	var points [2 * maxTile]uint64 // laid out like Multipliers
	for first := 0; first < len(xs); first += tile {
		// The sums lend their room to pad the last tile with zeros.
		var sums [maxTile]uint64
		copy(sums[:tile], xs[first:])
		prepareAsm(m, &points[0], &points[maxTile], &sums[0], tile)
		clear(sums[:])

		// Each call takes the highest coefficients that are left.
		rest := f
		for len(rest) > 0 {
			words := min(len(rest), hornerCallWords)
			top := &rest[len(rest)-width]
			switch {
			case width > 1:
				hornerRowsAsm(m, &sums[0], &points[0], maxTile, top, words/Lanes)
			case m.q >= VectorLimit && m.q < wideLimit/2:
				horner61Asm(m, &sums[0], &points[0], maxTile, top, words)
			default:
				hornerAsm(m, &sums[0], &points[0], maxTile, top, words)
			}
			rest = rest[:len(rest)-words]
		}
		copy(dst[first:], sums[:tile])
	}
}

// hornerGeneric is horner in plain Go.
func (m *Modulus) hornerGeneric(dst, xs, f []uint64, width int) {
	q := m.q
	for first := 0; first < len(xs); first += genericTile {
		end := min(first+genericTile, len(xs))
		var x [genericTile]Multiplier
		for i, point := range xs[first:end] {
			x[i] = m.Multiplier(point)
		}

		var sums [genericTile]uint64
		switch {
		case width > 1:
			lane := first & (width - 1)
			for k := len(f) - width + lane; k >= 0; k -= width {
				for i, c := range (*[genericTile]uint64)(f[k:]) {
					sums[i] = add(x[i].times(sums[i], q), c, q)
				}
			}
		case q < wideLimit:
			sums = hornerLazy(&x, f, q)
		default:
			sums = hornerStrict(&x, f, q)
		}
		copy(dst[first:], sums[:])
	}
}

// hornerStrict returns the values of f at x. It keeps its sums below q.
func hornerStrict(x *[genericTile]Multiplier, f []uint64, q uint64) [genericTile]uint64 {
	var s0, s1, s2, s3 uint64
	for k := len(f) - 1; k >= 0; k-- {
		negated := q - f[k]
		s0 = sub(x[0].times(s0, q), negated, q)
		s1 = sub(x[1].times(s1, q), negated, q)
		s2 = sub(x[2].times(s2, q), negated, q)
		s3 = sub(x[3].times(s3, q), negated, q)
	}
	return [genericTile]uint64{s0, s1, s2, s3}
}

// hornerLazy returns the values of f at x. It keeps its sums below 3q, with no
// correction in the loop.
func hornerLazy(x *[genericTile]Multiplier, f []uint64, q uint64) [genericTile]uint64 {
	var s0, s1, s2, s3 uint64
	for k := len(f) - 1; k >= 0; k-- {
		c := f[k]
		s0 = x[0].lazyTimes(s0, q) + c
		s1 = x[1].lazyTimes(s1, q) + c
		s2 = x[2].lazyTimes(s2, q) + c
		s3 = x[3].lazyTimes(s3, q) + c
	}
	return [genericTile]uint64{fromLazy(s0, q), fromLazy(s1, q), fromLazy(s2, q), fromLazy(s3, q)}
}
