// Package wordring is Z/q, for q < 2^64, as the base of polynomial arithmetic. A
// coefficient is one word.
package wordring

import (
	"math/bits"
	"strconv"
	"sync"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/primes"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/modring"
)

// A base implements [algebra.Base].
type base struct {
	ring *modring.Ring
	m    *kernel.Modulus // the ring, for operands known to be reduced

	// These are found on first use.
	isPrime     func() bool
	leastFactor func() uint64
	prime       func() *fft.Prime // q, which must be prime
}

// New returns Z/q, where m is q.
func New(m *kernel.Modulus) *algebra.Coefficients {
	ring, _ := modring.New(m.Q())
	b := &base{ring: ring, m: m}
	b.isPrime = sync.OnceValue(func() bool { return primes.IsPrime(m.Q()) })
	b.leastFactor = sync.OnceValue(func() uint64 { return primes.Divisors(m.Q())[0] })
	b.prime = sync.OnceValue(func() *fft.Prime { return fft.NewPrime(m) })
	z := algebra.NewCoefficients(algebra.Coefficients{
		Base:   b,
		Kind:   algebra.VectorWord,
		Small:  m.IsSmall(),
		Bits:   bits.Len64(m.Q()),
		Width:  1,
		Weight: 1,
		Tile:   kernel.Lanes,
	})
	if m.ISA() == isa.Generic || m.Q() >= kernel.VectorLimit {
		z.Kind = algebra.OtherWord
		z.Wide = m.ISA() != isa.Generic
	}
	// Three vector transforms beat one in plain Go, so q must have the best kernel.
	const leastRoots = 32
	if m.ISA() == isa.Best && m.Q()%leastRoots == 1 && b.isPrime() {
		z.Prime = b.prime()
	}
	return z
}

func (b *base) Polling(func()) algebra.Base { return b }

func (b *base) String() string             { return strconv.FormatUint(b.m.Q(), 10) }
func (b *base) Format(c vec.Vector) string { return strconv.FormatUint(c.Words()[0], 10) }

func (b *base) IsReduced(x vec.Vector) bool { return b.m.IsReduced(x.Words()) }

func (b *base) Add(dst, x, y vec.Vector)   { b.m.AddSlice(dst.Words(), x.Words(), y.Words()) }
func (b *base) Sub(dst, x, y vec.Vector)   { b.m.SubSlice(dst.Words(), x.Words(), y.Words()) }
func (b *base) Mul(dst, x, y vec.Vector)   { b.m.MulSlice(dst.Words(), x.Words(), y.Words()) }
func (b *base) Scale(dst, x, c vec.Vector) { b.m.Scale(dst.Words(), x.Words(), c.Words()[0]) }

func (b *base) Neg(dst, x vec.Vector) {
	to, from := dst.Words(), x.Words()
	done := 0
	if b.m.ISA() != isa.Generic && len(to) >= algebra.Lanes {
		done = len(to) &^ (algebra.Lanes - 1)
		b.m.Scale(to[:done], from[:done], b.m.Neg(1))
	}
	for i := done; i < len(to); i++ {
		to[i] = b.m.Neg(from[i])
	}
}

func (b *base) ScaleAdd(dst, x, c, y vec.Vector) {
	b.m.ScaleAdd(dst.Words(), x.Words(), c.Words()[0], y.Words())
}

func (b *base) AddMulRow(dst, x, row vec.Vector) {
	b.m.MulRowAdd(dst.Words(), x.Words(), (*[algebra.Lanes]uint64)(row.Words()), dst.Words())
}

// residue returns k mod q.
func (b *base) residue(k int) uint64 {
	if k < 0 {
		return b.m.Neg(b.m.Reduce(uint64(-k)))
	}
	return b.m.Reduce(uint64(k))
}

func (b *base) AddInt(dst vec.Vector, k int) {
	c, words := b.residue(k), dst.Words()
	for i, word := range words {
		words[i] = b.m.Add(word, c)
	}
}

func (b *base) Count(dst, c vec.Vector, step int) {
	next, increment, words := c.Words()[0], b.residue(step), dst.Words()
	if step == 1 && uint64(len(words)) <= b.m.Q()-next { // they do not wrap round
		for i := range words {
			words[i] = next + uint64(i)
		}
		return
	}
	for i := range words {
		words[i] = next
		next = b.m.Add(next, increment)
	}
}

func (b *base) PrefixProducts(dst vec.Vector) { b.ring.PrefixProducts(dst.Words(), dst.Words()) }

func (b *base) Invert(dst, x vec.Vector) bool {
	if x.Len() != 1 {
		return b.ring.InvSlice(dst.Words(), x.Words()) == nil
	}
	inverse, err := b.ring.Inv(x.Words()[0])
	if err != nil {
		return false
	}
	dst.Words()[0] = inverse
	return true
}
