package padic

import (
	"math"
	"slices"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/modtree"
)

// The steps that are predicted and timed.
const (
	stepWeights        cost.Step = "powers j^(n-s) mod p^s"
	stepCoefficients   cost.Step = "coefficients of H mod q"
	stepEvaluation     cost.Step = "evaluation of H mod q"
	stepReconstruction cost.Step = "CRT for F_p(j)"
	stepCongruence     cost.Step = "sums mod p^s"
	stepLastCRT        cost.Step = "CRT over the p^s"
)

// Predict returns the cost of the plan.
func (p Plan) Predict(m *cost.Model, x source.Term) cost.Prediction {
	sh := p.shape(x)
	times := sh.times(m)
	steps := times.ofUnits()
	steps.Add(stepLastCRT, times.lastCRT)
	return cost.Prediction{Steps: steps, Memory: sh.memory(m)}
}

// Breakdown returns the units, which are taken to be equal in time. The file of a
// batch has a residue for each p^s. That of a unit also has a word for each point.
func (p Plan) Breakdown(m *cost.Model, x source.Term) source.Breakdown {
	each := p.shape(x).times(m).ofUnits().Times(1 / float64(p.Units()))

	var unitFiles, batchFiles []source.File
	for _, moduli := range p.Batches {
		residues := productLength(moduli).Times(float64(p.S))
		fractions := cost.Bits(64).Times(float64(countPoints(moduli)))
		batchFiles = append(batchFiles, source.File{Integers: len(moduli), Bits: residues})
		for range p.Chunks {
			unitFiles = append(unitFiles, source.File{Integers: len(moduli) + 1, Bits: residues + fractions})
		}
	}
	return source.Breakdown{
		Units: slices.Repeat([]cost.Profile{each}, p.Units()),
		Files: append(unitFiles, batchFiles...),
	}
}

// A shape is what the cost of a plan depends on.
type shape struct {
	n, s    int
	set     moduliSet
	largest int       // modulus
	bits    cost.Bits // of the product of the p^s
	result  cost.Bits // about, of the numerator

	primes float64 // how many q
	order  int

	batches, chunks int
	shift           bool
}

// newShape returns the shape that has one batch and one chunk.
func newShape(x source.Term, s int, set moduliSet) shape {
	sh := shape{
		n:       x.N,
		s:       s,
		set:     set,
		largest: slices.Max(set.moduli),
		bits:    set.length.Times(float64(s)),
		result:  cost.Bits(x.LogMagnitude(x.N)),
		batches: 1,
		chunks:  1,
	}
	points := int(min(set.points, math.MaxInt32)) // more would not raise the order
	sh.primes, sh.order = primeCount(x, s, sh.largest, points)
	return sh
}

func (p Plan) shape(x source.Term) shape {
	sh := newShape(x, p.S, newModuliSet(p.allModuli()))
	sh.primes = float64(p.Primes)
	sh.batches = len(p.Batches)
	sh.chunks = p.Chunks
	sh.shift = p.Shift
	return sh
}

// primeBits is the length of a prime q.
const primeBits cost.Bits = 50

func (sh *shape) moduli() float64 { return float64(len(sh.set.moduli)) }
func (sh *shape) points() float64 { return sh.set.points }

// terms returns d, the number of terms of H.
func (sh *shape) terms() float64 { return float64(sh.s / 2) }

// powerBits returns the mean length of a p^s.
func (sh *shape) powerBits() cost.Bits { return sh.bits.Times(1 / sh.moduli()) }

// chunkPrimes bounds the number of q in a chunk.
func (sh *shape) chunkPrimes() float64 { return sh.primes/float64(sh.chunks) + 1 }

// chunkBits bounds the length of their product T_c.
func (sh *shape) chunkBits() cost.Bits { return primeBits.Times(sh.chunkPrimes()) }

// blockBits is about the length of a block of the CRT tree. It is that of the vector kernels for
// every one, so that the predicted memory is the same on all.
func blockBits() cost.Bits { return cost.Bits(64 * modtree.LeafWords * modtree.BlockLeaves[0]) }

// crtLevels returns the levels of the CRT tree of a chunk, with four children to a node,
// above the nodes of so many blocks.
func (sh *shape) crtLevels(blocks int) int {
	const filled = 0.97 // of a leaf, at least
	levels := 0
	for bits := sh.chunkBits(); bits > blockBits().Times(filled*float64(blocks)); bits /= 4 {
		levels++
	}
	return levels
}

// combinedBlocks returns about how many blocks a node of that tree combines in one step.
func (sh *shape) combinedBlocks() float64 {
	return min(float64(modtree.CombinedBlocks), math.Ceil(sh.chunkBits().Over(blockBits())))
}

// weightCounts are about the numbers for a modulus.
type weightCounts struct {
	primes        float64 // up to its last j
	columns, rows float64 // of its table
}

// countWeights returns those for so many points. The primes come from the prime number theorem,
// and the other columns from an empirical power law. TestWeightCounts compares them with the truth.
func countWeights(points float64) weightCounts {
	const (
		leastGap          = 1.6 // between primes, where there are too few for the theorem
		compositeFactor   = 0.55
		compositeExponent = 0.64
	)
	logarithm := math.Log(points)
	primes := points / max(leastGap, logarithm-1)
	composites := compositeFactor * math.Exp(compositeExponent*logarithm)
	return weightCounts{primes: primes, columns: primes + composites, rows: cofactorCount(points)}
}

// kept returns how many weights are kept. About half of the cofactors are columns too.
func (c weightCounts) kept() float64 { return c.columns + c.rows/2 }

// sumShapes returns those of the inner sums of Step 8 and of the outer one, for a modulus
// with so many points and a p^s of the given length.
func (sh *shape) sumShapes(points float64, power cost.Bits) (inner, outer intmul.Shape) {
	counts := countWeights(points)
	words := func(bits cost.Bits) int { return int(min(bits.Words(), math.MaxInt32/4)) + 1 }
	inner = intmul.Shape{
		SharedWords: words(power),
		OwnWords:    words(sh.chunkBits()),
		Products:    points,
		Long:        counts.columns + counts.rows,
	}
	outer = intmul.Shape{
		SharedWords: words(power),
		OwnWords:    words(power + sh.chunkBits()),
		Products:    counts.rows - 1,
		Long:        counts.rows,
	}
	return inner, outer
}

// stepTimes is a profile that takes no allocation, since the planner makes thousands.
type stepTimes struct {
	weights, coefficients, evaluation, reconstruction, congruence, lastCRT cost.Seconds
}

func (t stepTimes) total() cost.Seconds {
	return t.weights + t.coefficients + t.evaluation + t.reconstruction + t.congruence + t.lastCRT
}

// ofUnits returns the steps that the units do.
func (t stepTimes) ofUnits() cost.Profile {
	return cost.Profile{
		{Step: stepWeights, Time: t.weights},
		{Step: stepCoefficients, Time: t.coefficients},
		{Step: stepEvaluation, Time: t.evaluation},
		{Step: stepReconstruction, Time: t.reconstruction},
		{Step: stepCongruence, Time: t.congruence},
	}
}

func (sh shape) times(m *cost.Model) stepTimes {
	// H is built and evaluated once for each q in each batch.
	passes := sh.primes * float64(sh.batches)

	// Threads share the primes of a chunk, or the moduli of a batch. The largest of those has twice the mean work.
	moduli := sh.moduli() / float64(sh.batches)
	byModuli := max(moduli/2, cost.ProductWidth(sh.powerBits()))
	return stepTimes{
		weights:        m.WithOverlap(sh.weightsTime(m), byModuli),
		coefficients:   m.WithOverlap(sh.coefficientsTime(m).Times(passes), sh.chunkPrimes()),
		evaluation:     m.WithOverlap(sh.evaluationTime(m).Times(passes), sh.chunkPrimes()),
		reconstruction: m.WithOverlap(sh.reconstructionTime(m), byModuli),
		congruence:     m.WithOverlap(sh.congruenceTime(m), byModuli),
		lastCRT:        m.WithOverlap(sh.lastCRTTime(m), byModuli),
	}
}

// transformTime returns the time of one transform modulo q, of the given length.
func transformTime(m *cost.Model, length float64) cost.Seconds {
	butterflies := length / 2 * math.Log2(max(2, length))
	return cost.Of(butterflies, m.Butterfly)
}

// coefficientsTime is for Steps 1 to 3, modulo one q. Each of the four sections has
// d/4 terms, so its products take transforms of length d/2.
func (sh *shape) coefficientsTime(m *cost.Model) cost.Seconds {
	const (
		reciprocal = 5              // transforms in InvSeries, as for a block in divisionTime
		products   = 1 + 2*sections // in mulEachSection: the reciprocal forward, and each section forward and back
	)
	d := sh.terms()
	transforms := (reciprocal + products) * transformTime(m, d/2)
	return cost.Of(1, m.CoefficientSetUp) + transforms + cost.Of(d, m.CoefficientTerm)
}

// evaluationTime is for Steps 4 and 5, modulo one q, at the points of one batch.
func (sh *shape) evaluationTime(m *cost.Model) cost.Seconds {
	d := sh.terms()
	points := sh.points() / float64(sh.batches)
	setUp := cost.Of(1, m.EvaluationSetUp)
	switch {
	case sh.shift && points > d:
		return setUp + evalManyTime(m, d, d) + shiftTime(m, 2*d, points-d)
	case points > 2*d:
		// EvalMany cuts many points into trees of about d points each.
		return setUp + evalManyTime(m, d, d).Times(points/d)
	}
	return setUp + evalManyTime(m, d, points)
}

// evalManyTime follows algebra.Ring.EvalMany, which pads the points to a power of two.
// It takes two trees, of half that size and less, if they save more than terms/5
// points of padding.
func evalManyTime(m *cost.Model, terms, points float64) cost.Seconds {
	half := powerOfTwoAbove(points) / 2
	if half-powerOfTwoAbove(points-half) > terms/5 && !takesHorner(terms, points) {
		return partTime(m, terms, half) + partTime(m, terms, points-half)
	}
	return partTime(m, terms, points)
}

// takesHorner reports whether EvalMany takes Horner's rule, by the thresholds of a vector kernel.
func takesHorner(terms, points float64) bool {
	const kind = algebra.VectorWord
	return float64(algebra.HornerTerms[kind])/terms+float64(algebra.HornerPoints[kind])/points >= 1
}

// partTime is for points that go together, by one tree or by Horner's rule. A count
// of butterflies, in which that rule is infinitely dear, takes the tree.
func partTime(m *cost.Model, terms, points float64) cost.Seconds {
	if takesHorner(terms, points) && !math.IsInf(float64(m.HornerTerm), 1) {
		return cost.Of(terms*points, m.HornerTerm)
	}
	return treeTime(m, terms, powerOfTwoAbove(points))
}

// powerOfTwoAbove returns the least power of two that is at least x, and at least 1.
func powerOfTwoAbove(x float64) float64 {
	power := 1.0
	for power < x {
		power *= 2
	}
	return power
}

// treeTime is for one tree, on a number of points that is a power of two.
func treeTime(m *cost.Model, terms, points float64) cost.Seconds {
	division := divisionTime(m, terms, points)

	// A node takes two transforms on the way up, and two on the way down. At height
	// k that is 4·(points/2)·k butterflies, and these are summed over k.
	levels := math.Log2(points)
	butterflies := points * levels * (levels + 1)
	return division + cost.Of(butterflies, m.Butterfly) + cost.Of(points*levels, m.TreePoint)
}

// divisionTime is for the division of H by the root of a tree.
func divisionTime(m *cost.Model, terms, points float64) cost.Seconds {
	if points < float64(algebra.ValueDivisionPoints) || 2*terms <= points {
		// As a series, it goes in blocks. Each takes five transforms of twice its length.
		const termRatio = 4 // of the other work on a term, to that on a value
		block := max(float64(algebra.SeriesTerms[algebra.VectorWord]), min(terms, points)/float64(algebra.SeriesBlocks))
		return transformTime(m, 2*block).Times(5*terms/block) + cost.Of(termRatio*terms, m.DivisionTerm)
	}

	// H is transformed, and the quotient of values is transformed back. The root takes a short
	// transform for each part of those values.
	parts := math.Ceil(terms / points)
	values := parts * points
	return 2*transformTime(m, values) + transformTime(m, points).Times(parts) + cost.Of(values, m.DivisionTerm)
}

// shiftTime is for Remark 4. One product takes the samples to Newton's form, one
// shifts that, and one gives its values at the new points.
func shiftTime(m *cost.Model, samples, points float64) cost.Seconds {
	products := 2*transformTime(m, 2*samples) + transformTime(m, samples+points)
	return products.Times(3 * m.ShiftRatio)
}

// reconstructionTime is for Step 6.
func (sh *shape) reconstructionTime(m *cost.Model) cost.Seconds {
	tree := sh.crtTreeTime(m).Times(m.CRTRatio)
	value := tree + cost.Of(1, m.CRTValue) + cost.Of(sh.chunkPrimes(), m.LeafResidue)

	// Each unit makes its basis. It also divides T by T_c, and reduces the quotient by
	// T_c again. T is as long as all the chunks, so each takes one reduction a chunk.
	chunks := float64(sh.chunks)
	basis := tree.Times(m.BasisValues) + cost.Of(sh.chunkPrimes(), m.BasisPrime)
	others := m.Reduction(sh.chunkBits()).Times(2 * chunks)

	perChunk := value.Times(sh.points()) + (basis + others).Times(float64(sh.batches))
	return perChunk.Times(chunks)
}

// crtTreeTime is for one value, from the blocks to the root of the CRT tree of a chunk.
func (sh *shape) crtTreeTime(m *cost.Model) (tree cost.Seconds) {
	lowest := 1
	if m.KeepsTransform(blockBits()) && sh.batchPoints() >= float64(modtree.CombinedValues) {
		// A node of k blocks takes k transforms of twice their length, and k-1 back. Between
		// them are k·(k-1) pointwise products.
		const productsPerTransform = 12
		lowest = modtree.CombinedBlocks
		k := sh.combinedBlocks()
		node := m.Transform(2 * blockBits()).Times((k - 1) * (2 + k/productsPerTransform))
		tree = node.Times(sh.chunkBits().Over(blockBits()) / k)
	}

	// Any other node adds up a product for each of its four children. If it can, it
	// takes transforms of half its length: one for each child, and three back. Its twelve
	// pointwise products are as dear as two more.
	nodes, nodeBits := 1.0, sh.chunkBits()
	for range sh.crtLevels(lowest) {
		node := m.Product(nodeBits).Times(4)
		if m.KeepsTransform(nodeBits / 4) {
			node = m.Transform(nodeBits / 2).Times(4 + 3 + 2)
		}
		tree += node.Times(nodes)
		nodes *= 4
		nodeBits /= 4
	}
	return tree
}

// ringProducts is the cost of newPowerRing, which finds p^s and its reciprocal, in
// products modulo p^s.
const ringProducts = 4

// weightsTime is for Step 7. It counts products modulo p^s.
func (sh *shape) weightsTime(m *cost.Model) cost.Seconds {
	counts := countWeights(sh.points() / sh.moduli())

	// A power of a prime is short until its exponent nears s, so only the squarings from
	// there to n count. Any other weight takes about one product.
	squarings := max(1, math.Log2(float64(sh.n)/float64(sh.s)))
	products := counts.primes*squarings + (counts.kept() - counts.primes) + ringProducts

	return m.ModularProduct(sh.powerBits()).Times(sh.moduli() * products * m.WeightsRatio)
}

// sumsTime is for one call of sumRows.
func sumsTime(m *cost.Model, s intmul.Shape) cost.Seconds {
	const wordBits cost.Bits = 64
	if !m.KeepsTransform(wordBits.Times(float64(min(s.SharedWords, s.OwnWords)))) {
		return m.Product(wordBits.Times(float64(s.SharedWords + s.OwnWords))).Times(s.Products)
	}
	cut := s.BestCut()
	return m.Transform(wordBits.Times(float64(cut.Length))).Times(s.Transforms(cut))
}

// congruenceTime is for Step 8.
func (sh *shape) congruenceTime(m *cost.Model) cost.Seconds {
	power := sh.powerBits()
	inner, outer := sh.sumShapes(sh.points()/sh.moduli(), power)
	outerTime := sumsTime(m, outer)

	// The sum and T/T_c are reduced modulo p^s, and then multiplied. One reduction
	// shortens a number by the length of p^s, and T/T_c is about as long as T.
	const (
		forSum        = 2
		forProduct    = 2   // with its own reduction
		forReciprocal = 0.5 // its transforms
	)
	forOthers := primeBits.Times(sh.primes).Over(power)
	reductions := forReciprocal + forSum + forOthers + forProduct
	perChunk := sumsTime(m, inner) + outerTime + m.Reduction(power).Times(reductions)

	// The terms r·T take one more sum, in which only the outer products are long.
	perModulus := perChunk.Times(float64(sh.chunks)) + outerTime
	return perModulus.Times(sh.moduli() * m.SumRatio)
}

// lastCRTTime is for the CRT of Theorem 1.
func (sh *shape) lastCRTTime(m *cost.Model) cost.Seconds {
	power := sh.powerBits()
	levels := math.Log2(sh.moduli() + 1)

	// These are the products modulo p^s in Source.lastCRT, for one modulus. Q/p is about
	// as long as all the p, so only the last squarings of (Q/p)^s are of full size.
	const (
		forInverse  = 2 * 4 // four in Newton's last step, and as many in all the earlier ones
		forFraction = 2     // one by the divisor, and one by G_n
	)
	forPower := levels
	products := ringProducts + forPower + forInverse + forFraction

	// The divisor comes from 2^n, by a second reciprocal and the squares that exceed p^s.
	products += ringProducts + math.Log2(1+cost.Bits(sh.n).Over(power))
	fraction := m.ModularProduct(power).Times(products)

	// The fractions are added up a tree, by three products to a node.
	tree := m.Product(sh.bits).Times(3 * levels)
	return (fraction.Times(sh.moduli()) + tree).Times(m.LastCRTRatio)
}
