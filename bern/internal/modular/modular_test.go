package modular

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/residue/residue/bern/internal/oracle"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/primes"
)

func TestBothMethodsAgreeWithTheOracle(t *testing.T) {
	old := seriesPerTerm
	defer func() { seriesPerTerm = old }()

	const always, never = 0, math.MaxUint32
	for _, seriesPerTerm = range []uint64{always, never} {
		for _, p := range []uint64{5, 7, 37, 127, 691, 65537} {
			modulus := new(big.Int).SetUint64(p)
			for n := uint64(2); n <= 300; n += 2 {
				if n%(p-1) == 0 {
					continue
				}
				b := oracle.Bernoulli(int(n))
				want := new(big.Int).ModInverse(b.Denom(), modulus)
				want.Mul(want, b.Num())

				got, err := Number(parallel.Team{}, n, p)
				if err != nil || got != residue(want, p) {
					t.Fatalf("B_%d mod %d is not %d: %v", n, p, got, err)
				}
			}
		}
	}
}

func TestTheCheckSkipsPrimesThatSayNothing(t *testing.T) {
	// 2^60 - 1 has the factors 11, 13, 31 and 41.
	if got := checkPrimes(source.B(60), 10, 6); !slices.Equal(got, []uint64{17, 19, 23, 29, 37, 43}) {
		t.Errorf("the primes are %v", got)
	}
	if got := checkPrimes(source.B(60), 17, 1); got[0] != 19 {
		t.Errorf("the first prime above 17 is %v", got)
	}
}

// An error that is a multiple of all the primes but one is still found.
func TestTheCheckUsesEachPrime(t *testing.T) {
	const n, above, count = 200, 1000, 3
	b := oracle.Bernoulli(n)
	if err := Check(parallel.Team{}, source.B(n), b.Num(), b.Denom(), above, count); err != nil {
		t.Fatal(err)
	}

	moduli := checkPrimes(source.B(n), above, count)
	product := moduli[0] * moduli[1] * moduli[2]
	for _, p := range moduli {
		wrong := new(big.Int).SetUint64(product / p)
		wrong.Add(wrong, b.Num())
		if err := Check(parallel.Team{}, source.B(n), wrong, b.Denom(), above, count); !errors.Is(err, source.ErrCheck) {
			t.Errorf("wrong only modulo %d: %v", p, err)
		}
	}
}

func TestWrongFactor(t *testing.T) {
	const n = 1000
	b := oracle.Bernoulli(n)
	moduli := checkPrimes(source.B(n), 1<<11, 600)
	modulus := productOf(moduli)

	// Past some number of wrong residues, it must give up, and not name a false factor.
	for _, wrong := range []int{0, 1, 2, 45, 100} {
		want := productOf(moduli[300 : 300+wrong])
		value := new(big.Int).Quo(modulus, want)
		value.Add(value, b.Num())
		if wrong == 100 {
			want.SetInt64(1)
		}

		got, err := WrongFactor(parallel.Team{}, source.B(n), source.Class{Value: value, Modulus: modulus}, b.Denom(), 1<<20)
		if err != nil || got.Cmp(want) != 0 {
			t.Errorf("with %d wrong residues: %v, %v", wrong, got, err)
		}
	}
}

func TestTheQuickPrimesAreAsStated(t *testing.T) {
	for _, p := range quickPrimes {
		if !primes.IsPrime(p) || !primes.IsPrime(p/2) || p/2 <= QuickBound || p < 1<<14 {
			t.Error(p)
		}
	}
}

func residue(x *big.Int, p uint64) uint64 {
	return new(big.Int).Mod(x, new(big.Int).SetUint64(p)).Uint64()
}
