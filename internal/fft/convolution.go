package fft

import (
	"slices"

	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/scratch"
)

// Every product is a convolution: it transforms some polynomials, adds up pointwise products, and
// transforms those sums back. It goes depth first, so that each node which fits the cache
// takes all three steps while it is there. The levels above the nodes are done piece by
// piece (truncated.go), or a strip at a time (strips.go).

const (
	// MostInputs bounds the polynomials that one convolution transforms.
	MostInputs = 8
	// MostPairs bounds the products that one convolution adds to a sum.
	MostPairs = kernel.MostProducts
	// LeastSumLength is the shortest transform for anything but a single product.
	LeastSumLength = minPieceRows
)

// A Convolution is work on transforms of one length, modulo one prime. Unless it is a single product,
// the prime must have lazy values.
type Convolution struct {
	Length int // from Length; a power of two if a product is to wrap round
	Inputs []Input
	Size   TermSize // of the terms of the inputs
	Sums   []Sum

	// InPlace says that the sums take the places of inputs.
	InPlace bool
	// InStrips, which the length must allow, leaves the last step of each sum to Domain.Runs.
	InStrips bool
}

// An Input is a polynomial, and the room for its values. The terms are a prefix of that room,
// or disjoint from all the rooms.
type Input struct {
	Terms, Values []uint64
}

// A Sum is one of products X[k]·Y[k]. Those are values: of inputs, or from an earlier convolution.
type Sum struct {
	X, Y  [MostPairs][]uint64
	Pairs int
	Dst   []uint64

	Continued  bool // Dst holds values to add to
	Unfinished bool // Dst is left as values
}

// Add appends a product to the sum.
func (s *Sum) Add(x, y []uint64) {
	s.X[s.Pairs], s.Y[s.Pairs] = x, y
	s.Pairs++
}

// shared returns a copy of c for other threads, so that c itself can stay on the stack.
func (c *Convolution) shared() *Convolution {
	shared := &Convolution{InPlace: c.InPlace}
	shared.Inputs = append(shared.Inputs, c.Inputs...)
	shared.Sums = append(shared.Sums, c.Sums...)
	return shared
}

// A node is the same words of every transform in a convolution.
type node struct {
	offset, size int

	// These are as in a kernel.Block.
	number, ahead int
	top           bool
	scale         uint64
}

func (n node) of(values []uint64) []uint64 { return values[n.offset:][:n.size] }

func (n node) block() kernel.Block {
	return kernel.Block{Node: n.number, Ahead: n.ahead, Top: n.top, Scale: n.scale}
}

// child returns node i of those that lie so many levels below n.
func (n node) child(levels, i int) node {
	size := n.size >> levels
	return node{offset: n.offset + i*size, size: size, number: n.number<<levels + i, ahead: n.ahead}
}

// sources are the residues of the inputs in a node, where they are not yet in their rooms.
type sources [MostInputs][]uint64

// or returns the residue of input i. If s is nil, that is in its room.
func (s *sources) or(room []uint64, i int) []uint64 {
	if s == nil {
		return room
	}
	return s[i]
}

// Run does a convolution.
func (t Transformer) Run(c *Convolution) {
	switch {
	case c.InStrips:
		t.runInStrips(c)
	case c.Length <= CacheBlock:
		t.runWhole(c)
	default:
		t.runInPieces(c)
	}
}

// reducedTerms returns the terms of an input modulo the prime, in its room if need be.
func (t Transformer) reducedTerms(in Input, size TermSize) []uint64 {
	if size == Reduced {
		return in.Terms
	}
	dst := in.Values[:len(in.Terms)]
	t.apply(opReduce, dst, in.Terms, in.Terms, 0)
	return dst
}

// runWhole is Run for transforms that fit the cache. Each is cut as suits its own terms.
func (t Transformer) runWhole(c *Convolution) {
	t.lazy = t.HasLazyValues(c.Length, t.Lanes)
	for _, in := range c.Inputs {
		t.Forward(in.Values, t.reducedTerms(in, c.Size))
	}

	whole := node{size: c.Length}
	waiting := c.borrowWaiting(whole)
	for i := range c.Sums {
		s, dst := &c.Sums[i], c.target(i, whole, waiting)
		if s.Pairs == 1 && !s.Continued {
			mulOp(t.lazy)(t.Modulus, dst, s.X[0], s.Y[0], 0)
		} else {
			t.addProducts(dst, s, whole)
		}
		if !s.Unfinished {
			t.Inverse(dst)
		}
	}
	c.settle(whole, waiting)
}

// runInPieces is Run on the pieces of a truncated transform.
func (t Transformer) runInPieces(c *Convolution) {
	// All are cut alike. A power of two makes at most two pieces, since join cannot take
	// four equal ones.
	terms := c.Length / 2
	for _, in := range c.Inputs {
		terms = max(terms, len(in.Terms))
	}

	var cut pieces
	var residues [maxPieces]sources
	for i, in := range c.Inputs {
		cut = pieces{}
		t.load(&cut, in.Values, t.reducedTerms(in, c.Size), terms)
		for k := range cut.count {
			residues[k][i] = cut.blocks[k].Src
		}
	}

	end := c.Length
	for k, piece := range slices.Backward(cut.blocks[:cut.count]) {
		end -= len(piece.Dst)
		n := node{offset: end, size: len(piece.Dst), number: piece.Node, top: true, scale: piece.Scale}
		t.runNode(c, n, &residues[k])
	}
	for i := range c.Sums {
		if s := &c.Sums[i]; !s.Unfinished {
			t.join(s.Dst, nil, Size(c.Length), 0, cut.count)
		}
	}
}

// runNode does a convolution within one node.
func (t Transformer) runNode(c *Convolution, n node, from *sources) {
	if n.size <= CacheBlock {
		t.runInCache(c, n, from)
		return
	}

	levels := outerLevels(n.size)
	b := n.block()
	for i, in := range c.Inputs {
		b.Dst = n.of(in.Values)
		t.outer(forward, b, from.or(b.Dst, i), levels)
	}

	count := 1 << levels
	if t.shares(n.size) {
		each, shared := t.among(count), c.shared()
		t.Team.For(count, func(i int) { each.runNode(shared, n.child(levels, i), nil) })
	} else {
		for i := range count {
			t.runNode(c, n.child(levels, i), nil)
		}
	}

	for i := range c.Sums {
		if s := &c.Sums[i]; !s.Unfinished {
			b.Dst = n.of(s.Dst)
			t.outer(inverse, b, b.Dst, levels)
		}
	}
}

// runInCache is runNode for a node that the kernel transforms in one call.
func (t Transformer) runInCache(c *Convolution, n node, from *sources) {
	b := n.block()
	w := t.twiddlesFor(forward, n.size)
	borrowed := w.attach(&b, n.number, t.rows(n.size))
	for i, in := range c.Inputs {
		b.Dst = n.of(in.Values)
		b.Src = from.or(b.Dst, i)
		w.m.ForwardForProduct(&b, t.Lanes)
	}
	scratch.Put(borrowed)
	if len(c.Sums) == 0 {
		return
	}

	w = t.twiddlesFor(inverse, n.size)
	borrowed = w.attach(&b, n.number, t.rows(n.size))
	waiting := c.borrowWaiting(n)
	for i := range c.Sums {
		s, dst := &c.Sums[i], c.target(i, n, waiting)
		b.Dst, b.Src = dst, n.of(s.X[0])
		joined := !s.Continued && !s.Unfinished // the kernel multiplies as it reads
		switch {
		case joined && s.Pairs == 1:
			w.m.InverseProduct(&b, n.of(s.Y[0]), t.Lanes)
		case joined && s.Pairs == 2:
			w.m.InverseTwoProducts(&b, n.of(s.Y[0]), n.of(s.X[1]), n.of(s.Y[1]))
		default:
			t.addProducts(dst, s, n)
			if !s.Unfinished {
				b.Src = dst
				w.m.InverseLazy(&b, t.Lanes)
			}
		}
	}
	c.settle(n, waiting)
	scratch.Put(borrowed)
}

// borrowWaiting returns a buffer for the sums in a node, or nil. If they take the places of
// inputs, all but the last wait there until that has read them.
func (c *Convolution) borrowWaiting(n node) []uint64 {
	if !c.InPlace || len(c.Sums) < 2 {
		return nil
	}
	return scratch.Get((len(c.Sums) - 1) * n.size)
}

// target returns where sum i is written.
func (c *Convolution) target(i int, n node, waiting []uint64) []uint64 {
	if i*n.size < len(waiting) {
		return waiting[i*n.size:][:n.size]
	}
	return n.of(c.Sums[i].Dst)
}

// settle moves the sums that have waited to their places.
func (c *Convolution) settle(n node, waiting []uint64) {
	if waiting == nil {
		return
	}
	for i := range len(c.Sums) - 1 {
		copy(n.of(c.Sums[i].Dst), waiting[i*n.size:])
	}
	scratch.Put(waiting)
}

// addProducts sets dst to the lazy values of a sum in a node.
func (t Transformer) addProducts(dst []uint64, s *Sum, n node) {
	var addend []uint64
	if s.Continued {
		addend = n.of(s.Dst)
	}
	var x, y [MostPairs][]uint64
	for k := range s.Pairs {
		x[k], y[k] = n.of(s.X[k]), n.of(s.Y[k])
	}
	t.AddProducts(dst, addend, x[:s.Pairs], y[:s.Pairs])
}

// multiply is the convolution that sets dst to x·y. It destroys other, which is to y as dst is to x.
// For a square, other is nil.
func (t Transformer) multiply(dst, other, x, y []uint64, size TermSize, inStrips bool) {
	inputs := []Input{{x, dst}, {y, other}}
	if other == nil {
		inputs, other = inputs[:1], dst
	}
	product := [1]Sum{{Dst: dst}}
	product[0].Add(dst, other)
	t.Run(&Convolution{Length: len(dst), Inputs: inputs, Size: size, Sums: product[:], InStrips: inStrips})
}
