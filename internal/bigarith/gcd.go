package bigarith

import (
	"math/big"

	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// This is Schönhage's half-gcd, in the form of Möller, "On Schönhage's algorithm and
// subquadratic integer gcd computation" (2008). B is 2^64.
//
// A step takes a multiple of one number from the other, and leaves it positive. Steps from
// (a, b) to (α, β) have a matrix M of natural numbers, with determinant 1:
//
//	a = m00·α + m01·β      α = m11·a - m01·b
//	b = m10·α + m11·β      β = m00·b - m10·a
//
// Lemma. Let a, b < B^(2k-1) and α, β >= B^k. The left column shows that M is below B^(k-1).
// Put any p words below a and b. By the right column, the same steps then leave at least
// B^(k+p) - B^(k-1+p) > B^(k+p-1) of each.
//
// So the top 2k-1 words of a pair give steps that take off nearly k, and none must be undone.

// HalfGCDWords is the fewest words that are taken off a pair through its top.
var HalfGCDWords = 32

// lostWords bounds what is left of the k words that the top of a pair is to take off.
const lostWords = 3

// isMany reports whether k words are taken off through the top.
func isMany(k int) bool { return k >= max(HalfGCDWords, 2*lostWords+1) }

// A matrix is that of some steps.
type matrix [2][2]big.Int

// A pair is two positive numbers on their way down Euclid's algorithm.
type pair struct {
	Multiplier
	numbers    [2]big.Int
	steps      matrix // since the last call of restart
	keepsSteps bool
	moved      bool // whether there have been any

	// These only keep memory for reuse.
	top   *pair
	spare matrix
}

// GCD returns the greatest common divisor of x and y, which is not negative.
func (m Multiplier) GCD(x, y *big.Int) *big.Int {
	d, _ := m.gcd(x, y, false)
	return d
}

// GCDAndCofactor also returns a u with u·x = d modulo y.
func (m Multiplier) GCDAndCofactor(x, y *big.Int) (d, u *big.Int) { return m.gcd(x, y, true) }

func (m Multiplier) gcd(x, y *big.Int, withCofactor bool) (d, u *big.Int) {
	if min(words.Len(x), words.Len(y)) <= 2 {
		if withCofactor {
			u = new(big.Int)
		}
		return new(big.Int).GCD(u, nil, x, y), u
	}

	m.Team.Gather(func(team parallel.Team) {
		p := &pair{Multiplier: m.On(team), keepsSteps: withCofactor}
		words.Set(&p.numbers[0], words.Clone(words.Of(x)))
		words.Set(&p.numbers[1], words.Clone(words.Of(y)))
		d, u, _ = p.euclid()
	})
	if withCofactor && x.Sign() < 0 {
		u.Neg(u)
	}
	return d, u
}

// euclid returns the gcd d of the pair (a, b). If that keeps its steps, then d = u·a + v·b,
// where u·v <= 0.
func (p *pair) euclid() (d, u, v *big.Int) {
	a, b := &p.numbers[0], &p.numbers[1]
	n := p.words()
	if n == 1 || a.Cmp(b) == 0 {
		if p.keepsSteps {
			u, v = new(big.Int), new(big.Int)
		}
		return new(big.Int).GCD(u, v, a, b), u, v
	}

	p.restart()
	if k := n / 4; isMany(k) {
		p.shorten(k, 0)
	} else {
		p.reduceByWords(0)
	}
	if !p.keepsSteps {
		return p.euclid()
	}

	// The cofactors come back up, so each product has factors of like lengths.
	m := p.steps
	p.steps = matrix{}
	d, u, v = p.euclid()
	x, y := magnitude(u), magnitude(v)
	forA := SumOf(Term{&m[1][1], x}, Term{&m[1][0], y})
	forB := SumOf(Term{&m[0][1], x}, Term{&m[0][0], y})
	p.Compute(forA, forB)
	if u.Cmp(v) > 0 {
		return d, forA.Result, forB.Result.Neg(forB.Result)
	}
	return d, forA.Result.Neg(forA.Result), forB.Result
}

// words returns the length of the larger number.
func (p *pair) words() int { return max(words.Len(&p.numbers[0]), words.Len(&p.numbers[1])) }

// restart forgets the steps.
func (p *pair) restart() {
	p.moved = false
	if p.keepsSteps {
		p.steps[0][0].SetInt64(1)
		p.steps[0][1].SetInt64(0)
		p.steps[1][0].SetInt64(0)
		p.steps[1][1].SetInt64(1)
	}
}

// The next four methods take steps that keep both numbers at least B^floor, as they are at first.
// A pair is stuck if there is no such step, which is when they differ by less than that.

// reduce goes on until the pair has floor+1 words, or is stuck.
func (p *pair) reduce(floor int) {
	p.Team.Poll()
	if half := (p.words() - floor) / 2; isMany(half) {
		if !p.shorten(half+lostWords/2, floor) {
			return
		}
		if rest := p.words() - floor; rest > 2*lostWords && !p.shorten(rest, floor) {
			return
		}
	}
	p.reduceByWords(floor)
}

// reduceByWords is reduce in quadratic time.
func (p *pair) reduceByWords(floor int) {
	for {
		p.lehmer(floor + 1)
		if p.words() <= floor+1 || !p.divide(floor) {
			return
		}
	}
}

// shorten takes off at least k - lostWords words, or else reports that the pair is stuck. That has
// at least 2k-1 words, and at least k more than the floor.
func (p *pair) shorten(k, floor int) (ok bool) {
	n := p.words()
	if min(words.Len(&p.numbers[0]), words.Len(&p.numbers[1])) > n-k+1 {
		p.followTop(n-(2*k-1), k)
	}

	// If the top is stuck, a long quotient comes next, or after one subtraction.
	for p.words() > n-k+lostWords {
		if !p.divide(floor) {
			return false
		}
	}
	return true
}

// divide takes the smaller number from the larger as often as it can. It reports false if the
// pair is then stuck.
func (p *pair) divide(floor int) (ok bool) {
	larger, smaller := 0, 1
	if p.numbers[0].Cmp(&p.numbers[1]) < 0 {
		larger, smaller = 1, 0
	}
	q, r := p.QuoRem(&p.numbers[larger], &p.numbers[smaller])
	ok = words.Len(r) > floor
	if !ok {
		q.Sub(q, big.NewInt(1))
		r.Add(r, &p.numbers[smaller])
	}
	p.numbers[larger].SetBits(r.Bits())
	p.moved = p.moved || q.Sign() > 0

	if p.keepsSteps {
		for i := range p.steps {
			row := &p.steps[i]
			row[smaller].Add(&row[smaller], p.MulInto(&p.spare[0][0], q, &row[larger]))
		}
	}
	return ok
}

// followTop reduces the words of the pair from low on, with a floor of their own, and takes the same steps.
func (p *pair) followTop(low, floor int) {
	if p.top == nil {
		p.top = &pair{Multiplier: p.Multiplier, keepsSteps: true}
	}
	top := p.top
	for i := range p.numbers {
		top.numbers[i].Rsh(&p.numbers[i], uint(wordBits*low))
	}
	top.restart()
	top.reduce(floor)
	if !top.moved {
		return
	}

	p.follow(top, low)
	switch {
	case !p.keepsSteps:
	case p.moved:
		p.append(&top.steps)
	default:
		p.steps, top.steps = top.steps, p.steps
	}
	p.moved = true
}

// follow sets the numbers to what the steps of their top leave. Their low words are x and y.
// With the complement y' = B^low - 1 - y, products are only added, and share their transforms:
//
//	α = (top α - m01)·B^low + (s + m01),   s = m11·x + m01·y'
//	β = (top β + m00)·B^low - (t + m00),   t = m10·x + m00·y'
func (p *pair) follow(top *pair, low int) {
	var x, complement big.Int
	words.Set(&x, words.Of(&p.numbers[0])[:low])
	room := scratch.Get(low)
	defer scratch.Put(room)
	for i, word := range words.Of(&p.numbers[1])[:low] {
		room[i] = ^word
	}
	words.Set(&complement, room)

	m := &top.steps
	s, t := &p.spare[0][0], &p.spare[0][1]
	p.Compute(
		Sum{Terms: []Term{{&m[1][1], &x}, {&m[0][1], &complement}}, Result: s},
		Sum{Terms: []Term{{&m[1][0], &x}, {&m[0][0], &complement}}, Result: t},
	)

	a, b := &p.numbers[0], &p.numbers[1]
	a.Sub(&top.numbers[0], &m[0][1])
	a.Lsh(a, uint(wordBits*low))
	a.Add(a, s.Add(s, &m[0][1]))

	b.Add(&top.numbers[1], &m[0][0])
	b.Lsh(b, uint(wordBits*low))
	b.Sub(b, t.Add(t, &m[0][0]))
}

// append multiplies the steps by later ones.
func (p *pair) append(later *matrix) {
	entry := func(i, j int) Sum {
		row := &p.steps[i]
		return Sum{Terms: []Term{{&row[0], &later[0][j]}, {&row[1], &later[1][j]}}, Result: &p.spare[i][j]}
	}
	p.Compute(entry(0, 0), entry(0, 1), entry(1, 0), entry(1, 1))
	p.steps, p.spare = p.spare, p.steps
}
