package main

import (
	"errors"
	"fmt"
	"math/big"
	"testing"
)

func TestPowerSumsGiveTheSet(t *testing.T) {
	field, _ := newField()
	sent := []*big.Int{big.NewInt(1209), big.NewInt(0), big.NewInt(-1), big.NewInt(7)}
	found, err := recoverSet(t.Context(), field, powerSums(sent, field.Modulus()))
	if want := "[0 7 1209 170141183460469231731687303715884105726]"; fmt.Sprint(found) != want || err != nil {
		t.Errorf("got %v, %v", found, err)
	}

	repeated := powerSums(append(sent, sent[0]), field.Modulus())
	if _, err := recoverSet(t.Context(), field, repeated); !errors.Is(err, errDisrupted) {
		t.Errorf("a message that is there twice gives %v", err)
	}
}
