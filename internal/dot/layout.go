// Package dot finds sums of products of natural numbers, in which one factor of each
// product is shared with other products. The other factor is that product's own.
//
// A shared factor that is much the longer is cut into blocks. An own factor then takes one
// short transform, which meets the values of every block. Only the shared factors and the
// sums, which are few, take a transform for each block.
package dot

import (
	"math"
	"math/big"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/tune"
	"github.com/residue/residue/internal/words"
)

// A Shape is what the cost of some sums depends on.
type Shape struct {
	SharedWords, OwnWords int     // the most in one factor
	Products              float64 // each of which has an own factor
	Long                  float64 // the shared factors that must be transformed, and the sums
}

// Suits reports whether factors of so many words should go to this package.
func Suits(sharedWords, ownWords int) bool {
	longEnough := min(sharedWords, ownWords) >= max(1, tune.FactorWords)
	return longEnough && sharedWords+ownWords <= tune.MaxTransformWords && isa.Best != isa.Generic
}

// A Cut is the blocks of each shared factor.
type Cut struct {
	Blocks int
	Length int // of the transform of a block
}

// Transforms returns the cost of the shape with a cut, in transforms of its length.
func (s Shape) Transforms(c Cut) float64 {
	blocks := float64(c.Blocks)
	return s.Products + s.Long*blocks + s.Products*blocks*tune.DotProductLevels/c.levels()
}

func (c Cut) levels() float64 {
	levels := math.Log2(float64(c.Length)) + tune.DotEndsLevels
	if c.Length != fft.Size(c.Length) {
		levels += tune.DotPiecesLevels
	}
	return levels
}

// BestCut returns the cheapest. It tries no block under half as long as an own factor.
func (s Shape) BestCut() Cut {
	var best Cut
	leastCost := math.Inf(1)
	for blocks := 1; blocks == 1 || blocks <= 2*s.SharedWords/s.OwnWords; blocks += 1 + blocks/8 {
		blockWords := (s.SharedWords-1)/blocks + 1
		c := Cut{Length: fft.Length(max(fft.LeastSumLength, blockWords+s.OwnWords-1))}
		c.Blocks = (s.SharedWords-1)/s.blockWords(c) + 1
		cost := s.Transforms(c) * float64(c.Length) * c.levels()
		if cost < leastCost {
			best, leastCost = c, cost
		}
	}
	return best
}

// blockWords returns the most words of a block whose products fit the transform.
func (s Shape) blockWords(c Cut) int { return c.Length - s.OwnWords + 1 }

// A layout is a shape with its cut, and the domain of its transforms.
type layout struct {
	Shape
	Cut
	domain fft.Domain
}

// newLayout returns the layout for sums of at most so many products.
func newLayout(s Shape, terms int, team parallel.Team) layout {
	c := s.BestCut()
	if c.Length < fft.ThreadWords() {
		team = team.Alone()
	}
	wordProducts := int(min(math.MaxInt/2, int64(terms)*int64(min(s.SharedWords, s.OwnWords))))
	domain := fft.Exact(math.MaxUint64, wordProducts, team).ForProducts(c.Length)
	return layout{Shape: s, Cut: c, domain: domain}
}

// coefficients returns the number in a sum.
func (l *layout) coefficients() int { return l.SharedWords + l.OwnWords - 1 }

// block returns the values of block b, given those of all the blocks.
func (l *layout) block(values []uint64, b int) fft.Spectrum { return values[b*l.Length:][:l.Length] }

// transformBlocks sets the values of the blocks of x, in the domain of one prime.
func (l *layout) transformBlocks(d fft.Domain, values []uint64, x *big.Int) {
	rest := words.Of(x)
	for b := range l.Blocks {
		size := min(len(rest), l.blockWords(l.Cut))
		d.Forward(l.block(values, b), rest[:size])
		rest = rest[size:]
	}
}

// addBlock takes the values of block b of a sum, which it destroys, to their place in the
// residues of its coefficients. The earlier blocks are there already, and the one before overlaps it.
func (l *layout) addBlock(d fft.Domain, residues []uint64, values fft.Spectrum, b int) {
	d.Inverse(values)
	residues = residues[b*l.blockWords(l.Cut):]
	overlap := 0
	if b > 0 {
		overlap = l.OwnWords - 1
	}
	d.Transformer(0).AddSlice(residues[:overlap], residues[:overlap], values[:overlap])
	scratch.Copy(residues[overlap:], values[overlap:])
}

// carry sets z to the sum whose coefficients have the residues, which it destroys.
func (l *layout) carry(z *big.Int, residues fft.Spectrum) {
	result := words.Buffer(z, l.SharedWords+l.OwnWords+1) // a sum may carry into one more word
	l.domain.Carry(result, residues)
	words.Set(z, result)
}

// length returns the words of a factor. It panics unless that is a natural number.
func length(x *big.Int) int {
	if x.Sign() < 0 {
		panic("dot: a negative factor")
	}
	return words.Len(x)
}

// longest returns the most words in one of xs, and at least 1.
func longest(xs []*big.Int) int {
	most := 1
	for _, x := range xs {
		most = max(most, length(x))
	}
	return most
}
