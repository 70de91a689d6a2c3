package modring

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"sync"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/primes"
)

var (
	// ErrNotPrime reports a composite modulus where a field is needed. It is also ntt.ErrNotPrime.
	ErrNotPrime = primes.ErrNotPrime
	// ErrNotSquare reports an element, or a series, that has no square root.
	ErrNotSquare = errors.New("no square root")
)

// A field holds what is found about the modulus when a field is first needed.
type field struct {
	once    sync.Once
	isPrime bool
	twos    int      // q - 1 = odd·2^twos
	roots   []uint64 // roots[k] has order 2^k, and is the square of the next
}

// asField returns the facts about a prime modulus, and fails on any other.
func (r *Ring) asField() (*field, error) {
	if r == nil || r.m == nil {
		return nil, errNoRing
	}
	f := r.field
	f.once.Do(func() {
		f.isPrime = primes.IsPrime(r.q)
		if f.isPrime {
			f.findRoots(r.m)
		}
	})
	if !f.isPrime {
		return nil, fmt.Errorf("modring: %w: %d", ErrNotPrime, r.q)
	}
	return f, nil
}

func (f *field) findRoots(m *kernel.Modulus) {
	f.twos = bits.TrailingZeros64(m.Q() - 1)
	f.roots = make([]uint64, f.twos+1)
	root := fft.Root(m, 1<<f.twos)
	for k := f.twos; k >= 0; k-- {
		f.roots[k] = root
		root = m.Mul(root, root)
	}
}

// cancel returns the e < 2^k with x·roots[k]^e = 1, where x^(2^k) = 1. It finds the low half
// of the bits and then the high half, in O(k log k) products.
func (f *field) cancel(m *kernel.Modulus, x uint64, k int) uint64 {
	switch x {
	case 1:
		return 0
	case f.roots[1]:
		return 1 << (k - 1)
	}
	half := k / 2
	power := x
	for range k - half {
		power = m.Mul(power, power)
	}
	low := f.cancel(m, power, half)
	high := f.cancel(m, f.timesPower(m, x, k, low), k-half)
	return high<<half | low
}

// timesPower returns x·roots[k]^e, for e < 2^k.
func (f *field) timesPower(m *kernel.Modulus, x uint64, k int, e uint64) uint64 {
	for ; e != 0; e &= e - 1 {
		x = m.Mul(x, f.roots[k-bits.TrailingZeros64(e)])
	}
	return x
}

// Sqrt returns the least y with y² = x, in the time of a few powers. It fails with
// [ErrNotPrime] or [ErrNotSquare].
func (r *Ring) Sqrt(x uint64) (uint64, error) {
	f, err := r.asField()
	if err != nil {
		return 0, err
	}
	m := r.m
	square := m.Reduce(x)
	if square < 2 {
		return square, nil
	}

	// This is Tonelli and Shanks's method. Here y² = x·excess, and the order of the excess
	// divides 2^twos. If excess·root^e = 1, then (y·root^(e/2))² = x.
	odd := (r.q - 1) >> f.twos
	power := m.Pow(square, odd/2)
	y := m.Mul(power, square)
	e := f.cancel(m, m.Mul(power, y), f.twos)
	if e%2 == 1 {
		return 0, fmt.Errorf("modring: %d has %w modulo %d", x, ErrNotSquare, r.q)
	}
	y = f.timesPower(m, y, f.twos, e/2)
	return min(y, r.q-y), nil
}

// PrimitiveRoot returns the least g whose powers are all the residues but zero. It
// fails with [ErrNotPrime].
func (r *Ring) PrimitiveRoot() (uint64, error) {
	if _, err := r.asField(); err != nil {
		return 0, err
	}
	order := r.q - 1
	divisors := primes.Divisors(order)
	for g := uint64(1); ; g++ {
		isPower := func(l uint64) bool { return r.m.Pow(g, order/l) == 1 } // whether g is an l-th power
		if !slices.ContainsFunc(divisors, isPower) {
			return g, nil
		}
	}
}
