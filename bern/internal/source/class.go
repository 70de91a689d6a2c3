package source

import (
	"math/big"
	"slices"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/words"
)

// A Class is what is known of the numerator: that it is congruent to
// Value. Value is the best guess, so once enough bits are known it is the numerator.
type Class struct {
	Value, Modulus *big.Int
}

// Unknown returns the class of all integers.
func Unknown() Class {
	return Class{Value: big.NewInt(0), Modulus: big.NewInt(1)}
}

// Nearest returns c with the value that is nearest to x.
func (c Class) Nearest(x *big.Int, mul bigarith.Multiplier) Class {
	distance := new(big.Int).Sub(c.Value, x)
	_, offset := mul.QuoRem(distance, c.Modulus)

	// Now |offset| < Modulus. Bring it within half of that.
	twice := new(big.Int).Lsh(offset, 1)
	if twice.CmpAbs(c.Modulus) > 0 {
		if offset.Sign() > 0 {
			offset.Sub(offset, c.Modulus)
		} else {
			offset.Add(offset, c.Modulus)
		}
	}
	return Class{Value: offset.Add(offset, x), Modulus: c.Modulus}
}

// Residue returns x modulo m.
func Residue(x *big.Int, m *kernel.Modulus) uint64 {
	var remainder uint64
	for _, word := range slices.Backward(words.Of(x)) {
		remainder = m.ReduceWide(remainder, word)
	}
	if x.Sign() < 0 {
		return m.Neg(remainder)
	}
	return remainder
}
