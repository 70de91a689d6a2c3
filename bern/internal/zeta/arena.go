package zeta

import (
	"math/big"
	"sync"
	"unsafe"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// An arena lends the numbers of one small B_n, or of one step of a larger one, which would
// otherwise spend a third of their time on the heap. It serves one goroutine. A nil or a full one takes from the heap.
type arena struct {
	integers  [512]big.Int
	words     [arenaWords]uint64
	lent      int // of the integers
	wordsLent int
}

const (
	arenaWords = 1 << 15
	arenaBytes = cost.Bytes(unsafe.Sizeof(arena{}))
	// arenaBits bounds the precision at which one arena serves a whole number.
	arenaBits = 1 << 16
)

var arenas = sync.Pool{New: func() any { return new(arena) }}

func borrowArena() *arena { return arenas.Get().(*arena) }

// reset ends the life of every number that was lent.
func (a *arena) reset() {
	clear(a.integers[:a.lent])
	a.lent = 0
	a.wordsLent = 0
}

func (a *arena) release() {
	a.reset()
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
