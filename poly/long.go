package poly

import (
	"fmt"
	"math/big"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/internal/wordring"
	"github.com/residue/residue/modring"
	"github.com/residue/residue/poly/internal/longring"
)

// A BigRing, a LimbRing and a MontgomeryRing are fronts of one longRing. They differ in the
// form of their lists, and in that a MontgomeryRing stores x·R in place of x.
//
// An operation that is linear in an argument takes that as it is stored, and so its result
// comes out as it must be stored. Any other argument is first made plain, by a product with 1/R.
// If all are, the result is plain too, and is multiplied by R.

// A longRing is (Z/q)[x] on lists of E.
type longRing[E entry] struct {
	algebra algebra.Ring
	form    form[E]

	toStored, toPlain scaling // by R and by 1/R, or nil if numbers are stored plain

	err error // fails every call, for a front that no constructor made
}

// A scaling sets dst to src times some constant.
type scaling func(dst, src vec.Vector)

// failing returns a ring whose calls fail with err.
func failing[E entry](err error) *longRing[E] { return &longRing[E]{err: err} }

// require returns r. It panics if the calls of r fail.
func (r *longRing[E]) require() *longRing[E] {
	if r.err != nil {
		panic(r.err)
	}
	return r
}

func checkModulus(q *big.Int) error {
	switch {
	case q == nil:
		return fmt.Errorf("poly: %w as the modulus", ErrNil)
	case q.BitLen() > longring.MaxBits:
		return fmt.Errorf("poly: %w: the modulus has %d bits, and may have %d", ErrSize, q.BitLen(), longring.MaxBits)
	case q.Cmp(big.NewInt(2)) < 0:
		return fmt.Errorf("poly: %w, not %v", modring.ErrModulus, q)
	}
	return nil
}

// newAlgebra returns the algorithms modulo q, on all threads. It keeps q.
func newAlgebra(q *big.Int) algebra.Ring {
	a := algebra.Ring{Team: parallel.NewTeam(0)}
	if q.IsUint64() {
		a.Z = wordring.New(kernel.NewModulus(q.Uint64()))
	} else {
		a.Z = longring.New(q)
	}
	return a
}

func (r *longRing[E]) modulus() *big.Int { return r.require().algebra.Z.Modulus() }

func (r *longRing[E]) withThreads(n int) *longRing[E] {
	limited := *r.require()
	limited.algebra.Team = parallel.NewTeam(n)
	return &limited
}
