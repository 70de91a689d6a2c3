package padic

import (
	"slices"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
)

// The even Genocchi numbers have the generating function -t·tanh(t/2). So G_k/k!,
// for k = 2i+2, is the coefficient of t^(2i+1) in -tanh(t/2).
//
// That quotient is found by multisection, a classical device for Bernoulli
// numbers. Let ζ have order 8, and multiply sinh(t/2) and cosh(t/2) by
// cosh(ζt/2)·cosh(ζ²t/2)·cosh(ζ³t/2). Then
//
//	tanh(t/2) = sum sinh(αt) / sum cosh(αt),   α = (1 ± ζ ± ζ² ± ζ³)/2,
//
// and the denominator is a series in t^8. One reciprocal of d/4 terms thus serves
// each of the four classes of i mod 4, which are the sections of the numerator.
//
// For E_n the series is 1/cosh(t/2), in even powers of t. It has the same denominator:
//
//	1/cosh(t/2) = sum cosh(βt) / sum cosh(αt),   β = (±ζ ± ζ² ± ζ³)/2.
//
// So either numerator has the powers t^(2i+lead), and β = (lead ± ζ ± ζ² ± ζ³)/2. For G_n, β is α.

// genocchiNumbers is Step 1. It sets term i of dst to G_k/k!, or to E_k/(2^k·k!), where k = 2i+2.
func (zq field) genocchiNumbers(dst sectioned, f *factors) error {
	numerator := dst
	cosh := scratch.Get(f.length)
	defer scratch.Put(cosh)
	zq.powerSums(numerator, cosh, f.lead)
	zq.divideByFactorials(numerator, cosh, f)

	if f.lead == 1 {
		zq.reduced.Scale(cosh, cosh, zq.Neg(1)) // for the sign of -tanh
	}
	reciprocal, err := zq.poly.InvSeries(vec.Of(cosh), f.length)
	if err != nil {
		return err
	}
	zq.mulEachSection(numerator, reciprocal.Words())
	if f.lead == 0 {
		numerator.dropFirst() // E_0
	}
	return nil
}

// divideByFactorials takes the sums of powers to the coefficients of the two series.
// Both are left too large by the last of the factorials. That cancels in their
// quotient, and spares an inversion.
func (zq field) divideByFactorials(numerator sectioned, cosh []uint64, f *factors) {
	// Term i becomes the last factorial over (2i+lead)!.
	scales := borrowSectioned(f.length)
	defer scales.release()
	zq.runningProducts(scales, f.descending)
	scales.reverse()

	zq.mulTerms(numerator, scales)

	zq.reduced.MulSlice(cosh, cosh, scales[0])
	if f.lead == 1 {
		zq.reduced.MulSlice(cosh, cosh, f.odd) // 1/(2i)! = (2i+1)/(2i+1)!
	}
}

// mulEachSection multiplies each section, as a series, by g, which is transformed once.
func (zq field) mulEachSection(x sectioned, g []uint64) {
	length := fft.Length(2*len(x[0]) - 1)
	transforms := fft.Direct(zq.prime, zq.team).Transformer(0)
	values, product := scratch.Get(length), scratch.Get(length)
	defer scratch.Put(values, product)
	transforms.Run(&fft.Convolution{Length: length, Inputs: []fft.Input{{Terms: g, Values: values}}, Size: fft.Reduced})

	sums := []fft.Sum{{Dst: product}}
	sums[0].Add(product, values)
	for _, section := range x {
		inputs := []fft.Input{{Terms: section, Values: product}}
		transforms.Run(&fft.Convolution{Length: length, Inputs: inputs, Size: fft.Reduced, Sums: sums})
		copy(section, product)
	}
}

// powerSums sets term i of the numerator to the sum of β^(2i+lead), and cosh[i] to that of α^(8i).
// Each section is a sum of geometric sequences, one for each family.
func (zq field) powerSums(numerator sectioned, cosh []uint64, lead int) {
	powers := scratch.Get(len(cosh))
	defer scratch.Put(powers)

	for i, family := range zq.families(lead) {
		zq.geometric(powers, family.ratio)

		// The first family sets the sums, and the others add to them.
		include := func(sum []uint64, weight uint64) {
			if i == 0 {
				zq.reduced.Scale(sum, powers, weight)
			} else if weight != 0 {
				zq.reduced.ScaleAdd(sum, powers, weight, sum)
			}
		}
		include(cosh, family.alphas)
		for c, weight := range family.firstTerms {
			include(numerator[c], weight)
		}
	}
}

// geometric sets powers[i] to ratio^i, by doubling the part that is done.
func (zq field) geometric(powers []uint64, ratio uint64) {
	powers[0] = 1
	step := ratio // ratio^done
	for done := 1; done < len(powers); done *= 2 {
		next := powers[done:min(2*done, len(powers))]
		zq.reduced.Scale(next, powers[:len(next)], step)
		step = zq.Mul(step, step)
	}
}

// A family is the α and β that have the same eighth power. There are two for G_n, and six for E_n.
type family struct {
	ratio      uint64           // that power
	alphas     uint64           // how many α
	firstTerms [sections]uint64 // for each section c, the sum of β^(2c+lead)
}

func (zq field) families(lead int) []family {
	var families []family
	familyOf := func(exponent uint64) *family {
		ratio := zq.Pow(exponent, 2*sections)
		i := slices.IndexFunc(families, func(f family) bool { return f.ratio == ratio })
		if i < 0 {
			i = len(families)
			families = append(families, family{ratio: ratio})
		}
		return &families[i]
	}

	half := (zq.Modulus() + 1) / 2
	for _, sum := range zq.signedSums(half) {
		familyOf(zq.Add(half, sum)).alphas++

		beta := zq.Add(uint64(lead)*half, sum)
		f := familyOf(beta)
		for c := range f.firstTerms {
			f.firstTerms[c] = zq.Add(f.firstTerms[c], zq.Pow(beta, uint64(2*c+lead)))
		}
	}
	return families
}

// signedSums returns each scale·(±ζ ± ζ² ± ζ³).
func (zq field) signedSums(scale uint64) []uint64 {
	zeta := zq.prime.Twiddle(sections / 2)

	// Each new term is both taken from and added to the sums so far.
	sums := []uint64{0}
	term := scale
	for range sections - 1 {
		term = zq.Mul(term, zeta)
		for i, sum := range sums {
			sums = append(sums, zq.Sub(sum, term))
			sums[i] = zq.Add(sum, term)
		}
	}
	return sums
}
