package padic

import (
	"fmt"
	"math"
	"math/big"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/modtree"
	"github.com/residue/residue/ntt"
)

// allPrimes are the primes q of all the chunks.
type allPrimes struct {
	primes  []uint64
	product *big.Int // T
}

// allPrimes returns those of the plan: the largest below 2^50 that are 1 mod 2^Order.
func (src *Source) allPrimes() (*allPrimes, error) {
	if src.all != nil {
		return src.all, nil
	}

	piece := src.Begin(stepReconstruction, 1)
	var primes []uint64
	for q := range ntt.Primes(primeLimit, 1<<src.Order) {
		src.Team.Poll()
		primes = append(primes, q)
		if len(primes) == src.Primes {
			break
		}
	}

	leaf := func(i int) *big.Int { return new(big.Int).SetUint64(primes[i]) }
	product := source.Tree(src.Mul, 0, len(primes), leaf, bigarith.Multiplier.Mul)
	needed := math.Ceil(productBits(src.Term, src.S, src.largest()))
	if float64(product.BitLen()-1) < needed {
		return nil, fmt.Errorf("%w: %d primes are too few for F_p(j)", source.ErrCheck, src.Primes)
	}
	piece.End(0)

	src.all = &allPrimes{primes: primes, product: product}
	return src.all, nil
}

// A chunk is some of the primes q.
type chunk struct {
	primes     []uint64
	basis      *modtree.Basis
	product    *big.Int // T_c
	others     *big.Int // T/T_c
	othersModQ []uint64 // T/T_c modulo each of the primes
}

// chunkStart returns the index of the first prime of a chunk. The cuts are part of format 1.
func (src *Source) chunkStart(index int) int {
	return int(int64(src.Primes) * int64(index) / int64(src.Chunks))
}

// prepareChunk returns a chunk, with its basis.
func (src *Source) prepareChunk(index int) (*chunk, error) {
	all, err := src.allPrimes()
	if err != nil {
		return nil, err
	}

	piece := src.Begin(stepReconstruction, 1)
	c := &chunk{primes: all.primes[src.chunkStart(index):src.chunkStart(index+1)]}
	c.basis, err = modtree.NewBasis(src.Mul, c.primes)
	if err != nil {
		return nil, err
	}
	c.product = c.basis.Product()
	c.others, _ = src.Mul.QuoRem(all.product, c.product)
	for _, row := range c.basis.Reduce([]*big.Int{c.others}) {
		c.othersModQ = append(c.othersModQ, row[0])
	}
	piece.End(0)
	return c, nil
}

// fractionBits is the number of bits after the point in a fraction X_c/T_c.
const fractionBits = 32

// findFractions sets dst to each X_c/T_c in fixed point, to within 2^-31. The
// leading 64 bits of T_c are enough for that.
func (c *chunk) findFractions(dst []uint64, xs []*big.Int) {
	dropped := uint(max(0, c.product.BitLen()-64))
	divisor := new(big.Int).Rsh(c.product, dropped)

	var fraction big.Int
	for i, x := range xs {
		fraction.Rsh(x, dropped)
		fraction.Lsh(&fraction, fractionBits)
		fraction.Quo(&fraction, divisor)
		dst[i] = fraction.Uint64()
	}
}
