package bigint

import (
	"fmt"
	"math/big"

	"github.com/residue/residue/internal/bigarith"
)

// A Factor is an integer transformed once, for many products. Make one with
// [Multiplier.NewFactor]. It is safe for concurrent use.
type Factor struct {
	m      bigarith.Multiplier
	factor *bigarith.Factor
}

// NewFactor prepares a copy of x for products x·y with x.BitLen() + y.BitLen()
// up to productBits. Larger products are right too, but gain nothing. It takes
// three or four times the memory of the largest product. But if productBits is
// past 2^26 and over 256 times the size of x, it keeps only the copy.
func (m Multiplier) NewFactor(x *big.Int, productBits int) *Factor {
	require(x, "NewFactor", "x")
	factor := m.internal().Keep(bigarith.Clone(x), productBits)
	return &Factor{m.internal(), &factor}
}

// Release gives up the transform's memory for reuse, sooner than the garbage
// collector would. The factor still works, at the speed of a plain product.
// Release must not run at the same time as another use of f.
func (f *Factor) Release() {
	if f == nil {
		panic("bigint: Release of a nil Factor")
	}
	if f.factor != nil {
		f.factor.Release()
	}
}

// MulInto sets z to the factor times y, and returns z. z may be y.
func (f *Factor) MulInto(z, y *big.Int) *big.Int {
	checkDot(z, []*Factor{f}, []*big.Int{y})
	return f.m.MulBy(z, f.factor, y)
}

// DotInto sets z to the sum of fs[i]·ys[i], and returns z, which may be one of ys.
// Products of one sign, whose factors were made with the same productBits, share
// one inverse transform. It panics if the lengths differ.
func DotInto(z *big.Int, fs []*Factor, ys []*big.Int) *big.Int {
	checkDot(z, fs, ys)
	if len(fs) == 0 {
		return z.SetInt64(0)
	}
	factors := make([]*bigarith.Factor, len(fs))
	for i, f := range fs {
		factors[i] = f.factor
	}
	return fs[0].m.Dot(z, factors, ys)
}

// checkDot panics, naming the cause, unless DotInto can take its arguments.
func checkDot(z *big.Int, fs []*Factor, ys []*big.Int) {
	if len(fs) != len(ys) {
		panic(fmt.Sprintf("bigint: DotInto of %d factors and %d integers", len(fs), len(ys)))
	}
	require(z, "product by a Factor", "z")
	for i, f := range fs {
		if f == nil || f.factor == nil {
			panic(fmt.Sprintf("bigint: Factor %d of a product is nil, or was not made by NewFactor", i))
		}
		if ys[i] == nil {
			panic(fmt.Sprintf("bigint: the integer that multiplies Factor %d is a nil *big.Int", i))
		}
	}
}
