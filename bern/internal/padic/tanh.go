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

// genocchiNumbers is Step 1. It sets term i of dst to G_k/k!, where k = 2i+2.
func (zq field) genocchiNumbers(dst sectioned, f *factors) error {
	sinh := dst
	cosh := scratch.Get(f.length)
	defer scratch.Put(cosh)
	zq.powerSums(sinh, cosh)
	zq.divideByFactorials(sinh, cosh, f)

	zq.reduced.Scale(cosh, cosh, zq.Neg(1)) // for the sign of -tanh
	reciprocal, err := zq.poly.InvSeries(vec.Of(cosh), f.length)
	if err != nil {
		return err
	}
	zq.mulEachSection(sinh, reciprocal.Words())
	return nil
}

// divideByFactorials takes the sums of powers to the coefficients of the two series.
// Both are left too large by the last of the factorials. That cancels in their
// quotient, and spares an inversion.
func (zq field) divideByFactorials(sinh sectioned, cosh []uint64, f *factors) {
	// Term i becomes the last factorial over (2i+1)!.
	scales := borrowSectioned(f.length)
	defer scales.release()
	zq.runningProducts(scales, f.descending)
	scales.reverse()

	zq.mulTerms(sinh, scales)

	// 1/(2i)! = (2i+1)/(2i+1)!
	zq.reduced.MulSlice(cosh, cosh, scales[0])
	zq.reduced.MulSlice(cosh, cosh, f.odd)
}

// mulEachSection multiplies each section, as a series, by g, which is transformed once.
func (zq field) mulEachSection(x sectioned, g []uint64) {
	length := fft.Length(2*len(x[0]) - 1)
	domain := fft.Direct(zq.prime, zq.team).ForProducts(length)

	values, product := domain.Get(length), domain.Get(length)
	defer scratch.Put(values, product)
	domain.Forward(values, g)
	for _, section := range x {
		domain.Forward(product, section)
		domain.Mul(product, product, values)
		domain.Inverse(product)
		copy(section, product)
	}
}

// powerSums sets term i of odd to the sum of α^(2i+1), and even[i] to that of α^(8i).
// Each section is a sum of geometric sequences, one for each family.
func (zq field) powerSums(odd sectioned, even []uint64) {
	powers := scratch.Get(len(even))
	defer scratch.Put(powers)

	for i, family := range zq.families() {
		zq.geometric(powers, family.ratio)

		// The first family sets the sums, and the others add to them.
		include := func(sum []uint64, weight uint64) {
			if i == 0 {
				zq.reduced.Scale(sum, powers, weight)
			} else {
				zq.reduced.ScaleAdd(sum, powers, weight, sum)
			}
		}
		include(even, family.members)
		for c, weight := range family.firstTerms {
			include(odd[c], weight)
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

// A family is the α that have the same α^8. There are only two.
type family struct {
	ratio      uint64           // α^8
	members    uint64           // how many α
	firstTerms [sections]uint64 // for each section c, the sum of α^(2c+1)
}

func (zq field) families() []family {
	var families []family
	for _, alpha := range zq.alphas() {
		ratio := zq.Pow(alpha, 2*sections)
		i := slices.IndexFunc(families, func(f family) bool { return f.ratio == ratio })
		if i < 0 {
			i = len(families)
			families = append(families, family{ratio: ratio})
		}

		f := &families[i]
		f.members++
		for c := range f.firstTerms {
			f.firstTerms[c] = zq.Add(f.firstTerms[c], zq.Pow(alpha, uint64(2*c+1)))
		}
	}
	return families
}

// alphas returns each α.
func (zq field) alphas() []uint64 {
	zeta := fft.Root(zq.reduced, 2*sections)
	half := (zq.Modulus() + 1) / 2

	// Each new term, ζ^c/2, is both taken from and added to the sums so far.
	alphas := []uint64{half}
	term := half
	for range sections - 1 {
		term = zq.Mul(term, zeta)
		for i, alpha := range alphas {
			alphas = append(alphas, zq.Sub(alpha, term))
			alphas[i] = zq.Add(alpha, term)
		}
	}
	return alphas
}
