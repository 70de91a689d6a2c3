package fft

import (
	"math/bits"
	"sync"

	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
)

// MaxPrimes is the most primes in a Domain that Exact returns.
const MaxPrimes = 4

// AuxiliaryPrimes are the four largest primes below 2^50 that are 1 mod 2^32, in
// increasing order.
var AuxiliaryPrimes = [MaxPrimes]uint64{
	262081<<32 + 1,
	262123<<32 + 1,
	262125<<32 + 1,
	262131<<32 + 1,
}

// An auxiliarySet holds what is precomputed for the auxiliary primes.
type auxiliarySet struct {
	primes   [MaxPrimes]*Prime
	inverses [MaxPrimes][MaxPrimes]uint64 // [i][j] = 1/prime j mod prime i, for j < i
}

// auxiliary returns the one auxiliarySet of the process.
var auxiliary = sync.OnceValue(func() *auxiliarySet {
	set := new(auxiliarySet)
	for i, q := range AuxiliaryPrimes {
		p := NewPrime(kernel.NewModulus(q))
		set.primes[i] = p
		for j, smaller := range AuxiliaryPrimes[:i] {
			set.inverses[i][j] = p.Pow(smaller, q-2) // by Fermat's little theorem
		}
	}
	return set
})

// A Domain is where convolutions are pointwise products: transforms modulo
// given primes, or modulo enough auxiliary primes to recover integers.
type Domain struct {
	primes  []*Prime
	reduces bool // inputs may exceed a prime
	lazy    bool // see ForProducts
	Lanes   int
	Team    parallel.Team
}

// Direct returns the domain of convolutions modulo p.
func Direct(p *Prime, team parallel.Team) Domain {
	return Domain{primes: p.alone[:], Lanes: 1, Team: team}
}

// Over returns the domain of convolutions modulo each of some primes.
func Over(primes []*Prime, team parallel.Team) Domain {
	return Domain{primes: primes, Lanes: 1, Team: team}
}

// Exact returns the smallest domain that holds every sum of so many products of
// two words up to largest.
func Exact(largest uint64, terms int, team parallel.Team) Domain {
	count := primesAbove(largestSum(largest, terms))
	return Domain{
		primes:  auxiliary().primes[:count],
		reduces: largest >= AuxiliaryPrimes[0],
		Lanes:   1,
		Team:    team,
	}
}

// Auxiliary returns the domain of the first so many auxiliary primes, for any words.
func Auxiliary(primes int, team parallel.Team) Domain {
	return Domain{primes: auxiliary().primes[:primes], reduces: true, Lanes: 1, Team: team}
}

// A uint192 is an integer of three words, the least significant first.
type uint192 [3]uint64

// largestSum returns largest^2·terms.
func largestSum(largest uint64, terms int) uint192 {
	squareHi, squareLo := bits.Mul64(largest, largest)
	carried, low := bits.Mul64(squareLo, uint64(terms))
	high, middle := bits.Mul64(squareHi, uint64(terms))
	middle, carry := bits.Add64(middle, carried, 0)
	return uint192{low, middle, high + carry}
}

// primesAbove returns how many auxiliary primes, at least one, it takes for their
// product to exceed bound. It divides bound by each in turn until nothing is left.
func primesAbove(bound uint192) int {
	for count := 1; ; count++ {
		q := AuxiliaryPrimes[count-1]
		var remainder uint64
		for i := len(bound) - 1; i >= 0; i-- {
			bound[i], remainder = bits.Div64(remainder, bound[i], q)
		}
		if bound == (uint192{}) {
			return count
		}
	}
}

// Primes returns the number of primes.
func (d Domain) Primes() int { return len(d.primes) }

// Transformer returns the transforms modulo prime i.
func (d Domain) Transformer(i int) Transformer {
	return Transformer{Prime: d.primes[i], Lanes: d.Lanes, Team: d.Team, lazy: d.lazy}
}

// EachPrime calls do with the transforms modulo each prime. The threads take
// different primes, as far as there are enough of them.
func (d Domain) EachPrime(do func(i int, t Transformer)) {
	each := d
	each.Team = d.Team.Resize((d.Team.Size() + len(d.primes) - 1) / len(d.primes))
	d.Team.For(len(d.primes), func(i int) { do(i, each.Transformer(i)) })
}

// Reserve makes the twiddles for transforms up to length n in one step.
func (d Domain) Reserve(n int) {
	for _, p := range d.primes {
		p.Reserve(n)
	}
}

// Part returns the domain of prime i alone, and its part of s.
func (d Domain) Part(i int, s Spectrum) (Domain, Spectrum) {
	n := d.Len(s)
	d.primes = d.primes[i : i+1]
	return d, s.part(i, n)
}

// A Spectrum holds one part for each prime of a Domain in turn. The parts are
// equally long, and each holds the values modulo its prime.
type Spectrum []uint64

// part returns the part of prime i, where each has n values.
func (s Spectrum) part(i, n int) []uint64 { return s[i*n:][:n] }

// Get borrows from scratch a spectrum of n values.
func (d Domain) Get(n int) Spectrum { return scratch.GetFor(d.Team, n*len(d.primes)) }

// Len returns the number of values in each part of s.
func (d Domain) Len(s Spectrum) int {
	if len(d.primes) == 1 {
		return len(s) // spares a division
	}
	return len(s) / len(d.primes)
}

// Forward sets s to the transform of src, under the conditions of
// Transformer.Forward. With several primes, s and src must be disjoint.
func (d Domain) Forward(s Spectrum, src []uint64) {
	n := d.Len(s)
	for i := range d.primes {
		t := d.Transformer(i)
		part := s.part(i, n)
		t.Forward(part, d.reduced(t, part, src))
	}
}

// ForwardMonic is Forward under the conditions of Transformer.ForwardMonic.
func (d Domain) ForwardMonic(s Spectrum, src []uint64) {
	n := d.Len(s)
	for i := range d.primes {
		t := d.Transformer(i)
		part := s.part(i, n)
		t.ForwardMonic(part, d.reduced(t, part, src))
	}
}

// reduced returns src modulo the prime of t, written to room if it may need
// reducing. A nil room means that the result will not be read.
func (d Domain) reduced(t Transformer, room, src []uint64) []uint64 {
	if !d.reduces || room == nil {
		return src
	}
	dst := room[:len(src)]
	t.apply(opReduce, dst, src, src, 0)
	return dst
}

// Inverse turns s into the residues of its coefficients.
func (d Domain) Inverse(s Spectrum) {
	n := d.Len(s)
	for i := range d.primes {
		d.Transformer(i).Inverse(s.part(i, n))
	}
}

// Convolve sets s to the residues of the coefficients of x·y. If the length n of
// s is too short for them all, it must be a power of two, and the product is
// taken modulo x^n - 1. It takes one prime at a time, which spares the cache.
func (d Domain) Convolve(s Spectrum, x, y []uint64) {
	n := d.Len(s)
	if t := d.Transformer(0); len(d.primes) == 1 && !d.reduces && t.packs(n) {
		t.convolvePacked(s, x, y, isSquare(x, y))
		return
	}
	other := roomForSecond(d.Team, n, x, y)
	defer scratch.Put(other)
	for i := range d.primes {
		t := d.Transformer(i)
		part := s.part(i, n)
		reducedX := d.reduced(t, part, x)
		reducedY := d.reduced(t, other, y)
		t.Convolve(part, other, reducedX, reducedY)
	}
}

// isSquare reports whether x and y are the same memory.
func isSquare(x, y []uint64) bool { return len(x) == len(y) && &x[0] == &y[0] }

// roomForSecond borrows n words for the transform of y in x·y, or none for a square.
func roomForSecond(team parallel.Team, n int, x, y []uint64) []uint64 {
	if isSquare(x, y) {
		return nil
	}
	return scratch.GetFor(team, n)
}

// Digits are those of some coefficients in mixed radix, one slice for each prime:
// a coefficient is v[0] + q0·(v[1] + q1·(v[2] + ...)).
type Digits = [MaxPrimes][]uint64

// Digits turns the residues of coefficients [lo, hi) of s into digits, by Garner's method.
// It runs on one thread, for ranges that fit the cache.
func (d Domain) Digits(s Spectrum, lo, hi int) (v Digits) {
	n := d.Len(s)
	for i, p := range d.primes {
		v[i] = s[i*n:][lo:hi]
		for j := range i {
			// v[i] = (v[i] - v[j])/qj. The primes increase, so v[j] is reduced.
			p.SubScale(v[i], v[i], v[j], auxiliary().inverses[i][j])
		}
	}
	return v
}
