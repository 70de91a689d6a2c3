package kernel

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/testkit"
)

// valueFormOf returns the form of lazy values.
func valueFormOf(m *Modulus) lazyForm {
	form := lazyFormOf(m, false)
	if form.doubles {
		most := (7*m.q - 1) / 5
		return lazyForm{below: most, count: 2*most + 1, doubles: true}
	}
	return form
}

// draw returns n lanes of the form, many of them at its edges, and their residues.
func (f lazyForm) draw(t *rapid.T, n int, q testkit.Plain) (lanes, residues []uint64) {
	for _, i := range edgeResidues(t, n, f.count) {
		lanes = append(lanes, f.lane(i))
		residues = append(residues, f.residue(t, f.lane(i), q))
	}
	return lanes, residues
}

// residues returns those of some lanes, which must be of the form.
func (f lazyForm) residues(t *rapid.T, lanes []uint64, q testkit.Plain) (residues []uint64) {
	for _, lane := range lanes {
		residues = append(residues, f.residue(t, lane, q))
	}
	return residues
}

// eachNarrowVersion checks a property for the least and the largest moduli with lazy values.
func eachNarrowVersion(t *testing.T, property func(t *rapid.T, m *Modulus, q testkit.Plain)) {
	for _, set := range isa.Available() {
		if set == isa.Generic {
			continue
		}
		t.Run(set.String(), rapid.MakeCheck(func(t *rapid.T) {
			for _, q := range []uint64{3, 1<<49 + 1, 1125899902124033, 1<<50 - 27, 1<<50 - 1} {
				property(t, NewModulusOn(set, q), testkit.Plain(q))
			}
		}))
	}
}

// The product that an inverse tail begins with takes any two lazy values.
func TestLazyProductAtItsEdge(t *testing.T) {
	eachKernel(t, func(t *rapid.T, m *Modulus, q testkit.Plain) {
		if m.set == isa.Generic {
			return // its values are reduced
		}
		if m.Packed() != nil && rapid.Bool().Draw(t, "packed") {
			m = m.Packed()
		}
		const words = 256
		n := words * m.Packing()
		lanes, residues := valueFormOf(m).draw(t, 2, q)
		x, y := lanes[0], lanes[1]

		// All values are equal, so their order does not matter, and the inverse is a constant.
		want := make([]uint64, n)
		want[0] = q.Mul(q.Mul(residues[0], residues[1]), uint64(n))
		got := slices.Repeat([]uint64{x}, n)
		onLanes(m, got, func(a []uint64) {
			onLanes(m, slices.Repeat([]uint64{y}, n), func(other []uint64) {
				b := &Block{Dst: a, Src: a, Twiddles: make(Multipliers, 2*words), Node: 1, Top: true, Scale: 1}
				m.Prepare(b.Twiddles, testkit.Residues(t, n, m.q))
				m.InverseProduct(b, other, 1)
			})
		})
		if !slices.Equal(got, want) {
			t.Fatalf("wrong product of %#x and %#x modulo %d", x, y, m.q)
		}
	})
}

// Whatever the order of a row, x·y must have the same inverse as its residues times 1.
func TestLazyProductsOfUnlikeValues(t *testing.T) {
	eachVectorVersion(t, func(t *rapid.T, m *Modulus, q testkit.Plain) {
		const words = tailRows * Lanes
		n := words * m.Packing()
		twiddles := make(Multipliers, 2*words)
		m.Prepare(twiddles, edgeResidues(t, n, m.q))
		inverseProduct := func(x, y []uint64) {
			onLanes(m, x, func(a []uint64) {
				onLanes(m, y, func(other []uint64) {
					m.InverseProduct(&Block{Dst: a, Src: a, Twiddles: twiddles, Node: 1, Top: true, Scale: 1}, other, 1)
				})
			})
		}

		form := valueFormOf(m)
		got, xResidues := form.draw(t, n, q)
		y, yResidues := form.draw(t, n, q)
		want := make([]uint64, n)
		for i := range want {
			want[i] = form.lane(form.below + q.Mul(xResidues[i], yResidues[i]))
		}
		inverseProduct(got, y)
		inverseProduct(want, slices.Repeat([]uint64{form.lane(form.below + 1)}, n))
		if !slices.Equal(got, want) {
			t.Fatalf("wrong products modulo %d, on version %d", m.q, m.version)
		}
	})
}

func TestAddProductsAtTheirEdge(t *testing.T) {
	eachNarrowVersion(t, func(t *rapid.T, m *Modulus, q testkit.Plain) {
		n := Lanes * rapid.IntRange(1, 3).Draw(t, "rows")
		sums := lazyFormOf(m, true)
		addend, want := sums.draw(t, n, q)
		if rapid.Bool().Draw(t, "no addend") {
			addend, want = nil, make([]uint64, n)
		}

		var xs, ys [][]uint64
		for range rapid.IntRange(1, MostProducts).Draw(t, "products") {
			x, xResidues := valueFormOf(m).draw(t, n, q)
			y, yResidues := valueFormOf(m).draw(t, n, q)
			xs, ys = append(xs, x), append(ys, y)
			for i := range want {
				want[i] = q.MulAdd(xResidues[i], yResidues[i], want[i])
			}
		}

		dst := xs[len(xs)-1]
		m.AddProducts(dst, addend, xs, ys)
		if !slices.Equal(sums.residues(t, dst, q), want) {
			t.Fatalf("wrong sum of %d products modulo %d", len(xs), m.q)
		}
	})
}

func TestSubScaleLazyAtItsEdge(t *testing.T) {
	eachNarrowVersion(t, func(t *rapid.T, m *Modulus, q testkit.Plain) {
		x, want := valueFormOf(m).draw(t, 2*Lanes, q)
		y, yResidues := valueFormOf(m).draw(t, 2*Lanes, q)
		c := testkit.Residues(t, 1, m.q)[0]
		for i := range want {
			want[i] = q.Mul(q.Sub(want[i], yResidues[i]), c)
		}
		m.SubScaleLazy(x, x, y, c)
		if !slices.Equal(lazyFormOf(m, true).residues(t, x, q), want) {
			t.Fatalf("wrong difference times %d modulo %d", c, m.q)
		}
	})
}

// From the edge of the range between passes, each row gets its values, within that of a lazy value.
func TestForwardLazyAtItsEdge(t *testing.T) {
	eachNarrowVersion(t, func(t *rapid.T, m *Modulus, q testkit.Plain) {
		const words = 256
		lanes, levels := 1, 8
		if rapid.Bool().Draw(t, "interleaved") {
			lanes, levels = Lanes, 4
		}
		a, want := lazyFormOf(m, false).draw(t, words, q)
		w := testkit.Residues(t, words, m.q)
		b := &Block{Dst: a, Src: a, Twiddles: make(Multipliers, 2*words), Node: 1}
		m.Prepare(b.Twiddles, w)
		m.ForwardLazy(b, lanes)

		slowLevels(want, w, 1, levels, false, q)
		got := valueFormOf(m).residues(t, a, q)
		for row := 0; row < words && lanes == 1; row += Lanes {
			slices.Sort(got[row:][:Lanes])
			slices.Sort(want[row:][:Lanes])
		}
		if !slices.Equal(got, want) {
			t.Fatalf("wrong values in %d lanes modulo %d", lanes, m.q)
		}
	})
}

func TestLazyOperationsCheckTheirOperands(t *testing.T) {
	m := NewModulus(1<<50 - 27)
	row, longer := make([]uint64, Lanes), make([]uint64, 2*Lanes)
	one := [][]uint64{row}
	five := slices.Repeat(one, MostProducts+1)
	for name, call := range map[string]func(){
		"a short operand": func() { m.AddProducts(longer, nil, one, [][]uint64{longer}) },
		"a short addend":  func() { m.AddProducts(longer, row, [][]uint64{longer}, [][]uint64{longer}) },
		"five products":   func() { m.AddProducts(row, nil, five, five) },
		"part of a row":   func() { m.SubScaleLazy(row[1:], row[1:], row[1:], 1) },
		"a wide modulus":  func() { NewModulus(1<<61-1).AddProducts(row, nil, one, one) },
		"a short forward": func() { m.ForwardLazy(&Block{Dst: longer, Src: longer}, 1) },
	} {
		if !testkit.Panics(call) {
			t.Errorf("%s did not panic", name)
		}
	}
}
