package zpoly

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/residue/residue/internal/words"
)

// A part is some of the terms of a polynomial: x^offset times the polynomial
// with the given terms. Unless it is dense, the first and last of those are not zero.
type part struct {
	offset int
	terms  []*big.Int
	count  int // of the terms that are not zero
	bits   int // in the longest
	words  int // in all
}

func newPart(offset int, terms []*big.Int) part {
	for len(terms) > 0 && terms[len(terms)-1].Sign() == 0 {
		terms = terms[:len(terms)-1]
	}
	for len(terms) > 0 && terms[0].Sign() == 0 {
		offset++
		terms = terms[1:]
	}
	count, all, longest := 0, 0, 1
	var tops big.Word // of the longest terms, joined
	for _, c := range terms {
		magnitude := c.Bits()
		if len(magnitude) == 0 {
			continue
		}
		count++
		all += words.Len(c)
		if len(magnitude) > longest {
			longest, tops = len(magnitude), 0
		}
		if len(magnitude) == longest {
			tops |= magnitude[longest-1]
		}
	}
	return part{offset: offset, terms: terms, count: count, words: all, bits: longest*bits.UintSize - bits.LeadingZeros(uint(tops))}
}

// densePart returns f without leading zeros, for methods that visit every term.
// It counts each other zero as a term of one word.
func densePart(f []*big.Int) part {
	p := newPart(0, f)
	n := p.offset + len(p.terms)
	return part{terms: f[:n], count: n, bits: p.bits, words: p.words + n - p.count}
}

// meanWords returns the mean length of the terms that are not zero.
func (p part) meanWords() float64 { return float64(p.words) / float64(p.count) }

// unevenness is how many times the mean the longest term may be, before it is
// worth asking whether to take the long terms apart from the short.
const unevenness = 3

func (p part) isUneven() bool { return float64(wordsFor(p.bits)) > unevenness*p.meanWords() }

// bySize splits an uneven part into its short terms and its long ones. Neither is empty.
func (p part) bySize() (short, long part) { return p.only(false), p.only(true) }

// only returns the long terms of p, or its short ones. It shares them, unless others lie between.
func (p part) only(long bool) part {
	least := wordsFor(p.bits)/unevenness + 1 // the words of a long term
	wanted := func(c *big.Int) bool { return (words.Len(c) >= least) == long }
	lo, hi := 0, len(p.terms)
	for !wanted(p.terms[lo]) {
		lo++
	}
	for !wanted(p.terms[hi-1]) {
		hi--
	}

	terms := p.terms[lo:hi]
	if !long {
		if short := newPart(p.offset+lo, terms); wordsFor(short.bits) < least {
			return short
		}
	}
	var zero *big.Int
	for i, c := range terms {
		if wanted(c) {
			continue
		}
		if zero == nil {
			terms, zero = slices.Clone(terms), new(big.Int)
		}
		terms[i] = zero
	}
	return newPart(p.offset+lo, terms)
}

// commonStep returns the largest d for which f and g, without their offsets, are
// polynomials in x^d. It is 1 if both are single terms.
func commonStep(f, g part) int {
	d := 0
	for _, p := range [...]part{f, g} {
		for i := 1; i < len(p.terms) && d != 1; i++ {
			if p.terms[i].Sign() != 0 {
				d = gcd(d, i)
			}
		}
	}
	return max(1, d)
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// everyNth returns p as a polynomial in x^d, without its offset.
func (p part) everyNth(d int) part {
	p.offset = 0
	if d == 1 {
		return p
	}
	terms := make([]*big.Int, (len(p.terms)-1)/d+1)
	for i := range terms {
		terms[i] = p.terms[i*d]
	}
	p.terms = terms
	return p
}

// runs cuts p wherever more than gap zeros follow one another.
func (p part) runs(gap int) []part {
	if len(p.terms)-p.count <= gap {
		return []part{p}
	}
	var runs []part
	start, previous := 0, 0 // of the run, and of the last term that is not zero
	for i, c := range p.terms {
		if c.Sign() == 0 {
			continue
		}
		if i-previous > gap+1 {
			runs = append(runs, newPart(p.offset+start, p.terms[start:previous+1]))
			start = i
		}
		previous = i
	}
	return append(runs, newPart(p.offset+start, p.terms[start:]))
}
