package padic

import (
	"slices"

	"github.com/residue/residue/internal/scratch"
)

// sections is the number of classes into which Step 1 cuts a series; see tanh.go.
const sections = 4

// A sectioned sequence has its term i at [i%sections][i/sections]. All the sections
// are of one length.
type sectioned [sections][]uint64

// newSectioned returns the sequence with the given terms, and sections of so many.
func newSectioned(length int, term func(i uint64) uint64) sectioned {
	var x sectioned
	for i := range sections * length {
		x[i%sections] = append(x[i%sections], term(uint64(i)))
	}
	return x
}

// borrowSectioned returns a sequence of arbitrary content, to be given back by release.
func borrowSectioned(length int) sectioned {
	var x sectioned
	for c := range x {
		x[c] = scratch.Get(length)
	}
	return x
}

func (x sectioned) release() { scratch.Put(x[:]...) }

// reverse puts the terms in the opposite order.
func (x *sectioned) reverse() {
	slices.Reverse(x[:])
	for _, section := range x {
		slices.Reverse(section)
	}
}

// dropFirst moves each term down by one place. The last is then arbitrary.
func (x sectioned) dropFirst() {
	for k := range x[0] {
		for c := range sections - 1 {
			x[c][k] = x[c+1][k]
		}
		if k+1 < len(x[0]) {
			x[sections-1][k] = x[0][k+1]
		}
	}
}

// mulTerms multiplies each term of x by that of y.
func (zq field) mulTerms(x, y sectioned) {
	for c := range x {
		zq.reduced.MulSlice(x[c], x[c], y[c])
	}
}

// multipliers are a sequence of words, which is the same for every q.
type multipliers struct {
	terms   sectioned
	largest uint64
}

func newMultipliers(length int, term func(i uint64) uint64) multipliers {
	x := multipliers{terms: newSectioned(length, term)}
	for _, section := range x.terms {
		x.largest = max(x.largest, slices.Max(section))
	}
	return x
}

// runningProducts sets term i of dst to the product of terms 0 to i of x.
func (zq field) runningProducts(dst sectioned, x multipliers) {
	// A column has one term of each section. First take the products down each column.
	down := x.terms
	for c := range down {
		if x.largest >= zq.Modulus() {
			zq.reduced.ReduceSlice(dst[c], down[c])
			down[c] = dst[c]
		}
		if c > 0 {
			zq.reduced.MulSlice(dst[c], down[c], down[c-1])
			down[c] = dst[c]
		}
	}

	// The last section has those of whole columns. Run through it, and then bring
	// all the earlier columns into the other sections.
	last := dst[sections-1]
	zq.PrefixProducts(last, last)
	earlier := last[:len(last)-1]
	for c, columns := range down[:sections-1] {
		dst[c][0] = columns[0]
		zq.reduced.MulSlice(dst[c][1:], columns[1:], earlier)
	}
}
