package decimal

import (
	"context"
	"math"
	"math/big"
	"sync"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/table"
	"github.com/residue/residue/bern/internal/zeta"
)

// An estimator rounds by Euler's formula.
type estimator struct {
	ctx  context.Context
	job  source.Job
	have table.Resources

	bits  int
	value *zeta.Approximation // to so many bits, or nil if it is still to be found
}

// round returns the integer nearest to |X_n|·10^tens.
func (e *estimator) round(tens int64) (*big.Int, error) {
	for {
		if e.value == nil {
			value, err := zeta.Approximate(e.job, e.bits, e.coefficients())
			if err != nil {
				return nil, err
			}
			e.value = &value
		}

		x, exponent := e.value.Scaled(tens)
		if rounded, certain := nearest(x, exponent, e.bits); certain {
			return rounded, nil
		}
		e.bits += 64
		e.release()
	}
}

// release gives up the value.
func (e *estimator) release() {
	if e.value != nil {
		e.value.Release()
		e.value = nil
	}
}

// nearest rounds x·2^e, which is below 2^bits and has a relative error below 2^-bits.
// The result is certain if both ends of that error's interval round to the same integer.
func nearest(x *big.Int, e int64, bits int) (rounded *big.Int, certain bool) {
	// In fixed point, the numbers lie within the radius of the centre.
	point := uint(int64(bits) - e)
	centre := new(big.Int).Lsh(x, uint(bits))
	radius := new(big.Int).Lsh(x, 1)

	half := new(big.Int).Lsh(big.NewInt(1), point-1)
	centre.Add(centre, half)
	low := new(big.Int).Sub(centre, radius)
	high := centre.Add(centre, radius)

	low.Rsh(low, point)
	high.Rsh(high, point)
	return low, low.Cmp(high) == 0
}

// coefficients returns those of Stirling's series, or nil if n! should be a product.
func (e *estimator) coefficients() zeta.Coefficients {
	if !stirlingPays(e.job.Term, e.bits, e.have) {
		return nil
	}
	return e.tableCoefficients
}

// keptIndex is that of the last coefficient that all calls share.
const keptIndex = 128

var keptCoefficients = sync.OnceValues(func() (kept []table.Fraction, _ error) {
	for b, err := range table.Even(context.Background(), source.B(keptIndex), table.Resources{Threads: 1, Bytes: shortTableBytes}) {
		if err != nil {
			return nil, err
		}
		kept = append(kept, b)
	}
	return kept, nil
})

// tableCoefficients is a [zeta.Coefficients].
func (e *estimator) tableCoefficients(last int, visit func(numerator, denominator *big.Int)) error {
	if last <= keptIndex {
		kept, err := keptCoefficients()
		if err != nil {
			return err
		}
		for _, b := range kept[:last/2] {
			visit(b.Numerator, b.Denominator)
		}
		return nil
	}
	for b, err := range table.Even(e.ctx, source.B(last), e.have) {
		if err != nil {
			return err
		}
		visit(b.Numerator, b.Denominator)
	}
	return nil
}

// stirlingPays reports whether Stirling's series gives so many bits of n! sooner
// than the product does, within the memory.
func stirlingPays(x source.Term, bits int, have table.Resources) bool {
	last, ok := zeta.StirlingIndex(x, bits)
	if !ok {
		return false
	}
	// With little more than the least memory, a table has short blocks, and is slow.
	if last > keptIndex && have.Bytes < 4*table.LeastBytes(source.B(last), 1) {
		return false
	}
	return seriesCost(last, bits) < productCost(x.N, bits)
}

// The costs are in nanoseconds on one core with IFMA, but only their ratio matters.
// BenchmarkFactorial times both routes, to fit these again.
const (
	factorCost    = 5     // a factor of n!, in the sieves and at the leaves of the trees
	treeCost      = 0.45  // a bit of the product, at one level of the tree
	seriesSetUp   = 6000  // the powers, the exponential and the root
	tableSetUp    = 44000 // the first block of a table
	tableCost     = 0.12  // a bit of the table, for each doubling of its length
	hornerBitCost = 0.27  // a bit of the precision, for each term of the series
)

// productCost counts the sieves for the swings of n, n/2, and so on, and the levels of their trees.
// They have 2n bits in all. The products stop growing when they reach the precision.
func productCost(n, bits int) float64 {
	const leafBits = 2000
	levels := math.Log2(1 + float64(min(n, bits))/leafBits)
	return float64(n) * (factorCost + 2*treeCost*levels)
}

// seriesCost counts the table up to B_last, and one pass over the sum for each entry.
func seriesCost(last, bits int) float64 {
	terms := float64(last) / 2
	sum := seriesSetUp + hornerBitCost*terms*float64(bits)
	if last <= keptIndex {
		return sum
	}
	tableBits := terms * max(0, source.LogMagnitude(last)) / 2
	return sum + tableSetUp + tableCost*tableBits*math.Log2(terms+1)
}
