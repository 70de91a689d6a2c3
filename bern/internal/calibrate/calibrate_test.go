package main

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/internal/tune"
)

// The times are made up from the model itself, with other constants. So no clock
// has a say, and the fit must find those constants again.
func TestTheFitFindsKnownConstants(t *testing.T) {
	if testing.Short() {
		t.Skip("runs each source")
	}
	samples, err := measure(0) // the first size of each series
	if err != nil {
		t.Fatal(err)
	}

	current := *cost.NewModel(1, false).Costs
	truth := current
	truth.VoronoiCRTRatio *= 3
	truth.EulerRatio /= 2
	truth.FreshByte *= 5
	for i, s := range samples {
		samples[i].measured = s.predict(&truth)
	}

	fitted := fit(samples, current)
	before, after := misfit(samples, &current), misfit(samples, &fitted)
	if after > before/20 {
		t.Errorf("the misfit went from %v to %v", before, after)
	}
	if ratio := fitted.FreshByte / truth.FreshByte; math.Abs(float64(ratio)-1) > 0.25 {
		t.Errorf("FreshByte is %v, want about %v", fitted.FreshByte, truth.FreshByte)
	}
}

func TestTheOutputHasTheFormOfItsHome(t *testing.T) {
	home, err := os.ReadFile("../../../internal/tune/costs.go")
	if err != nil {
		t.Fatal(err)
	}
	text := strings.ReplaceAll(string(home), "\r\n", "\n")
	for _, kernel := range []string{"avx512ifma", "avx2", "generic"} {
		if printed := declaration(kernel, tune.KernelCosts[kernel]); !strings.Contains(text, printed) {
			t.Errorf("costs.go does not have\n%s", printed)
		}
	}
}
