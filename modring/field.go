package modring

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"sync"

	"github.com/residue/residue/internal/fft"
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
	twos    int    // q - 1 = odd·2^twos
	root    uint64 // of order 2^twos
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
			f.twos = bits.TrailingZeros64(r.q - 1)
			f.root = fft.Root(r.m, 1<<f.twos)
		}
	})
	if !f.isPrime {
		return nil, fmt.Errorf("modring: %w: %d", ErrNotPrime, r.q)
	}
	return f, nil
}

// Sqrt returns the least y with y² = x. It fails with [ErrNotPrime] or [ErrNotSquare].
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

	// This is Tonelli and Shanks's method. Throughout, y² = x·excess, and the order of
	// the excess divides that of root, 2^twos. Each round lowers it.
	odd := (r.q - 1) >> f.twos
	power := m.Pow(square, odd/2)
	y := m.Mul(power, square)
	excess := m.Mul(power, y)
	root, twos := f.root, f.twos
	for excess != 1 {
		order := 0 // that of the excess is 2^order
		for z := excess; z != 1; z = m.Mul(z, z) {
			order++
		}
		if order == twos {
			return 0, fmt.Errorf("modring: %d has %w modulo %d", x, ErrNotSquare, r.q)
		}
		for range twos - order - 1 {
			root = m.Mul(root, root)
		}
		y = m.Mul(y, root)
		root, twos = m.Mul(root, root), order
		excess = m.Mul(excess, root)
	}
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
