package saved

import (
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"strings"
	"testing"
)

// An endless repeats a text for ever, and counts what is taken.
type endless struct {
	text  string
	taken int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.taken%len(e.text):])
	e.taken += n
	return n, nil
}

func repeat(text string) *endless {
	return &endless{text: strings.Repeat(text, 1+4096/len(text))}
}

func TestEndlessInputStopsSoon(t *testing.T) {
	const megabyte = 1 << 20
	for _, c := range []struct {
		start, repeated string
		most            int
	}{
		{"", "1", 3 * megabyte},
		{"5/", "123\n", 3 * megabyte},
		{"5/66", " ", 2 * megabyte},
		{"5/66", "        \n", 2 * megabyte},
		{"5/66\n", "#\n", 2 * megabyte},
		{"5/66 # ", "1", 2 * megabyte},
		{"", "y\n", 2 * megabyte},
		{"", "()\n", 2 * megabyte},
		{"", "5/66\n", 2 * megabyte},
		{"", "2 1/6\n", 2 * megabyte},
		{"", gzipped(t, ""), 3 * megabyte},
		{"", gzipped(t, strings.Repeat("1", megabyte)), 2 * megabyte},
		{"PK\x03\x04", "x", 2 * megabyte},
	} {
		rest := repeat(c.repeated)
		err := Verify(io.MultiReader(strings.NewReader(c.start), rest), target(10))
		if !errors.Is(err, errTooLong) || !strings.Contains(err.Error(), "limit of") || rest.taken > c.most {
			t.Errorf("%q, then %.20q: %v, after %d bytes", c.start, c.repeated, err, rest.taken)
		}
	}
}

// Only digits earn room, so a large N allows no more padding than a small one.
func TestPaddingDoesNotGrowWithN(t *testing.T) {
	padding := repeat(" ")
	expectCause(t, padding, 2e9, "passes the limit")
	if padding.taken > spareBytes+4*pieceBytes {
		t.Errorf("%d bytes were read", padding.taken)
	}
}

func TestABombInAnArchive(t *testing.T) {
	bomb := strings.Repeat("7", 4*spareBytes)
	expectCause(t, strings.NewReader(zipped(t, "b", bomb)), 10, "too long for B_10")
	expectCause(t, strings.NewReader("B_3000000 = "+bomb), 10, "it is labelled as B_3000000")
}

// The rows before N are not held against the limit, and those after it need not end.
func TestALongTable(t *testing.T) {
	const n = 3001
	var rows strings.Builder
	for k, b := range table(t, n) {
		fmt.Fprintln(&rows, k, b.RatString())
	}
	if rows.Len() < 2*spareBytes {
		t.Fatalf("the table has only %d bytes", rows.Len())
	}

	for _, k := range []int{10, n - 1, n} {
		if err := Verify(io.MultiReader(strings.NewReader(rows.String()), repeat("3003 0\n")), target(k)); err != nil {
			t.Errorf("row %d: %v", k, err)
		}
	}
	damaged := strings.Replace(rows.String(), "10 5/66", "10 7/66", 1)
	expectCause(t, strings.NewReader(damaged), 10, "the numerator is not that of B_10")
}

func TestLengthsAreKnownInAdvance(t *testing.T) {
	for n, b := range table(t, 200) {
		if b.Sign() == 0 {
			continue
		}
		value, _ := b.Float64()
		if want := math.Log10(math.Abs(value)); math.Abs(target(n).logMagnitude(n)-want) > 0.31 {
			t.Errorf("log10 |B_%d| is %v, not %v", n, want, target(n).logMagnitude(n))
		}
	}
}

func TestDigitsAreHeldOnce(t *testing.T) {
	const n = 1_000_000
	digits := target(n).Digits()
	for _, piece := range []string{"1", "123 ", strings.Repeat("1", 70) + "\\\r\n"} {
		length := digits * int64(len(piece)) / int64(countDigits([]byte(piece)))
		text := io.MultiReader(io.LimitReader(repeat(piece), length), strings.NewReader("/6"))

		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := target(n).find(text)
		runtime.ReadMemStats(&after)

		allocated := int64(after.TotalAlloc - before.TotalAlloc)
		if err != nil || allocated > digits*5/4 {
			t.Errorf("%.9q: %v, with %d bytes for %d digits", piece, err, allocated, digits)
		}
	}
}
