package worker

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/consensys/gnark-crypto/ecc/bls12-381/fr"
	"github.com/consensys/gnark-crypto/ecc/bls12-381/fr/fft"
	"github.com/consensys/gnark-crypto/utils"

	"github.com/residue/residue/ntt"
	"github.com/residue/residue/poly"
)

// Each of these jobs has two sides: our call, and the few lines that a user would write without it.
// The long field is the scalar field of BLS12-381.
var jobOperations = operations{
	"job-eval":          evalAtOnePoint,
	"job-divide":        divideByLinear,
	"job-roots":         func(j Job) Result { return evalAtRoots(j, false) },
	"job-natural-roots": func(j Job) Result { return evalAtRoots(j, true) },
	"job-recover":       recoverFromCosets,
	"job-lagrange":      lagrangeAtZero,
	"job-coset":         evalOnCoset,
}

// The Size of a job is in terms, and the domain of its roots has at least twice as many.
func (j Job) domain() *fft.Domain { return fft.NewDomain(uint64(2 * j.Size)) }

var oneTask = fft.WithNbTasks(1)

func newFieldRing() *poly.MontgomeryRing[fr.Element] {
	return must(poly.NewMontgomeryRing[fr.Element](fr.Modulus()))
}

func toElements(xs []*big.Int) []fr.Element {
	elements := make([]fr.Element, len(xs))
	for i, x := range xs {
		elements[i].SetBigInt(x)
	}
	return elements
}

func (s stream) elements(n int) []fr.Element { return toElements(s.longResidues(n, fr.Modulus())) }

func digestElements(elements []fr.Element) uint64 {
	xs := make([]*big.Int, len(elements))
	for i := range elements {
		xs[i] = elements[i].BigInt(new(big.Int))
	}
	return digestIntegers(xs)
}

// chosen returns k of the numbers below n, in increasing order.
func chosen(k, n int) []int {
	return slices.Sorted(slices.Values(rand.New(rand.NewPCG(1, 2)).Perm(n)[:k]))
}

// either returns the side that the job asks for.
func either[Side any](j Job, ours, theirs Side) Side {
	if j.Variant == "" {
		return ours
	}
	return theirs
}

func evalAtOnePoint(j Job) Result {
	ring, f, x := newFieldRing(), first.elements(j.Size), second.elements(1)[0]
	ours := func() fr.Element { return must(ring.Eval(f, x)) }
	horner := func() (y fr.Element) {
		for i := len(f) - 1; i >= 0; i-- {
			y.Mul(&y, &x).Add(&y, &f[i])
		}
		return y
	}
	digest := func(y fr.Element) uint64 { return digestElements([]fr.Element{y}) }
	return measure(j, digest, either(j, ours, horner))
}

// divideByLinear divides by x - z.
func divideByLinear(j Job) Result {
	ring, f, z := newFieldRing(), first.elements(j.Size), second.elements(1)[0]
	divisor := []fr.Element{*new(fr.Element).Neg(&z), fr.One()}
	var quo, rem []fr.Element
	var err error
	ours := func() { quo, rem, err = ring.DivMod(f, divisor) }
	recurrence := func() {
		h := slices.Clone(f)
		var carry fr.Element
		for i := len(h) - 1; i > 0; i-- {
			h[i-1].Add(&h[i-1], carry.Mul(&h[i], &z))
		}
		quo, rem = h[1:], h[:1]
	}
	elapsed := j.bestTime(either(j, ours, recurrence))
	check(err)
	return Result{Time: elapsed, Digest: digestElements(slices.Concat(quo, rem))}
}

// rootsOf lists the points of a domain, in natural order or in bit-reversed order.
func rootsOf(domain *fft.Domain, natural bool) []fr.Element {
	roots := make([]fr.Element, domain.Cardinality)
	fft.BuildExpTable(domain.Generator, roots)
	if !natural {
		utils.BitReverse(roots)
	}
	return roots
}

// valuesOf returns those of f on a domain, or on its coset, in bit-reversed order.
func valuesOf(f []fr.Element, domain *fft.Domain, options ...fft.Option) fr.Vector {
	values := make(fr.Vector, domain.Cardinality)
	copy(values, f)
	domain.FFT(values, fft.DIF, append(options, oneTask)...)
	return values
}

// evalAtRoots has the points prepared on both sides.
func evalAtRoots(j Job, natural bool) Result {
	f, domain := first.elements(j.Size), j.domain()
	if j.Variant == Gnark {
		return measure(j, digestElements, func() []fr.Element {
			values := valuesOf(f, domain)
			if natural {
				utils.BitReverse(values)
			}
			return values
		})
	}
	points := must(newFieldRing().NewPoints(rootsOf(domain, natural)))
	return measure(j, digestElements, func() []fr.Element { return must(points.Eval(f)) })
}

// recoverFromCosets finds f from its values on just enough cosets of Detail roots. In
// bit-reversed order, each coset is a run.
func recoverFromCosets(j Job) Result {
	domain, run := j.domain(), j.Detail
	roots, values := rootsOf(domain, false), valuesOf(first.elements(j.Size), domain)
	known := chosen((j.Size+run-1)/run, len(roots)/run)
	var xs, ys []fr.Element
	for _, k := range known {
		xs = append(xs, roots[k*run:][:run]...)
		ys = append(ys, values[k*run:][:run]...)
	}
	ring := newFieldRing()
	ours := func() []fr.Element { return must(ring.Interpolate(xs, ys)) }

	// With Z vanishing on the other cosets, f·Z is known at every root.
	byTransforms := func() []fr.Element {
		z := vanishingOnTheRest(known, run, roots)
		product := make(fr.Vector, len(roots))
		for i, k := range known {
			copy(product[k*run:], ys[i*run:][:run])
		}
		product.Mul(product, valuesOf(z, domain))
		domain.FFTInverse(product, fft.DIT, oneTask)
		domain.FFT(product, fft.DIF, oneTask, fft.OnCoset())
		product.Mul(product, fr.BatchInvert(valuesOf(z, domain, fft.OnCoset())))
		domain.FFTInverse(product, fft.DIT, oneTask, fft.OnCoset())
		return product
	}
	return measure(j, digestElements, either(j, ours, byTransforms))
}

// vanishingOnTheRest returns the product of x^run - roots[k] over each coset k that is not known.
func vanishingOnTheRest(known []int, run int, roots []fr.Element) []fr.Element {
	z := make([]fr.Element, len(roots))
	z[0].SetOne()
	degree := 0
	for k := range len(roots) / run {
		if slices.Contains(known, k) {
			continue
		}
		degree += run
		for i := degree; i > 0; i -= run {
			z[i].Mul(&z[i], &roots[k]).Sub(&z[i-run], &z[i])
		}
		z[0].Mul(&z[0], &roots[k]).Neg(&z[0])
	}
	return z
}

// lagrangeAtZero takes two thirds of the points 1, 2, 3, ..., as a threshold signature does.
func lagrangeAtZero(j Job) Result {
	var xs []fr.Element
	for _, k := range chosen(j.Size, 3*j.Size/2) {
		xs = append(xs, fr.NewElement(uint64(k+1)))
	}
	ring := newFieldRing()
	ours := func() []fr.Element { return must(must(ring.NewPoints(xs)).Lagrange(fr.Element{})) }

	// l[i] = Π x[k] / (x[i]·Π (x[k] - x[i])), where the second product lacks k = i.
	doubleLoop := func() []fr.Element {
		product, denominators := fr.One(), slices.Clone(xs)
		var difference fr.Element
		for i := range xs {
			product.Mul(&product, &xs[i])
			for k := range xs {
				if k != i {
					denominators[i].Mul(&denominators[i], difference.Sub(&xs[k], &xs[i]))
				}
			}
		}
		l := fr.Vector(fr.BatchInvert(denominators))
		l.ScalarMul(l, &product)
		return l
	}
	return measure(j, digestElements, either(j, ours, doubleLoop))
}

// evalOnCoset is modulo a word. Only the plan, which is the peer, has its points prepared.
func evalOnCoset(j Job) Result {
	q, n := j.wordModulus(), 1<<bits.Len(uint(j.Size-1))
	plan := must(ntt.NewPlanWith(q, n, ntt.Options{Shift: constant, Natural: true}))
	transform := func(f []uint64) []uint64 {
		values := make([]uint64, n)
		copy(values, f)
		plan.Forward(values)
		return values
	}
	ring, f, xs := must(poly.NewRing(q)), first.residues(j.Size, q), transform([]uint64{0, 1})
	return measure(j, digestWords, either(j,
		func() []uint64 { return ring.EvalMany(f, xs) },
		func() []uint64 { return transform(f) }))
}
