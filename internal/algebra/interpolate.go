package algebra

import (
	"encoding/binary"
	"slices"

	"github.com/residue/residue/internal/vec"
)

// Interpolate returns the polynomial of len(xs) terms with value ys[i] at xs[i].
func (r Ring) Interpolate(xs, ys vec.Vector) (f vec.Vector, err error) {
	if err := checkValues(xs.Len(), ys.Len()); err != nil {
		return f, err
	}
	r.gather(xs.Len(), func(r Ring) {
		p := r.NewPoints(xs)
		defer p.release()
		f, err = p.Interpolate(ys)
	})
	return f, err
}

// Interpolate returns the polynomial of Len terms with value ys[i] at point i.
// By Lagrange's formula, f/P is the sum of y/(P'(point)·(x - point)).
func (p *Points) Interpolate(ys vec.Vector) (f vec.Vector, err error) {
	if err := checkValues(p.Len(), ys.Len()); err != nil {
		return f, err
	}
	weights, err := p.weights()
	if err != nil {
		return f, err
	}
	p.ring.gather(p.Len(), func(r Ring) { f = p.sumFractions(r, r.times(ys, weights)) })
	return f, nil
}

// sumFractions returns the numerator of the sum of c[i]/(x - point i).
func (p *Points) sumFractions(r Ring, c vec.Vector) vec.Vector {
	sum := r.none() // the numerator for the trees after i
	for i, t := range slices.Backward(p.trees) {
		numerator := t.sumFractions(r, c.Last(t.count))
		c = c.Low(c.Len() - t.count)
		if i < len(p.trees)-1 {
			numerator = r.Mul(numerator, p.products()[i+1])
			r.Z.Add(numerator, numerator, r.Mul(sum, t.product()))
		}
		sum = numerator
	}
	return sum
}

// findWeights returns 1/P'(point) for each point.
func (p *Points) findWeights() (vec.Vector, error) {
	r := p.ring
	derivatives := p.Eval(r.Derivative(p.products()[0]))
	if r.Z.Invert(derivatives, derivatives) {
		return derivatives, nil
	}
	if i, j, found := findRepeat(p.xs); found {
		return vec.Vector{}, r.nodeError(ErrRepeatedNode, p.xs, i, j)
	}

	// P'(point) is the product of the point's differences from the others.
	i := r.firstNonUnit(derivatives)
	differences := r.New(p.Len())
	differences.Fill(p.xs.At(i))
	r.Z.Sub(differences, p.xs, differences)
	differences.At(i).SetOnes()
	return vec.Vector{}, r.nodeError(ErrNodeDifference, p.xs, i, r.firstNonUnit(differences))
}

// findRepeat returns the least j for which xs[j] equals an earlier xs[i].
func findRepeat(xs vec.Vector) (i, j int, found bool) {
	seen := make(map[string]int, xs.Len())
	var key []byte
	for j := range xs.Len() {
		key = key[:0]
		for _, word := range xs.WordsAt(j) {
			key = binary.LittleEndian.AppendUint64(key, word)
		}
		if i, ok := seen[string(key)]; ok {
			return i, j, true
		}
		seen[string(key)] = j
	}
	return 0, 0, false
}

// firstNonUnit returns the index of the first coefficient that has no inverse.
// There must be one. It halves the range that holds it.
func (r Ring) firstNonUnit(x vec.Vector) int {
	if x.Len() == 1 {
		return 0
	}
	half := x.Len() / 2
	if _, allUnits := r.inverses(x.Low(half)); !allUnits {
		return r.firstNonUnit(x.Low(half))
	}
	return half + r.firstNonUnit(x.From(half))
}
