package zpoly

import (
	"math"
	"math/big"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/modtree"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/internal/wordring"
	"github.com/residue/residue/ntt"
)

// evalOnTrees evaluates modulo enough NTT primes, on product trees. That pays
// when there are many points, and the terms are long beside the powers of x. It
// reports whether there were enough primes.
func evalOnTrees(f part, c *class, team parallel.Team) (ys []*big.Int, ok bool) {
	moduli, ok := primesOfLength(c.valueBits, len(f.terms)+len(c.xs), team)
	if !ok {
		return nil, false
	}
	// The primes are distinct, so this cannot fail.
	basis, _ := modtree.NewBasis(multiplier(team), moduli)
	terms, rows := basis.Reduce(f.terms), basis.Reduce(c.xs)
	each := team.Split(len(moduli))
	team.For(len(moduli), func(i int) {
		ring := algebra.Ring{Z: wordring.New(kernel.NewModulus(moduli[i])), Team: each}
		copy(rows[i], ring.EvalMany(vec.Of(terms[i]), vec.Of(rows[i])).Words())
	})
	return basis.Signed(rows), true
}

// primesOfLength returns primes that have transforms of a length, and whose
// product holds signed integers of so many bits.
func primesOfLength(bits float64, length int, team parallel.Team) (primes []uint64, ok bool) {
	const leastLength = 64
	missing := bits + 2 // for the sign, and for rounding
	for q := range ntt.Primes(ntt.VectorLimit, fft.Size(max(length, leastLength))) {
		team.Poll()
		primes = append(primes, q)
		missing -= math.Log2(float64(q))
		if missing < 0 {
			return primes, true
		}
	}
	return nil, false
}

// treeCost predicts evalOnTrees, and the words that it holds.
func treeCost(f part, c *class) (cost nanoseconds, words float64) {
	n, points, primes := float64(len(f.terms)), float64(len(c.xs)), primesFor(c.valueBits)

	// Modulo one prime, a tree takes about log² butterflies for each term or point,
	// and a step of Horner's rule is about half a butterfly.
	levels := log2(min(n, points)) + 2
	butterflies := min(max(n, points)*levels*levels, n*points/2)
	onePrime := evaluationSetUp + times(butterflies, costs.Butterfly)

	// A residue goes through one transform or more at each level of the CRT's tree.
	// A short integer is reduced word by word instead.
	throughTree := times(log2(primes+1), costs.ResidueLevel)
	reduce := func(words float64) nanoseconds {
		return integerTerm + min(times(words, wordPass), 2*throughTree)
	}
	converting := times(n, reduce(f.meanWords())) + times(points, reduce(c.logX/64)+throughTree)

	return times(primes, onePrime+converting), 2 * primes * (n + points)
}
