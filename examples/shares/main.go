// Shares splits some secrets among many holders by Shamir's scheme, over the field of
// 2^255 - 19 elements, and recovers them from just enough of their shares.
//
// A secret is the constant term of a random polynomial f of k terms. Holder i
// gets the value f(i). Any k values determine f, and fewer say nothing of f(0).
//
// The arithmetic does not run in constant time, so use it only where an attacker
// cannot time it.
package main

import (
	"crypto/rand"
	"fmt"
	"log"
	"math/big"
	mathrand "math/rand/v2"
	"strings"
	"time"

	"github.com/residue/residue/poly"
)

// A share has the value of each secret's polynomial at the number of its holder.
type share struct {
	holder *big.Int
	values []*big.Int
}

func newField() (*poly.BigRing, error) {
	q := new(big.Int).Lsh(big.NewInt(1), 255)
	return poly.NewBigRing(q.Sub(q, big.NewInt(19)))
}

// hide returns a random polynomial of so many terms, of which the first is the secret.
func hide(secret, q *big.Int, terms int) []*big.Int {
	f := []*big.Int{secret}
	for len(f) < terms {
		term, _ := rand.Int(rand.Reader, q) // rand.Reader does not fail
		f = append(f, term)
	}
	return f
}

// split returns a share for each of so many holders, of which so many are needed.
// All the secrets are evaluated in one batch.
func split(field *poly.BigRing, secrets []*big.Int, holders, needed int) ([]share, error) {
	xs := make([]*big.Int, holders)
	for i := range xs {
		xs[i] = big.NewInt(int64(i + 1))
	}
	points, err := field.NewPoints(xs)
	if err != nil {
		return nil, err
	}

	var fs, values [][]*big.Int
	for _, secret := range secrets {
		fs = append(fs, hide(secret, field.Modulus(), needed))
		values = append(values, make([]*big.Int, holders))
	}
	if err := points.EvalBatch(values, fs); err != nil {
		return nil, err
	}

	shares := make([]share, holders)
	for i := range shares {
		shares[i].holder = xs[i]
		for _, row := range values {
			shares[i].values = append(shares[i].values, row[i])
		}
	}
	return shares, nil
}

// combine returns the secrets, given enough shares. It fails if one is there twice.
// It needs no polynomial: f(0) = Σ l[i]·f(holder i), with the same l for every secret.
func combine(field *poly.BigRing, shares []share) ([]*big.Int, error) {
	var xs []*big.Int
	for _, s := range shares {
		xs = append(xs, s.holder)
	}
	points, err := field.NewPoints(xs)
	if err != nil {
		return nil, err
	}
	l, err := points.Lagrange(big.NewInt(0))
	if err != nil {
		return nil, err
	}

	secrets := make([]*big.Int, len(shares[0].values))
	for k := range secrets {
		var sum, term big.Int
		for i, s := range shares {
			sum.Add(&sum, term.Mul(l[i], s.values[k]))
		}
		secrets[k] = sum.Mod(&sum, field.Modulus())
	}
	return secrets, nil
}

func main() {
	const holders, needed = 30_000, 20_000
	field, err := newField()
	if err != nil {
		log.Fatal(err)
	}
	var secrets []*big.Int
	for word := range strings.FieldsSeq("the key is under the mat") {
		secrets = append(secrets, new(big.Int).SetBytes([]byte(word)))
	}

	start := time.Now()
	shares, err := split(field, secrets, holders, needed)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("made %d shares of %d secrets in %v\n", holders, len(secrets), time.Since(start).Round(time.Millisecond))

	mathrand.Shuffle(len(shares), func(i, j int) { shares[i], shares[j] = shares[j], shares[i] })
	start = time.Now()
	found, err := combine(field, shares[:needed])
	if err != nil {
		log.Fatal(err)
	}
	var words [][]byte
	for _, secret := range found {
		words = append(words, secret.Bytes())
	}
	fmt.Printf("%d of them give %q in %v\n", needed, words, time.Since(start).Round(time.Millisecond))
}
