package zeta

import (
	"math"
	"math/big"
	"slices"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/words"
)

// TableTrackEntries is the fewest entries in a run for each of its sums of k^-n.
var TableTrackEntries = 32

// A table wants Euler's formula at a run of consecutive even n, and neighbours
// share nearly all the work. Cut the run into groups of J entries. For entry j of
// the group that starts at m, so that n = m + 2j, and with ρ = 1/(2π)²,
//
//	|B_n|  = C(m)·Z_j(n)·(m+1)(m+2)···n / (1 - 2^-n),
//	C(m)   = 2·m!/(2π)^m,
//	Z_j(n) = the sum of ρ^j·k^-n over odd k.
//
// From one group up to the next, C is multiplied by ρ^J and some small integers.
// From one group down to the next, each term of each Z_j is multiplied by k^2J,
// and J is as large as lets that fit a word. So all the C(m) are found first, and
// then the terms walk down through the run. An entry costs 1 + 1/J long products,
// and one pass over each term.
//
// The terms are in fixed point, with at least w(m) bits after the point, so that
// term k has only about w(m) - n·log2(k) bits. Before each step down they shed low
// words, and the last terms are dropped.
//
// # Error bound
//
// Let b be the bits that are wanted at n, and K(m) the last k in the sums.
//
// K(m)^(n-1) >= 2^(b+1), and K never falls as m rises. The k^-n past K(m) sum to
// less than K(m)^(1-n)/(2(n-1)), which is at most 2^-(b+2).
//
// Let v(m) >= b + runGuard never fall as m rises, and let the step down to m be
// made with w(m) = v(m) + 2J·log2(K(m)) <= v(m+2J). An error of one unit, made in
// a term before this step or an earlier one, is then at most 2^-v(m) after it. A
// term starts within two units, and loses less than one at each step. With at most
// 2^21 steps and 2^19 terms, Z_j is within 2^(41-v(m)). As Z_j > ρ^3 > 2^-16,
// its relative error is below 2^(57-v(m)).
//
// C(m) has the precision v of the top of the run. It starts within 25m + 9 units,
// as in the package comment, and each entry adds fewer than 50. For n <= 2^22
// that is below 2^28 units, and the last steps add fewer than 2^6. The whole
// relative error is thus below 2^-(b+2) + 2^(58-v(m)), which is below 2^-b.

const (
	// runGuard is how many more bits a run keeps than are wanted.
	runGuard = 60

	// mostTracks bounds J. A track is the list of the terms of one Z_j.
	mostTracks = 4
)

// A Run asks for |B_n|·Scale/Divisor at n = First, First+2, and so on, up to 2^22.
type Run struct {
	First   int // even, and at least 2
	Entries []Entry
	Divisor *big.Int
}

// An Entry is what a run asks for at one n.
type Entry struct {
	Scale *big.Int // positive
	Bits  int      // the relative error must be below 2^-Bits; less than 20(n-1)
}

// index returns the n of entry i.
func (r Run) index(i int) int { return r.First + 2*i }

// rise sets z to (n-1)·n, for the n of entry i, and returns z.
func (r Run) rise(i int, z *big.Int) *big.Int {
	n := int64(r.index(i))
	return z.SetInt64((n - 1) * n)
}

// limits returns the last k that each entry needs. They are odd, and never fall.
func (r Run) limits() []int {
	limits := make([]int, len(r.Entries))
	limit := 1
	for i, entry := range r.Entries {
		needed := math.Exp2(float64(entry.Bits+1) / float64(r.index(i)-1))
		limit = max(limit, (int(needed)+1)|1)
		limits[i] = limit
	}
	return limits
}

// countTracks returns J, for a run of so many entries whose sums go up to a limit.
func countTracks(entries, limit int) int {
	fitting := int(63.99 / (2 * math.Log2(float64(limit))))

	// Each track costs a product for each term at the start, which a short run cannot repay.
	repaid := entries / TableTrackEntries
	return max(1, min(fitting, repaid, mostTracks))
}

// A group is the entries from lo up to hi, with the way to sum Z_j for them.
type group struct {
	lo, hi    int
	limit     int // K(m)
	precision int // v(m)
	quads     int // after the point, so that there are at least w(m) bits
}

// groups returns J and the groups, with the least precisions that the error bound allows.
func (r Run) groups() (tracks int, groups []group) {
	limits := r.limits()
	tracks = countTracks(len(limits), limits[len(limits)-1])
	groups = make([]group, 0, len(limits)/tracks+1)

	precision := 0
	for lo := 0; lo < len(limits); lo += tracks {
		g := group{lo: lo, hi: min(lo+tracks, len(limits))}
		g.limit = limits[g.hi-1]
		for _, entry := range r.Entries[g.lo:g.hi] {
			precision = max(precision, entry.Bits+runGuard)
		}
		g.precision = precision

		precision += int(2*float64(tracks)*math.Log2(float64(g.limit))) + 1
		g.quads = (precision + quadBits - 1) / quadBits
		groups = append(groups, g)
	}
	return tracks, groups
}

// Descend calls visit for each entry i, with its value x·2^e. It goes from the last
// group to the first. visit may change x, but must not keep it.
func (r Run) Descend(mul bigarith.Multiplier, visit func(i int, x *big.Int, e int64)) {
	tracks, groups := r.groups()
	top := groups[len(groups)-1]

	a := arithmetic{mul: mul, precision: top.precision}
	leading := a.leadingFactors(r, groups, tracks)
	sums := a.newOddSums(r.index(top.lo+tracks), tracks, top)

	var product, view, value, rise, scale, factor big.Int
	for g, at := range slices.Backward(groups) {
		sums.stepDown(at)
		a.precision = at.precision
		c := a.round(leading[g])
		leading[g] = float{}
		byC := repeatedFactor(mul, c.mantissa, at.hi-at.lo)

		rise.SetInt64(1) // (m+1)(m+2)···n
		for i := at.lo; i < at.hi; i++ {
			a.poll()
			n := r.index(i)
			if i > at.lo {
				rise.Mul(&rise, r.rise(i, &factor))
			}

			z := a.roundInto(&view, sums.sum(i-at.lo, &view))
			mul.MulBy(&product, &byC, z.mantissa)
			y := a.roundInto(&view, float{&product, c.exponent + z.exponent})
			value.Mul(y.mantissa, scale.Mul(&rise, r.Entries[i].Scale))

			restoreEvenTerms(&value, n, &product)
			visit(i, &value, y.exponent)
		}
		byC.Release()
	}
}

// restoreEvenTerms divides x by 1 - 2^-n, as a product of the factors 1 + 2^-n,
// 1 + 2^-2n, 1 + 2^-4n, and so on.
func restoreEvenTerms(x *big.Int, n int, scratch *big.Int) {
	for shift := n; shift < x.BitLen(); shift *= 2 {
		x.Add(x, scratch.Rsh(x, uint(shift)))
	}
}

// leadingFactors returns C(m)/Divisor for each group.
func (a arithmetic) leadingFactors(r Run, groups []group, tracks int) []float {
	rho := a.inverseTwoPiSquared()

	c := a.times(a.factorial(r.First), a.power(rho, r.First/2)).shifted(1)
	if r.Divisor.BitLen() > 1 {
		c = a.divide(c, exact(r.Divisor))
	}

	ratio := a.power(rho, tracks)
	byRatio := repeatedFactor(a.mul, ratio.mantissa, len(groups)-1)
	defer byRatio.Release()

	factors := make([]float, len(groups))
	factors[0] = c
	var product, view, rise, factor big.Int
	for g := 1; g < len(groups); g++ {
		a.poll()
		c = a.round(c)
		a.mul.MulBy(&product, &byRatio, c.mantissa)
		c = a.roundInto(&view, float{&product, c.exponent + ratio.exponent})

		rise.SetInt64(1)
		for i := groups[g-1].lo + 1; i <= groups[g].lo; i++ {
			rise.Mul(&rise, r.rise(i, &factor))
		}
		c.mantissa = new(big.Int).Mul(c.mantissa, &rise)
		factors[g] = c
	}
	return factors
}

// repeatedFactor returns x, to multiply so many integers of about its own length.
func repeatedFactor(mul bigarith.Multiplier, x *big.Int, uses int) bigarith.Factor {
	// The first of a few uses pays for the transform, so this asks more than Keep does.
	length := words.Len(x)
	if uses > 1 && mul.Words().Pays(intmul.Alone, length*4/3, 2*length) {
		return mul.Keep(x, 2*x.BitLen()+128)
	}
	return bigarith.Plain(x)
}
