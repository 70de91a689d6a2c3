package main

import (
	"errors"
	"math/rand/v2"
	"testing"
)

func TestErrorsAreCorrectedUpToTheBound(t *testing.T) {
	const message = "a message that ends with a zero\x00"
	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{len(message) + 2, 100, 101} {
		c, err := newCode(n, len(message))
		if err != nil {
			t.Fatal(err)
		}
		most := (n - len(message)) / 2
		for count := range most + 2 {
			values := c.encode([]byte(message))
			spoil(values, count, random)
			found, wrong, err := c.decode(values)
			isRight := err == nil && string(found) == message && wrong == count
			if count > most {
				isRight = errors.Is(err, errTooManyErrors)
			}
			if !isRight {
				t.Errorf("%d errors in %d values give %q, %d, %v", count, n, found, wrong, err)
			}
		}
	}
}
