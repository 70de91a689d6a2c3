package modular

import (
	"math/big"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/parallel"
)

// Let A be the numerator of a term, and let a class have the value V and the modulus M.
// Suppose that V has about the size of A, and is right modulo all of M but a factor
// m. Then V - A = e·M/m, where |e| is at most about m.
//
// So (V - A)/M is the fraction e/m. It is known modulo any other prime, at the cost
// of the term modulo that prime. If the product L of such primes is well above m², Euclid's
// algorithm recovers the fraction. This is how codes of residues are decoded.

const (
	// locatorPrimes is the number of primes in L. It finds m of up to about 30 primes.
	locatorPrimes = 64
	// A random residue modulo L passes for a fraction with a chance of about 2^-chanceBits.
	chanceBits = 40
)

// WrongFactor returns the factor m of the class's modulus, modulo which its value is
// not the numerator of x. It returns 1 if m is too large to find, or if the error
// is of another kind. The modulus must have no prime factor above the bound.
func WrongFactor(team parallel.Team, x source.Term, class source.Class, denominator *big.Int, above uint64) (*big.Int, error) {
	moduli := checkPrimes(x, above, locatorPrimes)
	product := productOf(moduli)

	// The numerator modulo L, by the Chinese remainder theorem.
	numerator := new(big.Int)
	for _, p := range moduli {
		b, err := termModulo(team.Alone(), x, p)
		if err != nil {
			return nil, err
		}
		prime := new(big.Int).SetUint64(p)
		others := new(big.Int).Quo(product, prime)
		term := new(big.Int).ModInverse(others, prime)
		term.Mul(term, others)
		term.Mul(term, new(big.Int).SetUint64(b))
		numerator.Add(numerator, term)
	}
	numerator.Mul(numerator, denominator)

	inverse := new(big.Int).Mod(class.Modulus, product)
	if inverse.ModInverse(inverse, product) == nil {
		return big.NewInt(1), nil // the modulus itself is wrong
	}
	fraction := new(big.Int).Mod(class.Value, product)
	fraction.Sub(fraction, numerator)
	fraction.Mul(fraction, inverse)
	fraction.Mod(fraction, product)
	return smallDenominator(fraction, product), nil
}

// smallDenominator returns m > 0 with m·x = e modulo the modulus, where e and m are
// both well below its square root. It returns 1 if there is no such m.
func smallDenominator(x, modulus *big.Int) *big.Int {
	mostBits := (modulus.BitLen() - chanceBits) / 2

	// Each remainder e of Euclid's algorithm is m·x. As e falls, |m| grows.
	previousE, e := new(big.Int).Set(modulus), new(big.Int).Set(x)
	previousM, m := big.NewInt(0), big.NewInt(1)
	for e.BitLen() > mostBits {
		quotient, remainder := new(big.Int).QuoRem(previousE, e, new(big.Int))
		previousE, e = e, remainder

		next := quotient.Mul(quotient, m)
		next.Sub(previousM, next)
		previousM, m = m, next
	}

	if m.BitLen() > mostBits {
		return big.NewInt(1)
	}
	return m.Abs(m)
}
