package kernel

import (
	"math/bits"

	"github.com/residue/residue/internal/scratch"
)

// At a single point, each step of Horner's rule waits for the one before. So a longer polynomial
// is cut into blocks, which are sums of products with the powers of the point. A still longer one
// is cut into columns, which fill the lanes of a vector.

const (
	// blockTerms is the length of a block.
	blockTerms = 8
	// leastBlockedTerms is the shortest polynomial that repays the powers.
	leastBlockedTerms = 22
	// leastFoldedTerms is the shortest that may repay a row for each point.
	leastFoldedTerms = 4 * Lanes
)

// Eval returns the sum of f[k]·x^k. The terms need not be reduced.
func (m *Modulus) Eval(f []uint64, x uint64) uint64 {
	if len(f) < leastBlockedTerms {
		return m.evalByTerms(f, x)
	}
	f, point := m.Reduced(f), []uint64{x}
	if len(f) > pieceTerms {
		m.hornerInPieces(point, point, f, 1)
	} else {
		m.evalEach(point, point, f)
	}
	return point[0]
}

// evalEach is Horner for points that do not get a lane each, and at most pieceTerms terms.
func (m *Modulus) evalEach(dst, xs, f []uint64) {
	dst = dst[:len(xs)]
	switch {
	case blockTerms < len(f) && len(f) < leastBlockedTerms && len(xs) >= genericTile:
		n := min(len(xs), (len(xs)+1)&^(genericTile-1)) // a tile may lack one point
		m.hornerGeneric(dst[:n], xs[:n], f, 1)
		m.evalEach(dst[n:], xs[n:], f)
	case len(f) < leastBlockedTerms:
		for i, x := range xs {
			dst[i] = m.evalByTerms(f, x)
		}
	case m.foldCycles(len(f), len(xs)) < int64(len(xs))*int64(m.evalCycles(len(f))):
		m.evalFolded(dst, xs, f)
	case m.columnCycles(len(f)) < m.blockCycles(len(f)):
		for i, x := range xs {
			dst[i] = m.evalByColumns(f, x)
		}
	default:
		m.evalByBlocks(dst, xs, f)
	}
}

// evalByTerms is Horner's rule itself. The terms need not be reduced.
func (m *Modulus) evalByTerms(f []uint64, x uint64) uint64 {
	if len(f) == 0 {
		return 0
	}
	q := m.q
	sum := reduceRare(f[len(f)-1], q)
	if q < wideLimit {
		// This quotient is short by under 5/4. A sum is below 3q < 3·2^62, so its product is still below 2q.
		w := Multiplier{w: x, quotient: m.fraction(x)}
		for k := len(f) - 2; k >= 0; k-- {
			sum = w.lazyTimesPlus(sum, reduceRare(f[k], q), q)
		}
		return fromLazy(sum, q)
	}
	if len(f) == 2 { // one product does not repay a multiplier
		return add(m.Mul(x, sum), reduceRare(f[0], q), q)
	}
	w := Multiplier{w: x}
	w.quotient, _ = m.divide(x<<(m.shift&shiftMask), 0) // as in Multiplier, which is not inlined
	for k := len(f) - 2; k >= 0; k-- {
		sum = add(w.times(sum, q), reduceRare(f[k], q), q)
	}
	return sum
}

// evalByBlocks evaluates more than blockTerms terms. The blocks repay their powers only in assembly.
func (m *Modulus) evalByBlocks(dst, xs, f []uint64) {
	if !m.onX86 {
		for i, x := range xs {
			dst[i] = m.evalByFours(f, x)
		}
		return
	}
	blocks := (len(f) - 1) / blockTerms
	rest, most := len(f)-blocks*blockTerms, perCall(len(f))/8
	for i := 0; i < len(xs); i += most {
		if n := min(most, len(xs)-i); m.q < wideLimit {
			hornerBlocks2Asm(m, &dst[i], &xs[i], n, &f[0], blocks, rest)
		} else {
			hornerBlocks3Asm(m, &dst[i], &xs[i], n, &f[0], blocks, rest)
		}
	}
}

// evalByFours writes f as the sum of x^i·f_i(x^4) over i < 4, and takes Horner's rule on all four at once.
func (m *Modulus) evalByFours(f []uint64, x uint64) uint64 {
	q, square := m.q, m.Mul(x, x)
	w, whole := m.Multiplier(m.Mul(square, square)), len(f)&^3
	var top [4]uint64
	copy(top[:], f[whole:])
	s0, s1, s2, s3 := top[0], top[1], top[2], top[3]
	for f = f[:whole]; len(f) >= 4; f = f[:len(f)-4] {
		c := (*[4]uint64)(f[len(f)-4:])
		s0 = add(w.times(s0, q), c[0], q)
		s1 = add(w.times(s1, q), c[1], q)
		s2 = add(w.times(s2, q), c[2], q)
		s3 = add(w.times(s3, q), c[3], q)
	}
	return m.evalByTerms([]uint64{s0, s1, s2, s3}, x)
}

// evalByColumns writes f as the sum of x^i·f_i(x^w) over i < w, where w is near the square root of its length.
func (m *Modulus) evalByColumns(f []uint64, x uint64) uint64 {
	level := (bits.Len(uint(len(f)-1)) + 1) / 2
	width, height := 1<<level, len(f)>>level
	room := scratch.Get(width + height)
	sums, powers := room[:width], room[width:]

	y := x
	for range level {
		y = m.Mul(y, y)
	}
	q, w, power := m.q, m.Multiplier(y), uint64(1)
	for j := range powers {
		powers[j] = power
		power = w.times(power, q)
	}

	top := f[width*height:]
	m.Scale(sums[:len(top)], top, power)
	clear(sums[len(top):])
	m.AddCombination(sums, f, width, powers)
	value := m.Eval(sums, x)
	scratch.Put(room)
	return value
}

// evalFolded gives each point a row, whose lane l finds f_l(x^Lanes), where
//
//	f = low + x^len(low)·(the sum of x^l·f_l(x^Lanes) over l < Lanes).
func (m *Modulus) evalFolded(dst, xs, f []uint64) {
	rows := scratch.Get((len(xs)*Lanes + m.Tile() - 1) &^ (m.Tile() - 1))
	clear(rows[len(xs)*Lanes:])
	for i, power := range xs {
		for e := 1; e < Lanes; e *= 2 {
			power = m.MulWords(power, power)
		}
		row := (*[Lanes]uint64)(rows[i*Lanes:])
		for l := range row {
			row[l] = power
		}
	}
	var short [2 * Lanes]uint64
	low := copy(short[:], f[:len(f)%Lanes])
	m.hornerTiles(rows, rows, f[low:], Lanes)
	for i := range xs {
		copy(short[low:], rows[i*Lanes:][:Lanes])
		m.evalEach(dst[i:i+1], xs[i:i+1], short[:low+Lanes])
	}
	scratch.Put(rows)
}

// rowBlockTerms returns the length of a block in evalByBlocksOnRows: a power of two near sqrt(2·terms).
func rowBlockTerms(terms int) int { return min(1<<((bits.Len(uint(terms))+1)/2), mostSplitTerms) }

// powerTableWords bounds the powers that evalByBlocksOnRows holds at once. They stay in the first cache.
const powerTableWords = 1 << 11

// evalByBlocksOnRows is evalByBlocks with a point in each lane. The terms of f are the weights.
func (m *Modulus) evalByBlocksOnRows(dst, xs, f []uint64) {
	block := rowBlockTerms(len(f))
	most := min(powerTableWords/block, wholeRows(len(xs)))
	room := scratch.Get((block+2)*most + m.weightWords(len(f), leastSplitSums))
	w := m.weigh(room[(block+2)*most:], f)

	for first := 0; first < len(xs); first += most {
		n := min(most, wholeRows(len(xs)-first))
		power := func(j int) []uint64 { return room[j*n:][:n] }
		sums := power(block + 1)
		for i := range n {
			room[i] = 1
		}
		clear(power(1)[copy(power(1), xs[first:]):])
		for j := 2; j <= block; j++ {
			m.MulSlice(power(j), power(j/2), power(j-j/2))
		}

		clear(sums)
		for lo := (len(f) - 1) &^ (block - 1); lo >= 0; lo -= block {
			m.addSums(sums, room, 0, n, w, lo, min(lo+block, len(f)))
			if lo > 0 {
				m.MulSlice(sums, sums, power(block))
			}
		}
		copy(dst[first:], sums)
	}
	scratch.Put(room)
}
