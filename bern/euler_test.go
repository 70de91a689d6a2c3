package bern

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	slow "github.com/residue/residue/bern/internal/oracle"
	"github.com/residue/residue/bigint"
)

func euler(t *testing.T, n int, opts *Options) *big.Int {
	t.Helper()
	e, err := Euler(t.Context(), n, opts)
	if err != nil {
		t.Fatalf("E_%d with %+v: %v", n, opts, err)
	}
	return e
}

func TestEulerByEveryMethod(t *testing.T) {
	for _, opts := range []Options{{}, {Method: Subquadratic}, {Method: Multimodular}, {Alpha: 1.0 / 3}, {Alpha: 0.5}} {
		for n := 0; n <= min(oracleLimit(), slow.MaxN); n += 1 + n/20 {
			opts.Threads = 1 + n/2%3
			if euler(t, n, &opts).Cmp(slow.Euler(n)) != 0 {
				t.Fatalf("E_%d with %+v is wrong", n, opts)
			}
		}
	}
}

func TestEulerByEveryMix(t *testing.T) {
	mixEarly(t)
	for _, n := range []int{5040, 10006} {
		want := euler(t, n, &Options{Method: Zeta})
		for _, opts := range []Options{{}, {Method: Subquadratic | Zeta, BigFFT: true}, {Method: Subquadratic | Multimodular}} {
			if euler(t, n, &opts).Cmp(want) != 0 {
				t.Errorf("E_%d with %+v differs", n, opts)
			}
		}
	}
}

func TestEulerReferenceValues(t *testing.T) {
	table, err := os.ReadFile("testdata/euler.tsv")
	must(t, err)
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[2:] {
		var n, digits int
		var first, last, mod string
		_, err := fmt.Sscan(line, &n, &digits, &first, &last, &mod)
		must(t, err)

		rounded, err := EulerDecimal(t.Context(), n, 40, nil)
		must(t, err)
		if !strings.HasPrefix(strings.Replace(rounded, ".", "", 1), first) || !strings.HasSuffix(rounded, fmt.Sprintf("e+%02d", digits-1)) {
			t.Errorf("E_%d is about %s", n, rounded)
		}

		for _, method := range append(singleMethods, Auto) {
			t.Run(fmt.Sprint(n, "/", method), func(t *testing.T) {
				if n > 1e5 || n > 1e4 && (testing.Short() || method != Auto) {
					long(t)
				}
				e := euler(t, n, &Options{Method: method})
				text := bigint.Text(e)
				hasEnds := strings.HasPrefix(text, first) && strings.HasSuffix(text, last)
				if !hasEnds || len(strings.TrimPrefix(text, "-")) != digits || e.Mod(e, big.NewInt(1<<31-1)).String() != mod {
					t.Errorf("it starts %.20s, and has the residue %v", text, e)
				}
			})
		}
	}
}

// math/big rounds a tie to the even digit too. Each E_4k meets one, as it ends in 5.
func TestEulerDecimal(t *testing.T) {
	for _, n := range []int{0, 1, 2, 4, 6, 8, 12, 16, 20, 30, 100, 102, 598} {
		e := slow.Euler(n)
		length := len(strings.TrimPrefix(e.String(), "-"))
		for _, digits := range []int{1, 2, 17, length/3 + 1, max(1, length-2), max(1, length-1), length, length + 3} {
			got, err := EulerDecimal(t.Context(), n, digits, nil)
			if want := new(big.Float).SetInt(e).Text('e', digits-1); err != nil || got != want {
				t.Errorf("E_%d to %d digits is %s, not %s; %v", n, digits, want, got, err)
			}
		}
	}
}

func TestEulerVerify(t *testing.T) {
	for _, n := range []int{0, 2, 4, 7, 10, 600} {
		e := slow.Euler(n)
		must(t, EulerVerify(n, e))

		wrong := map[string]*big.Int{"nil": nil, "E_" + strconv.Itoa(n): new(big.Int).Add(e, big.NewInt(3))}
		if e.Sign() != 0 {
			wrong["only the sign"] = new(big.Int).Neg(e)
		}
		for cause, x := range wrong {
			if err := EulerVerify(n, x); !errors.Is(err, ErrCheck) || !strings.Contains(err.Error(), cause) {
				t.Errorf("E_%d, %s: %v", n, cause, err)
			}
		}
	}
}

func TestEulerRefusesWhatNumberDoes(t *testing.T) {
	ctx, tiny := t.Context(), &Options{Memory: 1}
	for _, c := range []struct{ got, want error }{
		{errorOf(Euler(ctx, -1, nil)), ErrRange},
		{errorOf(Euler(ctx, MaxN+2, nil)), ErrRange},
		{errorOf(EulerPlan(-2, nil)), ErrRange},
		{errorOf(EulerDecimal(ctx, 10, 0, nil)), ErrRange},
		{EulerVerify(-2, new(big.Int)), ErrRange},
		{EulerShard(ctx, 100, 0, nil), ErrOptions},
		{errorOf(Euler(ctx, 1e6, tiny)), ErrMemory},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("got %v, want %v", c.got, c.want)
		}
	}
	if _, err := EulerPlan(1e6, tiny); err == nil || !strings.Contains(err.Error(), "E_1000000 needs") {
		t.Error(err)
	}
}

func TestEulerInShards(t *testing.T) {
	mixEarly(t)
	for _, method := range append(singleMethods, Auto) {
		opts := &Options{Method: method, Checkpoint: t.TempDir(), Shards: 3, Warn: failOn(t)}
		for i := range opts.Shards {
			must(t, EulerShard(t.Context(), 1000, i, opts))
		}
		stored := snapshot(t, opts.Checkpoint)
		if euler(t, 1000, opts).Cmp(slow.Euler(1000)) != 0 {
			t.Errorf("E_1000 by %v is wrong", method)
		}
		for name := range snapshot(t, opts.Checkpoint) {
			if strings.HasPrefix(name, "unit") && stored[name] == "" {
				t.Errorf("%v: the shards left out %s", method, name)
			}
		}
	}
}

// The checkpoint of format 2 for E_600 has all three sources, and must never be
// made again: it stands for what users have stored.
func TestFormat2FinishesWithoutAnyOneUnit(t *testing.T) {
	stored := snapshot(t, "testdata/format2")
	for missing := range stored {
		dir := filepath.Join(t.TempDir(), "checkpoint")
		must(t, os.CopyFS(dir, os.DirFS("testdata/format2")))
		must(t, os.Remove(filepath.Join(dir, missing)))

		if euler(t, 600, &Options{Checkpoint: dir, Warn: failOn(t)}).Cmp(slow.Euler(600)) != 0 {
			t.Errorf("E_600 is wrong without %s", missing)
		}
		if snapshot(t, dir)[missing] == "" {
			t.Errorf("%s was not made again", missing)
		}
	}
}

func TestACheckpointServesOneSequence(t *testing.T) {
	ofB, ofE := fixture(t), t.TempDir()
	euler(t, 600, &Options{Checkpoint: ofE})

	refuses := func(dir, cause string, call func(*Options) error) {
		t.Helper()
		before := snapshot(t, dir)
		if err := call(&Options{Checkpoint: dir}); !errors.Is(err, ErrCheckpoint) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
		if !maps.Equal(before, snapshot(t, dir)) {
			t.Error("the directory changed")
		}
	}
	check := func() {
		refuses(ofB, "B_600, not E_600", func(o *Options) error { return errorOf(Euler(t.Context(), 600, o)) })
		refuses(ofE, "E_600, not B_600", func(o *Options) error { return errorOf(Number(t.Context(), 600, o)) })
	}

	check()
	must(t, os.Remove(filepath.Join(ofB, "plan.residue")))
	must(t, os.Remove(filepath.Join(ofE, "plan.residue")))
	check() // the units still tell

	// The earlier releases refuse any version but 1.
	for name, content := range snapshot(t, ofE) {
		if !strings.HasPrefix(content, "RESIDUE\n\x02\x00\x00\x00") {
			t.Errorf("%s is not of format 2", name)
		}
	}
}
