package bern

import (
	"context"
	"errors"
	"math/big"
	"os"
	"strconv"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/testkit"
)

var noContext context.Context

func TestDecimalRoundsCorrectly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 10 {
			n, digits := testkit.Length(t, oracleLimit()), 1+testkit.Length(t, 4000)
			want := new(big.Float).SetPrec(uint(4*digits+200)).SetRat(oracle()[n]).Text('e', digits-1)
			if got, err := Decimal(t.Context(), n, digits, nil); err != nil || got != want {
				t.Fatalf("B_%d to %d digits is %.30s, %v; want %.30s", n, digits, got, err, want)
			}
		}
	})
}

// Few digits often round up to a power of ten, or nearly do.
func TestDecimalNearPowersOfTen(t *testing.T) {
	for n, b := range oracle()[:500] {
		for digits := 1; digits <= 2; digits++ {
			if got, err := Decimal(t.Context(), n, digits, nil); err != nil || got != new(big.Float).SetPrec(200).SetRat(b).Text('e', digits-1) {
				t.Fatalf("B_%d to %d digits is %s, %v", n, digits, got, err)
			}
		}
	}
	if _, err := Decimal(t.Context(), 10, 0, nil); !errors.Is(err, ErrRange) {
		t.Errorf("no digits: %v", err)
	}
}

func TestDecimalAgreesWithPARI(t *testing.T) {
	data, err := os.ReadFile("testdata/decimal.tsv")
	if err != nil {
		t.Fatal(err)
	}
	rows := 0
	for line := range strings.Lines(string(data)) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		fields := strings.Fields(line)
		n, _ := strconv.Atoi(fields[0])
		digits, _ := strconv.Atoi(fields[1])
		first, last := fields[2], fields[3]

		got, err := Decimal(t.Context(), n, digits, nil)
		if err != nil || !strings.HasPrefix(got, first) || !strings.HasSuffix(got, last) {
			t.Errorf("B_%d to %d digits is %.30s...%s, %v", n, digits, got, got[max(0, len(got)-40):], err)
		}
		rows++
	}
	if rows == 0 {
		t.Error("there are no values")
	}
}

func TestDecimalRefusesANilContext(t *testing.T) {
	for _, n := range []int{0, 7, 12, 1e9} {
		if _, err := Decimal(noContext, n, 5, nil); !errors.Is(err, ErrOptions) {
			t.Errorf("B_%d: %v", n, err)
		}
	}
}

// A bubble fails if a goroutine is left in it.
func TestDecimalLeavesNoGoroutine(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		if _, err := Decimal(t.Context(), 1e9, 20000, &Options{Threads: 4}); err != nil {
			t.Error(err)
		}
	})
}

// Either value would take very long: the first by the series, the second by the product.
func TestDecimalIsCancelled(t *testing.T) {
	for _, digits := range []int{5e5, 5e6} {
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		_, err := Decimal(ctx, MaxN, digits, &Options{Memory: 1 << 30})
		cancel()
		if !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%d digits: %v", digits, err)
		}
	}
}
