package main

import (
	"cmp"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/internal/isa"
)

// The times are made up from the model itself, with other constants. So no clock
// has a say, and the fit must predict every step again.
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
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range constants(&truth) {
		c.value.SetFloat(c.value.Float() * math.Exp2(2*random.Float64()-1))
	}
	for i, s := range samples {
		samples[i].measured = s.predict(&truth)
	}

	// worst returns the step that the costs predict worst, and its typical error.
	worst := func(costs *cost.Costs) (cost.Step, float64) {
		steps, errors := typicalErrors(samples, costs)
		step := slices.MaxFunc(steps, func(a, b cost.Step) int { return cmp.Compare(errors[a], errors[b]) })
		return step, errors[step]
	}
	if _, off := worst(&current); off < 0.4 {
		t.Fatalf("the starting point is only %.0f%% off, so the test shows nothing", 100*off)
	}
	fitted := fit(samples, current)
	if step, off := worst(&fitted); off > 0.1 {
		t.Errorf("the fit predicts %s %.0f%% off", step, 100*off)
	}
}

func TestTheOutputHasTheFormOfItsHomes(t *testing.T) {
	for _, kernel := range []isa.Set{isa.IFMA, isa.AVX2, isa.Generic} {
		costs := cost.KernelCosts[kernel]
		for home, list := range map[string][]constant{productsHome: constantsOf(&costs.Products), costsHome: constantsOf(costs)} {
			source, err := os.ReadFile(filepath.Join("../../..", home))
			if err != nil {
				t.Fatal(err)
			}
			text := strings.ReplaceAll(string(source), "\r\n", "\n")
			if printed := declaration(kernel, list); !strings.Contains(text, printed) {
				t.Errorf("%s does not have\n%s", home, printed)
			}
		}
	}
}
