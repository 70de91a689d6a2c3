package fft

import (
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/scratch"
)

// TwiddleLimit is the most twiddles kept for one prime and direction;
// later ones are made as needed. It is a power of two, at least CacheBlock.
var TwiddleLimit = 1 << 18

// A tree defines the twiddles t of one direction, by t[2^k + i] = heads[k]·w[i] for
// i < 2^k. Except on a coset, heads is roots, and so t is w.
type tree struct {
	roots   []uint64 // roots[k] = w[2^k]
	heads   []uint64
	shifted bool // whether heads differs from roots
}

// twiddles holds those of a tree, for one kernel.
type twiddles struct {
	tree
	m      *kernel.Modulus // for the butterflies
	plain  *kernel.Modulus // the same, but never packed
	cached atomic.Pointer[twiddleTable]
	grow   sync.Mutex
}

// A twiddleTable holds the first twiddles. It does not change once it is made.
type twiddleTable struct {
	factors kernel.Multipliers
	w       []uint64 // the first entries of w, once the table is at its limit
}

// at returns t[j]. Each w[i] is the product of w[2^k] over the bits of i.
func (t *twiddles) at(j int) uint64 {
	if j == 0 {
		return 1
	}
	top := bits.Len(uint(j)) - 1
	twiddle := t.heads[top]
	for i := j - 1<<top; i > 0; i &= i - 1 { // clears the lowest bit
		twiddle = t.m.Mul(twiddle, t.roots[bits.TrailingZeros(uint(i))])
	}
	return twiddle
}

// table returns at least the first min(words, TwiddleLimit) words of twiddles.
func (t *twiddles) table(words int) *twiddleTable {
	words = min(words, TwiddleLimit)
	table := t.cached.Load()
	if table.holds(words) {
		return table
	}

	t.grow.Lock()
	defer t.grow.Unlock()
	table = t.cached.Load() // another goroutine may have grown it meanwhile
	if !table.holds(words) {
		size := Size(max(words, kernel.Lanes))
		if table == nil && words > CacheBlock { // the first may be the only one
			size = Length(words)
		}
		table = t.newTable(size)
		t.cached.Store(table)
	}
	return table
}

// release gives the table to scratch.
func (t *twiddles) release() {
	if table := t.cached.Swap(nil); table != nil {
		scratch.Put(table.factors)
	}
}

// holds reports whether the table exists and has at least so many words.
func (table *twiddleTable) holds(words int) bool {
	return table != nil && table.factors.Len() >= words
}

// newTable returns the first twiddles that fill so many words, which are whole
// rows. Any that the prime lacks are zero.
func (t *twiddles) newTable(words int) *twiddleTable {
	packing := t.m.Packing()
	w := scratch.Get(words * packing)
	defer scratch.Put(w)
	levels := bits.Len(uint(len(w) - 1))
	setLevel := func(k int, head uint64) {
		level := w[1<<k : min(2<<k, len(w))]
		t.plain.Scale(level, w[:len(level)], head)
	}

	w[0] = 1
	if len(t.roots) < levels {
		clear(w[1<<len(t.roots):])
	}
	for k := range min(levels, len(t.roots)) {
		setLevel(k, t.roots[k])
	}
	table := &twiddleTable{factors: scratch.Get(2 * words)}
	if words == TwiddleLimit {
		table.w = slices.Clone(w[:CacheBlock/2*packing])
	}

	if t.shifted { // from the last level, so that each reads entries that are still w
		for k := min(levels, len(t.heads)) - 1; k >= 0; k-- {
			setLevel(k, t.heads[k])
		}
	}
	t.m.Prepare(table.factors, w)
	return table
}

// attach gives b the twiddles for splitting a node into so many parts, each a word
// or more. If they lie past the table, it makes a new one in which the node is
// number 1, and returns it for scratch.Put.
func (t *twiddles) attach(b *kernel.Block, node, parts int) (borrowed []uint64) {
	needed := (node + 1) * (parts / 2)
	table := t.table(needed)
	if needed <= table.factors.Len() {
		b.Twiddles = table.factors
		b.Node = node
		return nil
	}

	// The level with n nodes takes t[node·n + i] = t[node·n]·w[i], for i < n.
	// They go to places n + i, where the descendants of node 1 have theirs.
	words := max(parts, kernel.Lanes)
	packing := t.m.Packing()
	entries := scratch.Get(words * packing)
	defer scratch.Put(entries)
	clear(entries[:kernel.Lanes*packing])
	parents := parts * packing / 2 // the nodes that the last level splits
	first := t.at(node * parents)  // t[node·n]
	for n := parents; n > 0; n /= 2 {
		t.plain.Scale(entries[n:2*n], table.w[:n], first)
		first = t.m.Mul(first, first)
	}

	b.Twiddles = scratch.Get(2 * words)
	b.Node = 1
	t.m.Prepare(b.Twiddles, entries)
	return b.Twiddles
}
