package intmul

import (
	"math"

	"github.com/residue/residue/internal/fft"
)

// In many sums, the first factor of each product is shared with other products, and the second
// is its own. A shared factor that is much the longer is cut into blocks. An own factor then
// takes one short transform, which meets the values of every block. Only the shared factors
// and the sums, which are few, take a transform for each block.

// The work on a word beside its butterflies, in levels of a transform. Predicted memory
// depends on the cut, so these are the same on every kernel.
const (
	endsLevels    = 4   // to reduce the input of a transform, or to add up its output
	piecesLevels  = 2   // to split or join a transform whose length is no power of two
	productLevels = 2.2 // to multiply and add values
)

// A Shape is what the cut of some sums depends on.
type Shape struct {
	SharedWords, OwnWords int     // the most in one factor
	Products              float64 // each of which has an own factor
	Long                  float64 // the shared factors that must be transformed, and the sums
}

// KeptShape returns the shape of one sum of so many products, whose shared factors are kept.
func KeptShape(products, sharedWords, ownWords int) Shape {
	return Shape{SharedWords: sharedWords, OwnWords: ownWords, Products: float64(products), Long: 1}
}

// A Cut is the blocks of each shared factor.
type Cut struct {
	Blocks int
	Length int // of the transform of a block
}

// Uncut returns the one block that serves products of so many words, if they may wrap round
// at any length from least on.
func Uncut(productWords, least int) Cut {
	length := min(fft.Length(max(1, productWords-1)), fft.Size(max(1, least)))
	return Cut{Blocks: 1, Length: max(fft.LeastSumLength, length)}
}

// Transforms returns the work of the shape with a cut, in transforms of its length.
func (s Shape) Transforms(c Cut) float64 {
	blocks := float64(c.Blocks)
	return s.Products + s.Long*blocks + s.Products*blocks*productLevels/c.levels()
}

func (c Cut) levels() float64 {
	levels := math.Log2(float64(c.Length)) + endsLevels
	if c.Length != fft.Size(c.Length) {
		levels += piecesLevels
	}
	return levels
}

// BestCut returns the one of least work. It tries no block under half as long as an own factor.
func (s Shape) BestCut() Cut {
	var best Cut
	leastWork := math.Inf(1)
	for blocks := 1; blocks == 1 || blocks <= 2*s.SharedWords/s.OwnWords; blocks += 1 + blocks/8 {
		blockWords := (s.SharedWords-1)/blocks + 1
		c := Cut{Length: fft.Length(max(fft.LeastSumLength, blockWords+s.OwnWords-1))}
		c.Blocks = (s.SharedWords-1)/s.blockWords(c) + 1
		work := s.Transforms(c) * float64(c.Length) * c.levels()
		if work < leastWork {
			best, leastWork = c, work
		}
	}
	return best
}

// blockWords returns the most words of a block whose products fit the transform.
func (s Shape) blockWords(c Cut) int { return c.Length - s.OwnWords + 1 }
