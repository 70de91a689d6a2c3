package bigarith

import (
	"context"
	"math/big"
	"runtime"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/testkit"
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

// withinCall gives work a Multiplier of one thread that works for a call, and
// returns how often it polled.
func withinCall(work func(m Multiplier)) (polls int) {
	counter := &pollCounter{Context: context.Background()}
	_, _ = parallel.Run(counter, 1, func(team parallel.Team) (struct{}, error) { // it is never stopped
		work(Multiplier{Team: team})
		return struct{}{}, nil
	})
	return counter.polls
}

// exactly draws an integer of so many words, of either sign.
func exactly(t *rapid.T, n int) *big.Int {
	digits := testkit.Residues(t, n, 0)
	digits[n-1] |= 1
	if n > 2*intmul.PollWords && rapid.Bool().Draw(t, "gap") {
		clear(digits[:2*intmul.PollWords])
	}
	x := words.Set(new(big.Int), digits)
	if rapid.Bool().Draw(t, "negative") {
		x.Neg(x)
	}
	return x
}

func TestLopsidedOperandsInPieces(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		long := exactly(t, intmul.LopsidedWords+1+testkit.Length(t, intmul.PollWords))
		short := exactly(t, intmul.FewWords+2+testkit.Length(t, 20))
		product := new(big.Int).Mul(long, short)
		dividend := new(big.Int).Add(product, testkit.Integer(t, 2))
		divisor := long
		if rapid.Bool().Draw(t, "short divisor") {
			divisor = short
		}
		wantQ, wantR := new(big.Int).QuoRem(dividend, divisor, new(big.Int))

		withinCall(func(m Multiplier) {
			q, r := m.QuoRem(dividend, divisor)
			equal(t, "quotient", q, wantQ)
			equal(t, "remainder", r, wantR)
			equal(t, "product", m.Mul(short, long), product)
			equal(t, "in place", m.MulInto(long, long, short), product)
		})
	})
}

func TestLongOperationsPoll(t *testing.T) {
	const pieces = 2 * intmul.LopsidedWords / intmul.PollWords
	testkit.Set(t, &fft.NormWords, pieces*intmul.PollWords)
	long := allOnes(pieces * intmul.PollWords)
	short := allOnes(2 * intmul.FewWords)
	nearlyAsLong := allOnes(pieces*intmul.PollWords - 2*intmul.FewWords)
	operations := map[string]func(m Multiplier){
		"product by math/big": func(m Multiplier) { m.Mul(long, short) },
		"product on limbs":    func(m Multiplier) { m.Mul(allOnes(100), long) },
		"short divisor":       func(m Multiplier) { m.QuoRem(long, short) },
		"short Divisor":       func(m Multiplier) { m.NewDivisor(short).Mod(long) },
		"short quotient":      func(m Multiplier) { m.QuoRem(long, nearlyAsLong) },
		"norm":                func(m Multiplier) { fft.FullTerms(m.Team, [2][]uint64{words.Of(long), words.Of(long)}) },
	}
	for name, operation := range operations {
		polls := withinCall(operation)
		if polls < pieces {
			t.Errorf("%s: %d polls in %d pieces", name, polls, pieces)
		}
	}
}

func TestCloneSharesNoMemory(t *testing.T) {
	for _, n := range []int{0, 1, 1<<15 + 1, 3<<15 + 5} {
		want := new(big.Int).Neg(allOnes(n))
		x := new(big.Int).Set(want)
		z := Clone(x)
		clear(x.Bits()) // must not reach z
		equal(t, "copy", z, want)
	}
}

func equal(t interface{ Fatalf(string, ...any) }, name string, got, want *big.Int) {
	if got.Cmp(want) != 0 {
		t.Fatalf("%s: got %d bits, want %d", name, got.BitLen(), want.BitLen())
	}
}

func allOnes(words int) *big.Int {
	x := powerOfTwo(wordBits * words)
	return x.Sub(x, big.NewInt(1))
}

func TestAShortQuotientTakesFewCopiesOfALongDivisor(t *testing.T) {
	const divisorBytes = 1 << 19
	y := new(big.Int).Sub(powerOfTwo(8*divisorBytes), big.NewInt(12345))
	x := new(big.Int).Mul(y, big.NewInt(77))
	x.Add(x, big.NewInt(5))

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	q, r := Multiplier{}.QuoRem(x, y)
	runtime.ReadMemStats(&after)
	if q.Int64() != 77 || r.Int64() != 5 {
		t.Errorf("got %v and %v", q, r)
	}
	if copies := (after.TotalAlloc - before.TotalAlloc) / divisorBytes; copies > 3 {
		t.Errorf("it took %d copies", copies)
	}
}

func TestMulByMayOverwriteItsOperand(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := testkit.Integer(t, testkit.Length(t, 3*intmul.FewWords))
		y := testkit.Integer(t, testkit.Length(t, 100))
		want := new(big.Int).Mul(x, y)

		z := new(big.Int).SetBits(make([]big.Word, 0, 512)).Set(y) // the product fits its memory
		factor := Plain(x)
		if (Multiplier{}).MulBy(z, &factor, z).Cmp(want) != 0 {
			t.Fatalf("%v·%v gave %v", x, y, z)
		}
	})
}
