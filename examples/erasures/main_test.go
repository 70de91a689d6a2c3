package main

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestHalfOfTheCellsGiveTheRest(t *testing.T) {
	const n = 512
	c, err := newCode(n)
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 2))
	data := randomData(n, random)
	cells, err := c.extend(data)
	if all := slices.Concat(cells...); err != nil || len(all) != 2*n || !slices.Equal(all[:n], data) {
		t.Fatalf("the extension does not start with the data; error: %v", err)
	}
	for _, count := range []int{1, len(cells) / 2} {
		if found, err := c.complete(lose(cells, count, random)); err != nil || !slices.EqualFunc(found, cells, slices.Equal) {
			t.Errorf("%d lost cells are not recovered; error: %v", count, err)
		}
	}
	if _, err := c.complete(lose(cells, len(cells)/2+1, random)); err == nil {
		t.Error("fewer than half are accepted")
	}
}
