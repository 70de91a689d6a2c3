package bern

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/modulo"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/parallel"
)

// Genocchi returns G_n = 2(1 - 2^n)·B_n. It works and fails as [Number] does.
func Genocchi(ctx context.Context, n int, opts *Options) (*big.Int, error) {
	r, err := prepare(ctx, source.B(n), opts, wholeNumber)
	if err != nil {
		return nil, err
	}
	defer hold(r)()

	b, err := result(ctx, source.B(n), r)
	if err != nil {
		return nil, err
	}
	return genocchiOf(n, b), nil
}

// genocchiOf returns G_n, given B_n.
func genocchiOf(n int, b *big.Rat) *big.Int {
	if b.Sign() == 0 {
		return new(big.Int)
	}
	const copies = 3 // that of Lsh, and the two of Quo
	heap.Expect(copies * (int64(b.Num().BitLen()) + int64(n)) / 8)
	g := new(big.Int).Lsh(b.Num(), uint(n))
	g.Sub(b.Num(), g)
	g.Lsh(g, 1)
	return g.Quo(g, b.Denom())
}

// GenocchiModBig returns G_n mod m, in [0, m), for any m >= 1. It works and fails as [EulerMod] does.
func GenocchiModBig(ctx context.Context, n uint64, m *big.Int, opts *Options) (*big.Int, error) {
	return residueOf(ctx, modulo.Number{Sequence: source.Bernoulli, N: n, IsInteger: true}, m, opts)
}

// GenocchiMod is [GenocchiModBig] modulo p^s, for n >= 0, p >= 2 and s >= 1, where
// p^s has fewer than 2^31 bits. For an odd p < 2^24, prime or not, n may be any int,
// if no prime divides p^s more than 8·10^6 times.
func GenocchiMod(ctx context.Context, n int, p uint64, s int, opts *Options) (*big.Int, error) {
	if n < 0 {
		return nil, checkIndex(n)
	}
	o, err := opts.resolvedWith(ctx, n)
	if err != nil {
		return nil, err
	}
	bits := cost.Bits(float64(s) * math.Log2(float64(p)))
	if p < 2 || s < 1 || bits >= 1<<31 {
		return nil, fmt.Errorf("bern: modulus %w: %d^%d", ErrRange, p, s)
	}

	// A short power is found in any case, so that an error can name all the memory that is needed.
	const shortBits = 1 << 20
	process := cost.Process{Result: bits}
	if bits > shortBits {
		if err := o.needs(process.Resident(0), fmt.Sprintf("G_%d modulo %d^%d", n, p, s), nil); err != nil {
			return nil, err
		}
	}
	release := process.Hold(0, o.budget())
	power, err := parallel.Run(ctx, o.Threads, func(team parallel.Team) (*big.Int, error) {
		mul := bigarith.Multiplier{Team: team, BigFFT: o.BigFFT}
		return source.Power(nil, new(big.Int).SetUint64(p), s, mul.Mul), nil
	})
	release()
	if err != nil {
		return nil, err
	}
	return GenocchiModBig(ctx, uint64(n), power, &o)
}
