package sample

import "testing"

func TestProduct(t *testing.T) {
	z, y := product([]uint64{6}, 7, hasIFMA, true)
	if z != 42 || y != 7 {
		t.Errorf("got %d and %d", z, y)
	}
}
