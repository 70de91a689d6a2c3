package algebra

import "github.com/residue/residue/internal/vec"

// Add returns f + g.
func (r Ring) Add(f, g vec.Vector) vec.Vector {
	if f.Len() < g.Len() {
		f, g = g, f
	}
	h, n := r.New(f.Len()), g.Len()
	r.Z.Add(h.Low(n), f.Low(n), g)
	vec.Copy(h.From(n), f.From(n))
	return h
}

// Sub returns f - g.
func (r Ring) Sub(f, g vec.Vector) vec.Vector {
	h, n := r.New(max(f.Len(), g.Len())), min(f.Len(), g.Len())
	r.Z.Sub(h.Low(n), f.Low(n), g.Low(n))
	if g.Len() > n {
		r.Z.Neg(h.From(n), g.From(n))
	} else {
		vec.Copy(h.From(n), f.From(n))
	}
	return h
}

// extended returns a copy of f with at least n terms.
func (r Ring) extended(f vec.Vector, n int) vec.Vector {
	h := r.New(max(f.Len(), n))
	vec.Copy(h, f)
	return h
}

// Scale returns c·f.
func (r Ring) Scale(f, c vec.Vector) vec.Vector {
	h := r.New(f.Len())
	r.Z.Scale(h, f, c)
	return h
}

// ScalingBy is that of a [Scaler], on any Base. It may keep c.
func (r Ring) ScalingBy(c vec.Vector) func(dst, x vec.Vector) {
	if z, ok := r.Z.Base.(Scaler); ok {
		return z.ScalingBy(c)
	}
	return func(dst, x vec.Vector) { r.Z.Scale(dst, x, c) }
}

// Derivative returns f'.
func (r Ring) Derivative(f vec.Vector) vec.Vector {
	if f.Len() == 0 {
		return r.none()
	}
	return r.timesIndex(r.New(f.Len()), f).From(1)
}

// timesIndex sets dst to the first terms of x·f', which are k·f[k], and returns it.
func (r Ring) timesIndex(dst, f vec.Vector) vec.Vector {
	if dst.Len() > 0 {
		dst.At(0).Clear()
		r.Z.Count(dst, dst.At(0), 1)
		r.Z.Mul(dst, dst, f.Low(dst.Len()))
	}
	return dst
}

// makeMonic divides f by its last term, which has an inverse, in place.
func (r Ring) makeMonic(f vec.Vector) {
	if f.Len() == 1 {
		f.SetOnes()
	}
	if f.IsOneAt(f.Len() - 1) {
		return
	}
	inverse := r.get(1)
	r.Z.Invert(inverse, f.Last(1))
	r.Z.Scale(f, f, inverse)
	inverse.Put()
}

// variable returns the polynomial x.
func (r Ring) variable() vec.Vector {
	x := r.New(2)
	x.At(1).SetOnes()
	return x
}

// everyNth returns f[0], f[n], f[2n], ...
func (r Ring) everyNth(f vec.Vector, n int) vec.Vector {
	terms := r.New((f.Len() + n - 1) / n)
	vec.Gather(terms, f, n)
	return terms
}
