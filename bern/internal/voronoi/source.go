package voronoi

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"sort"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/primes"
	"github.com/residue/residue/internal/words"
)

// roundBits is the length of the product of primes p from which their CRT takes another round.
var roundBits = 1 << 23

// A Source gives the numerator modulo the primes of a plan.
type Source struct {
	source.Job
	Plan
	listed []uint64 // the primes, or nil until they are needed
}

// New returns the source that follows a plan.
func New(job source.Job, plan Plan) *Source { return &Source{Job: job, Plan: plan} }

// primes returns those of the plan. The rule is part of format 1.
func (src *Source) primes() []uint64 {
	if src.listed != nil {
		return src.listed
	}

	listed := make([]uint64, 0, int(listRoom*src.primeCount()))
	product := lowerBound{mantissa: 1 << 63}
	for first := uint64(src.Above) + 1; ; {
		// The primes of a range have a product of about e to its length.
		length := uint64(float64(src.Bits-product.exponent)*math.Ln2) + leastRange
		for _, part := range src.usablePrimes(first, length) {
			for _, p := range part {
				listed = append(listed, p)
				if product = product.times(p); product.exponent >= src.Bits {
					src.listed = listed
					return listed
				}
			}
		}
		first += length
	}
}

const (
	// listRoom is the capacity of the list, over the predicted number of primes.
	listRoom = 1.01
	// The sieve takes ranges of at least leastRange numbers, and gives a thread taskRange at a time.
	leastRange, taskRange = 1 << 9, 1 << 17
)

// usablePrimes returns, in parts, the primes that do not hide the number, among so many integers from first on.
func (src *Source) usablePrimes(first, length uint64) [][]uint64 {
	mersenne := newMersenne(uint64(src.N))
	parts := make([][]uint64, (length-1)/taskRange+1)
	src.Team.For(len(parts), func(i int) {
		lo := first + uint64(i)*taskRange
		parts[i] = primes.OddBetween(lo, min(lo+taskRange, first+length))
		if src.HasMersenne {
			parts[i] = slices.DeleteFunc(parts[i], mersenne.hasFactor)
		}
	})
	return parts
}

// A mersenne is the number 2^n - 1.
type mersenne struct {
	powers [][]uint64 // for each prime l, its powers that divide n, in order
}

func newMersenne(n uint64) mersenne {
	var m mersenne
	for _, l := range primeFactors(nil, n) {
		var powers []uint64
		for power := l; n%power == 0; power *= l {
			powers = append(powers, power)
		}
		m.powers = append(m.powers, powers)
	}
	return m
}

// hasFactor reports whether the odd prime p divides m. If so, it divides 2^g - 1 for
// g = gcd(n, p-1), and that is mostly too small.
func (m mersenne) hasFactor(p uint64) bool {
	gcd := uint64(1)
	for _, powers := range m.powers {
		for _, power := range powers {
			if (p-1)%power != 0 {
				break
			}
			gcd *= powers[0]
		}
	}
	return gcd >= uint64(bits.Len64(p)) && source.DividesMersenne(gcd, p)
}

// A lowerBound is mantissa·2^(exponent-63), with the top bit of the mantissa set.
// It uses no floating point, so every machine finds the same primes.
type lowerBound struct {
	mantissa uint64
	exponent int64
}

// times returns x·p, rounded down.
func (x lowerBound) times(p uint64) lowerBound {
	hi, lo := bits.Mul64(x.mantissa, p)
	grown := bits.Len64(hi)
	return lowerBound{mantissa: hi<<(64-grown) | lo>>grown, exponent: x.exponent + int64(grown)}
}

// LargestModulus returns the last prime of the plan.
func (src *Source) LargestModulus() uint64 {
	all := src.primes()
	return all[len(all)-1]
}

// unitPrimes returns the primes of a unit.
func (src *Source) unitPrimes(unit int) []uint64 {
	return src.primes()[src.unitStart(unit):src.unitStart(unit+1)]
}

// unitStart returns the index of the first prime of a unit. The time for the first
// i primes grows as i², and the units share it equally. The cuts are part of format 1.
func (src *Source) unitStart(unit int) int {
	count := len(src.primes())
	if unit == src.Units {
		return count
	}
	square := func(i int) uint64 { return uint64(i) * uint64(i) }
	before := square(count) / uint64(src.Units) * uint64(unit)
	return sort.Search(count, func(i int) bool { return square(i) >= before })
}

// taskPrimes is how many sums a thread takes at a time.
const taskPrimes = 64

// Compute returns the number modulo the primes of a unit, as the words of one integer.
func (src *Source) Compute(unit int) ([]*big.Int, error) {
	ps := src.unitPrimes(unit)
	tasks := (len(ps) + taskPrimes - 1) / taskPrimes
	together := min(src.Team.Size(), tasks)

	// The time for a prime grows as the prime does, so this is about the time for all.
	allWork := float64(len(src.primes())) * float64(src.LargestModulus()) / 2

	residues := make([]uint64, len(ps))
	src.Team.Ranges(len(ps), taskPrimes, func(lo, hi int) {
		piece := src.Begin(stepSums, together)
		for i := lo; i < hi; i++ {
			residues[i] = TermMod(src.Team.Split(together), src.Term, ps[i])
		}
		piece.End(taskPrimes * float64(ps[lo]) / allWork)
	})
	return []*big.Int{words.Set(new(big.Int), residues)}, nil
}

// Agree reports whether two results of a unit are equal.
func (src *Source) Agree(_ int, first, second []*big.Int) bool { return source.Equal(first, second) }

// UnitsDividing returns the units that have a prime factor of x.
func (src *Source) UnitsDividing(x *big.Int) []int {
	var prime, remainder big.Int
	divides := func(p uint64) bool {
		src.Team.Poll()
		prime.SetUint64(p)
		return remainder.Rem(x, &prime).Sign() == 0
	}

	var units []int
	for unit := range src.Units {
		if slices.ContainsFunc(src.unitPrimes(unit), divides) {
			units = append(units, unit)
		}
	}
	return units
}

// FinishEarly does nothing: the units share no tables with Refine.
func (src *Source) FinishEarly(func(unit int) bool, source.Results) error { return nil }

// Refine adds the residues of all the units to what is known.
func (src *Source) Refine(known source.Class, result source.Results) (source.Class, error) {
	residues, err := src.collect(result)
	if err != nil {
		return source.Class{}, err
	}

	primes, rounds := src.primes(), src.rounds()
	roundPrimes := (len(primes) + rounds - 1) / rounds
	for lo := 0; lo < len(primes); lo += roundPrimes {
		hi := min(len(primes), lo+roundPrimes)
		piece := src.Begin(stepCRT, 1)
		known, err = src.combine(known, primes[lo:hi], residues[lo:hi])
		if err != nil {
			return source.Class{}, err
		}
		piece.End(1 / float64(rounds))
	}
	return known, nil
}

// rounds returns into how many parts the primes are cut, to be combined one after
// another. A few rounds take about as long as one, and much less memory.
func (p Plan) rounds() int {
	const most = 4
	return int(min(most, 1+p.Bits/int64(roundBits)))
}

// collect returns the number modulo each prime, from the results of the units.
func (src *Source) collect(result source.Results) ([]uint64, error) {
	residues := make([]uint64, len(src.primes()))
	for unit := range src.Units {
		part, err := result(unit)
		if err != nil {
			return nil, err
		}
		own := residues[src.unitStart(unit):src.unitStart(unit+1)]
		if len(part) != 1 || words.Len(part[0]) > len(own) {
			return nil, source.FaultIn(unit, "unit %d of the Voronoi sums has the wrong shape", unit)
		}
		copy(own, words.Of(part[0])) // the integer lacks its leading zeros
	}
	return residues, nil
}
