package words

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestInverseModMatchesMathBig(t *testing.T) {
	check := func(x, q uint64) {
		want := new(big.Int).ModInverse(new(big.Int).SetUint64(x), new(big.Int).SetUint64(q))
		if got, ok := InverseMod(x, q); ok != (want != nil) || ok && got != want.Uint64() {
			t.Fatalf("1/%d mod %d is %d (%v), want %v", x, q, got, ok, want)
		}
	}
	for q := uint64(2); q < 200; q++ {
		for x := range q {
			check(x, q)
			check(x, math.MaxUint64-q+2)
			check(-q-x, 1-q)
			check(1<<(x%63)+x/63, 1<<63+q-2)
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 50000 {
		q := max(2, random.Uint64()>>(random.IntN(2)*random.IntN(64)))
		check(random.Uint64N(q)>>(random.IntN(2)*random.IntN(64)), q)
	}
}
