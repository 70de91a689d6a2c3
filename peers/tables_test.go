package main

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/residue/residue/bern"
	"github.com/residue/residue/peers/internal/report"
	"github.com/residue/residue/peers/internal/worker"
)

// TestMain lets the test binary stand in for the tool as a worker.
func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == workerWord {
		main()
		return
	}
	m.Run()
}

// TestContestantsAgree runs each series once at a small size, on residue and on the
// peers that are installed.
func TestContestantsAgree(t *testing.T) {
	c := contest{find: newFinder(t.TempDir()).find, out: io.Discard}
	entrants, absences := c.enter(allTables)
	for _, absence := range absences {
		t.Log(absence)
	}
	for _, each := range allTables {
		sizes := []int{64}
		if each.layout == report.Shapes {
			sizes = []int{5, 64}
		}
		if each.name == longFactorTable.name {
			sizes = []int{3}
			each.series = slices.DeleteFunc(slices.Clone(each.series), func(s series) bool { return s.modulus != prime256 })
		}
		each = each.adjusted(options{turns: 1, sizes: sizes})
		for i := range each.series {
			each.series[i].coldFrom = 1
			switch each.series[i].op {
			case "bernoulli-decimal":
				each.series[i].detail = 20 // FLINT uses an exponent only past the digits
			case "crt-solve":
				each.series[i].detail = 1000 // bits in each modulus
			}
		}
		if err := c.runTable(each, entrants, report.Run{}); err != nil {
			t.Errorf("%s: %v", each.name, err)
		}
	}
}

func TestFactsAreFound(t *testing.T) {
	result, err := worker.Run(worker.Job{
		Problem: worker.Problem{Op: "bernoulli-facts", Size: 2000},
		Bern:    worker.BernOptions{Method: bern.Subquadratic, Checkpoint: true, Shards: 2},
	})
	check(t, err)
	facts := result.Facts
	if facts.PaperPercent < 99 || facts.PredictedBytes == 0 || facts.CheckpointBytes == 0 || len(facts.Steps) == 0 {
		t.Errorf("got %+v", facts)
	}
}

func TestModuliArePrime(t *testing.T) {
	checked := map[string]bool{"": true}
	for _, each := range allTables {
		for _, s := range each.series {
			if checked[s.modulus] {
				continue
			}
			checked[s.modulus] = true
			if q, ok := new(big.Int).SetString(s.modulus, 10); !ok || !q.ProbablyPrime(0) {
				t.Errorf("%s: the modulus of %s is not prime", each.name, s.work)
			}
		}
	}
}

// emptyBlock is that of a new table, which shows no figure.
const emptyBlock = "<!-- begin %[1]s -->\n<!-- end %[1]s -->"

// TestManualIsCurrent fails if a table was edited by hand, or if a summary is older
// than the tables behind it.
func TestManualIsCurrent(t *testing.T) {
	manual := report.Manual{Root: "..", Summaries: summaries}
	check(t, manual.Check(tableNames(allTables)))
	for _, reason := range manual.Outdated() {
		if !errors.Is(reason, report.ErrNotMeasured) {
			t.Error(reason)
		}
	}
	page, err := os.ReadFile("../" + string(report.Details))
	check(t, err)
	for _, each := range allTables {
		record, err := manual.Load(each.name)
		if errors.Is(err, report.ErrNotMeasured) && strings.Contains(string(page), fmt.Sprintf(emptyBlock, each.name)) {
			t.Log(err)
			continue
		}
		check(t, err)
		if !strings.Contains(string(page), record.Markdown()) {
			t.Errorf("the block %s is not that of its measurements; -redraw writes it", each.name)
		}
		for _, s := range each.series {
			if !slices.ContainsFunc(record.Rows, func(row report.Row) bool { return row.Work == s.work }) {
				t.Errorf("%s has no measurement of %s; -write -run %[1]s makes one", each.name, s.work)
			}
		}
	}
}
