package fft

import (
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/scratch"
)

var (
	// StripWords is the shortest product whose upper levels are done a strip at a time.
	StripWords = 9 << 14
	// UncachedWords is the shortest whose strips are written past the cache.
	UncachedWords = 3 << 19
)

// A long product is bound by its trips to memory, so it makes only three. See the
// transform as a matrix whose lines are nodes. The levels above the lines work down
// the columns, and so does joining the pieces. A strip of columns fits the cache.
//
//  1. For each strip of a factor: read it, reduce or pack it, do the upper levels,
//     and write those of the resulting lines that the matrix has.
//  2. Multiply each line of one matrix by that of the other.
//  3. For each strip of the product: undo the upper levels, join the pieces, and
//     hand on the coefficients while they are in cache.

// StripWidth is the number of columns in a strip.
const StripWidth = 256

const (
	// leastStripped is the shortest product in strips. Each of its pieces has the
	// lines that the kernel needs, though they are as short as a strip is wide.
	leastStripped = StripWidth * kernel.StripLines << maxPieces

	// cachedLineWords is the longest line of which two from each factor fit the cache.
	cachedLineWords = 1 << 14
	// A matrix has at least fewestLines. It takes lines past cachedLineWords only if it
	// still has fewestLongLines.
	fewestLines     = 32
	fewestLongLines = 128
)

// InStrips reports whether a product of length n is done in strips.
func (t Transformer) InStrips(n int) bool {
	words := n
	if n >= StripWords && t.packs(n) {
		words /= 2
	}
	longEnough := words >= StripWords && words >= leastStripped
	oneTermPerWord := t.Lanes == 1 && t.Packing() == 1 // strips do their own packing
	return longEnough && oneTermPerWord && t.ISA() != isa.Generic
}

// A matrix holds a transform, in lazy form, whose upper levels are done. Line i is node i.
type matrix struct {
	words []uint64
	lines int
	width int // a power of four, as the kernel needs below the top of a transform
}

// asMatrix returns words, whose length comes from Length, as a matrix.
func asMatrix(words []uint64) matrix {
	width := StripWidth
	for allowsWidth(len(words), width<<passLevels) {
		width <<= passLevels
	}
	return matrix{words: words, lines: len(words) / width, width: width}
}

// allowsWidth reports whether a matrix of n words may have lines of the given width.
func allowsWidth(n, width int) bool {
	fewest := fewestLines
	if width > cachedLineWords {
		fewest = fewestLongLines
	}
	return Size(n)/width >= fewest && n%(width*kernel.StripLines) == 0
}

// strip returns the strip of m that starts at the given column.
func (m matrix) strip(column int) kernel.Strip {
	far := len(m.words) >= UncachedWords
	return kernel.Strip{Words: m.words[column:], Stride: m.width, Width: StripWidth, Far: far}
}

// stripWords returns the number of words in a strip of m.
func (m matrix) stripWords() int { return m.lines * StripWidth }

// eachStrip calls do with the first column of each strip of m, and with room for so
// many strips, or for one whose lines are rounded up to a power of two.
func (t Transformer) eachStrip(m matrix, strips int, do func(column int, room []uint64)) {
	stripsPerTurn := 2
	if m.width/StripWidth < 4*t.Team.Size() { // there are few for each thread
		stripsPerTurn = 1
	}
	t.Team.Ranges(m.width, stripsPerTurn*StripWidth, func(lo, hi int) {
		room := scratch.Get(max(strips*m.stripWords(), Size(m.stripWords())))
		for column := lo; column < hi; column += StripWidth {
			do(column, room)
		}
		scratch.Put(room)
	})
}

// runInStrips is steps 1 and 2 of a convolution.
func (t Transformer) runInStrips(c *Convolution) {
	m, shared, size := asMatrix(c.Inputs[0].Values), c.shared(), c.Size
	together := 1 + (t.Team.Size()-1)/(m.width/StripWidth) // inputs, if one has too few strips
	t.Team.Resize(together).For(len(c.Inputs), func(i int) {
		in := shared.Inputs[i]
		t.forwardStrips(asMatrix(in.Values), in.Terms, size)
	})

	const turnsPerThread = 4 // few, so that most lines follow the one that prefetched them
	turn := max(1, m.lines/(turnsPerThread*t.Team.Size()))
	each := t.among(m.lines)
	t.Team.Ranges(m.lines, turn, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			each.runNode(shared, node{offset: i * m.width, size: m.width, number: i, ahead: min(m.width, cachedLineWords)}, nil)
		}
	})
}

// ofColumns returns the transformer of the columns of a strip that lies in one slice.
func (t Transformer) ofColumns() Transformer {
	return Transformer{Prime: t.Prime, Lanes: StripWidth}
}

// A TermSize says what is known of the terms of a polynomial.
type TermSize int

const (
	Reduced       TermSize = iota
	likelyReduced          // they are checked as they are read, which only strips do
	AnyWords               // they are reduced as they are read, and are not to be packed
)

// termsAt returns those terms of f that make a line of a strip, from the given word.
func (t Transformer) termsAt(f []uint64, word int) []uint64 {
	first := min(len(f), word*t.Packing())
	end := min(len(f), (word+StripWidth)*t.Packing())
	return f[first:end]
}

// readLine fills line with the terms of f from the given word on, and then with zeros.
func (t Transformer) readLine(line []uint64, f []uint64, size TermSize, word int) {
	terms := t.termsAt(f, word)
	if size == likelyReduced {
		terms = t.long[forward].plain.Reduced(terms)
	}
	switch {
	case t.Packing() == 2:
		t.Pack(line, terms)
		return
	case size == AnyWords:
		t.ReduceSlice(line[:len(terms)], terms)
	default:
		copy(line, terms)
	}
	clear(line[len(terms):])
}

// forwardStrips is step 1. Unless they are packed, the terms may be a prefix of m.
func (t Transformer) forwardStrips(m matrix, f []uint64, termSize TermSize) {
	// If the terms fill at most a half or a quarter of the transform, they are their
	// own residue in each of the nodes of that size.
	size := Size(m.lines)
	termLines := (len(f)-1)/(m.width*t.Packing()) + 1
	nodeLines := max(Size(termLines), size/4, kernel.StripLines)

	t.eachStrip(m, 1, func(column int, room []uint64) {
		for i := range nodeLines {
			t.Prefetch(t.termsAt(f, (i+1)*m.width+column))
			t.readLine(room[i*StripWidth:][:StripWidth], f, termSize, i*m.width+column)
		}
		src := room[:nodeLines*StripWidth]
		work := room[(size-nodeLines)*StripWidth:][:len(src)] // src itself, if there is one node
		for first := 0; first < m.lines; first += nodeLines {
			b := kernel.Block{Dst: work, Src: src, Top: true}
			borrowed := t.long[forward].attach(&b, first/nodeLines, nodeLines)
			t.ForwardStrip(m.strip(column).From(first), &b, min(nodeLines, m.lines-first))
			scratch.Put(borrowed)
		}
	})
}

// inverseStrip is step 3 on the strip from the given column. It sets dst to the
// lines of coefficients, side by side.
func (t Transformer) inverseStrip(dst []uint64, m matrix, column int) {
	columns := t.ofColumns()
	var p pieces
	columns.cut(&p, dst, len(dst))
	start := 0
	for i := range p.count {
		b := &p.blocks[i]
		pieceLines := columns.rows(len(b.Dst))
		b.Scale = t.scale(pieceLines * m.width)
		borrowed := t.long[inverse].attach(b, b.Node, pieceLines)
		t.InverseStrip(b, m.strip(column).From(start))
		scratch.Put(borrowed)
		start += pieceLines
	}
	columns.join(dst, nil, Size(len(dst)), 0, p.count)
}

// inverseStrips is step 3. It calls write on each line of each strip, with the index
// of its first word.
func (t Transformer) inverseStrips(m matrix, write func(first int, words []uint64)) {
	t.eachStrip(m, 1, func(column int, room []uint64) {
		t.inverseStrip(room[:m.stripWords()], m, column)
		for i := range m.lines {
			write(i*m.width+column, room[i*StripWidth:][:StripWidth])
		}
	})
}

// convolveInStrips is Convolve, for a product that is InStrips and is not packed.
func (t Transformer) convolveInStrips(dst, other, x, y []uint64, size TermSize) {
	t.multiply(dst, other, x, y, size, true)
	t.inverseStrips(asMatrix(dst), func(first int, words []uint64) { copy(dst[first:], words) })
}

// ConvolveUnchecked is Convolve for a product that is InStrips, on factors that are disjoint
// from dst and need not be reduced. That spares the caller a pass to check them.
func (t Transformer) ConvolveUnchecked(dst, x, y []uint64) {
	if t.packs(len(dst)) {
		t.convolvePackedInStrips(dst, x, y, likelyReduced, isSquare(x, y))
		return
	}
	other := roomForSecond(t.Team, len(dst), x, y)
	t.convolveInStrips(dst, other, x, y, likelyReduced)
	scratch.Put(other)
}
