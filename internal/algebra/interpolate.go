package algebra

import (
	"encoding/binary"

	"github.com/residue/residue/internal/vec"
)

// Let P be the product of x - point. By Lagrange's formula, if f has fewer terms than P, then
// f/P is the sum of f(point)·weight/(x - point), where each weight is 1/P'(point).

// Interpolate returns the polynomial of len(xs) terms with value ys[i] at xs[i].
func (r Ring) Interpolate(xs, ys vec.Vector) (f vec.Vector, err error) {
	if err := checkValues(xs.Len(), ys.Len()); err != nil {
		return f, err
	}
	if r.isFew(xs) {
		return r.interpolateFew(xs, ys)
	}
	return r.interpolateMany(xs, ys)
}

// interpolateFew is Interpolate on a plain tree. It keeps nothing, and so allocates only its result.
func (r Ring) interpolateFew(xs, ys vec.Vector) (vec.Vector, error) {
	n := xs.Len()
	t := r.newPlainTree(xs)
	defer t.release()
	room := r.get(2*n + 1)
	defer room.Put()

	c := room.Low(n)
	if !r.smallDerivatives(c, xs) {
		r.horner(c, r.timesIndex(room.From(n), t.product()).From(1), xs)
	}
	if err := r.invertDerivatives(c, xs); err != nil {
		return vec.Vector{}, err
	}
	r.Z.Mul(c, c, ys)
	f := r.New(n)
	t.sumFractions(r, f, c)
	return f, nil
}

func (r Ring) interpolateMany(xs, ys vec.Vector) (f vec.Vector, err error) {
	r.gather(xs.Len(), func(r Ring) {
		p := &Points{ring: r, xs: xs}
		defer p.release()
		f, err = p.Interpolate(ys)
	})
	return f, err
}

// Interpolate returns the polynomial of Len terms with value ys[i] at point i.
func (p *Points) Interpolate(ys vec.Vector) (vec.Vector, error) {
	if err := checkValues(p.Len(), ys.Len()); err != nil {
		return vec.Vector{}, err
	}
	if err := p.checkNodes(); err != nil || p.Len() == 0 {
		return p.ring.none(), err
	}
	f := p.ring.New(p.Len())
	if p.Len() <= MatrixPoints && (p.reused.Load() || p.reused.Swap(true)) { // a matrix costs about two calls
		p.interpolateLists(p.ring, f, ys)
	} else {
		p.ring.gather(p.Len(), func(r Ring) { p.interpolate(r, f, ys) })
	}
	return f, nil
}

// checkNodes fails if the points rule out interpolation.
func (p *Points) checkNodes() error {
	if w := p.lazyWeights.value.Load(); w != nil {
		return w.err
	}
	if p.wholeCoset(p.ring) != nil || p.wholeUnion(p.ring) != nil {
		return nil
	}
	return p.weights(p.ring).err
}

// interpolate sets f to the polynomial through ys, on points that checkNodes would pass.
func (p *Points) interpolate(r Ring, f, ys vec.Vector) {
	if c := p.wholeCoset(r); c != nil {
		c.interpolate(r, f, ys)
		return
	}
	if u := p.wholeUnion(r); u != nil {
		u.interpolate(r, f, ys)
		return
	}
	c := r.get(p.Len())
	r.Z.Mul(c, ys, p.weights(r).Vector)
	p.forest(r).sumFractions(r, f, c)
	c.Put()
}

// Lagrange returns the l for which f(x) is the sum of l[i]·f(point i), whenever f has at most
// Len terms. So l[i] is weight i, times the product of x - point over the other points.
func (p *Points) Lagrange(x vec.Vector) (vec.Vector, error) {
	r, n := p.ring, p.Len()
	w := p.weights(r)
	if w.err != nil || n == 0 {
		return r.none(), w.err
	}
	l, room := r.New(n), r.get(2*n)
	defer room.Put()
	before, after := room.Low(n), room.From(n)
	before.Fill(x)
	r.Z.Sub(before, before, p.xs)
	vec.CopyReversed(after, before)
	r.Z.PrefixProducts(before)
	r.Z.PrefixProducts(after)
	after.Reverse()

	vec.Copy(l, w.Vector)
	r.Z.Mul(l.From(1), l.From(1), before.Low(n-1))
	r.Z.Mul(l.Low(n-1), l.Low(n-1), after.From(1))
	return l, nil
}

// weights are those of Lagrange's formula, or else the reason why there are none.
type weights struct {
	vec.Vector
	err error
}

func (p *Points) weights(r Ring) weights {
	return kept(&p.lazyWeights, r, func() weights {
		w := r.New(p.Len())
		if !r.smallDerivatives(w, p.xs) {
			r.gather(p.Len(), func(r Ring) { p.derivatives(r, w) })
		}
		return weights{w, r.invertDerivatives(w, p.xs)}
	})
}

// derivatives sets dst to P'(point).
func (p *Points) derivatives(r Ring, dst vec.Vector) {
	derivative := r.timesIndex(r.get(p.Len()+1), p.vanishing(r))
	p.eval(r, dst, derivative.From(1))
	derivative.Put()
}

// invertDerivatives inverts each P'(point) in place, or else names two points that are at fault.
func (r Ring) invertDerivatives(derivatives, xs vec.Vector) error {
	if r.Z.Invert(derivatives, derivatives) {
		return nil
	}
	if i, j, found := findRepeat(xs); found {
		return r.nodeError(ErrRepeatedNode, xs, i, j)
	}

	// P'(point) is the product of the point's differences from the others.
	i := r.firstNonUnit(derivatives)
	differences := r.New(xs.Len())
	differences.Fill(xs.At(i))
	r.Z.Sub(differences, xs, differences)
	differences.At(i).SetOnes()
	return r.nodeError(ErrNodeDifference, xs, i, r.firstNonUnit(differences))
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
