package source

import (
	"math/bits"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/parallel"
)

// Tree combines leaf(lo), ..., leaf(hi-1) by a balanced tree of joins, which
// share the threads of mul. It polls the call of mul at each node. It needs lo < hi.
func Tree[T any](mul bigarith.Multiplier, lo, hi int, leaf func(i int) T, join func(mul bigarith.Multiplier, left, right T) T) T {
	team := mul.Team
	team.Poll()
	if hi-lo == 1 {
		return leaf(lo)
	}

	mid := lo + (hi-lo)/2
	if team.Size() == 1 {
		left := Tree(mul, lo, mid, leaf, join)
		right := Tree(mul, mid, hi, leaf, join)
		return join(mul, left, right)
	}

	var left, right T
	team.Both(
		func(half parallel.Team) { left = Tree(mul.On(half), lo, mid, leaf, join) },
		func(half parallel.Team) { right = Tree(mul.On(half), mid, hi, leaf, join) },
	)
	return join(mul, left, right)
}

// Power returns x^e, for e >= 0, where multiply is the product in use. It uses one
// only if e = 0, so other callers may pass nil.
func Power[T any, E int | uint64](one, x T, e E, multiply func(x, y T) T) T {
	if e == 0 {
		return one
	}
	power := x
	for bit := bits.Len64(uint64(e)) - 2; bit >= 0; bit-- {
		power = multiply(power, power)
		if e>>bit&1 != 0 {
			power = multiply(power, x)
		}
	}
	return power
}
