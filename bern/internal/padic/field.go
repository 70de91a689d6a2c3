package padic

import (
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/modring"
	"github.com/residue/residue/poly"
)

// A field is Z/q, with its polynomials.
type field struct {
	*modring.Ring
	reduced *kernel.Modulus // the same ring, for operands that are known to be below q
	poly    *poly.Ring
	prime   *fft.Prime // the transforms, whose twiddles poly shares
	team    parallel.Team
}

func newField(q uint64, team parallel.Team) (field, error) {
	scalars, err := modring.New(q)
	if err != nil {
		return field{}, err
	}
	polynomials, err := poly.NewRing(q)
	if err != nil {
		return field{}, err
	}
	polynomials = polynomials.WithThreads(team.Size())
	parallel.Enlist(polynomials, team)

	prime := fft.PrimeOf(polynomials)
	if prime == nil { // q has few roots of unity
		prime = fft.NewPrime(kernel.NewModulus(q))
	}
	return field{Ring: scalars, reduced: prime.Modulus, poly: polynomials, prime: prime, team: team}, nil
}
