package intmul

import (
	"math/big"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/parallel"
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

// MulShort sets z to a product for which IsShort holds, and returns z.
func MulShort(z, x, y *big.Int) *big.Int {
	const announced = 64 // words, below which the polls stand for the allocations
	if all := words.Len(x) + words.Len(y); all >= announced {
		heap.Expect(8 * int64(all))
	}
	return z.Mul(x, y)
}

// pieceLength returns that of the transform of a piece, for so short a factor.
func pieceLength(shorter int) int { return max(fft.LeastSumLength, fft.Size(pieceRatio*shorter)) }

// isLopsided reports whether a product by transforms is quicker in pieces.
func isLopsided(a, b int) bool { return max(a, b) > 2*pieceLength(min(a, b)) }

// isSchoolbook reports whether a product with so short a factor takes no transforms of its own.
func (m Multiplier) isSchoolbook(shorter int) bool {
	return shorter < TransformWords || m.OnLimbs(shorter)
}

// plain returns the words of x·y that a sum asks for, where no layout serves.
func (m Multiplier) plain(room, x, y []uint64, sum *Sum) []uint64 {
	if len(x) == 0 || len(y) == 0 {
		return room[:0]
	}
	if len(x) < len(y) {
		x, y = y, x
	}

	all := len(x) + len(y)
	schoolbook := m.isSchoolbook(len(y))
	var product []uint64
	switch {
	case schoolbook && m.CutsUp(len(x), len(y)):
		product = m.inPieces(x, Factor{Words: y}, PollWords)
	case schoolbook && sum.Hi == 0 && limb.BestColumns.Scans(room, x, y, sum.Lo):
		product = words.Room(m.Team, room, all)
		limb.BestColumns.Scan(product, x, y, sum.Lo)
	case m.OnLimbs(len(y)):
		if sum.Hi > 0 {
			all = min(all, sum.Hi)
		}
		product = words.Room(m.Team, room, all)
		limb.BestColumns.Mul(product, x, y, min(sum.Lo, all))
	case schoolbook:
		var z, first, second big.Int
		other := &first // math/big knows a square by its equal pointers
		if !same(x, y) {
			other = words.Set(&second, y)
		}
		MulShort(words.Set(&z, room[:0]), words.Set(&first, x), other)
		product = words.Of(&z)
	case m.hasTransforms(all):
		product = m.lopsided(x, y)
	default:
		heap.Expect(Copies * 8 * int64(all))
		first, second := words.Set(new(big.Int), x), words.Set(new(big.Int), y)
		if same(x, y) {
			second = first // math/big knows a square by that
		}
		return sum.copyWindow(m.Team, room, words.Of(generalMul(first, second)))
	}

	if sum.Lo > SharedWords {
		return sum.copyWindow(m.Team, nil, product) // frees the rest of a long product
	}
	return sum.window(product)
}

// window returns the words of the whole sum that are wanted.
func (s *Sum) window(whole []uint64) []uint64 {
	if s.Hi > 0 {
		whole = whole[:min(len(whole), s.Hi)]
	}
	return whole[min(len(whole), s.Lo):]
}

// copyWindow is window, in the given room if that is enough.
func (s *Sum) copyWindow(team parallel.Team, room, whole []uint64) []uint64 {
	wanted := s.window(whole)
	result := words.Room(team, room, len(wanted))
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
		var product big.Int
		words.Set(&product, m.Mul(forTerm, sum.Terms[i][0], sum.Terms[i][1].Words))
		total.Add(total, &product)
	}
	return sum.copyWindow(m.Team, room, words.Of(total))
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
	even := words.Room(m.Team, nil, len(x)+len(y.Words))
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
