package poly

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/internal/words"
)

// A call is one call of a method of a BigRing or a LimbRing. It turns arguments
// into vectors, and vectors into results. It keeps the first fault in its
// arguments, and reads no more after that.
type call struct {
	algebra.Ring
	r        *BigRing
	err      error
	borrowed [3]vec.Vector // the arguments
	count    int
}

func (r *BigRing) begin() call {
	if r == nil || r.q == nil {
		return call{err: errNoBigRing}
	}
	return call{Ring: algebra.Ring{Z: r.z, Team: parallel.NewTeam(r.threads)}, r: r}
}

// end gives back the memory of the arguments.
func (c *call) end() {
	for _, v := range c.borrowed[:c.count] {
		v.Put()
	}
}

// fail records err, if it is the first fault.
func (c *call) fail(err error) {
	if c.err == nil {
		c.err = err
	}
}

func (c *call) borrow(n int) vec.Vector {
	v := vec.Get(n, c.Z.Width)
	c.borrowed[c.count] = v
	c.count++
	return v
}

// inPieces covers n elements by ranges whose words stay in cache.
func (c *call) inPieces(n int, do func(lo, hi int)) {
	const pieceWords = 1 << 11
	c.TeamFor(n).Ranges(n, max(1, pieceWords/words.Len(c.r.q)), do)
}

// integers returns the named argument xs, reduced.
func (c *call) integers(name string, xs []*big.Int) vec.Vector { return c.series(name, xs, len(xs)) }

// integer returns the named argument x, reduced.
func (c *call) integer(name string, x *big.Int) vec.Vector {
	c.fail(checkInteger(name, x))
	return c.integers(name, []*big.Int{x})
}

// series returns the first n terms of the named argument f, reduced.
func (c *call) series(name string, f []*big.Int, n int) vec.Vector {
	c.fail(checkIntegers(name, f))
	if c.err != nil {
		return vec.Vector{}
	}
	terms := low(f, n)
	if c.err = c.CheckRoomToBorrow(len(terms)); c.err != nil {
		return vec.Vector{}
	}
	return c.convert(terms)
}

// convert returns some integers, reduced.
func (c *call) convert(terms []*big.Int) vec.Vector {
	r := c.r
	mul := bigarith.Multiplier{Team: c.Team.Alone()}
	v := c.borrow(len(terms))
	c.inPieces(len(terms), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			r.reduceInto(v.WordsAt(i), terms[i], mul)
		}
	})
	return v
}

// flat returns the elements of the named argument xs, reduced.
func (c *call) flat(name string, xs []uint64) vec.Vector {
	if c.err != nil {
		return vec.Vector{}
	}
	r := c.r
	width := words.Len(r.q)
	if len(xs)%width != 0 {
		c.fail(fmt.Errorf("poly: %w: %s has %d words, and an element has %d", ErrLengthMismatch, name, len(xs), width))
		return vec.Vector{}
	}
	return vec.Over(r.reducedFlat(xs), len(xs)/width, width)
}

// reduceInto sets dst to the words of x mod q.
func (r *BigRing) reduceInto(dst []uint64, x *big.Int, mul bigarith.Multiplier) {
	if x.CmpAbs(r.q) >= 0 {
		_, x = mul.QuoRem(x, r.q)
	}
	if x.Sign() < 0 {
		x = new(big.Int).Add(x, r.q)
	}
	copied := copy(dst, words.Of(x))
	for i := copied; i < len(dst); i++ {
		dst[i] = 0
	}
}

// reducedFlat returns a flat list if it is reduced, and otherwise a reduced copy.
func (r *BigRing) reducedFlat(xs []uint64) []uint64 {
	q := words.Of(r.q)
	reduced, copied := xs, false
	for i := 0; i < len(xs); i += len(q) {
		element := xs[i:][:len(q)]
		if isLess(element, q) {
			continue
		}
		if !copied {
			reduced, copied = slices.Clone(xs), true
		}
		r.reduceInto(reduced[i:][:len(q)], words.Set(new(big.Int), slices.Clone(element)), bigarith.Multiplier{})
	}
	return reduced
}

// isLess reports whether x < y, for equally many words.
func isLess(x, y []uint64) bool {
	i := len(x) - 1
	for i > 0 && x[i] == y[i] {
		i--
	}
	return x[i] < y[i]
}

// toFlat returns v as a flat list.
func (c *call) toFlat(v vec.Vector) []uint64 {
	if v.Len() == 0 {
		return nil
	}
	return slices.Clip(v.Words())
}

// toIntegers returns v as integers.
func (c *call) toIntegers(v vec.Vector) []*big.Int {
	if v.Len() == 0 {
		return nil
	}
	pointers := make([]*big.Int, v.Len())
	c.inPieces(v.Len(), func(lo, hi int) {
		integers := words.Integers(slices.Clone(v.Slice(lo, hi).Words()), v.Width())
		for i := range integers {
			pointers[lo+i] = &integers[i]
		}
	})
	return pointers
}

// polynomial returns f as integers without leading zeros, and passes on the error.
func (c *call) polynomial(f vec.Vector, err error) ([]*big.Int, error) {
	return c.toIntegers(f.Trim()), err
}

// element returns a single coefficient as an integer, unless there is an error.
func (c *call) element(x vec.Vector, err error) (*big.Int, error) {
	if err != nil {
		return nil, err
	}
	return c.toIntegers(x)[0], nil
}

func checkInteger(name string, x *big.Int) error {
	if x == nil {
		return fmt.Errorf("poly: %w as %s", ErrNil, name)
	}
	return nil
}

func checkIntegers(name string, xs []*big.Int) error {
	if i := slices.Index(xs, nil); i >= 0 {
		return fmt.Errorf("poly: %w at index %d of %s", ErrNil, i, name)
	}
	return nil
}

// sameSlice reports whether x and y are the same memory.
func sameSlice[E uint64 | *big.Int](x, y []E) bool {
	return len(x) == len(y) && len(x) > 0 && &x[0] == &y[0]
}
