package fft

import (
	"slices"

	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/tune"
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
	return &Convolution{Inputs: slices.Clone(c.Inputs), Sums: slices.Clone(c.Sums), InPlace: c.InPlace}
}

// A node is the same words of every transform in a convolution.
type node struct {
	kernel.Block // its Dst and Src are not used
	offset, size int

	// sources, unless nil, has the residue of each input, which is not yet in its room.
	sources *[MostInputs][]uint64
}

func (n *node) of(values []uint64) []uint64 { return values[n.offset:][:n.size] }

// source returns the residue of input i.
func (n *node) source(c *Convolution, i int) []uint64 {
	if n.sources != nil {
		return n.sources[i]
	}
	return n.of(c.Inputs[i].Values)
}

// Run does a convolution.
func (t Transformer) Run(c *Convolution) {
	switch {
	case c.InStrips:
		t.runInStrips(c)
	case c.Length <= tune.CacheBlock:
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
	c.eachSum(&whole, func(s *Sum, dst []uint64) {
		if t.lazy {
			t.addProducts(dst, s, &whole)
		} else {
			t.MulSlice(dst, s.X[0], s.Y[0])
		}
		if !s.Unfinished {
			t.Inverse(dst)
		}
	})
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
	var sources [maxPieces][MostInputs][]uint64
	for i, in := range c.Inputs {
		cut = t.load(in.Values, t.reducedTerms(in, c.Size), terms)
		for k := range cut.count {
			sources[k][i] = cut.blocks[k].Src
		}
	}

	end := c.Length
	for k, piece := range slices.Backward(cut.blocks[:cut.count]) {
		end -= len(piece.Dst)
		t.runNode(c, &node{Block: piece, offset: end, size: len(piece.Dst), sources: &sources[k]})
	}
	for i := range c.Sums {
		if s := &c.Sums[i]; !s.Unfinished {
			t.join(s.Dst, nil, Size(c.Length), 0, cut.count)
		}
	}
}

// runNode does a convolution within one node.
func (t Transformer) runNode(c *Convolution, n *node) {
	if n.size <= tune.CacheBlock {
		t.runInCache(c, n)
		return
	}

	levels := outerLevels(n.size)
	b := n.Block
	for i, in := range c.Inputs {
		b.Dst = n.of(in.Values)
		t.outer(forward, b, n.source(c, i), levels)
	}

	count, size := 1<<levels, n.size>>levels
	first, offset, ahead := n.Node<<levels, n.offset, n.Ahead
	if t.shares(n.size) {
		each, shared := t.among(count), c.shared()
		t.Team.For(count, func(i int) {
			each.runNode(shared, &node{Block: kernel.Block{Node: first + i}, offset: offset + i*size, size: size})
		})
	} else {
		for i := range count {
			t.runNode(c, &node{Block: kernel.Block{Node: first + i, Ahead: ahead}, offset: offset + i*size, size: size})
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
func (t Transformer) runInCache(c *Convolution, n *node) {
	b := n.Block
	w := t.twiddlesFor(forward, n.size)
	borrowed := w.attach(&b, n.Node, t.rows(n.size))
	for i, in := range c.Inputs {
		b.Dst, b.Src = n.of(in.Values), n.source(c, i)
		w.m.ForwardForProduct(&b, t.Lanes)
	}
	scratch.Put(borrowed)
	if len(c.Sums) == 0 {
		return
	}

	w = t.twiddlesFor(inverse, n.size)
	borrowed = w.attach(&b, n.Node, t.rows(n.size))
	c.eachSum(n, func(s *Sum, dst []uint64) {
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
	})
	scratch.Put(borrowed)
}

// eachSum calls do to write each sum in a node. If they take the places of inputs, all but
// the last wait in a buffer until that has read them.
func (c *Convolution) eachSum(n *node, do func(s *Sum, dst []uint64)) {
	last := len(c.Sums) - 1
	if !c.InPlace || last < 1 {
		for i := range c.Sums {
			do(&c.Sums[i], n.of(c.Sums[i].Dst))
		}
		return
	}

	waiting := scratch.Get(last * n.size)
	for i := range last {
		do(&c.Sums[i], waiting[i*n.size:][:n.size])
	}
	do(&c.Sums[last], n.of(c.Sums[last].Dst))
	for i := range last {
		copy(n.of(c.Sums[i].Dst), waiting[i*n.size:])
	}
	scratch.Put(waiting)
}

// addProducts sets dst to the lazy values of a sum in a node.
func (t Transformer) addProducts(dst []uint64, s *Sum, n *node) {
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
