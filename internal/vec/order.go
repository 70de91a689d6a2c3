package vec

import (
	"cmp"
	"slices"
)

// Compare orders vectors by length, and then as numbers whose digits are the
// coefficients, the last of them most significant.
func Compare(x, y Vector) int {
	if x.Len() != y.Len() {
		return cmp.Compare(x.Len(), y.Len())
	}
	for i := x.Len() - 1; i >= 0; i-- {
		for p := x.Planes() - 1; p >= 0; p-- {
			if order := cmp.Compare(x.Plane(p)[i], y.Plane(p)[i]); order != 0 {
				return order
			}
		}
	}
	return 0
}

// Sort puts the coefficients in increasing order. It calls poll often if that can take long.
func (v Vector) Sort(poll func()) {
	const quickWords = 1 << 18
	if v.Planes() == 1 && v.Len() <= quickWords {
		slices.Sort(v.words)
		return
	}
	if v.Planes() == 1 {
		sortPolling(v.words, cmp.Compare, poll)
		return
	}
	unsorted := v.Clone()
	coefficients := make([]Vector, v.Len())
	for i := range coefficients {
		coefficients[i] = unsorted.At(i)
	}
	sortPolling(coefficients, Compare, poll)
	for i, c := range coefficients {
		Copy(v.At(i), c)
	}
}

// sortPolling is slices.SortFunc, but calls poll now and then.
func sortPolling[E uint64 | Vector](list []E, compare func(x, y E) int, poll func()) {
	const comparisonsPerPoll = 1 << 12
	count := 0
	slices.SortFunc(list, func(x, y E) int {
		if count++; count%comparisonsPerPoll == 0 {
			poll()
		}
		return compare(x, y)
	})
}

// IsOneAt reports whether coefficient i is one.
func (v Vector) IsOneAt(i int) bool {
	for p := 1; p < v.Planes(); p++ {
		if v.Plane(p)[i] != 0 {
			return false
		}
	}
	return v.words[i] == 1
}

// Valuation returns the number of zeros at the start of v.
func (v Vector) Valuation() int {
	for i, word := range v.words {
		if word != 0 || v.planes > 1 && !v.IsZeroAt(i) {
			return i
		}
	}
	return v.Len()
}
