package kernel

import "fmt"

// A Block is a node of a transform: the residue of a polynomial modulo
// x^size - w[Node]^2, where w is the table of twiddles, and w[0] = 1. A level of
// the forward transform splits it into nodes 2·Node and 2·Node+1, by the butterflies
//
//	lo, hi = lo + w[Node]·hi, lo - w[Node]·hi.
//
// The inverse, whose table holds 1/w, gives twice the original from
//
//	lo, hi = lo + hi, (lo - hi)·table[Node].
//
// Above the bottom level and below the top, the kernels keep the data in a
// lazy form that only further levels in the same direction can read.
//
// On a packed Modulus, a word has two coefficients, and Forward and Inverse do one
// more level to split it.
type Block struct {
	Dst, Src []uint64 // equal or disjoint, and a power of two long
	Twiddles Multipliers
	Node     int
	Top      bool   // the block is the root of the transform
	Scale    uint64 // multiplies the output of an inverse with Top set
	Ahead    int    // unless zero, a forward transform prefetches the block so many words past Dst
}

// check panics unless so many levels on b stay inside its slices.
func (b *Block) check(levels int) {
	if !b.hasWordsFor(levels) || !b.hasTwiddlesFor(levels) {
		panic(fmt.Sprintf("kernel: %d levels on %d and %d words at node %d of %d",
			levels, len(b.Dst), len(b.Src), b.Node, b.Twiddles.Len()))
	}
}

// hasWordsFor reports whether both slices of b can be halved so many times.
func (b *Block) hasWordsFor(levels int) bool {
	size := len(b.Dst)
	powerOfTwo := size&(size-1) == 0
	return len(b.Src) == size && powerOfTwo && levels >= 0 && size>>levels != 0
}

// hasTwiddlesFor reports whether the table of b reaches the last of so many levels.
func (b *Block) hasTwiddlesFor(levels int) bool {
	if b.Node < 0 {
		return false
	}
	return levels == 0 || b.Node < b.Twiddles.Len()>>(levels-1)
}

// A pass is one trip over the memory of a block.
type pass struct {
	depth    int  // how many levels of the block lie above the pass
	levels   int  // one or two
	column   int  // the first word that it takes of each resulting node
	columns  int  // how many words it takes of each
	top      bool // it has the first level of the transform
	bottom   bool // it has the last
	lazy     bool // it has the last, but leaves lazy values
	uncached bool // its stores go past the cache
}

// span returns the size of each node that p makes of b.
func (p *pass) span(b *Block) int { return len(b.Dst) >> (p.depth + p.levels) }

// outerPass returns the pass over columns [lo, hi) of b itself.
func (b *Block) outerPass(levels, lo, hi int) pass {
	b.check(levels)
	hasRoutine := levels == 2 || levels == 1 && b.Top
	inside := 0 <= lo && lo < hi && hi <= len(b.Dst)>>levels
	wholeRows := lo%Lanes == 0 && hi%Lanes == 0
	if !hasRoutine || !inside || !wholeRows {
		panic(fmt.Sprintf("kernel: %d levels on columns %d to %d of %d words", levels, lo, hi, len(b.Dst)))
	}
	return pass{levels: levels, column: lo, columns: hi - lo, top: b.Top}
}

// innerPass returns the pass over all of b that ends so many levels down.
func (b *Block) innerPass(end int, bottom bool) *pass {
	depth := max(0, end-2)
	return &pass{
		depth:   depth,
		levels:  end - depth,
		columns: len(b.Dst) >> end,
		top:     b.Top && depth == 0,
		bottom:  bottom,
	}
}
