package algebra

import (
	"math/bits"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/vec"
)

// TreeWords is the most words in a level of a product tree on a long modulus,
// past which evaluation takes smaller trees to save memory.
var TreeWords = 1 << 22

// Eval sets y = f(x), for single coefficients y and x, which may be the same.
func (r Ring) Eval(y, f, x vec.Vector) { r.Z.Horner(y, x, f) }

// EvalMany returns f(x) for each x in xs.
func (r Ring) EvalMany(f, xs vec.Vector) vec.Vector {
	f = f.Trim()
	largest := treeSize(f.Len() - f.Len()/4)
	if r.Z.Kind != Long {
		const efficient = 1 << 10 // smaller trees are ruled by their fixed costs
		largest = max(largest, efficient)
	}
	// A tree on long coefficients is large. Two levels less take under a quarter
	// of the memory, for the price of some more divisions.
	if r.Z.Width > 1 && largest > TreeWords/r.Z.Weight {
		largest = treeSize(largest / 4)
	}
	return r.evalMany(f, xs, largest)
}

// EvalManyLowMemory is EvalMany on n/log n points at a time, for n terms.
func (r Ring) EvalManyLowMemory(f, xs vec.Vector) vec.Vector {
	f = f.Trim()
	n := f.Len()
	return r.evalMany(f, xs, treeSize(n/(1+bits.Len(uint(n)))))
}

// evalMany evaluates on trees of at most largest points, each dropped after use.
func (r Ring) evalMany(f, xs vec.Vector, largest int) vec.Vector {
	ys := r.New(xs.Len())
	if r.repaysLook(f.Len(), xs) && r.evalOnCosets(ys, f, xs) {
		return ys
	}
	if r.prefersHorner(f.Len(), xs.Len()) && !r.repaysValues(f.Len(), xs) {
		r.horner(ys, f, xs)
		return ys
	}
	r.gather(max(f.Len(), xs.Len()), func(r Ring) { r.evalOnTrees(ys, f, xs, largest) })
	return ys
}

// evalOnCosets sets ys to the values of f, if the points have a structure that serves.
func (r Ring) evalOnCosets(ys, f, xs vec.Vector) (done bool) {
	size := max(f.Len(), xs.Len())
	if c := r.findCoset(xs); c != nil {
		r.gather(size, func(r Ring) { c.eval(r, ys, f) })
		c.release()
		return true
	}
	if u := r.findUnion(xs); u != nil {
		r.gather(size, func(r Ring) { u.eval(r, ys, f) })
		u.release()
		return true
	}
	return false
}

func (r Ring) evalOnTrees(ys, f, xs vec.Vector, largest int) {
	r.TeamFor(xs.Len()).Wake()
	starts := treeStarts(xs.Len(), f.Len(), largest)
	trees := len(starts) - 1

	// Many small trees get a thread each. Large ones get all threads in turn.
	team, each := r.TeamFor(xs.Len()), r
	if trees > 2 && largest < fft.ParallelWords/r.Z.Weight {
		each = r.on(team.Alone())
	} else {
		team = team.Alone()
	}
	team.For(trees, func(i int) {
		points, values := xs.Slice(starts[i], starts[i+1]), ys.Slice(starts[i], starts[i+1])
		var t productTree
		switch {
		case each.repaysValues(f.Len(), points):
			t = each.newTree(points) // however few: a plain tree divides series
		case each.prefersHorner(f.Len(), points.Len()):
			each.horner(values, f, points)
			return
		default:
			t = each.newProductTree(points)
		}
		t.evaluate(each, values, f)
		t.release()
	})
}
