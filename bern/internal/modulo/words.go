package modulo

import (
	"math/bits"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/modring"
)

// Where q = p^s is a word, the sum of a [source.Congruence] is
//
//	W_n = 2χ(p)·Stride^e·sum_{0<j<p/2} (-1)^j·j^e·F(j)   (mod q),   e = n - (s-1) - Lead,
//
// for a polynomial F of s terms. To raise each j to the power e would be most of the work.
// But let g generate the residues modulo p. Each j is then ±g^i mod p for one i < p/2, so that
// ±j = g^i·(1 + u) modulo q, with u a multiple of p. Thus
//
//	(±j)^e = (g^e)^i·P(u),   P(u) = sum_{k<s} C(e, k)·u^k.
//
// What is left is three geometric sequences and two short polynomials, all on vectors.

const (
	// blockTerms is how many terms are taken together, and pieceTerms how many a thread takes at a time.
	blockTerms = 1 << 9
	pieceTerms = 1 << 16
	// roundPieces is how many pieces each thread takes between two reports of progress.
	roundPieces = 64
)

// asWord returns p^s, if that is a word.
func (f primePower) asWord() (q uint64, isWord bool) {
	q = 1
	for range f.s {
		var high uint64
		if high, q = bits.Mul64(q, f.p); high != 0 {
			return 0, false
		}
	}
	return q, true
}

// A wordSum is that sum, prepared.
type wordSum struct {
	zp, zq *kernel.Modulus
	e      uint64
	f, p   []uint64 // F and P

	residues, inverses, weights geometric // of g mod p, 1/g and g^e
}

// A geometric has the first powers of a ratio.
type geometric struct {
	*kernel.Modulus
	ratio  uint64
	powers []uint64
}

func newGeometric(m *kernel.Modulus, ratio uint64, terms int) geometric {
	powers := make([]uint64, terms)
	byRatio := m.Multiplier(ratio)
	power := uint64(1)
	for i := range powers {
		powers[i] = power
		power = m.MulBy(byRatio, power)
	}
	return geometric{m, ratio, powers}
}

// blocks returns a function that gives the first power of each block in turn, from an exponent on.
func (g geometric) blocks(first uint64) (next func() uint64) {
	power, step := g.Pow(g.ratio, first), g.Pow(g.ratio, uint64(len(g.powers)))
	return func() uint64 {
		start := power
		power = g.Mul(power, step)
		return start
	}
}

// inWords returns W_n mod p^s, for an odd prime p and 2 <= s < n, where p^s is a word.
func inWords(x *source.Sequence, n uint64, f primePower, team parallel.Team, progress func(done float64)) uint64 {
	w := newWordSum(x, n, f)
	terms := f.p / 2
	round := uint64(team.Size()) * roundPieces * pieceTerms

	var total uint64
	for first := uint64(0); first < terms; first += round {
		length := min(round, terms-first)
		sums := make([]uint64, (length+pieceTerms-1)/pieceTerms)
		team.For(len(sums), func(i int) {
			lo := first + uint64(i)*pieceTerms
			sums[i] = w.sum(lo, min(lo+pieceTerms, terms))
		})
		for _, sum := range sums {
			total = w.zq.Add(total, sum)
		}
		progress(float64(first+length) / float64(terms))
	}

	total = w.zq.Mul(w.zq.Add(total, total), w.zq.Pow(x.Stride, w.e))
	if x.Character(f.p) < 0 {
		return w.zq.Neg(total)
	}
	return total
}

func newWordSum(x *source.Sequence, n uint64, f primePower) *wordSum {
	q, _ := f.asWord()
	last := f.s - 1 + x.Lead // the greatest k
	w := &wordSum{zp: kernel.NewModulus(f.p), zq: kernel.NewModulus(q), e: n - uint64(last)}
	zq := w.zq

	w.p = source.Binomials(w.e, f.s-1, zq)
	ofN, integers := source.Binomials(n, last, zq), x.Integers(last)
	for k := last; k >= x.Lead; k-- {
		coefficient := zq.Mul(ofN[k], source.Residue(integers[k], zq))
		coefficient = zq.Mul(coefficient, zq.Pow(f.p, uint64(k-x.Lead)))
		w.f = append(w.f, zq.Mul(coefficient, zq.Pow(x.Stride, uint64(last-k))))
	}

	field, _ := modring.New(f.p)
	g, _ := field.PrimitiveRoot() // p is prime
	order := q / f.p * (f.p - 1)
	terms := int(min(blockTerms, f.p/2))
	w.residues = newGeometric(w.zp, g, terms)
	w.inverses = newGeometric(zq, zq.Pow(g, order-1), terms)
	w.weights = newGeometric(zq, zq.Pow(g, w.e), terms)
	return w
}

// sum returns that of (-1)^j·j^e·F(j), over the j of the exponents i from lo up to hi.
func (w *wordSum) sum(lo, hi uint64) uint64 {
	zq := w.zq
	p, q := w.zp.Q(), zq.Q()
	room := scratch.Get(4 * blockTerms)
	defer scratch.Put(room)
	nextResidue, nextInverse, nextWeight := w.residues.blocks(lo), w.inverses.blocks(lo), w.weights.blocks(lo)

	var total uint64
	for ; lo < hi; lo += blockTerms {
		terms := int(min(blockTerms, hi-lo))
		js, us, signs, minusOnes := room[:terms], room[terms:2*terms], room[2*terms:3*terms], room[3*terms:4*terms]

		w.zp.Scale(js, w.residues.powers[:terms], nextResidue())
		for i, residue := range js {
			flipped := (p/2 - residue) >> 63 // whether j is -g^i
			j := residue ^ (residue^(p-residue))&-flipped
			js[i] = j
			us[i] = residue + (q-p)&-flipped          // ±j
			signs[i] = 1 + (q-2)&-((j^flipped&w.e)&1) // (-1)^j·(±1)^e
			minusOnes[i] = q - 1
		}

		zq.MulSlice(us, us, w.inverses.powers[:terms])
		zq.ScaleAdd(us, us, nextInverse(), minusOnes)
		zq.Horner(us, us, w.p)
		zq.Horner(js, js, w.f)
		zq.MulSlice(js, js, us)
		zq.MulSlice(js, js, signs)
		block := zq.Dot(0, js, w.weights.powers)
		total = zq.Add(total, zq.Mul(block, nextWeight()))
	}
	return total
}

// wordsTime predicts inWords, on one core.
func wordsTime(model *cost.Model, f primePower) cost.Seconds {
	const setUp, scalarTerm = 20_000, 2.5 // nanoseconds
	q, _ := f.asWord()
	terms := float64(f.p / 2)
	return cost.Of(1, setUp) + cost.Of(terms, scalarTerm) + model.WordProducts(terms*float64(2*f.s+4), q)
}
