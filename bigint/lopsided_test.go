package bigint

import (
	"context"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/draw"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/tune"
	"github.com/residue/residue/internal/words"
)

// A pollCounter is a context that counts how often it is asked whether it is done.
type pollCounter struct {
	context.Context
	polls int
}

func (c *pollCounter) Err() error {
	c.polls++
	return nil
}

// enlisted gives work a Multiplier of one thread that works for a call, and
// returns how often it polled.
func enlisted(work func(m Multiplier)) (polls int) {
	counter := &pollCounter{Context: context.Background()}
	_, _ = parallel.Run(counter, 1, func(team parallel.Team) (struct{}, error) { // it is never stopped
		work(Multiplier{}.on(team))
		return struct{}{}, nil
	})
	return counter.polls
}

// exactly draws an integer of so many words, of either sign.
func exactly(t *rapid.T, n int) *big.Int {
	digits := draw.Residues(t, n, 0)
	digits[n-1] |= 1
	if n > 2*pollWords && rapid.Bool().Draw(t, "gap") {
		clear(digits[:2*pollWords])
	}
	x := words.Set(new(big.Int), digits)
	if rapid.Bool().Draw(t, "negative") {
		x.Neg(x)
	}
	return x
}

func TestLopsidedOperandsInPieces(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		long := exactly(t, lopsidedWords+1+draw.Length(t, pollWords))
		short := exactly(t, fewWords+2+draw.Length(t, 20))
		product := new(big.Int).Mul(long, short)
		dividend := new(big.Int).Add(product, draw.Integer(t, 2))
		divisor := long
		if rapid.Bool().Draw(t, "short divisor") {
			divisor = short
		}
		wantQ, wantR := new(big.Int).QuoRem(dividend, divisor, new(big.Int))

		enlisted(func(m Multiplier) {
			q, r := m.QuoRem(dividend, divisor)
			equal(t, "quotient", q, wantQ)
			equal(t, "remainder", r, wantR)
			equal(t, "product", m.Mul(short, long), product)
			equal(t, "in place", m.MulInto(long, long, short), product)
		})
	})
}

func TestLongOperationsPoll(t *testing.T) {
	const pieces = 2 * lopsidedWords / pollWords
	tune.Set(t, &tune.NormWords, pieces*pollWords)
	long := allOnes(pieces * pollWords)
	short := allOnes(2 * fewWords)
	nearlyAsLong := allOnes(pieces*pollWords - 2*fewWords)
	operations := map[string]func(m Multiplier){
		"product by math/big": func(m Multiplier) { m.Mul(long, short) },
		"product on limbs":    func(m Multiplier) { m.Mul(allOnes(100), long) },
		"short divisor":       func(m Multiplier) { m.QuoRem(long, short) },
		"short Divisor":       func(m Multiplier) { m.NewDivisor(short).Mod(long) },
		"short quotient":      func(m Multiplier) { m.QuoRem(long, nearlyAsLong) },
		"norm":                func(m Multiplier) { fft.FullTerms(m.alone(), [2][]uint64{words.Of(long), words.Of(long)}) },
		"sum of blocks":       func(m Multiplier) { addLong(m.team(), make([]uint64, words.Len(long)), words.Of(long)) },
		"check of digits":     func(m Multiplier) { m.firstNonDigit(strings.Repeat("7", pieces*pollDigits)) },
	}
	for name, operation := range operations {
		polls := enlisted(operation)
		if polls < pieces {
			t.Errorf("%s: %d polls in %d pieces", name, polls, pieces)
		}
	}
}

func TestSetOnBothSidesOfItsThreshold(t *testing.T) {
	for _, n := range []int{plainCopyWords, plainCopyWords + 1, 3*plainCopyWords + 5} {
		for _, z := range []*big.Int{big.NewInt(-1), allOnes(4 * plainCopyWords)} {
			want := allOnes(n)
			if z.Sign() > 0 {
				want.Neg(want)
			}
			x := new(big.Int).Set(want)
			set(z, x)
			clear(x.Bits()) // must not reach z
			equal(t, "copy", z, want)
		}
	}
}
