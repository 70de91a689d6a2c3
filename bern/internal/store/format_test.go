package store

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/big"
	"testing"
)

func encode(r *record) []byte {
	var file bytes.Buffer
	_ = r.write(&file) // a buffer takes everything
	return file.Bytes()
}

func decode(file []byte) (*record, error) {
	return readRecord(bytes.NewReader(file), int64(len(file)))
}

// sample returns the file of unit 3 of B_600, under the plan "plan".
func sample() []byte {
	long := new(big.Int).Lsh(big.NewInt(1), 200)
	ints := []*big.Int{big.NewInt(-5), new(big.Int), long}
	return encode(&record{subject: Subject{"B", 600}, plan: []byte("plan"), unit: 3, ints: ints})
}

func TestEveryFlippedBitAndEveryTruncationIsDamage(t *testing.T) {
	file := sample()
	r, err := decode(file)
	if err != nil || r.ints[0].Int64() != -5 || r.ints[2].BitLen() != 201 {
		t.Fatalf("got %v, %v", r, err)
	}

	for i := range file {
		if _, err := decode(file[:i]); !errors.Is(err, errDamaged) {
			t.Fatalf("cut at byte %d: %v", i, err)
		}
		for bit := range 8 {
			flipped := bytes.Clone(file)
			flipped[i] ^= 1 << bit
			if _, err := decode(flipped); !errors.Is(err, errDamaged) {
				t.Fatalf("bit %d of byte %d: %v", bit, i, err)
			}
		}
	}
}

// Whatever the reader accepts, it has read faithfully.
func FuzzReadRecord(f *testing.F) {
	whole := sample()
	f.Add(whole, false)
	f.Add(whole[:len(whole)-sha256.Size], true)

	show := func(r *record) string {
		return fmt.Sprint(r.subject, r.plan, r.unit, r.ints)
	}
	f.Fuzz(func(t *testing.T, file []byte, addChecksum bool) {
		if addChecksum { // the fuzzer would never find it
			sum := sha256.Sum256(file)
			file = append(bytes.Clone(file), sum[:]...)
		}

		r, err := decode(file)
		if errors.Is(err, errDamaged) || errors.Is(err, ErrForeign) {
			return
		}
		if err != nil {
			t.Fatal(err)
		}

		again := encode(r)
		back, err := decode(again)
		if err != nil || len(again) > len(file) || show(back) != show(r) {
			t.Fatalf("%v came back as %v, %v", r, back, err)
		}
	})
}
