package main

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/residue/residue/poly"
)

func TestEnoughSharesGiveTheSecrets(t *testing.T) {
	const holders, needed = 300, 200
	field, _ := newField()
	secrets := []*big.Int{big.NewInt(1209), big.NewInt(0), big.NewInt(77)}
	equal := func(x, y *big.Int) bool { return x.Cmp(y) == 0 }
	shares, err := split(field, secrets, holders, needed)
	if err != nil {
		t.Fatal(err)
	}
	if found, err := combine(field, shares[holders-needed:]); err != nil || !slices.EqualFunc(found, secrets, equal) {
		t.Errorf("enough shares give %v, %v", found, err)
	}
	if found, err := combine(field, shares[:needed-1]); err != nil || equal(found[0], secrets[0]) {
		t.Errorf("too few shares give %v, %v", found, err)
	}
	if _, err := combine(field, append(shares, shares[5])); !errors.Is(err, poly.ErrRepeatedNode) {
		t.Errorf("a share that is there twice gives %v", err)
	}
}
