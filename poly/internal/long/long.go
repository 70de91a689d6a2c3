// Package long is Z/q, for q >= 2^64, as the base of polynomial arithmetic. A
// coefficient lies in [0, q), and has the limbs of package limbs. They have one bit
// to spare, for the sign of a sum that is not yet reduced.
//
// Products of polynomials are found over Z, modulo the primes of package rns.
package long

import (
	"fmt"
	"math/big"
	"sync"

	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/tune"
	"github.com/residue/residue/poly/internal/algebra"
	"github.com/residue/residue/poly/internal/limbs"
	"github.com/residue/residue/poly/internal/vec"
)

// MaxBits bounds the bits of q. The tables of a ring grow as their square.
const MaxBits = 1 << 15

// A base implements [algebra.Base].
type base struct {
	q              *big.Int
	planes         int
	limbsQ, minusQ []uint64

	// These are made on first use.
	products    func() *reducer // for the limbs of a product
	sums        func() *reducer // for those of a sum of products, which has one more
	isPrime     func() bool     // by the Baillie-PSW test, which no known composite passes
	conversions [2]func() *conversion
}

// New returns Z/q, and keeps q.
func New(q *big.Int) *algebra.Coefficients {
	planes := limbs.Count(q.BitLen() + 1)
	b := &base{
		q:      q,
		planes: planes,
		limbsQ: limbs.Of(q, planes),
		minusQ: limbs.Of(new(big.Int).Neg(q), planes),
	}
	b.products = sync.OnceValue(func() *reducer { return b.newLimbReducer(2 * planes) })
	b.sums = sync.OnceValue(func() *reducer { return b.newLimbReducer(2*planes + 1) })
	b.isPrime = sync.OnceValue(func() bool { return q.ProbablyPrime(0) })
	b.conversions[0] = sync.OnceValue(func() *conversion { return b.newConversion(1) })
	b.conversions[1] = sync.OnceValue(func() *conversion { return b.newConversion(mostTerms) })
	return &algebra.Coefficients{Base: b, Kind: tune.Long, Planes: planes, Weight: 2 * planes, Tile: limb.ColumnLanes}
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
