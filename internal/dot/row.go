package dot

import (
	"fmt"
	"math/big"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// MostInRow bounds the factors of a Row.
const MostInRow = kernel.MostProducts

// A Row is a few shared factors, transformed for any number of sums. It is safe for
// concurrent use, and each sum takes one thread.
type Row struct {
	layout
	factors []fft.Spectrum // for each prime, the values of the blocks
}

// RowShape returns the shape of one sum on a Row of so many factors.
func RowShape(factors, sharedWords, ownWords int) Shape {
	return Shape{SharedWords: sharedWords, OwnWords: ownWords, Products: float64(factors), Long: 1}
}

// NewRow prepares up to MostInRow factors for products by at most so many words. A stop of
// the team unwinds the work, then and later.
func NewRow(shared []*big.Int, ownWords int, team parallel.Team) *Row {
	shape := RowShape(len(shared), longest(shared), ownWords)
	r := &Row{layout: newLayout(shape, len(shared), team.Alone())}
	for _, x := range shared {
		values := fft.Spectrum(scratch.New(r.domain.Primes() * r.Blocks * r.Length))
		for p := range r.domain.Primes() {
			d, part := r.domain.Part(p, values)
			r.transformBlocks(d, part, x)
		}
		r.factors = append(r.factors, values)
	}
	return r
}

// Dot sets z to the sum of the factors times own, which are as many. z may be one of own.
func (r *Row) Dot(z *big.Int, own []*big.Int) {
	if len(own) != len(r.factors) || longest(own) > r.OwnWords {
		panic(fmt.Sprintf("dot: %d numbers of %d words, for a row of %d by %d", len(own), longest(own), len(r.factors), r.OwnWords))
	}
	room := scratch.Get((len(own) + 1) * r.Length)
	sum := r.block(room, len(own))
	residues := r.domain.Get(r.coefficients())

	var xs, ys [MostInRow]fft.Spectrum
	for p := range r.domain.Primes() {
		d, part := r.domain.Part(p, residues)
		for k, y := range own {
			ys[k] = r.block(room, k)
			d.Forward(ys[k], words.Of(y))
		}
		for b := range r.Blocks {
			for k, values := range r.factors {
				xs[k] = r.block(values, p*r.Blocks+b)
			}
			d.Dot(sum, xs[:len(own)], ys[:len(own)])
			r.addBlock(d, part, sum, b)
		}
	}
	r.carry(z, residues)
	scratch.Put(room, residues)
}
