package fft

import (
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/scratch"
)

// PackedWords is the shortest product that is packed, two terms to a word, where
// the prime and the kernel allow it. It is at least 64.
var PackedWords = 1 << 7

// packs reports whether a product of n terms is done on packed words. Its pieces
// must still be long enough to cut when they are half as many words.
func (t Transformer) packs(n int) bool {
	if t.packed == nil || t.Lanes != 1 || n < PackedWords {
		return false
	}
	return n == Size(n) || n%(2*minPieceRows) == 0
}

// convolvePacked is Convolve with two terms to a word, so that both factors fit in dst.
func (t Transformer) convolvePacked(dst, x, y []uint64, square bool) {
	if t.InStrips(len(dst)) {
		t.convolvePackedInStrips(dst, x, y, Reduced, square)
		return
	}
	t.Prime = t.packed
	words := len(dst) / 2
	lower, upper := dst[:words], dst[words:]
	x = t.pack(lower, x)
	if square {
		t.Convolve(upper, nil, x, x)
	} else {
		t.Convolve(upper, lower, t.pack(upper, y), x)
	}

	// The first half of what is left can be unpacked without overwriting the rest.
	done := 0
	for words-done > applyWords {
		first := done
		count := (words - done) / 2 &^ (kernel.Lanes - 1)
		t.Team.Ranges(count, applyWords, func(lo, hi int) {
			t.Unpack(dst[2*(first+lo):2*(first+hi)], upper[first+lo:first+hi])
		})
		done += count
	}
	t.Unpack(dst[2*done:], upper[done:])
}

// convolvePackedInStrips packs and unpacks each strip while it is in cache.
func (t Transformer) convolvePackedInStrips(dst, x, y []uint64, size TermSize, square bool) {
	t.Prime = t.packed
	words := len(dst) / 2
	product := asMatrix(scratch.GetFor(t.Team, words))
	defer scratch.Put(product.words)
	var other []uint64
	if !square {
		other = dst[words:] // x may lie there, but it is read first
	}
	t.multiply(product.words, other, x, y, size, true)
	t.inverseStrips(product, func(first int, packed []uint64) {
		t.Unpack(dst[2*first:][:2*len(packed)], packed)
	})
}

// pack returns x as whole rows at the start of room, where x may start too.
func (t Transformer) pack(room, x []uint64) []uint64 {
	const rowTerms = 2 * kernel.Lanes
	rows := (len(x) + rowTerms - 1) / rowTerms
	packed := room[:rows*kernel.Lanes]
	t.Pack(packed, x)
	return packed
}
