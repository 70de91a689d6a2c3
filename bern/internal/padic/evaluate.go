package padic

import (
	"slices"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
)

// evaluateH returns H(j²/p²) at every point of the batch, by Steps 4 and 5, or by
// Remark 4 in their place.
func (zq field) evaluateH(h []uint64, b *batch, shift bool) ([]uint64, error) {
	if shift {
		return zq.valuesByShifting(h, b)
	}

	points := scratch.Get(b.points)
	defer scratch.Put(points)
	if err := zq.points(points, b); err != nil {
		return nil, err
	}
	return zq.valuesOfH(h, points), nil
}

// points is Step 4. It sets dst to j²/p² at every point of the batch.
func (zq field) points(dst []uint64, b *batch) error {
	inverses, err := zq.inverseSquares(b)
	if err != nil {
		return err
	}
	fromOne := squares(b.largestJ())[1:]
	for i, mod := range b.moduli {
		zq.ScaleSlice(mod.own(dst), fromOne[:mod.points()], inverses[i])
	}
	return nil
}

// valuesOfH is Step 5: one multipoint evaluation, for all the moduli together.
func (zq field) valuesOfH(h []uint64, points []uint64) []uint64 {
	return zq.poly.EvalMany(vec.Of(h), vec.Of(points)).Words()
}

// valuesByShifting is Remark 4. H(j²/p²) is an even polynomial in j, so its values
// for 0 <= j < d give the 2d-1 samples that determine the rest.
func (zq field) valuesByShifting(h []uint64, b *batch) ([]uint64, error) {
	inverses, err := zq.inverseSquares(b)
	if err != nil {
		return nil, err
	}

	d := len(h)
	var values []uint64
	for i, mod := range b.moduli {
		points := squares(min(d-1, mod.points()))
		zq.ScaleSlice(points, points, inverses[i])
		fromZero := zq.valuesOfH(h, points)
		values = append(values, fromZero[1:]...)

		missing := mod.points() - (d - 1)
		if missing <= 0 {
			continue
		}

		// The samples are at j = -(d-1), ..., d-1. So j = d is 2d-1 past the first.
		samples := slices.Clone(fromZero)
		slices.Reverse(samples)
		samples = append(samples, fromZero[1:]...)
		shift := []uint64{uint64(2*d - 1)}
		later, err := zq.poly.ShiftSamples(vec.Of(samples), vec.Of(shift), missing)
		if err != nil {
			return nil, err
		}
		values = append(values, later.Words()...)
	}
	return values, nil
}

// squares returns j² for 0 <= j <= last.
func squares(last int) []uint64 {
	table := make([]uint64, last+1)
	for j := range table {
		table[j] = uint64(j) * uint64(j)
	}
	return table
}

// inverseSquares returns 1/p² for each modulus.
func (zq field) inverseSquares(b *batch) ([]uint64, error) {
	inverses := make([]uint64, len(b.moduli))
	for i, mod := range b.moduli {
		inverses[i] = uint64(mod.p) * uint64(mod.p)
	}
	err := zq.InvSlice(inverses, inverses)
	return inverses, err
}

// valuesOfF is the part of Step 6 that is done modulo q. Given the values of H, it
// sets dst to (-1)^j·scale·F_p(j), where F_p(j) = n·j^(s-1) + p^(s-1)·H(j²/p²). For E_n
// it is (2j)^s + (2p)^s·H(j²/p²). dst may be the values of H.
func (zq field) valuesOfF(dst, valuesOfH []uint64, b *batch, x source.Term, s int, scale uint64) {
	// All the j, and then all the p, are raised to their power as one vector,
	// which is padded to whole rows of the kernel.
	js := b.largestJ()
	rows := (js + len(b.moduli) + kernel.Lanes - 1) / kernel.Lanes
	bases := scratch.Zeros(rows * kernel.Lanes)
	powers := scratch.Get(len(bases))
	defer scratch.Put(bases, powers)
	for i := range js {
		bases[i] = x.Stride * uint64(i+1)
	}
	for i, mod := range b.moduli {
		bases[js+i] = x.Stride * uint64(mod.p)
	}

	multiply := func(x, y []uint64) []uint64 {
		zq.MulSlice(powers, x, y)
		return powers
	}
	unscaled := source.Power(nil, bases, s-x.Lead, multiply)
	zq.ScaleSlice(powers, unscaled, scale)

	ofJ, ofP := powers[:js], powers[js:]
	zq.ScaleSlice(ofJ, ofJ, zq.Pow(x.Index(), uint64(x.Lead)))
	for odd := 0; odd < js; odd += 2 {
		ofJ[odd] = zq.reduced.Neg(ofJ[odd])
	}
	for i, mod := range b.moduli {
		var signed [kernel.Lanes]uint64
		for odd := 0; odd < len(signed); odd += 2 {
			signed[odd], signed[odd+1] = zq.reduced.Neg(ofP[i]), ofP[i]
		}
		zq.reduced.MulRowAdd(mod.own(dst), mod.own(valuesOfH), &signed, ofJ[:mod.points()])
	}
}
