package poly

import (
	"encoding/binary"
	"errors"
	"slices"
	"testing"

	"github.com/residue/residue/internal/testkit"
)

// fuzz runs a check on a modulus and two lists of words that the fuzzer picks.
func fuzz(f *testing.F, check func(t *testing.T, r *Ring, q testkit.Plain, x, y []uint64)) {
	for i, q := range testkit.Moduli {
		f.Add(q, []byte("\x01\x02\xff\xff\xff\xff\xff\xff\xff\xff and some more terms"), []byte("\x00\x03\x07 points"), byte(i))
	}
	f.Fuzz(func(t *testing.T, q uint64, x, y []byte, mode byte) {
		r, err := NewRing(q)
		if err != nil {
			t.Skip()
		}
		if mode%2 == 1 {
			lowerThresholds(t)
		}
		// A word starts at every byte, and has one to eight of them.
		words := func(data []byte) (w []uint64) {
			padded := append(slices.Clone(data), make([]byte, 8)...)
			for i := range min(len(data), 300) {
				w = append(w, binary.LittleEndian.Uint64(padded[i:])>>(mode/2%8*8))
			}
			return w
		}
		check(t, r, testkit.Plain(q), words(x), words(y))
	})
}

func FuzzMulAndDivide(f *testing.F) {
	fuzz(f, func(t *testing.T, r *Ring, q testkit.Plain, f, g []uint64) {
		if !slices.Equal(r.Mul(f, g), trim(q.Convolve(f, g))) {
			t.Error("wrong product")
		}
		g = plainNormal(q, g)
		quo, rem, err := r.DivMod(f, g)
		divisible := len(g) > 0 && invertible(q, g[len(g)-1])
		if divisible != (err == nil) {
			t.Fatalf("the error of the division is %v", err)
		}
		back := plainSum(q, q.Convolve(quo, g), 1, rem)
		if divisible && (len(rem) >= len(g) || !slices.Equal(back, plainNormal(q, f))) {
			t.Error("wrong division")
		}
	})
}

func FuzzEvalAndInterpolate(f *testing.F) {
	fuzz(f, func(t *testing.T, r *Ring, q testkit.Plain, f, xs []uint64) {
		if !slices.Equal(r.EvalMany(f, xs), plainValues(q, f, xs)) {
			t.Error("wrong values")
		}
		f = low(f, len(xs))
		got, err := r.Interpolate(xs, plainValues(q, f, xs))
		if !errors.Is(err, plainNodeError(q, xs)) || err == nil && !slices.Equal(got, plainNormal(q, f)) {
			t.Errorf("wrong interpolation: %v", err)
		}
	})
}

func FuzzShifts(f *testing.F) {
	fuzz(f, func(t *testing.T, r *Ring, q testkit.Plain, f, y []uint64) {
		c, nodes := q.Eval(y, 1), progression(q, 0, 1, len(f))
		if !slices.Equal(r.TaylorShift(f, c), plainShift(q, f, c)) {
			t.Error("wrong Taylor shift")
		}
		got, err := r.ShiftSamples(plainValues(q, f, nodes), c, len(y))
		want := plainValues(q, f, progression(q, c, 1, len(y)))
		if !errors.Is(err, plainNodeError(q, nodes)) || err == nil && !slices.Equal(got, want) {
			t.Errorf("wrong samples: %v", err)
		}
	})
}
