package bern

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"
	"time"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/run"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/table"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/parallel"
)

// Polynomial returns the n+1 coefficients of the Bernoulli polynomial B_n(x), in lowest terms,
// with the constant term first. That of x^(n-k) is C(n, k)·B_k.
//
// It takes about the time of [Table], and fails as that does. Options.Memory must hold the result. The
// numerators are allocated about a hundred at a time, so keeping one keeps the memory of its neighbours.
func Polynomial(ctx context.Context, n int, opts *Options) ([]*big.Rat, error) {
	o, err := opts.resolvedForTable(ctx, n, table.MaxN)
	if err != nil {
		return nil, err
	}

	const (
		binomialBits  = 0.73 // the mean of log2 C(n, k), over n
		entryBytes    = 128  // a fraction, with its denominator
		productsRatio = 1.25 // of the whole time to that of the table
		copies        = 1.6  // with the garbage of printing the result, which no hold limits
	)
	numerators, printing := table.Size(o.model(), source.B(n))
	numerators += cost.Bits(binomialBits * float64(n) * float64(n) / 2)
	f, have := o.forecastTable(source.B(n), numerators.Bytes().Times(copies)+entryBytes*cost.Bytes(n+1))
	f.Title = fmt.Sprintf("the polynomial B_%d(x)", n)
	f.Output = tableOutput(numerators, n)
	f.Steps = f.Steps.Times(productsRatio)
	f.Details = map[cost.Step]string{stepTable: fmt.Sprintf("with the binomials; printing takes %v more", printing.Duration().Round(time.Millisecond))}

	return follow(ctx, &o, f, func(watch run.Watch) ([]*big.Rat, error) {
		heap.Expect(8 * int64(n))
		p := polynomial{n: n, coefficients: make([]*big.Rat, n+1)}
		p.binomial.SetInt64(1)
		for b, err := range watchedTable(ctx, source.B(n), have, watch) {
			if err != nil {
				return nil, err
			}
			p.add(b)
			if len(p.products) == productsTogether || p.k > n {
				if err := p.multiply(ctx, &o); err != nil {
					return nil, err
				}
			}
		}
		return p.coefficients, nil
	})
}

// productsTogether is how many products the threads share at a time.
const productsTogether = 128

// A polynomial takes B_0, B_1, ... in turn.
type polynomial struct {
	n, k         int // k is the next index
	coefficients []*big.Rat
	binomial     big.Int   // C(n, k)
	products     []product // that are still to be done
}

// A product is the numerator of a coefficient, with its two factors.
type product struct{ result, numerator, factor *big.Int }

func (x product) words() int { return len(x.numerator.Bits()) + len(x.factor.Bits()) }

// add takes B_k. That is in lowest terms, so its denominator can cancel only with the binomial.
func (p *polynomial) add(b table.Fraction) {
	if b.Numerator.Sign() != 0 {
		heap.Expect(int64(p.n) / 2)
		shared := new(big.Int).Rem(&p.binomial, b.Denominator)
		shared.GCD(nil, nil, shared, b.Denominator)
		factor := new(big.Int).Quo(&p.binomial, shared)

		c := fraction(new(big.Int), shared.Quo(b.Denominator, shared))
		p.coefficients[p.n-p.k] = c
		p.products = append(p.products, product{c.Num(), b.Numerator, factor})
	} else {
		p.coefficients[p.n-p.k] = new(big.Rat)
	}
	source.NextBinomial(&p.binomial, uint64(p.n), uint64(p.k))
	p.k++
}

// multiply does the products.
func (p *polynomial) multiply(ctx context.Context, o *Options) (err error) {
	const threadsFrom = 2000 // the least index whose products repay a second thread
	threads := o.Threads
	if p.k < threadsFrom {
		threads = 1
	}

	// The results share one buffer. Apart, each would pin a span of the heap among the garbage.
	total := 0
	for _, x := range p.products {
		total += x.words()
	}
	heap.Expect(int64(total) * bits.UintSize / 8)
	room := make([]big.Word, total)
	for _, x := range p.products {
		x.result.SetBits(room[:0:x.words()])
		room = room[x.words():]
	}

	p.products, err = parallel.Run(ctx, threads, func(team parallel.Team) ([]product, error) {
		mul := bigarith.Multiplier{Team: team.Alone(), BigFFT: o.BigFFT}
		team.For(len(p.products), func(i int) {
			x := p.products[i]
			mul.MulInto(x.result, x.numerator, x.factor)
		})
		return p.products[:0], nil
	})
	return err
}
