package zeta

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/primes"
	"github.com/residue/residue/internal/words"
)

// oddSums are the sums Z_j of a run, term by term. The letters are those of run.go.
type oddSums struct {
	quads  int       // after the point
	tracks [][]fixed // for each j, the terms ρ^j·k^-n, with that of the odd number k at k/2
	steps  []uint64  // k^2J, likewise
	totals []fixed   // for each j, the sum of the terms
}

// newOddSums returns the terms, each within two units, for a group that starts at m.
// They have the limit and the point of the next lower group, which is given.
func (a arithmetic) newOddSums(m, tracks int, next group) *oddSums {
	count := next.limit/2 + 1
	s := &oddSums{
		quads:  next.quads,
		tracks: make([][]fixed, tracks),
		steps:  make([]uint64, count),
		totals: make([]fixed, tracks),
	}
	for j := range tracks {
		s.tracks[j] = make([]fixed, count)
	}

	// A k has fewer than 13 prime factors, and the power of each is within 2^25 units.
	const guard = 32
	point := next.quads * quadBits
	a.precision = point + guard

	rhoPowers := make([]float, tracks)
	for j := range tracks {
		rhoPowers[j] = a.power(a.inverseTwoPiSquared(), j)
	}

	// The terms share one buffer. Apart, each would pin a span of the heap among the garbage.
	termWords := make([]int, count)
	allWords := 0
	for i := range termWords {
		termWords[i] = 4 * (a.from(m, 2*i+1).precision/quadBits + 2)
		allWords += tracks * termWords[i]
	}
	room := heap.Words(allWords)

	highest := m + 2*(tracks-1)
	for i, power := range a.oddInversePowers(highest, m, next.limit) {
		a.poll()
		k := uint64(2*i + 1)
		short := a.from(m, int(k))

		step := uint64(1) // k^(highest-n)
		for j := tracks - 1; j >= 0; j-- {
			term := power
			if j > 0 {
				term = short.times(term, rhoPowers[j])
			}
			s.tracks[j][i] = newFixed(room[:0:termWords[i]], term, step, point)
			room = room[termWords[i]:]
			step *= k * k
		}
		s.steps[i] = step
	}
	return s
}

// oddInversePowers returns k^-n for each odd k up to a limit. Each has m·log2(k)
// bits fewer than the precision of a.
func (a arithmetic) oddInversePowers(n, m, limit int) []float {
	powers := make([]float, limit/2+1)
	powers[0] = one
	for k := 3; k <= limit; k += 2 {
		a.poll()
		short := a.from(m, k)
		p := primes.LeastFactor(k)
		if p == k {
			powers[k/2] = short.divide(one, short.power(integer(int64(k)), n))
		} else {
			powers[k/2] = short.times(powers[p/2], powers[k/p/2])
		}
	}
	return powers
}

// stepDown takes the terms to the next lower group, and adds them up.
func (s *oddSums) stepDown(to group) {
	shed := s.quads - to.quads
	s.quads = to.quads

	for j, terms := range s.tracks {
		if s.totals[j] == nil {
			s.totals[j] = make(fixed, 4*(s.quads+1))
		}
		total := s.totals[j][:4*(s.quads+1)] // a quad before the point is enough, as Z_j < 2
		clear(total)
		for i := range to.limit/2 + 1 {
			terms[i] = terms[i].step(shed, s.steps[i], total)
		}
		s.totals[j] = total
	}
}

// sum returns Z_j, with its mantissa in view. It is valid until the next step.
func (s *oddSums) sum(j int, view *big.Int) float {
	return float{words.Set(view, s.totals[j]), -int64(s.quads * quadBits)}
}

// A fixed is the words of a number in fixed point, from the lowest up. They come
// in quads, of four each.
type fixed []uint64

const quadBits = 4 * 64

// newFixed returns x·factor, with so many bits after the point, in a room of zeros.
func newFixed(room fixed, x float, factor uint64, point int) fixed {
	scaled := new(big.Int).SetUint64(factor)
	scaled.Mul(scaled, x.mantissa)
	integer := float{scaled, x.exponent}.floor(-int64(point))

	quads := (words.Len(integer) + 3) / 4
	f := slices.Grow(room, 4*quads)[:4*quads]
	copy(f, words.Of(integer))
	return f
}

// step drops so many low quads of x, multiplies the rest by a factor, and adds
// the product to total. It returns the product, in the memory of x.
func (x fixed) step(shed int, factor uint64, total fixed) fixed {
	kept := x[min(4*shed, len(x)):]
	x = x[:len(kept)]
	high, carry := mulAndAdd(x, total, kept, factor)

	rest := total[len(x):]
	if high != 0 {
		x = append(x, high, 0, 0, 0)
	}
	for i := 0; high != 0 || carry != 0; i++ {
		rest[i], carry = bits.Add64(rest[i], high, carry)
		high = 0
	}

	// A term that shrinks gives up its top quad.
	if n := len(x); n > 0 && x[n-1]|x[n-2]|x[n-3]|x[n-4] == 0 {
		x = x[:n-4]
	}
	return x
}

// mulAndAdd sets product = x·factor and total += product, on the words that x has.
// It returns the top word of the product, and the carry out of the total. product
// may overlap x if it starts no later.
//
// This one pass is quicker than the two of math/big. A quad at a time lets each
// chain of carries stay in the processor's flag.
func mulAndAdd(product, total, x fixed, factor uint64) (high, carry uint64) {
	product = product[:len(x)]
	total = total[:len(x)]
	for i := 0; i+4 <= len(x); i += 4 {
		in := (*[4]uint64)(x[i : i+4])
		h0, w0 := bits.Mul64(in[0], factor)
		h1, w1 := bits.Mul64(in[1], factor)
		h2, w2 := bits.Mul64(in[2], factor)
		h3, w3 := bits.Mul64(in[3], factor)

		var c uint64
		w0, c = bits.Add64(w0, high, 0)
		w1, c = bits.Add64(w1, h0, c)
		w2, c = bits.Add64(w2, h1, c)
		w3, c = bits.Add64(w3, h2, c)
		high, _ = bits.Add64(h3, 0, c)
		out := (*[4]uint64)(product[i : i+4])
		out[0], out[1], out[2], out[3] = w0, w1, w2, w3

		sum := (*[4]uint64)(total[i : i+4])
		w0, carry = bits.Add64(w0, sum[0], carry)
		w1, carry = bits.Add64(w1, sum[1], carry)
		w2, carry = bits.Add64(w2, sum[2], carry)
		w3, carry = bits.Add64(w3, sum[3], carry)
		sum[0], sum[1], sum[2], sum[3] = w0, w1, w2, w3
	}
	return high, carry
}
