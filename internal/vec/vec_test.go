package vec

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/testkit"
)

func init() { testkit.Seed() }

// A term is a coefficient, highest word first. A list of them is the model of a vector.
type term = [3]uint64

func compareTerms(x, y term) int { return slices.Compare(x[:], y[:]) }

func termsOf(v Vector) []term {
	terms := make([]term, v.Len())
	for i := range terms {
		copy(terms[i][:], v.WordsAt(i))
		slices.Reverse(terms[i][:])
	}
	return terms
}

// draw returns a vector and its model. The words are small, so that zeros, ones and ties are common.
func draw(t *rapid.T, n, width int) (Vector, []term) {
	v := Over(testkit.Residues(t, n*width, 3), n, width)
	return v, termsOf(v)
}

func expect(t *rapid.T, name string, got Vector, want []term) {
	t.Helper()
	if !slices.Equal(termsOf(got), want) {
		t.Fatalf("%s gives %v, want %v", name, termsOf(got), want)
	}
}

func TestViews(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 20).Draw(t, "n")
		v, terms := draw(t, n, rapid.IntRange(1, 3).Draw(t, "width"))
		i := rapid.IntRange(0, n-1).Draw(t, "i")
		expect(t, "Slice", v.Slice(i/2, i), terms[i/2:i])
		expect(t, "At", v.At(i), terms[i:i+1])
		expect(t, "Low", v.Low(2*i), terms[:min(n, 2*i)])
		expect(t, "From", v.From(i), terms[i:])
		expect(t, "Last", v.Last(i), terms[n-i:])
		if !Same(v, v.From(0)) || Same(v, v.Clone()) || Same(v, v.Low(i)) {
			t.Fatal("Same is wrong")
		}
		if !testkit.Panics(func() { v.Slice(0, n+1) }) {
			t.Fatal("a slice passes the end")
		}

		borrowed := Get(n, v.Width())
		borrowed.SetOnes()
		borrowed.Put()
		expect(t, "Zeros", Zeros(n, v.Width()), make([]term, n))
	})
}

func TestMoves(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		width, step := rapid.IntRange(1, 3).Draw(t, "width"), rapid.IntRange(1, 3).Draw(t, "step")
		n := testkit.Length(t, 20)
		src, from := draw(t, n*step+1, width)

		// check moves into the middle of a vector, so that it sees any stray write.
		check := func(name string, n int, move func(dst Vector), model func(dst []term, i int)) {
			room, want := draw(t, n+2, width)
			move(room.Slice(1, n+1))
			for i := range n {
				model(want[1:n+1], i)
			}
			expect(t, name, room, want)
		}
		check("Clear", n, Vector.Clear, func(to []term, i int) { to[i] = term{} })
		check("SetOnes", n, Vector.SetOnes, func(to []term, i int) { to[i] = term{2: 1} })
		check("Fill", n, func(v Vector) { v.Fill(src.At(0)) }, func(to []term, i int) { to[i] = from[0] })
		check("Reverse", n, func(v Vector) { Copy(v, src); v.Reverse() }, func(to []term, i int) { to[i] = from[n-1-i] })
		check("Pad", 2*n, func(v Vector) { Pad(v, src) }, func(to []term, i int) { to[i] = append(from, make([]term, n)...)[i] })
		check("CopyReversed", n, func(v Vector) { CopyReversed(v, src) }, func(to []term, i int) { to[i] = from[n*step-i] })
		check("Gather", n, func(v Vector) { Gather(v, src, step) }, func(to []term, i int) { to[i] = from[i*step] })
		check("Scatter", n*step, func(v Vector) { Scatter(v, src.Low(n), step) }, func(to []term, i int) { to[i-i%step] = from[i/step] })

		rows, pitch := step-1, n+2
		check("CopyRows", rows*pitch, func(v Vector) { CopyRows(v, pitch, src, n+1, n, rows) }, func(to []term, i int) {
			if row, column := i/pitch, i%pitch; column < n {
				to[i] = from[row*(n+1)+column]
			}
		})
	})
}

func TestOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, width := testkit.Length(t, 12), rapid.IntRange(1, 3).Draw(t, "width")
		v, terms := draw(t, n, width)
		first, end := n, 0 // of the terms that are not zero
		for i, c := range terms {
			if c != (term{}) {
				first, end = min(first, i), i+1
			}
			if v.IsZeroAt(i) != (c == term{}) || v.IsOneAt(i) != (c == term{2: 1}) {
				t.Fatalf("IsZeroAt or IsOneAt is wrong on %v", c)
			}
		}
		expect(t, "Trim", v.Trim(), terms[:end])
		expect(t, "Valuation", v.From(v.Valuation()), terms[first:])

		other, others := draw(t, n, width)
		slices.Reverse(terms)
		slices.Reverse(others)
		if Compare(v, other) != slices.CompareFunc(terms, others, compareTerms) || Compare(v, New(n+1, width)) != -1 {
			t.Fatal("Compare is wrong")
		}
		v.Sort(func() {})
		slices.SortFunc(terms, compareTerms)
		expect(t, "Sort", v, terms)
	})
}

func TestLongSortPolls(t *testing.T) {
	v, polls := New(1<<18+1, 1), 0
	v.Words()[0] = 1
	v.Sort(func() { polls++ })
	if polls == 0 || v.Valuation() != v.Len()-1 {
		t.Errorf("%d polls, and the one is at %d", polls, v.Valuation())
	}
}
