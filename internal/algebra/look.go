package algebra

import (
	"math/bits"
	"sync/atomic"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/vec"
)

// The look at a list of points finds any cosets of roots of unity in it. A few squarings and one
// scan turn most other lists away, before it is even known whether q is prime.

// LookTerms is the shortest polynomial that repays a look, at as many points.
var LookTerms = ByKind{832, 384, 80, 208}

// leastCoset is the size of the smallest coset that is used.
const leastCoset = Lanes

// repaysLook reports whether so many terms at xs take some fifty times as long as a look. A shorter
// call repays one scan, which shows a coset in any order, or the start of one in bit-reversed order.
func (r Ring) repaysLook(terms int, xs vec.Vector) bool {
	n, least := xs.Len(), LookTerms[r.Z.Kind]
	reaches := func(least int) bool { return terms >= least && int64(terms)*int64(n) >= int64(least*least) }
	if n < leastCoset || !reaches(least/4) {
		return false
	}
	return reaches(least) || r.hasOpposite(xs)
}

// glancesAtCoset reports whether xs may be a whole coset. Most other lists cost it one scan.
func (r Ring) glancesAtCoset(xs vec.Vector) bool {
	n := xs.Len()
	repays := n > leastCoset || n == leastCoset && r.Z.Width > 1
	return repays && n&(n-1) == 0 && r.hasOpposite(xs) && r.samePower(xs.At(1), xs.Last(1), n)
}

// hasOpposite reports whether the opposite of the first point is another.
func (r Ring) hasOpposite(xs vec.Vector) bool {
	opposite := r.get(1)
	defer opposite.Put()
	r.Z.Neg(opposite, xs.At(0))
	return xs.From(1).Find(opposite) >= 0
}

// repaysKeptLook is repaysLook for a look that serves an interpolation, or many evaluations.
func (r Ring) repaysKeptLook(terms, points int) bool {
	least := LookTerms[r.Z.Kind] / 4
	return terms >= least/3 && points >= leastCoset && int64(max(terms, points))*int64(points) >= int64(least*least)
}

// rootsUpTo returns the most roots of unity that there are, up to a power of two n, if q is prime.
// It returns 0 if they are too few to use.
func (r Ring) rootsUpTo(n int) int {
	if n < leastCoset || r.Z.Modulus().Bits()[0]%leastCoset != 1 || r.Z.RootLevels() == 0 {
		return 0
	}
	return 1 << min(bits.TrailingZeros(uint(n)), r.Z.RootLevels())
}

// order returns that of x, if it divides most, which is a power of two. Otherwise it returns 0.
func (r Ring) order(x vec.Vector, most int) int {
	power := r.get(1)
	defer power.Put()
	vec.Copy(power, x)
	for n := 1; n <= most; n *= 2 {
		if power.IsOneAt(0) {
			return n
		}
		r.Z.Mul(power, power, power)
	}
	return 0
}

// findCoset borrows one that holds all of xs, and has at most four times as many members. It
// returns nil if there is none.
func (r Ring) findCoset(xs vec.Vector) *coset {
	n := xs.Len()
	most := fft.Size(4*n+1) / 2
	if n < leastCoset || n > vec.MaxIndexLen/4 || xs.IsZeroAt(0) || !r.samePower(xs.At(0), xs.Last(1), most) {
		return nil
	}
	if most = r.rootsUpTo(most); most == 0 {
		return nil
	}
	c := &coset{shift: xs.At(0), inverse: r.New(1), places: vec.GetPlaces(n)}
	r.Z.Invert(c.inverse, c.shift)
	if c.placeInOrder(r, xs, most) || c.placeByIndex(r, xs, most) {
		return c
	}
	c.release()
	return nil
}

// samePower reports whether x^n = y^n, for a power of two n.
func (r Ring) samePower(x, y vec.Vector, n int) bool {
	pair := r.get(2)
	defer pair.Put()
	vec.Copy(pair.At(0), x)
	vec.Copy(pair.At(1), y)
	r.raise(pair, pair, n)
	return vec.Equal(pair.At(0), pair.At(1))
}

// lookWords is how many words of points are compared at once. They stay in cache.
const lookWords = 1 << 11

// placeInOrder sets the size and the places, if point i is shift·ratio^i for a ratio whose order
// divides most. That is the usual order, and needs no index.
func (c *coset) placeInOrder(r Ring, xs vec.Vector, most int) bool {
	piece := max(1, lookWords/r.Z.Width)
	room := r.get(piece + 1)
	defer room.Put()
	ratio := room.Last(1)
	r.Z.Mul(ratio, xs.At(1), c.inverse)
	order := r.order(ratio, most)
	if order == 0 {
		return false
	}
	for rest, n := xs, Lanes; rest.Len() > 1; rest, n = rest.From(n), 2*n { // another order soon shows
		n = min(n, piece, rest.Len()-1)
		r.poll()
		r.Z.Scale(room.Low(n), rest.Low(n), ratio)
		if !vec.Equal(room.Low(n), rest.Slice(1, n+1)) {
			return false
		}
	}

	c.size = max(order, leastCoset)
	roots := r.rootTable(c.size)
	defer roots.release()
	c.setSteps(order/2+roots.From(order/2).Find(ratio), r.Z.Width)
	return true
}

// setSteps places point i at (root j)^i. Root j is ω^e, where ω has the order of the coset and e is j
// with its bits reversed. Words at such places would collide in the cache, so they are placed by e.
func (c *coset) setSteps(j, width int) {
	unused := bits.LeadingZeros32(uint32(c.size - 1))
	places, step, e := c.places, bits.Reverse32(uint32(j)), uint32(0) // both times 2^unused
	if c.natural = width == 1; c.natural {
		for i := range places {
			places[i], e = e>>(unused&31), e+step
		}
		return
	}
	for i := range places {
		places[i], e = bits.Reverse32(e), e+step
	}
}

// placeByIndex is placeInOrder for any order. It tries the smallest coset that could hold distinct
// points, and a larger one if some point calls for that.
func (c *coset) placeByIndex(r Ring, xs vec.Vector, most int) bool {
	c.size = min(most, fft.Size(xs.Len()))
	if r.order(c.shift, c.size) > 0 { // this saves time in each call
		c.shift = r.ones(1)
		c.inverse = c.shift
	}
	for {
		outside, ok := c.locate(r, xs)
		if !ok || outside.Len() == 0 {
			return ok
		}
		if c.size = r.order(r.times(outside, c.inverse), most); c.size == 0 {
			return false
		}
	}
}

// locate sets the places, or else returns a point that has none. It fails if the roots have no index.
func (c *coset) locate(r Ring, xs vec.Vector) (outside vec.Vector, ok bool) {
	l := r.newLogarithms(c.size)
	defer l.table.release()
	if l.index == nil {
		return outside, false
	}
	var missed atomic.Pointer[vec.Vector]
	r.TeamFor(xs.Len()/4).Ranges(xs.Len(), max(1, lookWords/r.Z.Width), func(lo, hi int) {
		if missed.Load() != nil {
			return
		}
		ratios := xs.Slice(lo, hi)
		if !c.inverse.IsOneAt(0) {
			ratios = r.get(hi - lo)
			defer ratios.Put()
			r.Z.Scale(ratios, xs.Slice(lo, hi), c.inverse)
		}
		if end := lo + l.locate(r, c.places[lo:hi], ratios); end < hi {
			missed.Store(new(xs.At(end)))
		}
	})
	if point := missed.Load(); point != nil {
		return *point, true
	}
	return outside, true
}

// findUnion borrows the largest cosets of one group that make up xs, which has two or more of them.
// It returns nil if there are none.
func (r Ring) findUnion(xs vec.Vector) *union {
	n := xs.Len()
	size := min(n&-n, n/2)
	if size < leastCoset || n > vec.MaxIndexLen || !r.looksSymmetric(xs) {
		return nil
	}
	if size = r.rootsUpTo(size); size == 0 {
		return nil
	}
	roots := r.rootTable(size)
	defer roots.release()
	if xs.Find(r.times(xs.At(0), roots.At(leastCoset/2))) < 0 {
		return nil
	}
	members := vec.GetPlaces(n)
	if size = r.sortIntoCosets(members, xs, roots.Vector); size < leastCoset {
		members.Put()
		return nil
	}
	return r.newUnion(xs, members, size)
}

// looksSymmetric reports whether the opposite of the first point is a point, and their sum is zero.
func (r Ring) looksSymmetric(xs vec.Vector) bool {
	if !r.hasOpposite(xs) {
		return false
	}
	c := r.get(1)
	defer c.Put()
	c.SetOnes()
	r.Z.Horner(c, c, xs)
	return c.IsZeroAt(0)
}

// sortIntoCosets sets the members of a union, and returns the size of its cosets, or too small a size.
// It starts with all the roots, and takes fewer whenever a point lacks some of its coset. That
// leaves the earlier cosets in order, as root(k·size + j) = root(k·size)·root j for j < size.
func (r Ring) sortIntoCosets(members vec.Places, xs, roots vec.Vector) (size int) {
	index, distinct := vec.NewIndex(xs, r.poll)
	if !distinct {
		return 0
	}
	defer index.Put()
	room := r.get(roots.Len())
	defer room.Put()

	size = roots.Len()
	taken := make([]bool, xs.Len())
	for i := 0; len(members) > 0 && size >= leastCoset; i++ {
		if taken[i] {
			continue
		}
		if xs.IsZeroAt(i) {
			return 0
		}
		r.poll()
		r.Z.Scale(room.Low(size), roots.Low(size), xs.At(i))
		size = fft.Size(index.Locate(members, room.Low(size))+1) / 2
		for _, member := range members[:size] {
			taken[member] = true
		}
		members = members[size:]
	}
	return size
}
