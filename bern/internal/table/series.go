package table

import (
	"iter"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/internal/wordring"
	"github.com/residue/residue/modring"
	"github.com/residue/residue/ntt"
)

// Series returns B_0, B_2, ... up to index n, modulo a prime p >= n+2, by one
// division of series in x²:
//
//	cosh(x) / (sinh(x)/x) = sum B_2k·4^k·x^2k/(2k)!.
func Series(n int, p uint64, team parallel.Team) ([]uint64, error) {
	zp, err := modring.New(p)
	if err != nil {
		return nil, err
	}
	ring := algebra.Ring{Z: wordring.New(kernel.NewModulus(p)), Team: team}

	terms := n/2 + 1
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

	series, err := ring.DivSeries(vec.Of(cosh), vec.Of(sinh), terms)
	if err != nil {
		return nil, err
	}
	quotient := append(series.Words(), make([]uint64, terms-series.Len())...)

	quarter, _ := zp.Inv(4) // for p = 2 there is one term, which does not use it
	for lo, scales := range products(zp, terms, team, quarter, -1) {
		part := quotient[lo:][:len(scales)]
		zp.MulSlice(part, part, scales) // by (2k)!/4^k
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

// SeriesThreadBytes is what each thread adds to SeriesBytes.
const SeriesThreadBytes = 1 << 20

// SeriesBytes returns the memory that is live in Series, on any kernel.
func SeriesBytes(n int, p uint64) float64 {
	const (
		// These are in words for each term. The division keeps both series transformed.
		seriesWords    = 3
		transformWords = 5
		// This is the most for each prime of the transforms.
		twiddleWords = 9 << 18
	)
	terms := n/2 + 1
	primes := 1
	if p >= ntt.VectorLimit || (p-1)%uint64(fft.Size(2*terms)) != 0 {
		primes = fft.Exact(p-1, terms, parallel.Team{}).Primes()
	}
	forEachPrime := transformWords*float64(terms) + float64(min(terms, twiddleWords))
	return 8 * (seriesWords*float64(terms) + float64(primes)*forEachPrime)
}
