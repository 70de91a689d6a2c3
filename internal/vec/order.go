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
	first, second := x.Words(), y.Words()
	for i := len(first) - 1; i >= 0; i-- {
		if order := cmp.Compare(first[i], second[i]); order != 0 {
			return order
		}
	}
	return 0
}

// Sort puts the coefficients in increasing order. It calls poll often if that can take long.
func (v Vector) Sort(poll func()) {
	const quickWords = 1 << 18
	if v.width == 1 && v.Len() <= quickWords {
		slices.Sort(v.first)
		return
	}
	if v.width == 1 {
		sortPolling(v.first, cmp.Compare, poll)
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
	words := v.WordsAt(i)
	return words[0] == 1 && isZero(words[1:])
}

// Valuation returns the number of zeros at the start of v.
func (v Vector) Valuation() int {
	for i, word := range v.Words() {
		if word != 0 {
			return i / v.width
		}
	}
	return v.Len()
}
