package intmul

import (
	"math"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/parallel"
)

// Thresholds, in words.
var (
	// Transforms pay from a shorter factor of TransformWords, or past the kernel's schoolbook
	// loop. That falls to SharedFactorWords where a few products share them, and to FactorWords
	// where one factor is transformed once for many.
	TransformWords    = 150
	SharedFactorWords = 150
	FactorWords       = 112

	// SharedWords is the longest product for which a few share their transforms. Longer
	// ones would take much memory.
	SharedWords = 1 << 20
	// MaxTransformWords is the longest product by transforms.
	MaxTransformWords = 1 << 30
)

// A Sharing is how much products share their transforms.
type Sharing int

const (
	Alone Sharing = iota
	AmongFew
	AmongMany
)

// Pays reports whether transforms are the quickest for products of so many words, with so
// short a factor.
func (m Multiplier) Pays(sharing Sharing, shorter, words int) bool {
	least := min(FactorWords, TransformWords)
	switch sharing {
	case Alone:
		_, onLimbs := limb.BestColumns.Range()
		least = max(TransformWords, onLimbs+1)
	case AmongFew:
		least = SharedFactorWords
		if words > max(SharedWords, m.SharedWords) {
			return false
		}
	}
	return shorter >= max(1, least) && m.hasTransforms(words)
}

// An integer is a polynomial in 2^64. The coefficients of a sum are below t·2^128, where t adds up
// the lengths of the shorter factors. Three primes hold that up to nearly t = 2^22, and
// four beyond; but see fft.FullTerms.

// A layout is how some sums are transformed.
type layout struct {
	Cut
	blockWords int // of a first factor, if there are several blocks
	primes     int

	// byColumns says that the sums take a few terms of each at a time, and not one go.
	byColumns bool
}

func primesFor(wordProducts int) int {
	const surely = 1 << 21
	if wordProducts <= surely {
		return 3
	}
	return fft.Exact(math.MaxUint64, wordProducts, parallel.Team{}).Primes()
}

// A survey is what the layout of some sums depends on.
type survey struct {
	words            int // of the longest product
	leastWords       int // of the sum whose longest product is the shortest
	first, second    int // the most words in each factor
	shortest         int // of all the factors
	products         int
	mostTerms        int // in a sum
	mostWordProducts int // t

	transform *transform // of the first product, if that is kept
	mixed     bool       // whether some other is not kept alike
}

func newSurvey(sums []Sum) (s survey) {
	s.shortest, s.leastWords = math.MaxInt, math.MaxInt
	for i := range sums {
		words, wordProducts := 0, 0
		for k := range sums[i].Terms {
			term := &sums[i].Terms[k]
			if term.isZero() {
				continue
			}
			x, y := len(term[0].Words), len(term[1].Words)
			s.first, s.second = max(s.first, x), max(s.second, y)
			s.shortest = min(s.shortest, x, y)
			words = max(words, x+y)
			wordProducts += min(x, y)
			s.noteKept(term[0].kept)
			s.products++
		}
		s.words, s.leastWords = max(s.words, words), min(s.leastWords, words)
		s.mostTerms = max(s.mostTerms, len(sums[i].Terms))
		s.mostWordProducts = max(s.mostWordProducts, wordProducts)
	}
	return s
}

// noteKept takes the transform of the next product, or nil.
func (s *survey) noteKept(t *transform) {
	if s.products == 0 {
		s.transform = t
	}
	if (t == nil) != (s.transform == nil) || t != nil && t.layout != s.transform.layout {
		s.mixed = true
	}
}

// layoutFor returns the layout in which all the sums take their transforms together, if that pays.
func (m Multiplier) layoutFor(sums []Sum) (layout, bool) {
	s := newSurvey(sums)
	switch {
	case s.products == 0 || s.mixed:
		return layout{}, false
	case s.transform != nil:
		return keptLayout(sums, &s)
	case s.products == 1:
		pays := len(sums) == 1 && m.Pays(Alone, s.shortest, s.words) && !isLopsided(s.first, s.second)
		return m.oneGoLayout(sums, &s, pays)
	case fitOneGo(sums, &s):
		const mostLopsided = 8
		alike := 3*s.leastWords >= 2*s.words && mostLopsided*s.shortest >= s.words
		return m.oneGoLayout(sums, &s, alike && m.Pays(AmongFew, s.shortest, s.words))
	case !haveColumns(sums) || !m.Pays(AmongMany, min(s.first, s.second), s.words):
		return layout{}, false
	}

	shape := Shape{SharedWords: s.first, OwnWords: s.second, Products: float64(s.products), Long: float64(s.mostTerms + len(sums))}
	l := newLayout(shape, shape.BestCut(), s.mostWordProducts)
	l.byColumns = true
	return l, true
}

func newLayout(s Shape, c Cut, wordProducts int) layout {
	l := layout{Cut: c, primes: primesFor(wordProducts)}
	if c.Blocks > 1 {
		l.blockWords = s.blockWords(c)
	}
	return l
}

// oneGoLayout returns the shortest layout for a few sums, if it pays.
func (m Multiplier) oneGoLayout(sums []Sum, s *survey, pays bool) (layout, bool) {
	if !pays {
		return layout{}, false
	}
	least, wordProducts := 0, 0
	for i := range sums {
		least = max(least, sums[i].leastWrap(s))
		wordProducts = max(wordProducts, sums[i].fullTerms(m.Team))
	}
	return layout{Cut: Uncut(s.words, least), primes: primesFor(wordProducts)}, true
}

// fullTerms returns t for a sum of one go, from the norms of its factors if they are long.
func (s *Sum) fullTerms(team parallel.Team) int {
	products := make([][2][]uint64, 0, fft.MostPairs)
	for i := range s.Terms {
		if term := &s.Terms[i]; !term.isZero() {
			products = append(products, [2][]uint64{term[0].Words, term[1].Words})
		}
	}
	return fft.FullTerms(team, products...)
}

// A cyclic transform of length N adds the coefficients from N on to those from 0 on. They
// add up to at most S/2^(64N). If S has at most N + Lo words, that is below 2^(64·Lo), and
// adds at most 1 to the result.

// leastWrap returns the least N at which the sum may wrap round.
func (s *Sum) leastWrap(all *survey) int {
	return max(all.first, all.second, s.end(), s.mostWords()-s.Lo)
}

// keptLayout returns that of the kept factors, if it serves the sums.
func keptLayout(sums []Sum, s *survey) (layout, bool) {
	l := s.transform.layout
	l.byColumns = l.Blocks > 1 || !fitOneGo(sums, s)
	if s.second < FactorWords/2 || primesFor(s.mostWordProducts) > l.primes || l.byColumns && !haveColumns(sums) {
		return layout{}, false
	}
	if l.Blocks > 1 {
		return l, l.blockWords+s.second-1 <= l.Length
	}

	for i := range sums {
		sum := &sums[i]
		mayWrap := sum.leastWrap(s) <= l.Length || sum.Wrap == l.Length && s.second <= l.Length
		if sum.words()-1 > l.Length && !(mayWrap && l.Length == fft.Size(l.Length)) {
			return layout{}, false
		}
	}
	return l, true
}

// fitOneGo reports whether the sums are few and short, and have few factors to transform.
func fitOneGo(sums []Sum, s *survey) bool {
	if s.mostTerms > fft.MostPairs || len(sums) > fft.MostInputs || s.leastWords == 0 {
		return false
	}
	var inputs inputList
	return 2*s.products <= fft.MostInputs || inputs.addAll(sums)
}

// An inputList has the factors that a convolution transforms, each once.
type inputList struct {
	factors [fft.MostInputs][]uint64
	count   int
}

// index returns the place of x, or count if it has none.
func (l *inputList) index(x []uint64) int {
	i := 0
	for i < l.count && !same(l.factors[i], x) {
		i++
	}
	return i
}

// addAll lists the factors of the sums that are not kept, and reports whether there was room.
func (l *inputList) addAll(sums []Sum) bool {
	for i := range sums {
		for k := range sums[i].Terms {
			term := &sums[i].Terms[k]
			if term.isZero() {
				continue
			}
			if term[0].kept == nil && !l.add(term[0].Words) || !l.add(term[1].Words) {
				return false
			}
		}
	}
	return true
}

func (l *inputList) add(x []uint64) bool {
	if l.index(x) < l.count {
		return true
	}
	if l.count == len(l.factors) {
		return false
	}
	l.factors[l.count] = x
	l.count++
	return true
}

// columns returns the terms of the longest sum.
func columns(sums []Sum) (longest []Term) {
	for i := range sums {
		if len(sums[i].Terms) > len(longest) {
			longest = sums[i].Terms
		}
	}
	return longest
}

// haveColumns reports whether all the terms in one place have the same first factor.
func haveColumns(sums []Sum) bool {
	longest := columns(sums)
	for i := range sums {
		for k := range sums[i].Terms {
			first := &sums[i].Terms[k][0]
			if !same(first.Words, longest[k][0].Words) || first.kept != longest[k][0].kept {
				return false
			}
		}
	}
	return true
}
