package zeta

import (
	"math"
	"math/big"

	"github.com/residue/residue/bern/internal/source"
)

// UnitsDividing returns nothing: the source gives no residues.
func (src *Source) UnitsDividing(*big.Int) []int { return nil }

// Agree reports whether two results of a unit differ by less than 2^-(Bits+margin),
// relative to the result. Two right ones do, by the error bound of the package. They need
// not be equal, since the roundings depend on the threads and on the release.
func (src *Source) Agree(unit int, first, second []*big.Int) bool {
	x, xFits := src.decode(unit, first)
	y, yFits := src.decode(unit, second)
	if !xFits || !yFits {
		return false
	}

	if unit < firstEulerUnit {
		return src.areClose(x[0], y[0], x[0])
	}
	for c := range src.classes {
		primes := src.unitClass(unit, c).primes
		if len(primes) > 0 && !src.defectsAgree(defectOf(x, c), defectOf(y, c), primes[0]) {
			return false
		}
	}
	return true
}

// defectsAgree compares two defects of the primes from p on, over their common denominator.
func (src *Source) defectsAgree(x, y defect, p int) bool {
	a := src.from(src.Argument(), p)
	first, second := a.times(x.numerator, y.denominator), a.times(y.numerator, x.denominator)
	return src.areClose(first, second, a.times(x.denominator, y.denominator))
}

// areClose reports whether |x - y| < scale·2^-(Bits+margin), with up to two bits of leeway.
func (src *Source) areClose(x, y, scale float) bool {
	unit := scale.top() - src.Bits - margin
	difference := x.floor(unit)
	difference.Sub(difference, y.floor(unit))
	return difference.BitLen() <= 1
}

// leeway is the bits by which a float may be off its expected size.
const leeway = 3

// hasRightSize reports whether the floats of a unit have about the size that they
// must. One that is far off could make the arithmetic divide by zero, or shift a
// number out of all memory.
func (src *Source) hasRightSize(unit int, xs []float) bool {
	n := float64(src.Argument())
	isAbout := func(bits int64, want float64) bool { return math.Abs(float64(bits)-want) < leeway }

	switch unit {
	case factorialUnit:
		return !xs[0].isZero() && isAbout(xs[0].top(), source.LogFactorial(src.N))
	case piUnit:
		return !xs[0].isZero() && isAbout(xs[0].top(), -n*math.Log2(2*math.Pi))
	}

	for c := range src.classes {
		if !defectHasRightSize(defectOf(xs, c), n, src.unitClass(unit, c).primes) {
			return false
		}
	}
	return true
}

func defectHasRightSize(d defect, n float64, primes []int) bool {
	numerator, denominator := d.numerator, d.denominator
	if len(primes) == 0 {
		return true // the floats are not used
	}
	if numerator.isZero() || denominator.isZero() {
		return false
	}

	// The denominator is about the product of the p^n, or less. The defect is at least about p^-n
	// for the least prime, and at most that for each.
	count := float64(len(primes))
	mostBits := count * n * math.Log2(float64(primes[len(primes)-1]))
	if denominator.top() < 0 || float64(denominator.top()) > mostBits+leeway {
		return false
	}
	excess := float64(numerator.top()-denominator.top()) + n*math.Log2(float64(primes[0]))
	return -leeway < excess && excess < math.Log2(count)+leeway
}
