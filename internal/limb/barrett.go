package limb

import (
	"math/big"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// Sums of products of single residues are reduced once, by Barrett's method. Let B = 2^Bits, and
// B^(n-1)/2 <= q < B^n/2. A sum t of up to 2^31 products is below B^(2n+1)/2^23. With
//
//	μ = floor(B^(2n+1)/q),   β = floor(floor(t/B^(n-2))·μ/B^(n+3)),
//
// the inner floors take less than 2^-22 from t/q, and so does leaving out the columns before n+1.
// So t - β·q lies in [0, 2q), and is known from the lowest n limbs of t and β.

// A Modulus is a number q >= 2^64, odd or even, prepared for a [Sum]. It is safe for concurrent use.
type Modulus struct {
	set        isa.Set
	n          int      // its limbs, with a bit to spare
	q          []uint64 // those limbs
	negated    []uint64 // B^n - q, as a factor with margins
	reciprocal []uint64 // μ, of n+3 limbs, likewise
}

// NewModulus prepares q, which has at most MaxColumnTerms - 4 limbs, for an available kernel.
func NewModulus(set isa.Set, q *big.Int) *Modulus {
	n := q.BitLen()/Bits + 1
	if q.BitLen() <= 64 || n+3 > MaxColumnTerms {
		panic("limb: modulus out of range")
	}
	power := func(k int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(k*Bits)) }
	factor := func(x *big.Int, count int) []uint64 {
		limbs := make([]uint64, count+2*margin)
		unpack(limbs[margin:], words.Of(x))
		s := schoolbook{set: set}
		s.enter(limbs)
		return limbs
	}
	m := &Modulus{set: set, n: n, q: make([]uint64, n+chunkLimbs)}
	unpack(m.q, words.Of(q))
	m.negated = factor(new(big.Int).Sub(power(n), q), n)
	m.reciprocal = factor(new(big.Int).Quo(power(2*n+1), q), n+3)
	return m
}

// A List holds residues as factors, with a margin on each side of each.
type List struct {
	m     *Modulus
	limbs []uint64
}

// NewList borrows a list of so many zeros.
func (m *Modulus) NewList(count int) List {
	return List{m: m, limbs: scratch.Zeros(count*m.step() + margin)}
}

// step is how far apart the residues of a list start.
func (m *Modulus) step() int { return m.n + margin }

// Release gives back the memory of l.
func (l *List) Release() { scratch.Put(l.limbs) }

// at returns the limbs of residue i, and the margin after them.
func (l *List) at(i int) []uint64 { return l.limbs[margin+i*l.m.step():][:l.m.step()] }

// Set sets residue i to the one with the given words, which are no more than those of q.
func (l *List) Set(i int, x []uint64) {
	limbs, s := l.at(i), schoolbook{set: l.m.set}
	if written := limbCount(len(x)); written < l.m.n {
		clear(limbs[written:l.m.n])
	}
	unpack(limbs, x)
	s.enter(limbs[:l.m.n])
}

// A Sum is a sum of products of residues, for one goroutine.
type Sum struct {
	schoolbook
	m      *Modulus
	buffer []uint64
	limbs  []uint64 // 2n+1, with room for whole chunks
	work   []uint64 // n+3 for the top of the sum, and n+2 for β
}

// NewSum borrows a sum, which has yet to be started.
func (m *Modulus) NewSum() Sum {
	buffer := scratch.Get(halvesWords + 4*m.n + 6 + chunkLimbs)
	rest := buffer[halvesWords:]
	return Sum{schoolbook: newSchoolbook(m.set, buffer), m: m, buffer: buffer, work: rest[:2*m.n+5], limbs: rest[2*m.n+5:]}
}

// Release gives back the memory of s.
func (s *Sum) Release() { scratch.Put(s.buffer) }

// Start sets s to the residue with the given words, which may be none.
func (s *Sum) Start(x []uint64) {
	clear(s.limbs)
	unpack(s.limbs, x)
}

// Add adds the products of residue i+k of x and residue j-k of y, for k < terms.
func (s *Sum) Add(x *List, i int, y *List, j, terms int) {
	n, step := s.m.n, s.m.step()
	for terms > 0 {
		pairs := terms
		if pairs*n > MaxColumnTerms {
			pairs = MaxColumnTerms / n
		}
		s.add(s.limbs[:2*n+1], 0, x.limbs[margin+i*step:], y.limbs[(j+1-pairs)*step:], shape{xLen: n, yLen: n, pairs: pairs, step: step})
		i, j, terms = i+pairs, j-pairs, terms-pairs
	}
}

// Reduce takes s modulo q.
func (s *Sum) Reduce() {
	n := s.m.n
	top, quotient := s.work[:n+3], s.work[n+3:]
	copy(top, s.limbs[n-2:])
	s.enter(top)
	clear(quotient)
	s.add(quotient, n+1, top, s.m.reciprocal, onePair(n+3, n+3))

	residue := s.limbs[:n]
	s.enter(quotient[2:])
	s.add(residue, 0, quotient[2:], s.m.negated, onePair(n, n))
	clear(s.limbs[n:])
	subtractIfFits(residue, s.m.q)
}

// subtractIfFits takes y from x, unless that would be negative. Both are limbs.
func subtractIfFits(x, y []uint64) {
	top := len(x) - 1
	for top > 0 && x[top] == y[top] {
		top--
	}
	if x[top] < y[top] {
		return
	}
	var borrow uint64
	for i := range x {
		difference := x[i] - y[i] - borrow
		x[i], borrow = difference&limbMask, difference>>63
	}
}

// Store sets dst, which is as long as q, to the words of a reduced sum.
func (s *Sum) Store(dst []uint64) { pack(dst, s.limbs, 1) }

// Keep sets residue i of a list to a reduced sum.
func (s *Sum) Keep(l *List, i int) {
	limbs := l.at(i)[:s.m.n]
	copy(limbs, s.limbs)
	s.enter(limbs)
}
