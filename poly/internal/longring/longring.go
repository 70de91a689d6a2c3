// Package longring is Z/q, for q >= 2^64, as the base of polynomial arithmetic. A
// coefficient lies in [0, q), and has as many words as q.
//
// An odd q of up to six words has the arithmetic of package montgomery. Products of polynomials are found over Z, modulo the primes of package rns.
package longring

import (
	"fmt"
	"math/big"
	"sync/atomic"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/internal/words"
	"github.com/residue/residue/poly/internal/limbvec"
	"github.com/residue/residue/poly/internal/montgomery"
)

// MaxBits bounds the bits of q. The tables of a ring grow as their square.
const MaxBits = 1 << 15

// A base implements [algebra.Base].
type base struct {
	q              *big.Int
	wordsQ, limbsQ []uint64
	width          int // the words of q
	planes         int // its limbs, with a bit to spare for the sign of a sum that is not yet reduced
	barrett        *limb.Modulus
	twos           int // how often 2 divides q-1
	tables         *tables
	butterflies    butterflies
	poll           func() // unwinds the stack if the call has been stopped
}

// tables holds what is made on first use.
type tables struct {
	products    algebra.Lazy[reducer] // for the limbs of a product
	sums        algebra.Lazy[reducer] // for those of a sum of products, which has one more
	conversions [2]algebra.Lazy[conversion]
	twiddles    algebra.Lazy[twiddles]
	isPrime     algebra.Lazy[bool]
	searched    atomic.Int64 // q has no prime factor below this
}

// New returns Z/q, and keeps q.
func New(q *big.Int) *algebra.Coefficients {
	planes := limbvec.Count(q.BitLen() + 1)
	b := &base{
		q:       q,
		planes:  planes,
		limbsQ:  limbvec.Of(q, planes),
		wordsQ:  words.Of(q),
		width:   words.Len(q),
		barrett: limb.NewModulus(isa.Best, q),
		twos:    int(new(big.Int).Sub(q, one).TrailingZeroBits()),
		tables:  new(tables),
		poll:    limbvec.Never,
	}
	b.butterflies = b
	best, kind := algebra.Base(b), algebra.Long
	if montgomery.Serves(q) {
		best, kind = newShort(b), algebra.Montgomery
	}
	return algebra.NewCoefficients(algebra.Coefficients{
		Base:   best,
		Kind:   kind,
		Bits:   q.BitLen(),
		Width:  b.width,
		Weight: 2 * planes,
		Tile:   1,
	})
}

func (b *base) Polling(poll func()) algebra.Base { return b.polling(poll) }

func (b *base) polling(poll func()) *base {
	polled := *b
	polled.poll = poll
	return &polled
}

// newWorkspace borrows a workspace of so many planes, for vectors of length n.
func (b *base) newWorkspace(planes, n int) limbvec.Workspace {
	return limbvec.NewWorkspace(planes, n, b.poll)
}

func (b *base) String() string             { return brief(b.q) }
func (b *base) Format(c vec.Vector) string { return brief(b.integer(c)) }

// brief returns x in decimal, without its middle if it is very long.
func brief(x *big.Int) string {
	const shown = 50
	text := x.String()
	if len(text) <= 3*shown {
		return text
	}
	return fmt.Sprintf("%s...%s (%d digits)", text[:shown], text[len(text)-shown:], len(text))
}
