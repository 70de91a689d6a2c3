package intmul

import (
	"math/big"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

const (
	// Copies bounds the memory of a product while it is computed, by any method, in copies of it.
	Copies = 7

	// A schoolbook product does not poll. So if its call may be stopped, a long factor is cut
	// into pieces of PollWords. Times the longest short factor, one makes about a million
	// products of words.
	PollWords = 1 << 12
	// LopsidedWords is the shortest factor that is cut so.
	LopsidedWords = 16 * PollWords
	// FewWords is the longest short factor for which nothing is cut. The work is then that
	// of a few additions, and pieces would add much to it.
	FewWords = 8

	// A piece for the transforms has one at least pieceRatio times as long as the short
	// factor, so that at least three quarters of it are left for the piece.
	pieceRatio = 4
)

// CutsUp reports whether schoolbook work of a by b words must be done in pieces.
func (m Multiplier) CutsUp(a, b int) bool {
	return max(a, b) >= LopsidedWords && min(a, b) > FewWords && m.Team.MayStop()
}

// OnLimbs reports whether a product with so short a factor takes the kernel's schoolbook
// loop, which can leave out low columns.
func (m Multiplier) OnLimbs(shorter int) bool { return !m.BigFFT && limb.BestColumns.Suits(shorter) }

// IsShort reports whether a product of a by b words is best left to math/big.
func (m Multiplier) IsShort(a, b int) bool {
	shorter := min(a, b)
	return shorter < TransformWords && !m.OnLimbs(shorter) && !m.CutsUp(a, b)
}

// pieceLength returns that of the transform of a piece, for so short a factor.
func pieceLength(shorter int) int { return max(fft.LeastSumLength, fft.Size(pieceRatio*shorter)) }

// isLopsided reports whether a product by transforms is quicker in pieces.
func isLopsided(a, b int) bool { return max(a, b) > 2*pieceLength(min(a, b)) }

// plain returns the result of a sum of one term, for which layoutFor found nothing.
func (m Multiplier) plain(room []uint64, sum *Sum) []uint64 {
	term := &sum.Terms[0]
	x, y := term[0].Words, term[1].Words
	if term.isZero() {
		return room[:0]
	}
	if term[0].kept != nil { // it does not serve this product
		return m.One(room, Sum{Terms: []Term{{{Words: x}, {Words: y}}}, Lo: sum.Lo, Hi: sum.Hi})
	}
	if len(x) < len(y) {
		x, y = y, x
	}

	all := len(x) + len(y)
	schoolbook := len(y) < TransformWords || m.OnLimbs(len(y))
	var product []uint64
	switch {
	case schoolbook && m.CutsUp(len(x), len(y)):
		product = m.inPieces(x, Factor{Words: y}, PollWords)
	case m.OnLimbs(len(y)):
		product = words.Room(room, all)
		limb.BestColumns.Mul(product, x, y, min(sum.Lo, all))
	case schoolbook:
		heap.Expect(8 * int64(all))
		product = words.Of(words.InRoom(room).Mul(asIntegers(x, y)))
	case m.hasTransforms(all):
		product = m.lopsided(x, y)
	default:
		heap.Expect(Copies * 8 * int64(all))
		long := words.Of(generalMul(asIntegers(x, y)))
		return sum.copyWindow(room, long)
	}

	if sum.Lo > SharedWords {
		return sum.copyWindow(nil, product) // frees the rest of a long product
	}
	return sum.window(product)
}

// asIntegers returns views of x and y. For a square they are one, as math/big wants.
func asIntegers(x, y []uint64) (_, _ *big.Int) {
	first := words.Set(new(big.Int), x)
	if same(x, y) {
		return first, first
	}
	return first, words.Set(new(big.Int), y)
}

// window returns the words of the whole sum that are wanted.
func (s *Sum) window(whole []uint64) []uint64 {
	if s.Hi > 0 {
		whole = whole[:min(len(whole), s.Hi)]
	}
	return whole[min(len(whole), s.Lo):]
}

// copyWindow is window, in the given room if that is enough.
func (s *Sum) copyWindow(room, whole []uint64) []uint64 {
	wanted := s.window(whole)
	result := words.Room(room, len(wanted))
	scratch.Copy(result, wanted)
	return result
}

// termByTerm returns the result of a sum from separate products.
func (m Multiplier) termByTerm(room []uint64, sum *Sum) []uint64 {
	const spare = 2 // math/big wants room for a carry
	forTotal, forTerm := scratch.Get(sum.mostWords()+spare), scratch.Get(sum.words()+spare)
	defer scratch.Put(forTotal, forTerm)

	total := words.InRoom(forTotal)
	for i := range sum.Terms {
		m.Team.Poll()
		product := m.One(forTerm, Sum{Terms: sum.Terms[i : i+1]})
		total.Add(total, words.Set(new(big.Int), product))
	}
	return sum.copyWindow(room, words.Of(total))
}

// lopsided returns x·y for a short y, by transforms that share that of y.
func (m Multiplier) lopsided(x, y []uint64) []uint64 {
	length := pieceLength(len(y))
	pieceWords := length - len(y)
	kept := m.keep(y, Shape{SharedWords: len(y), OwnWords: pieceWords, Products: 1}, Cut{Blocks: 1, Length: length})
	defer kept.Release()
	if len(x) < fft.ThreadWords() {
		m.Team = m.Team.Alone()
	}
	return m.inPieces(x, kept, pieceWords)
}

// inPieces returns x·y in new memory, from pieces of x that are no shorter than y. The even
// pieces give disjoint products, and so do the odd ones. Each has one thread.
func (m Multiplier) inPieces(x []uint64, y Factor, pieceWords int) []uint64 {
	even := words.Room(nil, len(x)+len(y.Words))
	odd := scratch.Zeros(len(even))
	defer scratch.Put(odd)

	each := m
	each.Team = m.Team.Alone()
	m.Team.Ranges(len(x), pieceWords, func(lo, hi int) {
		sum := even
		if (lo/pieceWords)%2 == 1 {
			sum = odd
		}
		end := hi + len(y.Words)
		room := sum[lo:end:end]
		scratch.Copy(room, each.Mul(room, y, x[lo:hi]))
	})

	m.Team.Alone().Ranges(len(odd), PollWords, func(lo, hi int) { words.AddTo(even[lo:], odd[lo:hi]) })
	return even
}
