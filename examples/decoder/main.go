// Decoder corrects errors at unknown places in a Reed-Solomon code, by Gao's algorithm.
//
// A message is a polynomial f of k terms, and is sent as its values at n points. Let g pass
// through the values that arrive, m vanish at all the points, and e at the wrong ones. Then
// e·f = e·g mod m. With at most (n-k)/2 errors, both e·f and e are so short that rational
// reconstruction finds them.
package main

import (
	"errors"
	"fmt"
	"log"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/residue/residue/poly"
)

const q = 998244353

var errTooManyErrors = errors.New("too many errors")

// A code takes k bytes to their values at the points 0 to n-1.
type code struct {
	ring   *poly.Ring
	points *poly.Points
	k      int
}

func newCode(n, k int) (code, error) {
	ring, err := poly.NewRing(q)
	if err != nil {
		return code{}, err
	}
	xs := make([]uint64, n)
	for i := range xs {
		xs[i] = uint64(i)
	}
	return code{ring: ring, points: ring.NewPoints(xs), k: k}, nil
}

func (c code) encode(message []byte) []uint64 {
	f := make(poly.Poly, c.k)
	for i, b := range message {
		f[i] = uint64(b)
	}
	return c.points.Eval(f)
}

// decode returns the message, and the number of values that were wrong.
func (c code) decode(values []uint64) (message []byte, wrong int, err error) {
	g, err := c.points.Interpolate(values)
	if err != nil {
		return nil, 0, err
	}
	ef, e, err := c.ring.RationalReconstruction(g, c.points.Vanishing(), (c.points.Len()+c.k+1)/2)
	if err != nil {
		return nil, 0, err
	}
	f, rem, err := c.ring.DivMod(ef, e)
	if err != nil || len(rem) > 0 || len(f) > c.k {
		return nil, 0, errTooManyErrors
	}

	message = make([]byte, c.k)
	for i, term := range f {
		message[i] = byte(term)
	}
	return message, len(e) - 1, nil
}

// spoil changes so many of the values.
func spoil(values []uint64, count int, random *rand.Rand) {
	for _, i := range random.Perm(len(values))[:count] {
		values[i] = (values[i] + 1 + random.Uint64N(q-1)) % q
	}
}

func main() {
	const line = "All that arrives is not all that was sent. "
	message := []byte(strings.Repeat(line, 1000))
	k := len(message)
	c, err := newCode(2*k, k)
	if err != nil {
		log.Fatal(err)
	}
	values := c.encode(message)
	spoil(values, k/2, rand.New(rand.NewPCG(rand.Uint64(), 0)))

	start := time.Now()
	found, wrong, err := c.decode(values)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("corrected %d of %d values in %v\n", wrong, len(values), time.Since(start).Round(time.Millisecond))
	fmt.Printf("the message starts %q\n", found[:len(line)])
}
