package kernel

import "math/bits"

const (
	// maxTile is the most points that a kernel advances together.
	maxTile = 64
	// genericTile is the number for the generic kernel.
	genericTile = 4
	// pieceTerms bounds the terms that are evaluated at once. They stay in cache for all the points.
	pieceTerms = 1 << 14
)

// Tile returns the number of points that Horner advances together, if it takes them in tiles.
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
func (m *Modulus) Horner(dst, xs, f []uint64) {
	CheckLengths(len(dst), len(xs), len(xs), len(xs))
	if len(f) < 2 || len(f) > pieceTerms {
		m.hornerInPieces(dst, xs, f, 1)
		return
	}
	n, inBlocks := m.planHorner(len(f), len(xs))
	switch {
	case n > 0 && inBlocks:
		m.evalByBlocksOnRows(dst[:n], xs[:n], f)
	case n > 0:
		m.hornerTiles(dst[:n], xs[:n], f, 1)
	}
	if n < len(xs) {
		m.evalEach(dst[n:], xs[n:], f)
	}
}

// HornerRows is Horner for Lanes interleaved polynomials: it sets dst[i] to the
// sum of f[k·Lanes + i%Lanes]·xs[i]^k. f must consist of whole rows.
func (m *Modulus) HornerRows(dst, xs, f []uint64) {
	CheckLengths(len(dst), len(xs), len(xs), len(xs))
	switch {
	case len(f)%Lanes != 0:
		panic("kernel: Horner's rule on part of a row")
	case len(f) < 2*Lanes || len(f) > pieceTerms*Lanes:
		m.hornerInPieces(dst, xs, f, Lanes)
	default:
		m.hornerTiles(dst, xs, f, Lanes)
	}
}

// hornerInPieces evaluates so many interleaved polynomials, which are constant or long. It takes
// Horner's rule in x^pieceTerms.
func (m *Modulus) hornerInPieces(dst, xs, f []uint64, width int) {
	if len(f) == 0 {
		clear(dst)
		return
	}
	if len(f) == width {
		for i := range dst {
			dst[i] = f[i&(width-1)]
		}
		return
	}
	for first := 0; first < len(xs); first += maxTile {
		var room [3][maxTile]uint64
		n := copy(room[0][:], xs[first:])
		points, powers, values, sums := room[0][:n], room[1][:n], room[2][:n], dst[first:][:n]
		copy(powers, points)
		for power := 1; power < pieceTerms; power *= 2 {
			m.MulSlice(powers, powers, powers)
		}
		clear(sums)
		step := pieceTerms * width
		for lo := (len(f) - 1) / step * step; lo >= 0; lo -= step {
			if piece := f[lo:min(lo+step, len(f))]; width == 1 {
				m.Horner(values, points, piece)
			} else {
				m.HornerRows(values, points, piece)
			}
			m.MulAdd(sums, sums, powers, values)
		}
	}
}

// hornerTiles evaluates so many interleaved polynomials, of two terms or more, with a point in each lane.
func (m *Modulus) hornerTiles(dst, xs, f []uint64, width int) {
	if m.version == noVersion {
		m.hornerGeneric(dst, xs, f, width)
		return
	}
	tile, top := m.Tile(), &f[len(f)-width]
	steps := len(f)>>bits.TrailingZeros(uint(width)) - 1
	whole, most := len(xs)&^(tile-1), perCall(steps)
	for i := 0; i < whole; i += most {
		m.hornerAsm(&dst[i], &xs[i], min(most, whole-i), top, steps, width)
	}
	if whole < len(xs) {
		var padded [maxTile]uint64
		copy(padded[:], xs[whole:])
		m.hornerAsm(&padded[0], &padded[0], tile, top, steps, width)
		copy(dst[whole:], padded[:])
	}
}

func (m *Modulus) hornerAsm(dst, xs *uint64, n int, top *uint64, steps, width int) {
	switch {
	case width > 1:
		hornerRowsAsm(m, dst, xs, n, top, steps)
	case m.q >= VectorLimit && m.q < wideLimit/2:
		horner61Asm(m, dst, xs, n, top, steps)
	default:
		hornerAsm(m, dst, xs, n, top, steps)
	}
}

// hornerGeneric is hornerTiles in plain Go.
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
	top := f[len(f)-1]
	s0, s1, s2, s3 := top, top, top, top
	for k := len(f) - 2; k >= 0; k-- {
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
	top := f[len(f)-1]
	s0, s1, s2, s3 := top, top, top, top
	for k := len(f) - 2; k >= 0; k-- {
		c := f[k]
		s0 = x[0].lazyTimes(s0, q) + c
		s1 = x[1].lazyTimes(s1, q) + c
		s2 = x[2].lazyTimes(s2, q) + c
		s3 = x[3].lazyTimes(s3, q) + c
	}
	return [genericTile]uint64{fromLazy(s0, q), fromLazy(s1, q), fromLazy(s2, q), fromLazy(s3, q)}
}
