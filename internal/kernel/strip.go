package kernel

import (
	"fmt"
	"math/bits"
	"unsafe"

	"github.com/residue/residue/internal/isa"
)

// A Strip is some columns of a matrix: line i is Words[i·Stride:][:Width].
type Strip struct {
	Words         []uint64
	Stride, Width int
	Far           bool // the matrix is too large for any cache
}

// StripLines divides the lines of a transform on a strip. A pass takes so many at once.
const StripLines = 4

// From returns the lines from i on.
func (s Strip) From(i int) Strip {
	s.Words = s.Words[i*s.Stride:]
	return s
}

// isAligned reports whether each line starts on a line of the cache.
func (s Strip) isAligned() bool {
	const cacheLineBytes = 64
	start := uintptr(unsafe.Pointer(&s.Words[0]))
	return start%cacheLineBytes == 0 && s.Stride%Lanes == 0
}

// stripLevels returns how many levels split b into lines like those of s. It panics
// unless a vector kernel can do them, and s has the given number of lines.
func (m *Modulus) stripLevels(b *Block, s Strip, lines int) int {
	levels := bits.Len(uint(len(b.Dst))) - bits.Len(uint(s.Width))
	b.check(levels)
	hasRoutines := m.set != isa.Generic && b.Top && levels >= 2
	wholeRows := s.Width >= Lanes && s.Width<<levels == len(b.Dst)
	wholeNodes := lines > 0 && lines <= 1<<levels && lines%StripLines == 0
	inside := s.Stride >= s.Width && (lines-1)*s.Stride+s.Width <= len(s.Words)
	if !hasRoutines || !wholeRows || !wholeNodes || !inside {
		panic(fmt.Sprintf("kernel: no transform of %d words into %d lines of %d, %d apart in %d",
			len(b.Dst), lines, s.Width, s.Stride, len(s.Words)))
	}
	return levels
}

// ForwardStrip does the top levels of a long transform on some of its columns, which
// b.Src holds side by side. It leaves the first so many of the resulting nodes in
// the lines of dst, in lazy form, and destroys b.Dst. It needs a vector kernel.
func (m *Modulus) ForwardStrip(dst Strip, b *Block, lines int) {
	levels := m.stripLevels(b, dst, lines)
	src := b.Src
	for end := 2 - levels%2; end < levels; end += 2 {
		p := b.innerPass(end, false)
		wanted := (lines-1)>>(levels-p.depth) + 1 // the nodes that hold those lines
		m.forwardFirstNodes(b, src, p, wanted)
		src = b.Dst
	}

	last := b.innerPass(levels, false)
	last.uncached = dst.Far && m.set != isa.NEON && dst.isAligned()
	for line := 0; line < lines; line += StripLines {
		to := streams{&dst.Words[line*dst.Stride], dst.Stride}
		from := streams{&src[line*dst.Width], dst.Width}
		m.forwardNodes(b, last, to, from, line/StripLines, 1)
	}
	if last.uncached {
		storeFenceAsm()
	}
}

// InverseStrip is the inverse of ForwardStrip on all the lines, into b.Dst, times
// b.Scale and their number.
func (m *Modulus) InverseStrip(b *Block, src Strip) {
	lines := len(b.Dst) / src.Width
	first := b.innerPass(m.stripLevels(b, src, lines), false)
	for line := 0; line < lines; line += StripLines {
		to := streams{&b.Dst[line*src.Width], src.Width}
		from := streams{&src.Words[line*src.Stride], src.Stride}
		m.inverseNodes(b, first, to, from, line/StripLines, 1)
	}
	m.inversePasses(b, b.Dst, first.depth, true)
}
