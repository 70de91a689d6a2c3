package algebra

import (
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/vec"
)

// TaylorTerms is the longest polynomial shifted by Horner's rule.
var TaylorTerms = ByKind{192, 192, 56, 56}

// factorials holds k! and 1/k!.
type factorials struct {
	plain, inverse vec.Vector
}

// factorials returns those of k < n, and whether they have inverses.
func (r Ring) factorials(n int) (f factorials, ok bool) {
	f.plain = r.factorialPowers(r.ones(1), 1, n)
	f.inverse, ok = r.inverses(f.plain)
	return f, ok
}

// binomialShift returns b with b[j] = the sum of a[k]·C(k, j)·powers[k-j]. That is
// 1/j! times the sum of a[k]·k!·powers[k-j]/(k-j)!, which is a product in reverse.
func (r Ring) binomialShift(a, powers vec.Vector, f factorials) vec.Vector {
	scaled := r.times(a, f.plain)
	scaled.Reverse()
	b := r.mulRange(scaled, r.times(powers, f.inverse), 0, a.Len())
	b.Reverse()
	return r.times(b, f.inverse)
}

// TaylorShift returns f(x+c).
func (r Ring) TaylorShift(f, c vec.Vector) vec.Vector {
	f = f.Trim()
	n := f.Len()
	if n == 0 {
		return r.none()
	}
	if n <= TaylorTerms[r.Z.Kind] {
		return r.shiftByHorner(f, c)
	}
	if factorials, ok := r.factorials(n); ok {
		return r.binomialShift(f, r.powers(c, n), factorials)
	}

	linear := r.ones(2)
	vec.Copy(linear, c)
	powers := map[int]vec.Vector{1: linear}
	for h := 1; 2*h < n; h *= 2 {
		powers[2*h] = r.Mul(powers[h], powers[h])
	}
	return r.shiftByHalves(f, c, powers)
}

// shiftByHorner returns f(x+c) by Horner's rule, which multiplies the terms above
// i by x+c and adds term i.
func (r Ring) shiftByHorner(f, c vec.Vector) vec.Vector {
	shifted := f.Clone()
	last := f.Len() - 1
	for i := last - 1; i >= 0; i-- {
		sum := shifted.Slice(i, last)
		r.Z.ScaleAdd(sum, shifted.From(i+1), c, sum)
	}
	return shifted
}

// shiftByHalves returns f(x+c) = lo(x+c) + (x+c)^h·hi(x+c), given powers[h] = (x+c)^h.
func (r Ring) shiftByHalves(f, c vec.Vector, powers map[int]vec.Vector) vec.Vector {
	if f.Len() <= TaylorTerms[r.Z.Kind] {
		return r.shiftByHorner(f, c)
	}
	h := fft.Size(f.Len()) / 2
	lo := r.shiftByHalves(f.Low(h), c, powers)
	hi := r.shiftByHalves(f.From(h), c, powers)
	shifted := r.Mul(powers[h], hi)
	r.Z.Add(shifted.Low(h), shifted.Low(h), lo)
	return shifted
}

// ShiftSamples returns f(c), ..., f(c+m-1), where f is the polynomial of
// n = len(ys) terms with f(i) = ys[i].
//
// It goes through Newton's form, the sum of a[k]·x(x-1)···(x-k+1), which divides
// by no difference of an old and a new point. The series of f(i)/i! is that of a
// times e^x, and falling powers obey the binomial theorem.
func (r Ring) ShiftSamples(ys, c vec.Vector, m int) (vec.Vector, error) {
	n := ys.Len()
	// Each round gives as many values as there are factorials, which need inverses.
	// It also shifts n terms, so it should give many more than that.
	const valuesPerSample, leastRound = 16, 1 << 16
	most := r.Z.LeastFactor(max(n, atMost(m, n, valuesPerSample, leastRound)))
	if most < n {
		return vec.Vector{}, r.consecutiveNodeError(n, most)
	}
	if err := r.checkRoom(n+m, func() footprint { return r.shiftPeak(m, n, most) }); err != nil {
		return vec.Vector{}, err
	}
	values := r.New(m)
	if n == 0 {
		return values, nil
	}
	f, _ := r.factorials(most)

	expMinus := f.inverse.Low(n).Clone() // e^-x
	r.alternate(expMinus)
	a := r.mulRange(r.times(ys, f.inverse), expMinus, 0, n)

	start := c.Clone()
	for rest := values; rest.Len() > 0; {
		round := rest.Low(f.plain.Len())
		shifted := r.binomialShift(a, r.factorialPowers(start, -1, n), f)
		r.setProduct(round, shifted, f.inverse, 0)
		r.Z.Mul(round, round, f.plain.Low(round.Len()))
		r.Z.AddInt(start, round.Len())
		rest = rest.From(round.Len())
	}
	return values, nil
}

// consecutiveNodeError says why 0, ..., n-1 cannot be nodes, given the least
// prime factor p < n of q.
func (r Ring) consecutiveNodeError(n, p int) error {
	nodes := r.New(n)
	r.Z.Count(nodes, r.New(1), 1)
	for j := p; j < n; j++ {
		if nodes.IsZeroAt(j) {
			return r.nodeError(ErrRepeatedNode, nodes, 0, j)
		}
	}
	return r.nodeError(ErrNodeDifference, nodes, 0, p)
}
