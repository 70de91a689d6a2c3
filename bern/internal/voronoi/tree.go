package voronoi

import (
	"iter"
	"math/big"
	"math/bits"

	"github.com/residue/residue/bern/internal/product"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bigint"
	"github.com/residue/residue/internal/parallel"
)

// The product of a leaf is a little shorter than leafWords. The left child of a node
// has a power of two of leaves, so its products just fill their transforms.
const (
	leafWords = 16
	leafBits  = product.WordBits*leafWords - 16
)

// A node of the product tree has the primes [lo, hi).
type node struct {
	lo, hi      int
	product     *big.Int
	left, right *node // nil at a leaf
}

// newTree returns the tree over some primes, of product T, and the sum of T/m over their words m.
func newTree(mul bigint.Multiplier, primes []uint64) (root *node, cofactors *big.Int) {
	cuts := []int{0}
	length := lowerBound{mantissa: 1 << 63}
	for i, p := range primes {
		length = length.times(p)
		if length.exponent >= leafBits {
			cuts = append(cuts, i)
			length = lowerBound{mantissa: 1 << 63}.times(p)
		}
	}
	return grow(mul, primes, append(cuts, len(primes)))
}

// grow is newTree for the leaves between some cuts.
func grow(mul bigint.Multiplier, primes []uint64, cuts []int) (*node, *big.Int) {
	team := parallel.TeamOf(mul, mul.Threads)
	team.Poll()
	leaves := len(cuts) - 1
	n := &node{lo: cuts[0], hi: cuts[leaves]}
	if leaves == 1 {
		sum := newFractionSum()
		for lo, hi := range inWords(primes, n.lo, n.hi) {
			sum.add(1, productOf(primes[lo:hi]))
		}
		n.product = sum.denominator
		return n, sum.numerator
	}

	middle := leftLeaves(leaves, team.Size())
	var left, right *big.Int
	team.Both(
		func(half parallel.Team) { n.left, left = grow(source.On(half, mul), primes, cuts[:middle+1]) },
		func(half parallel.Team) { n.right, right = grow(source.On(half, mul), primes, cuts[middle:]) },
	)

	both := product.Of(product.Term{n.left.product, n.right.product})
	cofactors := n.crossSum(left, right)
	product.Compute(mul, both, cofactors)
	n.product = both.Result
	return n, cofactors.Result
}

// leftLeaves returns how many leaves go to the left child. Threads need equal halves.
func leftLeaves(leaves, threads int) int {
	if threads > 1 {
		return leaves / 2
	}
	return 1 << (bits.Len(uint(leaves-1)) - 1)
}

// crossSum asks for the numerator of a sum of two fractions, whose denominators are
// the products of the children.
func (n *node) crossSum(left, right *big.Int) product.Sum {
	return product.Of(product.Term{left, n.right.product}, product.Term{right, n.left.product})
}

// inWords cuts the primes [lo, hi) into runs whose products fit a word, and yields
// the ends of each.
func inWords(primes []uint64, lo, hi int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		start := lo
		word := uint64(1)
		for i := lo; i < hi; i++ {
			if over, _ := bits.Mul64(word, primes[i]); over != 0 {
				if !yield(start, i) {
					return
				}
				start = i
				word = 1
			}
			word *= primes[i]
		}
		yield(start, hi)
	}
}

// productOf returns the product of primes that fit a word.
func productOf(primes []uint64) uint64 {
	word := uint64(1)
	for _, p := range primes {
		word *= p
	}
	return word
}

// A fractionSum is the sum of the fractions of a leaf. It is not reduced.
type fractionSum struct {
	numerator, denominator *big.Int
	word, term             *big.Int // for scratch
}

func newFractionSum() fractionSum {
	withRoom := func() *big.Int {
		const digits = (leafWords + 2) * product.WordBits / bits.UintSize
		return new(big.Int).SetBits(make([]big.Word, 0, digits))
	}
	return fractionSum{numerator: withRoom(), denominator: withRoom().SetInt64(1), word: new(big.Int), term: withRoom()}
}

// add adds x/m.
func (s fractionSum) add(x, m uint64) {
	s.term.Mul(s.denominator, s.word.SetUint64(x))
	s.word.SetUint64(m)
	s.numerator.Mul(s.numerator, s.word)
	s.numerator.Add(s.numerator, s.term)
	s.denominator.Mul(s.denominator, s.word)
}
