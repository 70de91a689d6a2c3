package parity

import (
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/scratch"
)

// A RunLoop sums r^i over the i for which x/2^i mod q is odd, from several x at once. It
// looks up the parities in tables of bytes, by the best way that the processor has.
//
// It may count [CentredOdds] in place of odd terms, or carries. Each x then has a
// partner y, and i counts if (x/2^i mod q) + (y/2^i mod q) > q.
type RunLoop struct {
	bytes   byteLoop
	nibbles nibbleLoop
}

// HasRunLoop reports whether a RunLoop can work modulo m.
func HasRunLoop(m *Modulus) bool {
	return m.set != isa.Generic && m.q < VectorLimit
}

// Reset prepares l for the ratio r, and for about so many terms in all. They come in runs
// of at most runTerms, which is positive. HasRunLoop must hold for m. Release must follow.
func (l *RunLoop) Reset(m *Modulus, r, terms, runTerms uint64) {
	if OnAVX512(m) {
		l.bytes.reset(m, r, terms)
	} else {
		l.nibbles.reset(m, r, terms, runTerms)
	}
}

// Release gives up the memory of l.
func (l *RunLoop) Release() {
	buffer := &l.nibbles.buffer
	if l.bytes.buffer != nil {
		buffer = &l.bytes.buffer
	}
	scratch.Put(*buffer)
	*buffer = nil
}

// Sum returns the sum of the runs, and destroys them.
func (l *RunLoop) Sum(runs *Runs, counted Counted) uint64 {
	if l.bytes.buffer != nil {
		return l.bytes.sum(runs, counted)
	}
	return l.nibbles.sum(runs, counted)
}
