package table

import (
	"math/big"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/zeta"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/primes"
)

// compute returns the numbers of the block, checked.
func (b block) compute(mul bigarith.Multiplier, check *checker) ([]Fraction, error) {
	team := mul.Team
	denominators := b.denominators()
	known, err := b.residues(denominators, mul)
	if err != nil {
		return nil, err
	}

	fractions := make([]Fraction, b.entries())
	for i := range fractions {
		fractions[i] = Fraction{Numerator: known.values[i], Denominator: denominators[i]}
	}

	err = team.Try(b.runs, func(run int) error {
		lo, hi := b.runStart(run), b.runStart(run+1)
		if lo == hi {
			return nil
		}
		if b.hasZeta() {
			complete(b.index(lo), fractions[lo:hi], known.modulus, mul.On(team.Split(b.runs)))
		}
		for i := lo; i < hi; i++ {
			team.Poll()
			if err := check.verify(b.term(b.index(i)), fractions[i]); err != nil {
				return err
			}
		}
		return nil
	})
	return fractions, err
}

// denominators returns those of the block. By von Staudt and Clausen, the prime p
// divides that of B_n when p-1 divides n, so they are sieved.
func (b block) denominators() []*big.Int {
	// Most have few words, so they get their room all at once.
	const room = 8
	denominators := make([]*big.Int, b.entries())
	integers := make([]big.Int, b.entries())
	words := make([]big.Word, room*b.entries())
	for i := range denominators {
		own := words[room*i : room*i : room*(i+1)]
		denominators[i] = integers[i].SetBits(append(own, 1))
	}
	if b.Sequence == source.Euler {
		return denominators
	}

	var factor big.Int
	for _, p := range primes.UpTo(b.last + 1) {
		factor.SetInt64(int64(p))
		step := max(2, p-1)
		firstMultiple := (b.first + step - 1) / step * step
		for n := firstMultiple; n <= b.last; n += step {
			d := denominators[(n-b.first)/2]
			d.Mul(d, &factor)
		}
	}
	return denominators
}

// pointBits is how many bits after the point are kept while t is rounded.
const pointBits = 8

// complete takes the numerators of B_first, B_(first+2), ... from their residues
// R to their values R + M·t.
//
// t is the integer (N - R)/M. Euler's formula gives N/M to within 1/8, and fixed
// point adds less than 1/32 to that, so t is the nearest integer to the estimate.
func complete(first int, fractions []Fraction, modulus *big.Int, mul bigarith.Multiplier) {
	run := zeta.Run{First: first, Entries: make([]zeta.Entry, len(fractions)), Divisor: modulus}
	longest := 0
	for i, f := range fractions {
		length := int(source.B(first + 2*i).NumeratorBits(f.Denominator))
		quotientBits := length - (modulus.BitLen() - 1) // |N|/M < 2^quotientBits
		run.Entries[i] = zeta.Entry{Scale: f.Denominator, Bits: max(0, quotientBits) + 3}
		longest = max(longest, length)
	}

	byModulus := mul.Keep(modulus, longest+64)
	defer byModulus.Release()

	var offset big.Int
	run.Descend(mul, func(i int, x *big.Int, e int64) {
		f := &fractions[i]
		residue := f.Numerator

		// x becomes N/M - R/M + 1/2, in fixed point.
		x.Rsh(x, uint(-e-pointBits))
		n := first + 2*i
		if n%4 == 0 {
			x.Neg(x)
		}
		offset.SetInt64(1<<(pointBits-1) - fixedQuotient(residue, modulus))
		x.Add(x, &offset)

		t := new(big.Int).Rsh(x, pointBits)
		f.Numerator = t
		if modulus.BitLen() > 1 {
			f.Numerator = mul.MulBy(new(big.Int), &byModulus, t)
			f.Numerator.Add(f.Numerator, residue)
		}
	})
}

// fixedQuotient returns x/y in fixed point, to within two units, for |x| <= y.
func fixedQuotient(x, y *big.Int) int64 {
	if x.Sign() == 0 {
		return 0
	}
	shift := uint(max(0, y.BitLen()-32))
	top := new(big.Int).Rsh(x, shift).Int64()
	bottom := new(big.Int).Rsh(y, shift).Int64()
	return top << pointBits / bottom
}
