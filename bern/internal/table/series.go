package table

import (
	"iter"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/internal/wordring"
	"github.com/residue/residue/modring"
)

// Series returns X_0, X_2, ... up to the term x, modulo a p whose primes are all above its
// index plus 1. It takes one division of series in t²:
//
//	cosh(t) / (sinh(t)/t) = sum B_2k·4^k·t^2k/(2k)!,   1/cosh(t) = sum E_2k·t^2k/(2k)!.
func Series(x source.Term, p uint64, team parallel.Team) ([]uint64, error) {
	zp, err := modring.New(p)
	if err != nil {
		return nil, err
	}
	ring := algebra.Ring{Z: wordring.New(kernel.NewModulus(p)), Team: team}

	terms := x.N/2 + 1
	sinh, cosh := scratch.NewFor(team, terms), scratch.NewFor(team, terms)
	for lo, factorials := range products(zp, terms, team, 1, +1) {
		inverses, shifted := sinh[lo:][:len(factorials)], cosh[lo:][:len(factorials)]
		if err := zp.InvSlice(inverses, factorials); err != nil {
			return nil, err
		}
		for i := range shifted {
			shifted[i] = 2*uint64(lo+i) + 1
		}
		zp.MulSlice(shifted, inverses, shifted) // 1/(2k)! = (2k+1)/(2k+1)!
	}

	dividend, divisor := cosh, sinh
	step, _ := zp.Inv(4) // for an even p there is one term, which does not use it
	if x.Sequence == source.Euler {
		dividend, divisor = []uint64{1}, cosh
		step = 1
	}
	series, err := ring.DivSeries(vec.Of(dividend), vec.Of(divisor), terms)
	if err != nil {
		return nil, err
	}
	quotient := append(series.Words(), make([]uint64, terms-series.Len())...)

	for lo, scales := range products(zp, terms, team, step, -1) {
		part := quotient[lo:][:len(scales)]
		zp.MulSlice(part, part, scales) // by (2k)!·step^k
	}
	return quotient, nil
}

// products yields the products of c·2j(2j+offset) over 0 < j <= k, for k < n. They come in
// pieces, each after its first k, so that the team can be polled between them.
func products(zp *modring.Ring, n int, team parallel.Team, c uint64, offset int) iter.Seq2[int, []uint64] {
	const pieceTerms = 1 << 14
	return func(yield func(int, []uint64) bool) {
		factor := func(j int) uint64 { return uint64(2*j) * uint64(2*j+offset) }
		room := scratch.Get(min(n, pieceTerms))
		defer scratch.Put(room)

		first := uint64(1) // of the piece
		for lo := 0; lo < n; lo += pieceTerms {
			team.Poll()
			piece := room[:min(n-lo, pieceTerms)]
			for i := range piece {
				piece[i] = factor(lo + i)
			}
			if c != 1 {
				zp.ScaleSlice(piece, piece, c)
			}
			piece[0] = first
			zp.PrefixProducts(piece, piece)

			next := zp.Mul(c, factor(lo+len(piece)))
			first = zp.Mul(piece[len(piece)-1], next)
			if !yield(lo, piece) {
				return
			}
		}
	}
}
