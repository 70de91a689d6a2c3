package bern

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/residue/residue/bern/internal/store"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// failOn returns a Warn that fails the test.
func failOn(t *testing.T) func(error) {
	return func(err error) { t.Error("warning:", err) }
}

// snapshot returns the content of each file in a directory.
func snapshot(t *testing.T, dir string) map[string]string {
	entries, err := os.ReadDir(dir)
	must(t, err)
	files := map[string]string{}
	for _, entry := range entries {
		content, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		must(t, err)
		files[entry.Name()] = string(content)
	}
	return files
}

// fixture copies the checkpoint of format 1 for B_600. It has all three sources,
// and must never be made again: it stands for what users have stored.
func fixture(t *testing.T) string {
	dir := filepath.Join(t.TempDir(), "checkpoint")
	must(t, os.CopyFS(dir, os.DirFS("testdata/format1")))
	return dir
}

// A resumption is what happened when a checkpoint was finished.
type resumption struct {
	computed int // units
	warnings []string
}

// resume finishes a checkpoint, and checks the number. Every unit that is computed
// is stored, so it counts the files that are written.
func resume(t *testing.T, n int, opts Options) resumption {
	t.Helper()
	units := func() []string {
		paths, err := filepath.Glob(filepath.Join(opts.Checkpoint, "unit-*.residue"))
		must(t, err)
		return paths
	}
	longAgo := time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)
	for _, path := range units() {
		must(t, os.Chtimes(path, longAgo, longAgo))
	}

	var r resumption
	opts.Warn = func(err error) { r.warnings = append(r.warnings, err.Error()) }
	want := number(t, n, nil)
	if n < len(oracle()) {
		want = oracle()[n]
	}
	if !same(number(t, n, &opts), want) {
		t.Fatalf("B_%d is wrong", n)
	}

	for _, path := range units() {
		info, err := os.Stat(path)
		must(t, err)
		if !info.ModTime().Equal(longAgo) {
			r.computed++
		}
	}
	return r
}

func TestFormat1OpensWhole(t *testing.T) {
	r := resume(t, 600, Options{Checkpoint: fixture(t), Method: Zeta, Threads: 3})
	if r.computed != 0 || r.warnings != nil {
		t.Errorf("%+v", r)
	}
}

// The stored batches stand for their units. They too must never be made again.
func TestFormat1BatchesOpen(t *testing.T) {
	dir := fixture(t)
	must(t, os.CopyFS(dir, os.DirFS("testdata/format1-batches")))
	for unit := range 4 {
		must(t, os.Remove(filepath.Join(dir, fmt.Sprintf("unit-%05d.residue", unit))))
	}
	r := resume(t, 600, Options{Checkpoint: dir})
	if r.computed != 0 || r.warnings != nil {
		t.Errorf("with whole batches: %+v", r)
	}

	must(t, os.Truncate(filepath.Join(dir, "batch-00001.residue"), 100))
	r = resume(t, 600, Options{Checkpoint: dir})
	if r.computed != 2 || len(r.warnings) != 1 {
		t.Errorf("with a damaged batch: %+v", r)
	}
}

// Each unit of today must fit in with the others of format 1.
func TestAnyDamagedFileIsReportedAndRedone(t *testing.T) {
	i := 0
	for name, content := range snapshot(t, "testdata/format1") {
		i++
		flipped := []byte(content)
		flipped[i*37%len(flipped)] ^= 4
		truncated := content[:i*53%len(content)]

		for _, damaged := range []string{string(flipped), truncated, content + "x"} {
			dir := fixture(t)
			must(t, os.WriteFile(filepath.Join(dir, name), []byte(damaged), 0o666))

			r := resume(t, 600, Options{Checkpoint: dir})
			units := strings.Count(name, "unit")
			if r.computed != units || len(r.warnings) != 1 || !strings.Contains(r.warnings[0], name) {
				t.Fatalf("with %s damaged: %+v", name, r)
			}
			number(t, 600, &Options{Checkpoint: dir, Warn: failOn(t)}) // it is mended
		}
	}
}

func TestAnotherIndexIsRefusedAndLeftUntouched(t *testing.T) {
	dir := fixture(t)
	check := func() {
		before := snapshot(t, dir)
		for _, n := range []int{598, 7} {
			_, err := Number(t.Context(), n, &Options{Checkpoint: dir})
			if !errors.Is(err, ErrCheckpoint) || !strings.Contains(err.Error(), "n = 600") {
				t.Errorf("B_%d: %v", n, err)
			}
		}
		if !maps.Equal(before, snapshot(t, dir)) {
			t.Error("the directory changed")
		}
	}

	check()
	must(t, os.Remove(filepath.Join(dir, "plan.residue")))
	check() // the units still tell
}

// Package plan tests each way in which a plan can be invalid.
func TestAnInvalidPlanIsRefused(t *testing.T) {
	dir := t.TempDir()
	s, err := store.Open(dir, store.Subject{Letter: "B", N: 600}, failOn(t))
	must(t, err)
	_, err = s.Settle([]byte(`{"multimodular":{"above":3,"bits":100,"units":1},"work":[1]}`))
	must(t, err)

	_, err = Number(t.Context(), 600, &Options{Checkpoint: dir})
	if !errors.Is(err, ErrCheckpoint) || !strings.Contains(err.Error(), "its plan is invalid: it gives 100 bits") {
		t.Error(err)
	}
}

// These checkpoints of format 1 were left half done by the first release, and must
// never be made again. The numbers are n, and the units that they lack.
func TestHalfDoneFormat1FinishesWithAllItsUnits(t *testing.T) {
	for name, c := range map[string]struct{ n, missing int }{
		"format1-half-zeta":         {3000, 6},
		"format1-half-multimodular": {2000, 2},
		"format1-half-shifted":      {100, 3},
	} {
		dir := filepath.Join(t.TempDir(), "checkpoint")
		must(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", name))))
		r := resume(t, c.n, Options{Checkpoint: dir})
		if r.computed != c.missing || r.warnings != nil {
			t.Errorf("%s: %+v", name, r)
		}
	}
}

// spoil changes the integers of a stored unit. The file stays whole.
func spoil(t *testing.T, dir string, n, unit int, change func(ints []*big.Int)) {
	s, err := store.Open(dir, store.Subject{Letter: "B", N: int64(n)}, failOn(t))
	must(t, err)
	ints, err := s.Load(unit)
	must(t, err)
	change(ints)
	must(t, s.Save(unit, ints))
}

func flipBit(x *big.Int, i int) { x.SetBit(x, i, 1-x.Bit(i)) }

// faults are ways to spoil a unit.
var faults = map[string]func(ints []*big.Int){
	"a high bit": func(ints []*big.Int) { flipBit(ints[0], max(0, ints[0].BitLen()-3)) },
	"zero":       func(ints []*big.Int) { ints[0].SetInt64(0) },
	"too long":   func(ints []*big.Int) { flipBit(ints[0], 10000) },
	"the last":   func(ints []*big.Int) { flipBit(ints[len(ints)-1], 31) },
}

// The fixture has units of every source. Those that are right are never written again,
// although today's arithmetic may round them differently.
func TestAWrongStoredUnitIsFoundAndReplaced(t *testing.T) {
	for unit := range 10 {
		for name, fault := range faults {
			dir := fixture(t)
			spoil(t, dir, 600, unit, fault)

			r := resume(t, 600, Options{Checkpoint: dir})
			blame := fmt.Sprintf("unit-%05d.residue held a wrong value", unit)
			if r.computed != 1 || !strings.Contains(r.warnings[len(r.warnings)-1], blame) {
				t.Fatalf("unit %d, %s: %+v", unit, name, r)
			}
			number(t, 600, &Options{Checkpoint: dir, Warn: failOn(t)}) // it is mended
		}
	}
}

func TestAWrongUnitInEverySourceAtOnce(t *testing.T) {
	dir := fixture(t)
	wrong := []int{1, 2, 5, 6, 9}
	for _, unit := range wrong {
		spoil(t, dir, 600, unit, faults["a high bit"])
	}
	r := resume(t, 600, Options{Checkpoint: dir})
	if r.computed != len(wrong) {
		t.Errorf("%+v", r)
	}
}

// The second fault leaves the low digits as they are, so the batch passes its own check.
func TestAWrongStoredBatchIsMadeAgain(t *testing.T) {
	hidden := func(ints []*big.Int) {
		ints[0].Add(ints[0], new(big.Int).Exp(big.NewInt(13), big.NewInt(50), nil))
	}
	for _, fault := range []func([]*big.Int){faults["a high bit"], hidden} {
		dir := fixture(t)
		must(t, os.CopyFS(dir, os.DirFS("testdata/format1-batches")))
		spoil(t, dir, 600, store.Batch(1), fault)

		r := resume(t, 600, Options{Checkpoint: dir})
		if r.computed != 0 || !strings.Contains(r.warnings[len(r.warnings)-1], "batch-00001.residue held a wrong value") {
			t.Errorf("%+v", r)
		}
		number(t, 600, &Options{Checkpoint: dir, Warn: failOn(t)})
	}
}
