package main

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/residue/residue/peers/internal/report"
	"github.com/residue/residue/peers/internal/worker"
)

const blankPage = "<!-- begin a -->\nold a\n<!-- end a -->\n<!-- begin b -->\nold b\n<!-- end b -->\n"

// A rig is a contest of mock contestants, on the tables a and b of a blank manual.
type rig struct {
	t       *testing.T
	root    string
	out     strings.Builder
	peer    runner
	missing error
	flaw    string
}

func newRig(t *testing.T) *rig {
	r := &rig{t: t, root: t.TempDir(), peer: answering(2*time.Second, 1)}
	check(t, os.MkdirAll(filepath.Join(r.root, "peers", "measurements"), 0o777))
	check(t, os.WriteFile(filepath.Join(r.root, string(report.Details)), []byte(blankPage), 0o666))
	return r
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func answering(elapsed time.Duration, digest uint64) runner {
	return func(worker.Job) (worker.Result, error) {
		return worker.Result{Time: elapsed, Digest: digest}, nil
	}
}

func (r *rig) find(c contestant) (entrant, error) {
	if c == ours {
		return entrant{contestant: c, column: report.Column{Kernel: "avx2"}, runner: answering(time.Second, 1)}, nil
	}
	return entrant{contestant: c, column: report.Column{Name: c.name}, runner: r.peer, flaw: r.flaw}, r.missing
}

func (r *rig) run(args ...string) error {
	opts, err := parseFlags(args)
	check(r.t, err)
	opts.manual = report.Manual{Root: r.root}
	var tables []table
	for _, name := range []string{"a", "b"} {
		rows := []series{{op: name, sizes: []int{5}}}
		tables = append(tables, table{name: name, contestants: []contestant{ours, flint}, series: rows})
	}
	tables, err = opts.choose(tables)
	check(r.t, err)
	return contest{opts: opts, find: r.find, out: &r.out}.run(tables)
}

func (r *rig) page() string {
	text, err := os.ReadFile(filepath.Join(r.root, string(report.Details)))
	check(r.t, err)
	return string(text)
}

// wantOld checks which of the two blocks still have their old text.
func (r *rig) wantOld(a, b bool) {
	r.t.Helper()
	if page := r.page(); strings.Contains(page, "old a") != a || strings.Contains(page, "old b") != b {
		r.t.Errorf("want old a: %v, and old b: %v, in\n%s", a, b, page)
	}
}

func TestWithoutWriteOnlyPrints(t *testing.T) {
	r := newRig(t)
	check(t, r.run())
	if got := strings.Count(r.out.String(), "| 5 | 1.00 s (2.0×) | 2.00 s |"); got != 2 {
		t.Errorf("printed\n%s", r.out.String())
	}
	if entries, _ := os.ReadDir(r.root); len(entries) != 1 || r.page() != blankPage {
		t.Error("something was written")
	}
}

func TestRunLeavesOtherTables(t *testing.T) {
	r := newRig(t)
	check(t, r.run("-write", "-run", "b"))
	r.wantOld(true, false)
}

func TestTableIsWrittenBeforeTheNextStarts(t *testing.T) {
	r := newRig(t)
	r.peer = func(job worker.Job) (worker.Result, error) {
		r.wantOld(job.Op == "a", true)
		return worker.Result{Time: time.Second, Digest: 1}, nil
	}
	check(t, r.run("-write"))
	r.wantOld(false, false)
}

func TestDisagreementLeavesItsTable(t *testing.T) {
	r := newRig(t)
	r.peer = func(job worker.Job) (worker.Result, error) {
		digests := map[string]uint64{"a": 2, "b": 1}
		return worker.Result{Time: time.Second, Digest: digests[job.Op]}, nil
	}
	if err := r.run("-write"); err == nil || !strings.Contains(err.Error(), "residue and FLINT disagree") {
		t.Errorf("got %v", err)
	}
	r.wantOld(true, false)
}

func TestAbsentPeerNeedsPartial(t *testing.T) {
	cases := map[string]struct {
		missing error
		flaw    string
		only    string
	}{
		"missing":      {missing: errors.New("not installed")},
		"no fft_small": {flaw: driver{version: "3.0 WITHOUT fft_small"}.flaw()},
		"left out":     {only: "residue"},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			r.missing = c.missing
			r.flaw = c.flaw
			if err := r.run("-write", "-only", c.only); err == nil {
				t.Error("-write went on")
			}
			r.wantOld(true, true)
			check(t, r.run("-write", "-only", c.only, "-partial"))
			r.wantOld(false, false)
		})
	}
}

func TestBestTurnCounts(t *testing.T) {
	r := newRig(t)
	seconds := []time.Duration{9, 3, 4}
	r.peer = func(worker.Job) (worker.Result, error) {
		elapsed := seconds[0] * time.Second
		seconds = seconds[1:]
		return worker.Result{Time: elapsed, Digest: 1}, nil
	}
	check(t, r.run("-run", "a"))
	if out := r.out.String(); !strings.Contains(out, "| 3.00 s |") || !strings.Contains(out, "best of 3 turns") {
		t.Errorf("printed\n%s", out)
	}
}

func TestChoosingRows(t *testing.T) {
	count := func(args ...string) int {
		opts, err := parseFlags(append(args, "-rounds", "1"))
		check(t, err)
		record, err := measureTable(gridTable.adjusted(opts), []entrant{{runner: answering(time.Second, 1)}}, opts.rows)
		check(t, err)
		return len(record.Rows)
	}
	got := []int{count(), count("-rows", "255 bits"), count("-rows", "DivMod, 61 bits at 600x"), count("-sizes", "10,20")}
	if want := []int{284, 71, 4, 4 * (4 + 2 + 3 + 1)}; !slices.Equal(got, want) {
		t.Errorf("got %v rows, want %v", got, want)
	}
}

func TestChoosingTables(t *testing.T) {
	chosen := func(args ...string) []string {
		opts, err := parseFlags(args)
		check(t, err)
		tables, err := opts.choose(allTables)
		check(t, err)
		return tableNames(tables)
	}
	if names := chosen(); len(names) != len(allTables)-3 || slices.Contains(names, "bernoulli-long") {
		t.Errorf("the default is %v", names)
	}
	if names := chosen("-run", "bernoulli"); !slices.Equal(names, []string{"bernoulli"}) {
		t.Errorf("a table's name chose %v", names)
	}
	if names := chosen("-run", "plot"); !slices.Equal(names, []string{"bernoulli", "bernoulli-long"}) {
		t.Errorf("a summary's name chose %v", names)
	}
}

func TestBadFlags(t *testing.T) {
	for _, args := range []string{"-run nothing", "-run (", "-sizes 1.5", "-sizes 0", "-rounds -1", "-write -threads 2", "-write -rows Mul", "-rows (", "stray"} {
		if run(strings.Fields(args)) == nil {
			t.Errorf("%s was accepted", args)
		}
	}
}
