package algebra

import (
	"math/bits"

	"github.com/residue/residue/internal/vec"
)

// KeptRootWords bounds the largest table of roots that a ring keeps, with its index.
var KeptRootWords = 1 << 18

// A rootTable has the first roots of unity of [Roots].
type rootTable struct {
	vec.Vector
	borrowed  bool
	lazyIndex Lazy[*vec.Index]
}

// rootTables has those that a ring keeps, by level.
type rootTables [18]Lazy[*rootTable]

// keepsRoots reports whether a table of n roots is kept.
func (r Ring) keepsRoots(n int) bool {
	const indexWords = 2 // for each root
	return n <= KeptRootWords/(r.Z.Width+indexWords)
}

// rootTable returns the table of n roots, which must be released.
func (r Ring) rootTable(n int) *rootTable {
	tables, level := &r.Z.facts.rootTables, bits.TrailingZeros(uint(n))
	if level >= len(tables) || !r.keepsRoots(n) {
		t := &rootTable{Vector: r.get(n), borrowed: true}
		r.Z.RootsOfUnity(t.Vector)
		return t
	}
	return kept(&tables[level], r, func() *rootTable {
		t := &rootTable{Vector: r.New(n)}
		r.Z.RootsOfUnity(t.Vector)
		return t
	})
}

// index returns that of the roots, or nil if they have none.
func (t *rootTable) index(r Ring) *vec.Index {
	return kept(&t.lazyIndex, r, func() *vec.Index {
		if index, ok := vec.NewIndex(t.Vector, r.poll); ok {
			return &index
		}
		return nil
	})
}

func (t *rootTable) release() {
	if !t.borrowed {
		return
	}
	t.Put()
	if index := t.lazyIndex.value.Load(); index != nil && *index != nil {
		(*index).Put()
	}
}

// logarithms finds the j for which a coefficient is root j. An index of many words would wait for
// memory far longer than their squarings take, so there it finds the two digits of j = k·s + i in turn:
//
//	(root j)^s = root k,    root j = root(k·s)·root i.
type logarithms struct {
	table    *rootTable // of the roots below k's bound, which is at least s
	index    *vec.Index
	s        int
	inverses vec.Vector // of each root(k·s)
}

// newLogarithms prepares for j < n. Its table must be released.
func (r Ring) newLogarithms(n int) logarithms {
	l := logarithms{s: 1}
	if r.Z.Width == 1 && !r.keepsRoots(n) {
		l.s = 1 << (bits.TrailingZeros(uint(n)) / 2)
		all := r.rootTable(n)
		l.inverses, _ = r.inverses(r.everyNth(all.Vector, l.s))
		all.release()
	}
	l.table = r.rootTable(n / l.s)
	l.index = l.table.index(r)
	return l
}

// locate sets dst[i] to the j of xs[i], up to the first that has none. It returns how many it has set.
func (l logarithms) locate(r Ring, dst vec.Places, xs vec.Vector) int {
	if l.s == 1 {
		return l.index.Locate(dst, xs)
	}
	room, low := r.get(xs.Len()), vec.GetPlaces(xs.Len())
	defer room.Put()
	defer low.Put()
	r.raise(room, xs, l.s)
	found := l.index.Locate(dst, room)

	rest := room.Low(found)
	vec.Pick(rest, l.inverses, dst[:found])
	r.Z.Mul(rest, rest, xs.Low(found))
	l.index.Locate(low, rest)
	for i := range found {
		dst[i] = dst[i]*uint32(l.s) + low[i]
	}
	return found
}
