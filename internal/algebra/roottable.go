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

// rootTable returns the table of n roots, which must be released.
func (r Ring) rootTable(n int) *rootTable {
	const indexWords = 2 // for each root
	tables, level := &r.Z.facts.rootTables, bits.TrailingZeros(uint(n))
	if level >= len(tables) || n > KeptRootWords/(r.Z.Width+indexWords) {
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
