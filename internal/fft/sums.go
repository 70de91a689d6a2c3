package fft

import (
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/tune"
)

// Several sums of products can share the transforms of their factors. As in
// [Transformer.multiply], each node that fits the cache is transformed, multiplied and
// transformed back while it is there. Sum i then takes the place of factor i.

const (
	// MostTerms bounds the products in a sum.
	MostTerms = 2
	// LeastSumLength is the shortest transform for sums.
	LeastSumLength = minPieceRows
)

// Sums are sums of products of polynomials.
type Sums struct {
	Factors [][]uint64
	Terms   [][]Pair // of each sum: from one to MostTerms
}

// A Pair is the numbers of two factors.
type Pair [2]int

// places returns how many transforms are held at once.
func (s *Sums) places() int { return max(len(s.Factors), len(s.Terms)) }

// ConvolveSums sets each of residues to those of a sum, as Convolve would. If their
// length is InStrips, it leaves the last step to StripDigits.
func (d Domain) ConvolveSums(residues []Spectrum, s *Sums) {
	n := d.Len(residues[0])
	rooms := make([][]uint64, s.places())
	spare := rooms[len(residues):]
	for i := range spare {
		spare[i] = scratch.Get(n)
	}
	defer scratch.Put(spare...)

	for p := range d.primes {
		for i, sum := range residues {
			rooms[i] = sum.part(p, n)
		}
		if d.InStrips(n) {
			d.sumsInStrips(d.Transformer(p), rooms, s)
		} else {
			d.sumsInPieces(d.Transformer(p), rooms, s)
		}
	}
}

// sumsInStrips is steps 1 and 2 of a product in strips, modulo one prime.
func (d Domain) sumsInStrips(t Transformer, rooms [][]uint64, s *Sums) {
	for i, terms := range s.Factors {
		t.forwardStrips(asMatrix(rooms[i]), d.factorOf(terms))
	}
	t.eachLine(asMatrix(rooms[0]), func(t Transformer, line int) {
		blocks := make([]kernel.Block, len(rooms))
		for i, room := range rooms {
			blocks[i] = asMatrix(room).line(line)
		}
		t.sumProducts(blocks, s)
	})
}

// sumsInPieces is ConvolveSums modulo one prime, on the pieces of a truncated transform.
func (d Domain) sumsInPieces(t Transformer, rooms [][]uint64, s *Sums) {
	// All are cut alike, as in Convolve.
	n := len(rooms[0])
	terms := n / 2
	for _, factor := range s.Factors {
		terms = max(terms, len(factor))
	}
	cuts := make([]pieces, len(rooms))
	for i, room := range rooms {
		if i < len(s.Factors) {
			cuts[i] = t.load(room, d.reduced(t, room, s.Factors[i]), terms)
		} else {
			cuts[i] = t.cut(room, terms)
		}
	}

	count := cuts[0].count
	blocks := make([]kernel.Block, len(rooms))
	for piece := count - 1; piece >= 0; piece-- {
		for i := range blocks {
			blocks[i] = cuts[i].blocks[piece]
		}
		t.sumProducts(blocks, s)
	}
	for _, sum := range rooms[:len(s.Terms)] {
		t.join(sum, nil, Size(n), 0, count)
	}
}

// sumProducts replaces the factors by the sums, in one node.
func (t Transformer) sumProducts(blocks []kernel.Block, s *Sums) {
	size := len(blocks[0].Dst)
	if size <= tune.CacheBlock {
		t.sumProductsInCache(blocks, s)
		return
	}

	levels := outerLevels(size)
	for _, factor := range blocks[:len(s.Factors)] {
		t.outer(forward, factor, factor.Src, levels)
	}

	team := t.Team
	if !t.shares(size) {
		team = team.Alone()
	}
	each := t.among(1 << levels)
	team.For(1<<levels, func(c int) {
		children := make([]kernel.Block, len(blocks))
		for i, b := range blocks {
			children[i] = child(b.Dst, b.Dst, levels, b.Node<<levels, c)
			children[i].Ahead = b.Ahead
		}
		each.sumProducts(children, s)
	})

	for _, sum := range blocks[:len(s.Terms)] {
		t.outer(inverse, sum, sum.Dst, levels)
	}
}

// sumProductsInCache is sumProducts for blocks that the kernel transforms in one call.
func (t Transformer) sumProductsInCache(blocks []kernel.Block, s *Sums) {
	size := len(blocks[0].Dst)
	b := blocks[0]

	w := t.twiddlesFor(forward, size)
	borrowed := w.attach(&b, blocks[0].Node, size)
	for _, factor := range blocks[:len(s.Factors)] {
		b.Dst, b.Src = factor.Dst, factor.Src
		w.m.ForwardForProduct(&b, t.Lanes)
	}
	scratch.Put(borrowed)

	// Until the last sum has read the factors, the others wait in a buffer.
	last := len(s.Terms) - 1
	waiting := scratch.Get(last * size)
	w = t.twiddlesFor(inverse, size)
	borrowed = w.attach(&b, blocks[0].Node, size)
	values := func(term Pair) (x, y []uint64) { return blocks[term[0]].Dst, blocks[term[1]].Dst }
	for i, terms := range s.Terms {
		b.Dst = blocks[last].Dst
		if i < last {
			b.Dst = waiting[i*size:][:size]
		}
		x, y := values(terms[0])
		b.Src = x
		if len(terms) == 1 {
			w.m.InverseProduct(&b, y, t.Lanes)
		} else {
			z, v := values(terms[1])
			w.m.InverseTwoProducts(&b, y, z, v)
		}
	}
	for i, sum := range blocks[:last] {
		copy(sum.Dst, waiting[i*size:])
	}
	scratch.Put(borrowed, waiting)
}
