// Package fft drives the kernels through number-theoretic transforms of any
// length, modulo one prime or several.
//
// The twiddles are w[0] = 1, w[2j] = sqrt(w[j]) and w[2j+1] = w[2j]·sqrt(-1).
// Node j of size m is the ring of polynomials modulo x^m - w[j]^2, so node 0 is
// cyclic, node 1 is negacyclic, and node j is the product of nodes 2j and 2j+1
// of half its size. A transform splits a node down to size 1. The twiddles do
// not depend on the size, so one table serves all. Only a coset, which has one
// size, has a table of its own; see NewCoset.
package fft

import (
	"math/bits"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
)

// A Prime is a prime modulus with its twiddles, which are made on demand, up
// to TwiddleLimit. It is safe for concurrent use.
type Prime struct {
	*kernel.Modulus
	maxLevels int // the longest transform has 2^maxLevels values; that number divides q-1

	// The twiddles of each direction. Those in long are for the kernel of the
	// modulus. A transform too short for a vector kernel takes those in short,
	// which are for the generic kernel.
	long, short [2]twiddles

	packed *Prime    // the same on packed words, if the kernel has that
	alone  [1]*Prime // p itself, as the primes of a Domain
}

// A direction indexes the twiddles.
type direction int

const (
	forward direction = iota
	inverse
)

// NewPrime returns the transforms modulo m, which must be prime.
func NewPrime(m *kernel.Modulus) *Prime {
	levels := bits.TrailingZeros64(m.Q() - 1)
	return NewCoset(m, levels, Root(m, 1<<levels), 1)
}

// NewCoset returns the transforms whose values are at shift·root^i, where root has
// order n = 2^levels modulo the prime m, and shift is not zero.
//
// If shift is not 1, there is only one transform, of node 1 and size n: the ring of
// polynomials modulo x^n - shift^n. Each of its levels has twiddles of its own,
// shift^(size/2)·w[i], so the shift costs no further work.
func NewCoset(m *kernel.Modulus, levels int, root, shift uint64) *Prime {
	var trees [2]tree
	trees[forward] = newTree(m, levels, root, shift)
	inverseRoot := m.Pow(root, 1<<levels-1)
	inverseShift := shift
	if shift != 1 {
		inverseShift = m.Pow(shift, m.Q()-2) // by Fermat's little theorem
	}
	trees[inverse] = newTree(m, levels, inverseRoot, inverseShift)

	p := newPrime(m, m, levels, trees)
	if packed := m.Packed(); packed != nil {
		p.packed = newPrime(packed, m, levels, trees)
	}
	return p
}

func newTree(m *kernel.Modulus, levels int, root, shift uint64) tree {
	roots := repeatedSquares(m, root, max(0, levels-1))
	if shift == 1 {
		return tree{roots: roots, heads: roots}
	}
	return tree{roots: roots, heads: repeatedSquares(m, shift, levels), shifted: true}
}

// newPrime returns the transforms on m, which is plain or its packed form.
func newPrime(m, plain *kernel.Modulus, levels int, trees [2]tree) *Prime {
	p := &Prime{Modulus: m, maxLevels: levels}
	p.alone[0] = p
	generic := kernel.NewModulusOn(isa.Generic, m.Q())
	for d, tree := range trees {
		p.long[d] = twiddles{tree: tree, m: m, plain: plain}
		p.short[d] = twiddles{tree: tree, m: generic, plain: generic}
	}
	return p
}

// LeastPacked is the length of the shortest transform on packed words.
const LeastPacked = 4 * kernel.Lanes

// PackedPrime returns the same transforms on packed words, or nil if the kernel has
// none. They take a single polynomial, of at least LeastPacked terms.
func (p *Prime) PackedPrime() *Prime { return p.packed }

// repeatedSquares returns n residues. The last is x, and each of the others is
// the square of the next.
func repeatedSquares(m *kernel.Modulus, x uint64, n int) []uint64 {
	squares := make([]uint64, n)
	for k := n - 1; k >= 0; k-- {
		squares[k] = x
		x = m.Mul(x, x)
	}
	return squares
}

// Root returns g^((q-1)/n), where g is the least quadratic non-residue of the
// prime q. If n is a power of two that divides q-1, that has order n.
func Root(m *kernel.Modulus, n uint64) uint64 {
	q := m.Q()
	if q == 2 {
		return 1
	}
	// By Euler's criterion, g is a square if g^((q-1)/2) = 1.
	g := uint64(2)
	for m.Pow(g, q/2) == 1 {
		g++
	}
	return m.Pow(g, (q-1)/n)
}

// Supports reports whether there is a transform of so many values.
func (p *Prime) Supports(n int) bool { return bits.Len(uint(n-1)) <= p.maxLevels }

// Reserve makes the twiddles for transforms up to length n in one step.
func (p *Prime) Reserve(n int) {
	p.long[forward].table(n / 2)
	p.long[inverse].table(n / 2)
}

// Release gives up for reuse the twiddles that Reserve makes. They are made again on demand.
// It must not run at the same time as another use of p.
func (p *Prime) Release() {
	p.long[forward].release()
	p.long[inverse].release()
}

// Size returns the least power of two that is at least n >= 1.
func Size(n int) int { return 1 << bits.Len(uint(n-1)) }

// Twiddle returns w[j]. For j = 2^k, it has order 2^(k+2).
func (p *Prime) Twiddle(j int) uint64 { return p.long[forward].at(j) }
