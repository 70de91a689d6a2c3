package bigarith

import (
	"encoding/binary"
	"fmt"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/testkit"
)

func TestReciprocalIsWithinTwo(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		testkit.Set(t, &DivisorWords, rapid.SampledFrom([]int{1, DivisorWords}).Draw(t, "least"))
		y := testkit.Natural(t, 600)
		p := 1 + testkit.Length(t, 40000)
		y.Add(y, big.NewInt(1))
		want := new(big.Int).Lsh(big.NewInt(1), uint(y.BitLen()+p))
		want.Quo(want, y)
		difference := new(big.Int).Sub(want, Multiplier{}.reciprocal(y, p))
		if difference.CmpAbs(big.NewInt(2)) > 0 {
			t.Fatalf("off by %v", difference)
		}
	})
}

func TestDigitBytes(t *testing.T) {
	for x := range uint64(10000) {
		for _, value := range []uint64{x, x * 10000, x*10000 + 9999, 99990000 + x} {
			got := binary.LittleEndian.AppendUint64(nil, digitBytes(value))
			if string(got) != fmt.Sprintf("%08d", value) {
				t.Fatalf("the digits of %d are %q", value, got)
			}
			if back := groupValue(group(string(got))); back != value {
				t.Fatalf("%q is read as %d", got, back)
			}
		}
	}
}

func TestLeadingDigitsStopsAtEveryOtherByte(t *testing.T) {
	for other := range 256 {
		for i := range 20 {
			text := []byte("09990090123456789099")
			text[i] = byte(other)
			want := i
			if '0' <= other && other <= '9' {
				want = len(text)
			}
			if got := LeadingDigits(string(text)); got != want {
				t.Fatalf("%q starts with %d digits, want %d", text, got, want)
			}
		}
	}
}
