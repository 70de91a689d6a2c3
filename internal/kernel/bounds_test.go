package kernel

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/testkit"
)

// A lazyForm is how a kernel holds residues between passes: as so many integers
// from -below upwards, in doubles or not. A count of zero stands for 2^64.
type lazyForm struct {
	below, count uint64
	doubles      bool
}

func lazyFormOf(m *Modulus, inverse bool) lazyForm {
	q := m.q
	doubles := m.version == avx2Version || m.version == neonVersion
	multiples := uint64(4) // of q, in the forward transform
	switch {
	case doubles && inverse:
		return lazyForm{below: q - 1, count: 2*q - 1, doubles: true}
	case doubles:
		most := (9*q - 1) / 4
		return lazyForm{below: most, count: 2*most + 1, doubles: true}
	case q >= wideLimit && (inverse || m.version == noVersion):
		return lazyForm{count: q}
	case q >= wideLimit:
		return lazyForm{}
	case m.Packing() == 2 && q >= packedLimit/2:
		multiples = 2
	}
	if inverse {
		multiples /= 2
	}
	return lazyForm{count: multiples * q}
}

// edgeResidues is testkit.Residues, but on whole words it often makes each half extreme by
// itself. Other inputs take some carries of the Goldilocks form once in 2^32 times.
func edgeResidues(t *rapid.T, n int, q uint64) []uint64 {
	x := testkit.Residues(t, n, q)
	random := testkit.Source(t)
	if q != 0 && q != goldilocks || random.IntN(4) == 0 {
		return x
	}
	halves := []uint64{0, 1, 2, 1 << 31, 1<<32 - 2, 1<<32 - 1}
	half := func() uint64 { return halves[random.IntN(len(halves))] }
	for i := range x {
		word := half()<<halfBits | half()
		if word <= q-1 {
			x[i] = word
		}
	}
	return x
}

// lane returns the lane that holds integer number i of the form.
func (f lazyForm) lane(i uint64) uint64 {
	if f.doubles {
		return math.Float64bits(float64(int64(i - f.below)))
	}
	return i
}

// residue returns that of a lane, which must be of the form.
func (f lazyForm) residue(t *rapid.T, lane uint64, q testkit.Plain) uint64 {
	i := lane
	if f.doubles {
		i = uint64(int64(math.Float64frombits(lane))) + f.below
	}
	if i > f.count-1 {
		t.Fatalf("%#x is outside %+v", lane, f)
	}
	return q.Sub(i%uint64(q), f.below%uint64(q))
}

// slowLevels does so many levels on a, which is the given node.
func slowLevels(a, w []uint64, node, levels int, inverse bool, q testkit.Plain) {
	for step := range levels {
		level := step
		if inverse {
			level = levels - 1 - step
		}
		half := len(a) >> (level + 1)
		for i := range a {
			if i&half != 0 {
				continue
			}
			x, y := a[i], a[i+half]
			twiddle := w[node<<level+i/(2*half)]
			if inverse {
				a[i], a[i+half] = q.Add(x, y), q.Mul(q.Sub(x, y), twiddle)
			} else {
				a[i], a[i+half] = q.MulAdd(y, twiddle, x), q.Sub(x, q.Mul(y, twiddle))
			}
		}
	}
}

// onLanes runs do on the lanes, which it packs into words if m does.
func onLanes(m *Modulus, lanes []uint64, do func(words []uint64)) {
	if m.Packing() == 1 {
		do(lanes)
		return
	}
	words := make([]uint64, len(lanes)/2)
	m.Pack(words, lanes)
	do(words)
	m.Unpack(lanes, words)
}

// edgeModuli are the least and the largest of each form.
var edgeModuli = []uint64{
	3, 1<<30 - 1, 1 << 30, 1<<31 - 1, 1<<49 + 1, 1125899902124033, 1<<50 - 27, 1<<50 - 1,
	1<<50 + 1, 4611686018326724609, 1<<62 - 1, goldilocks, 1<<64 - 1,
}

// Lazy inputs at the very edge of their range, with extreme twiddles and the
// largest and least moduli of each form, give results that are right and again in range.
func TestLazyBoundsAtTheirEdge(t *testing.T) {
	for _, set := range isa.Available() {
		t.Run(set.String(), rapid.MakeCheck(func(t *rapid.T) {
			for _, q := range edgeModuli {
				m := NewModulusOn(set, q)
				checkLazyBounds(t, m)
				if m.Packed() != nil {
					checkLazyBounds(t, m.Packed())
				}
			}
		}))
	}
}

func checkLazyBounds(t *rapid.T, m *Modulus) {
	const wordLevels = 8
	levels := wordLevels + m.Packing() - 1
	n := 1 << levels
	q := testkit.Plain(m.q)
	inverse := rapid.Bool().Draw(t, "inverse")
	whole := rapid.Bool().Draw(t, "whole") // whether the transform is finished, and so reduced

	form := lazyFormOf(m, inverse)
	lanes := testkit.Residues(t, n, form.count)
	want := make([]uint64, n)
	for i := range lanes {
		lanes[i] = form.lane(lanes[i])
		want[i] = form.residue(t, lanes[i], q)
	}

	node := rapid.IntRange(0, 1).Draw(t, "node")
	w := testkit.Residues(t, n, m.q)
	scale := w[0]
	w[0] = 1
	onLanes(m, lanes, func(a []uint64) {
		b := &Block{Dst: a, Src: a, Twiddles: make(Multipliers, 2*len(a)), Node: node}
		m.Prepare(b.Twiddles, w)
		switch {
		case inverse:
			b.Top = whole
			b.Scale = scale
			m.InverseColumns(b, 2, 0, len(a)/4)
		case whole:
			m.Forward(b, 1)
		default:
			m.ForwardColumns(b, 2, 0, len(a)/4)
		}
	})

	if inverse || !whole {
		levels = 2
	}
	slowLevels(want, w, node, levels, inverse, q)
	for i := range want {
		if inverse && whole {
			want[i] = q.Mul(want[i], scale)
		}
		if !whole {
			lanes[i] = form.residue(t, lanes[i], q)
		}
	}
	if !slices.Equal(lanes, want) {
		t.Fatalf("wrong results modulo %d, on version %d", m.q, m.version)
	}
}

// The bounds take each quotient to be exactly floor(w·β/q).
func TestPreparedQuotientsAreExact(t *testing.T) {
	eachKernel(t, func(t *rapid.T, m *Modulus, _ testkit.Plain) {
		width := 64
		switch {
		case m.Packed() != nil:
			m, width = m.Packed(), halfBits
		case m.version == ifmaVersion:
			width = limb.Bits
		case m.q < VectorLimit || m.q == goldilocks:
			return // these have no integer quotient
		}
		w := testkit.Residues(t, 4*Lanes, m.q)
		table := make(Multipliers, 2*len(w)/m.Packing())
		m.Prepare(table, w)
		quotients := make([]uint64, len(w))
		onLanes(m, quotients, func(words []uint64) { copy(words, table[table.Len():]) })
		for i, got := range quotients {
			want := m.Multiplier(w[i]).quotient >> (64 - width)
			if got != want {
				t.Fatalf("the quotient of %d modulo %d is %d, want %d", w[i], m.q, got, want)
			}
		}
	})
}
