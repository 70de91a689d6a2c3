package plan

import (
	"iter"
	"math/bits"

	"github.com/residue/residue/bern/internal/padic"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/voronoi"
	"github.com/residue/residue/bern/internal/zeta"
)

// sources lists every source, in the order in which they refine the numerator,
// with its bit in bern.Method. To add a source, write its package and add a line.
//
// The subquadratic source must be first, since it starts from no knowledge. The
// zeta source must be last, since it picks one number from the class that is left.
// Units are numbered in this order, so it is part of the format of a checkpoint.
var sources = []entry{
	{1, &padic.Kind},
	{2, &voronoi.Kind},
	{4, &zeta.Kind},
}

type entry struct {
	bit  Set
	kind *source.Kind
}

// A Set is a set of sources, with the bits of bern.Method.
type Set uint8

// All returns the set of all sources.
func All() Set {
	var all Set
	for _, e := range sources {
		all |= e.bit
	}
	return all
}

// Kinds yields each source of the set in order, with the set that has it alone.
func (s Set) Kinds() iter.Seq2[Set, *source.Kind] {
	return func(yield func(Set, *source.Kind) bool) {
		for _, e := range sources {
			if s&e.bit != 0 && !yield(e.bit, e.kind) {
				return
			}
		}
	}
}

func (s Set) size() int { return bits.OnesCount8(uint8(s)) }

// mayOverlap reports whether the set has a source that can run beside the others.
func (s Set) mayOverlap() bool {
	for _, kind := range s.Kinds() {
		if kind.Overlaps {
			return true
		}
	}
	return false
}

// worthTrying returns the set without the sources that would not repay their
// planning at n. It keeps the last one if that would leave none.
func (s Set) worthTrying(n int) Set {
	kept := s
	for bit, kind := range s.Kinds() {
		if kept != bit && !kind.WorthTrying(n) {
			kept &^= bit
		}
	}
	return kept
}
