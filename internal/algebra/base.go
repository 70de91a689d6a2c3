// Package algebra has the algorithms on polynomials, written once for every
// ring of coefficients. Packages wordring and longring supply those rings.
//
// A polynomial is a [vec.Vector] of reduced coefficients, constant term first.
// Exported methods leave their inputs unchanged and return new vectors. Both may
// have leading zeros.
package algebra

import (
	"math/big"
	"math/bits"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/vec"
)

// Lanes is the number of coefficients in a row. The vector kernels take whole rows.
const Lanes = kernel.Lanes

// MaxLen is the most terms that a call may be asked for by a number: 2^30, or 2^24 with 32-bit words.
const MaxLen = 1 << (18 + 6*bits.UintSize/32)

// A Base is the ring Z/q of the coefficients. It supplies the inner loops.
type Base interface {
	Scalars
	Termwise
	Quadratic
	Transforms
	Roots

	// Polling returns the same ring, but which calls poll often in all that can take long.
	Polling(poll func()) Base

	// String returns q, and Format returns a coefficient, for messages.
	String() string
	Format(c vec.Vector) string
}

// Scalars has the facts about q, and what is only needed of single coefficients.
type Scalars interface {
	Modulus() *big.Int     // a copy of q
	IsField() bool         // whether q is prime
	LeastFactor(n int) int // the least prime factor of q, or n if that is less

	Set(dst vec.Vector, k uint64)      // dst = k
	Pow(dst, x vec.Vector, e *big.Int) // dst = x^e, for 0 <= e < max(q, 2^64)
	Sqrt(dst, x vec.Vector) (can bool) // dst = the least square root of x, in a field
	Random(dst vec.Vector)             // draws any number of coefficients, uniformly
}

// Termwise is the arithmetic of Z/q on vectors of one length. Each c is a single
// coefficient. The destination may be a source, or start before one.
type Termwise interface {
	IsReduced(x vec.Vector) bool // whether every x[i] < q; all else assumes that

	Add(dst, x, y vec.Vector)            // dst = x + y
	Sub(dst, x, y vec.Vector)            // dst = x - y
	Neg(dst, x vec.Vector)               // dst = -x
	Mul(dst, x, y vec.Vector)            // dst = x·y
	Scale(dst, x, c vec.Vector)          // dst = x·c
	ScaleAdd(dst, x, c, y vec.Vector)    // dst = x·c + y
	AddMulRow(dst, x, row vec.Vector)    // dst[i] += x[i]·row[i mod Lanes]
	AddInt(dst vec.Vector, k int)        // dst[i] += k
	Count(dst, c vec.Vector, step int)   // dst[i] = c + i·step, for step = ±1
	PrefixProducts(dst vec.Vector)       // dst[i] = dst[0]·dst[1]···dst[i]
	Invert(dst, x vec.Vector) (can bool) // dst = 1/x, or else dst is unchanged
}

// Quadratic has the schoolbook methods, which serve short polynomials.
type Quadratic interface {
	// AddProduct adds to dst the coefficients of f·g from lo on, where g is short.
	AddProduct(dst, f, g vec.Vector, lo int)
	// Recur adds to each x[i], in turn, the sum of x[i-k]·taps[k-1] over
	// 0 < k <= min(i, len(taps)). It then multiplies x[i] by scales[i], if there are scales.
	Recur(x, taps, scales vec.Vector)
	// AddCombination adds to each dst[i] the sum of c[j]·x[i + j·stride]. x must
	// reach as far as it would if dst were filled up to whole tiles.
	AddCombination(dst, x vec.Vector, stride int, c vec.Vector)
	// Divide divides x in place by the monic polynomial whose lower terms are g, which is shorter.
	// It leaves the remainder in the first len(g) terms, and the quotient after them.
	Divide(x, g vec.Vector)
	// NewMatrix prepares a linear map, in which input j adds entries[j·out + i] times itself
	// to output i. Both counts are positive. It may keep the entries.
	NewMatrix(entries vec.Vector, in, out int) Matrix
	// Cancel sets x = y[i]·x - x[i]·y, which makes x[i] zero. The two are disjoint.
	Cancel(x, y vec.Vector, i int)

	// HornerTile is the number of points that Horner advances together. Threads take multiples of it.
	HornerTile() int
	// Horner sets dst[i] = f(xs[i]), and is fast for any number of terms and points. dst may be xs.
	Horner(dst, xs, f vec.Vector)
	// HornerRows is Horner for Lanes interleaved polynomials: it sets dst[i] to the
	// sum of f[k·Lanes + i mod Lanes]·xs[i]^k. dst may be xs.
	HornerRows(dst, xs, f vec.Vector)
}

// A SquareRecurrer is a Base with a loop of its own for short square roots of series.
type SquareRecurrer interface {
	// RecurOnSquare adds to each x[i], in turn, the sum of x[k]·x[i-k] over 0 < k < i, and then
	// halves it. It leaves x[0] alone. q is odd.
	RecurOnSquare(x vec.Vector)
}

// A Scaler is a Base in which a factor is worth preparing once for many calls.
type Scaler interface {
	// ScalingBy returns a function that sets dst = x·c. It never polls, so it is for short vectors.
	ScalingBy(c vec.Vector) func(dst, x vec.Vector)
}

// A Matrix is a linear map, prepared for many products. It is safe for concurrent use.
type Matrix interface {
	// Apply maps each list of inputs in src to a list of outputs in dst. The two are disjoint.
	Apply(dst, src vec.Vector)
}

// Roots has the transforms modulo q itself. They take lanes interleaved polynomials, where
// lanes is 1 or Lanes, to their values at n roots of unity, for a power of two n <= 2^RootLevels.
type Roots interface {
	// RootLevels returns how often 2 divides q-1 if q is prime, and otherwise 0.
	RootLevels() int
	// RootsOfUnity sets dst to those roots, in bit-reversed order: 1, -1, i, -i, ... So a shorter list
	// starts a longer one, and roots 2j and 2j+1 are opposite, with root j as their square.
	RootsOfUnity(dst vec.Vector)
	// ToValues sets values[i·lanes + l] to the value of polynomial l at root i. f has whole rows, and is
	// no longer than values. It is their start, or disjoint from them.
	ToValues(values, f vec.Vector, lanes int, team parallel.Team)
	// ToTerms undoes ToValues, in place.
	ToTerms(x vec.Vector, lanes int, team parallel.Team)
}

// Transforms takes polynomials to values modulo NTT primes, and back. Products of
// those values are products over Z, which it reduces modulo q on the way back.
type Transforms interface {
	// Domain returns the smallest domain for coefficients that are sums of at most
	// so many products.
	Domain(terms int, team parallel.Team) fft.Domain
	// Forward sets the values of f.
	Forward(d fft.Domain, values fft.Spectrum, f vec.Vector)
	// ForwardMonic sets the 2m values of f + x^m, where f has m rows, a power of two.
	ForwardMonic(d fft.Domain, values fft.Spectrum, f vec.Vector)
	// Coefficients sets dst to the coefficients, from lo on, of the polynomial
	// with the given values, which it destroys.
	Coefficients(d fft.Domain, dst vec.Vector, values fft.Spectrum, lo int)
	// Convolve sets dst to the coefficients of f·g from lo on, by transforms of
	// length n. If that is too short for the product, it is taken modulo x^n - 1.
	Convolve(d fft.Domain, dst, f, g vec.Vector, lo, n int)

	// TransformCost is the factor by which such transforms raise the thresholds for
	// this kind of modulus, in products of so many terms.
	TransformCost(terms int) int
}
