package zpoly

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/words"
)

// A class is some of the points, of one sign, whose lengths are within a factor
// of two. Each class chooses its own method, so one long point does not slow the rest.
type class struct {
	indices []int // among all the points
	xs      []*big.Int
	// For each of them, |x| <= 2^logX and |f(x)| < 2^valueBits.
	logX, valueBits float64
	blockTerms      int // for splitting
}

// classify returns the classes of the points.
func classify(f part, xs []*big.Int, team parallel.Team) []*class {
	var classes []*class
	var byKind [2 * bits.UintSize]*class
	for i, x := range xs {
		pollAt(i, team)
		kind := 2 * bits.Len(uint(x.BitLen()))
		if x.Sign() < 0 {
			kind++
		}
		if byKind[kind] == nil {
			byKind[kind] = new(class)
			classes = append(classes, byKind[kind])
		}
		c := byKind[kind]
		c.indices = append(c.indices, i)
		c.xs = append(c.xs, x)
	}
	for _, c := range classes {
		c.bound(f, team)
		c.blockTerms = blockTerms(f, c, team)
	}
	return classes
}

// bound sets the bounds of c.
func (c *class) bound(f part, team parallel.Team) {
	largest := c.xs[0]
	for i, x := range c.xs {
		pollAt(i, team)
		if x.CmpAbs(largest) > 0 {
			largest = x
		}
	}
	c.logX = logBound(largest)
	for i, term := range f.terms {
		pollAt(i, team)
		c.valueBits = max(c.valueBits, float64(term.BitLen())+float64(i)*c.logX)
	}
	c.valueBits += float64(bits.Len(uint(len(f.terms))))
}

// logBound returns a number b >= 0 with |x| <= 2^b, which is not much more than need be.
func logBound(x *big.Int) float64 {
	const exactBits, rounding = 52, 1 + 0x1p-40
	if x.BitLen() > exactBits {
		return float64(x.BitLen())
	}
	magnitude := math.Abs(float64(x.Int64()))
	return math.Log2(max(1, magnitude)) * rounding
}

// Eval returns f(x) for each x in xs.
func (w Work) Eval(f, xs []*big.Int) ([]*big.Int, error) {
	whole := densePart(f)
	if whole.words < repeatWords {
		return w.evalEach(whole, xs)
	}
	distinct, places := w.withoutRepeats(xs)
	values, err := w.evalEach(whole, distinct)
	if err != nil || len(distinct) == len(xs) {
		return values, err
	}
	return w.copies(values, places)
}

// repeatWords is the least size of a polynomial for which it pays to look for repeated points. The
// time at 0, 1 and -1 depends on that, since their values do not grow with the degree.
const repeatWords = 256

// withoutRepeats returns the points, but those that are words only once. Point i is distinct[places[i]].
func (w Work) withoutRepeats(xs []*big.Int) (distinct []*big.Int, places []int) {
	places = make([]int, len(xs))
	seen := make(map[int64]int)
	for i, x := range xs {
		pollAt(i, w.Team)
		place, isRepeat := seen[x.Int64()]
		if !isRepeat || !x.IsInt64() {
			place = len(distinct)
			distinct = append(distinct, x)
		}
		if x.IsInt64() {
			seen[x.Int64()] = place
		}
		places[i] = place
	}
	return distinct, places
}

// copies returns a copy of the value at each place.
func (w Work) copies(values []*big.Int, places []int) ([]*big.Int, error) {
	total := 0.0
	for _, place := range places {
		total += integerWords + float64(words.Len(values[place]))
	}
	if err := w.check(total, total); err != nil {
		return nil, err
	}
	ys := make([]*big.Int, len(places))
	for i, place := range places {
		w.Team.Poll()
		ys[i] = new(big.Int).Set(values[place])
	}
	return ys, nil
}

// evalEach is Eval, with no regard to repeats.
func (w Work) evalEach(f part, xs []*big.Int) ([]*big.Int, error) {
	ys := make([]*big.Int, len(xs))
	if f.count == 0 {
		for i := range ys {
			pollAt(i, w.Team)
			ys[i] = new(big.Int)
		}
		return ys, nil
	}

	classes := classify(f, xs, w.Team)
	total, longest := 0.0, 0.0
	for _, c := range classes {
		total += float64(len(c.xs)) * c.valueBits / 64
		longest = max(longest, c.valueBits/64)
	}
	const pointWords = integerWords + 8 // with its places in the lists
	inHand := float64(min(len(xs), w.Team.Size())) * longest
	peak := 1.1*total + pointWords*float64(len(xs)) + splittingSpread*inHand
	if err := w.check(2*total, peak); err != nil {
		return nil, err
	}
	terms := signedTerms(f.terms, w.Team)
	for _, c := range classes {
		for i, y := range w.evalClass(f, terms, c, peak) {
			ys[c.indices[i]] = y
		}
	}
	return ys, nil
}

// evalClass returns the values at a class, beside other work of so many words.
func (w Work) evalClass(f part, terms []signed, c *class, beside float64) []*big.Int {
	bySplitting := splittingCost(f, c)
	byTrees, held := treeCost(f, c)
	if byTrees < bySplitting && w.check(held, beside+2*held) == nil {
		if ys, ok := evalOnTrees(f, c, w.teamFor(byTrees)); ok {
			return ys
		}
	}
	return evalBySplitting(f, terms, c, w.teamFor(bySplitting))
}
