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

// Sort puts the coefficients in increasing order.
func (v Vector) Sort() {
	if v.Planes() == 1 {
		slices.Sort(v.words)
		return
	}
	unsorted := v.Clone()
	coefficients := make([]Vector, v.Len())
	for i := range coefficients {
		coefficients[i] = unsorted.At(i)
	}
	slices.SortFunc(coefficients, Compare)
	for i, c := range coefficients {
		Copy(v.At(i), c)
	}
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
