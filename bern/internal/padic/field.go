package padic

import (
	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/wordring"
	"github.com/residue/residue/modring"
)

// A field is Z/q, with its polynomials.
type field struct {
	*modring.Ring
	reduced *kernel.Modulus // the same ring, for operands that are known to be below q
	poly    algebra.Ring    // the code behind poly.Ring
	prime   *fft.Prime      // the transforms, whose twiddles poly shares
	team    parallel.Team
}

func newField(q uint64, team parallel.Team) (field, error) {
	scalars, err := modring.New(q)
	if err != nil {
		return field{}, err
	}
	reduced := kernel.NewModulus(q)
	polynomials := algebra.Ring{Z: wordring.New(reduced), Team: team}

	prime := polynomials.Z.Prime
	if prime == nil { // q has few roots of unity
		prime = fft.NewPrime(reduced)
	}
	return field{Ring: scalars, reduced: reduced, poly: polynomials, prime: prime, team: team}, nil
}
