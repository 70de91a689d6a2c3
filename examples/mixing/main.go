// Mixing recovers a set of messages from their power sums modulo 2^127 - 1, which is
// the last step of the DiceMix protocol (Ruffing, Moreno-Sanchez and Kate, 2017).
//
// Each of n peers has a message m. It publishes m, m², ..., m^n, each under a mask, and
// the masks of all peers cancel. So the totals are the power sums of the messages, which
// tell the set but not who sent what.
//
// The arithmetic does not run in constant time, but it only needs the public totals.
package main

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log"
	"math/big"
	"slices"
	"time"

	"github.com/residue/residue/poly"
)

var errDisrupted = errors.New("the totals are not the power sums of distinct messages")

func newField() (*poly.BigRing, error) {
	q := new(big.Int).Lsh(big.NewInt(1), 127)
	return poly.NewBigRing(q.Sub(q, big.NewInt(1)))
}

// powerSums returns the sum of m^k over the n messages, for k = 1, ..., n.
func powerSums(messages []*big.Int, q *big.Int) []*big.Int {
	sums := make([]*big.Int, len(messages))
	for k := range sums {
		sums[k] = new(big.Int)
	}
	for _, m := range messages {
		power := big.NewInt(1)
		for _, sum := range sums {
			power.Mul(power, m).Mod(power, q)
			sum.Add(sum, power).Mod(sum, q)
		}
	}
	return sums
}

// recoverSet returns the messages that have the given power sums, in increasing order.
//
// By Newton's identities, the product of 1 - m·x is exp(-sum_k sums_k·x^k/k). Its
// reversal is the product of x - m.
func recoverSet(ctx context.Context, field *poly.BigRing, sums []*big.Int) ([]*big.Int, error) {
	n := len(sums)
	negated, err := field.Sub(nil, sums)
	if err != nil {
		return nil, err
	}
	logarithm, err := field.Integral(negated)
	if err != nil {
		return nil, err
	}
	product, err := field.ExpSeries(logarithm, n+1)
	if err != nil {
		return nil, err
	}
	for len(product) <= n { // a message of zero lowers the degree
		product = append(product, new(big.Int))
	}
	slices.Reverse(product)

	messages, err := field.Roots(ctx, product)
	if err == nil && len(messages) < n {
		return nil, errDisrupted
	}
	return messages, err
}

func main() {
	const peers = 500
	field, err := newField()
	if err != nil {
		log.Fatal(err)
	}
	sent := make([]*big.Int, peers)
	for i := range sent {
		sent[i], err = rand.Int(rand.Reader, field.Modulus())
		if err != nil {
			log.Fatal(err)
		}
	}
	sums := powerSums(sent, field.Modulus())

	start := time.Now()
	found, err := recoverSet(context.Background(), field, sums)
	if err != nil {
		log.Fatal(err)
	}
	elapsed := time.Since(start).Round(time.Millisecond)

	slices.SortFunc(sent, (*big.Int).Cmp)
	if !slices.EqualFunc(found, sent, func(x, y *big.Int) bool { return x.Cmp(y) == 0 }) {
		log.Fatal("the messages found are not those sent")
	}
	fmt.Printf("recovered all %d messages from their power sums in %v\n", len(found), elapsed)
}
