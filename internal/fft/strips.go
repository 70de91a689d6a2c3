package fft

import (
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/tune"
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
	if t.packs(n) {
		words /= 2
	}
	longEnough := words >= tune.StripWords && words >= leastStripped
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
	far := len(m.words) >= tune.UncachedWords
	return kernel.Strip{Words: m.words[column:], Stride: m.width, Width: StripWidth, Far: far}
}

// stripWords returns the number of words in a strip of m.
func (m matrix) stripWords() int { return m.lines * StripWidth }

// lineOf returns line i of words, which are shaped like m.
func (m matrix) lineOf(words []uint64, i int) []uint64 { return words[i*m.width:][:m.width] }

// line returns line i as a block that prefetches what follows it, or no block if m is
// the zero matrix.
func (m matrix) line(i int) kernel.Block {
	if m.words == nil {
		return kernel.Block{}
	}
	line := m.lineOf(m.words, i)
	return kernel.Block{Dst: line, Src: line, Node: i, Ahead: min(m.width, cachedLineWords)}
}

// eachStrip calls do with the first column of each strip of m, and with room for so
// many strips, or for one whose lines are rounded up to a power of two.
func (t Transformer) eachStrip(m matrix, strips int, do func(column int, room []uint64)) {
	const stripsPerTurn = 2
	t.Team.Ranges(m.width, stripsPerTurn*StripWidth, func(lo, hi int) {
		room := scratch.Get(max(strips*m.stripWords(), Size(m.stripWords())))
		for column := lo; column < hi; column += StripWidth {
			do(column, room)
		}
		scratch.Put(room)
	})
}

// eachLine calls do with the number of each line of m, and the threads for it.
func (t Transformer) eachLine(m matrix, do func(t Transformer, i int)) {
	const turnsPerThread = 4 // few, so that most lines follow the one that prefetched them
	turn := max(1, m.lines/(turnsPerThread*t.Team.Size()))
	each := t.among(m.lines)
	t.Team.Ranges(m.lines, turn, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			do(each, i)
		}
	})
}

// ofColumns returns the transformer of the columns of a strip that lies in one slice.
func (t Transformer) ofColumns() Transformer {
	return Transformer{Prime: t.Prime, Lanes: StripWidth}
}

// A factor is the terms of a polynomial, one to a word.
type factor struct {
	terms []uint64
	size  termSize
}

// A termSize says what is known of the terms of a factor.
type termSize int

const (
	reduced       termSize = iota
	likelyReduced          // they are checked as they are read
	anyWords               // they are reduced as they are read, and are not to be packed
)

// termsAt returns those terms of f that make a line of a strip, from the given word.
func (t Transformer) termsAt(f factor, word int) []uint64 {
	first := min(len(f.terms), word*t.Packing())
	end := min(len(f.terms), (word+StripWidth)*t.Packing())
	return f.terms[first:end]
}

// readLine fills line with the terms of f from the given word on, and then with zeros.
func (t Transformer) readLine(line []uint64, f factor, word int) {
	terms := t.termsAt(f, word)
	if f.size == likelyReduced {
		terms = t.long[forward].plain.Reduced(terms)
	}
	switch {
	case t.Packing() == 2:
		t.Pack(line, terms)
		return
	case f.size == anyWords:
		t.ReduceSlice(line[:len(terms)], terms)
	default:
		copy(line, terms)
	}
	clear(line[len(terms):])
}

// forwardStrips is step 1. Unless they are packed, the terms may be a prefix of m.
func (t Transformer) forwardStrips(m matrix, f factor) {
	// If the terms fill at most a half or a quarter of the transform, they are their
	// own residue in each of the nodes of that size.
	size := Size(m.lines)
	termLines := (len(f.terms)-1)/(m.width*t.Packing()) + 1
	nodeLines := max(Size(termLines), size/4, kernel.StripLines)

	t.eachStrip(m, 1, func(column int, room []uint64) {
		for i := range nodeLines {
			t.Prefetch(t.termsAt(f, (i+1)*m.width+column))
			t.readLine(room[i*StripWidth:][:StripWidth], f, i*m.width+column)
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

// multiplyInStrips is steps 1 and 2, into product. It destroys other, which is as
// long. For a square, other is nil.
func (t Transformer) multiplyInStrips(product matrix, other []uint64, x, y factor) {
	t.forwardStrips(product, x)
	var second matrix
	if other != nil {
		second = asMatrix(other)
		t.forwardStrips(second, y)
	}
	t.eachLine(product, func(t Transformer, i int) {
		t.multiply(product.line(i), second.line(i))
	})
}

// inverseStrip is step 3 on the strip from the given column. It sets dst to the
// lines of coefficients, side by side.
func (t Transformer) inverseStrip(dst []uint64, m matrix, column int) {
	columns := t.ofColumns()
	p := columns.cut(dst, len(dst))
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
func (t Transformer) convolveInStrips(dst, other []uint64, x, y factor) {
	product := asMatrix(dst)
	t.multiplyInStrips(product, other, x, y)
	t.inverseStrips(product, func(first int, words []uint64) { copy(dst[first:], words) })
}

// ConvolveUnchecked is Convolve for a product that is InStrips, on factors that are disjoint
// from dst and need not be reduced. That spares the caller a pass to check them.
func (t Transformer) ConvolveUnchecked(dst, x, y []uint64) {
	first, second := factor{x, likelyReduced}, factor{y, likelyReduced}
	if t.packs(len(dst)) {
		t.convolvePackedInStrips(dst, first, second, isSquare(x, y))
		return
	}
	other := roomForSecond(len(dst), x, y)
	t.convolveInStrips(dst, other, first, second)
	scratch.Put(other)
}
