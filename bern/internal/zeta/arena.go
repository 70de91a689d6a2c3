package zeta

import (
	"math/big"
	"sync"

	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// An arena lends the short numbers of one small B_n, which would otherwise spend a third
// of its time on the heap. It serves one goroutine. A nil or a full one takes from the heap.
type arena struct {
	integers  [512]big.Int
	words     [1 << 14]uint64
	lent      int // of the integers
	wordsLent int
}

// arenaBits bounds the precision at which an arena is used.
const arenaBits = 1 << 15

var arenas = sync.Pool{New: func() any { return new(arena) }}

func borrowArena() *arena { return arenas.Get().(*arena) }

// release ends the life of every number that was lent.
func (a *arena) release() {
	clear(a.integers[:a.lent])
	a.lent = 0
	a.wordsLent = 0
	arenas.Put(a)
}

// integer returns zero, with room for so many words if the arena has them.
func (a *arena) integer(room int) *big.Int {
	if a == nil || a.lent == len(a.integers) {
		return new(big.Int)
	}
	x := &a.integers[a.lent]
	a.lent++
	if room > 0 {
		words.Set(x, a.spare(room))
	}
	return x
}

// spare returns an empty slice with the given capacity, or nil if the arena lacks the words.
func (a *arena) spare(capacity int) []uint64 {
	if a == nil || capacity > len(a.words)-a.wordsLent {
		return nil
	}
	a.wordsLent += capacity
	return a.words[a.wordsLent-capacity : a.wordsLent-capacity : a.wordsLent]
}

// room is spare, but falls back on the heap.
func (a *arena) room(capacity int) []uint64 {
	if room := a.spare(capacity); room != nil {
		return room
	}
	return scratch.New(capacity)[:0]
}
