package isa

import (
	"slices"
	"testing"
)

func TestAvailableEndsInPlainGo(t *testing.T) {
	sets := Available()
	if sets[0] != Best || slices.Index(sets, Generic) != len(sets)-1 {
		t.Errorf("%v are available, and %v is the best", sets, Best)
	}
	if !hasAssembly && (Best != Generic || HasAVX512) {
		t.Errorf("a build with no assembly has %v", sets)
	}
}
