package poly

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/internal/words"
	"github.com/residue/residue/modring"
)

// fullPrimes has the greatest prime of each number of words, as its distance from 2^(64·words).
var fullPrimes = map[int]int64{1: 59, 2: 159, 3: 237, 4: 189, 5: 197, 6: 317, 7: 203, 12: 825}

// drawOddModulus draws one of so many words: at either end of that range, or anywhere in it.
func drawOddModulus(t *rapid.T, width int) *big.Int {
	r := testkit.Source(t)
	switch r.IntN(5) {
	case 0, 1:
		return nearPower(64*width, -fullPrimes[width])
	case 2:
		return nearPower(64*width, -1)
	case 3:
		return nearPower(max(2, 64*width-64), 1)
	}
	q := words.Set(new(big.Int), scrambled(r.Uint64(), width))
	q.SetBit(q, 64*width-1, 1).Rsh(q, uint(r.IntN(60)))
	return q.SetBit(q, 0, 1)
}

// twins calls the methods of a MontgomeryRing and of a BigRing on the same numbers. The other
// tests compare the latter with plain loops.
type twins[E Element] struct {
	*testing.T
	random *rand.Rand
	q      *big.Int
}

// number returns what x stands for.
func (w twins[E]) number(x E) *big.Int {
	radix := nearPower(64*len(x), 0)
	stored := words.Set(new(big.Int), wordsOf([]E{x}))
	return plainRing{w.q}.mulAdd(stored, radix.ModInverse(radix, w.q), new(big.Int))
}

func (w twins[E]) numbers(xs []E) (numbers []*big.Int) {
	for _, x := range xs {
		numbers = append(numbers, w.number(x))
	}
	return numbers
}

// element returns x in Montgomery form.
func (w twins[E]) element(x int64) E {
	stored := new(big.Int).Lsh(big.NewInt(x), uint(64*wordsIn[E]()))
	return w.withWords(stored.Mod(stored, w.q))
}

func (w twins[E]) withWords(x *big.Int) E {
	xs := make([]E, 1)
	copy(wordsOf(xs), words.Of(x))
	return xs[0]
}

// elements draws n: reduced, or of any words, or of extreme ones. The first and the last are often 0 or 1.
func (w twins[E]) elements(n int) []E {
	width := wordsIn[E]()
	extremes := []*big.Int{new(big.Int), big.NewInt(1), new(big.Int).Sub(w.q, big.NewInt(1)), w.q, nearPower(64*width, -1)}
	style := w.random.IntN(5)
	xs := make([]E, n)
	for i := range xs {
		x := words.Set(new(big.Int), scrambled(w.random.Uint64(), width))
		switch {
		case style == 0:
			x = extremes[w.random.IntN(len(extremes))]
		case style > 1:
			x.Mod(x, w.q)
		}
		xs[i] = w.withWords(x)
		if (i == 0 || i == n-1) && w.random.IntN(2) == 0 {
			xs[i] = w.element(w.random.Int64N(2))
		}
	}
	return xs
}

// arguments draws those of a method, for each twin. Lists are often equally long, or the same.
func (w twins[E]) arguments(method reflect.Type, length int) (ours, theirs []reflect.Value) {
	var list []E
	for in := range method.Ins() {
		var our, their any
		switch in {
		case reflect.TypeFor[[]E]():
			switch w.random.IntN(4) {
			case 0:
				list = w.elements(w.random.IntN(length + 2))
			case 1, 2:
				list = w.elements(length)
			}
			our, their = list, w.numbers(list)
		case reflect.TypeFor[E]():
			x := w.elements(1)[0]
			our, their = x, w.number(x)
		case reflect.TypeFor[int]():
			our = w.random.IntN(2*length+3) - 1
		case reflect.TypeFor[uint64]():
			our = w.random.Uint64N(9)
		case reflect.TypeFor[*big.Int]():
			our = big.NewInt(w.random.Int64N(30) - 5)
		case reflect.TypeFor[context.Context]():
			our = w.Context()
		default:
			w.Fatalf("no argument of type %v", in)
		}
		if their == nil {
			their = our
		}
		ours, theirs = append(ours, reflect.ValueOf(our)), append(theirs, reflect.ValueOf(their))
	}
	return ours, theirs
}

// shown writes a result as that of a BigRing would be written. It then overwrites any list,
// which must not harm an input, another result or a later call.
func (w twins[E]) shown(result reflect.Value) string {
	switch x := result.Interface().(type) {
	case E:
		return w.shown(reflect.ValueOf([]E{x}))
	case *big.Int:
		return fmt.Sprint([]*big.Int{x})
	case []E:
		if !slices.ContainsFunc(unflatten(wordsOf(x), wordsIn[E]()), func(x *big.Int) bool { return x.Cmp(w.q) >= 0 }) {
			defer clear(x[:cap(x)])
			return fmt.Sprint(w.numbers(x))
		}
		return "not reduced"
	case [][]E:
		var lists []string
		for _, list := range x {
			lists = append(lists, w.shown(reflect.ValueOf(list)))
		}
		return fmt.Sprint(lists)
	}
	return fmt.Sprint(result)
}

// compare calls each method of a BigRing, or of what that prepares, and the same of ours.
func (w twins[E]) compare(ours, theirs reflect.Value, length int) {
	for method, their := range theirs.Methods() {
		name := method.Name
		if name == "Limbs" || name == "WithThreads" || strings.HasSuffix(name, "Batch") {
			continue
		}
		our := ours.MethodByName(name)
		size := length
		if our.Type().NumIn() > 0 && our.Type().In(0) == reflect.TypeFor[context.Context]() {
			size = min(length, 8-wordsIn[E]()/3) // these take powers
		}
		ourArguments, theirArguments := w.arguments(our.Type(), size)
		before := fmt.Sprint(interfaces(ourArguments))
		got, want := our.Call(ourArguments), their.Call(theirArguments)

		last := len(want) - 1
		failed := returnsError(their.Type()) && !want[last].IsNil()
		for i := range want {
			switch {
			case failed && i < last && want[i].Kind() == reflect.Pointer:
				if !got[i].IsZero() {
					w.Fatalf("%s modulo %v fails, and returns %v", name, w.q, got[i])
				}
			case strings.HasPrefix(name, "New") && i == 0:
				w.compare(got[i], want[i], length)
			default:
				if got, want := w.shown(got[i]), w.shown(want[i]); got != want {
					w.Fatalf("%s%v modulo %v: result %d is %s, want %s", name, interfaces(theirArguments), w.q, i, got, want)
				}
			}
		}
		if fmt.Sprint(interfaces(ourArguments)) != before {
			w.Fatalf("%s modulo %v changed an input, or returned it", name, w.q)
		}
	}
}

// interfaces returns the values that are not contexts.
func interfaces(values []reflect.Value) (xs []any) {
	for _, value := range values {
		if _, isContext := value.Interface().(context.Context); !isContext {
			xs = append(xs, value.Interface())
		}
	}
	return xs
}

// compareBatches checks both rings' batches against single calls.
func (w twins[E]) compareBatches(ours *MontgomeryRing[E], theirs *BigRing, length int) {
	xs := w.elements(length)
	ourPoints, _ := ours.NewPoints(xs)
	theirPoints, _ := theirs.NewPoints(w.numbers(xs))
	check := func(rowLength func() int, our func(dst, src [][]E) error, their func(dst, src [][]*big.Int) error, single func([]*big.Int) ([]*big.Int, error)) {
		var dst, src [][]E
		var bigDst, bigSrc [][]*big.Int
		for range 1 + w.random.IntN(5) {
			row := w.elements(rowLength())
			dst, src = append(dst, w.elements(length)), append(src, row)
			bigDst, bigSrc = append(bigDst, make([]*big.Int, length)), append(bigSrc, w.numbers(row))
		}
		ourErr, theirErr := our(dst, src), their(bigDst, bigSrc)
		for k := range dst {
			want, err := single(bigSrc[k])
			if fmt.Sprint(ourErr) != fmt.Sprint(err) || fmt.Sprint(theirErr) != fmt.Sprint(err) {
				w.Fatalf("modulo %v, the batches fail with %v and %v, want %v", w.q, ourErr, theirErr, err)
			}
			want = append(want, ints(make([]int64, length-len(want))...)...)
			if err == nil && (w.shown(reflect.ValueOf(dst[k])) != fmt.Sprint(want) || !sameInts(bigDst[k], want)) {
				w.Fatalf("modulo %v, row %d of a batch is wrong", w.q, k)
			}
		}
	}
	check(func() int { return w.random.IntN(2*length + 2) }, ourPoints.EvalBatch, theirPoints.EvalBatch, theirPoints.Eval)
	check(func() int { return length }, ourPoints.InterpolateBatch, theirPoints.InterpolateBatch, theirPoints.Interpolate)
}

func checkTwins[E Element](t *testing.T, drawn *rapid.T) {
	w := twins[E]{T: t, random: testkit.Source(drawn), q: drawOddModulus(drawn, wordsIn[E]())}
	ours, err := NewMontgomeryRing[E](w.q)
	if err != nil {
		t.Fatal(err)
	}
	theirs, _ := NewBigRing(w.q)
	ours = ours.WithThreads(w.random.IntN(3))
	length := testkit.Length(drawn, 20)
	w.compare(reflect.ValueOf(ours), reflect.ValueOf(theirs), length)
	w.compareBatches(ours, theirs, length)
}

func TestMontgomeryRingMatchesBigRing(t *testing.T) {
	widths := []func(*testing.T, *rapid.T){
		checkTwins[[1]uint64], checkTwins[[2]uint64], checkTwins[[3]uint64], checkTwins[[4]uint64],
		checkTwins[[5]uint64], checkTwins[[6]uint64], checkTwins[[7]uint64], checkTwins[[12]uint64],
	}
	rapid.Check(t, func(drawn *rapid.T) {
		if rapid.Bool().Draw(drawn, "low") {
			lowerThresholds(drawn)
		}
		widths[testkit.Source(drawn).IntN(len(widths))](t, drawn)
	})
}

// These lists are converted in pieces, on several threads.
func TestManyMontgomeryElements(t *testing.T) {
	type element [4]uint64
	w := twins[element]{T: t, random: rand.New(rand.NewPCG(1, 2)), q: nearPower(256, -189)}
	ours, _ := NewMontgomeryRing[element](w.q)
	theirs, _ := NewBigRing(w.q)
	f := w.elements(3001)
	got, _ := ours.WithThreads(3).Mul(f, f)
	want, _ := theirs.Mul(w.numbers(f), w.numbers(f))
	if !sameInts(w.numbers(got), want) {
		t.Error("the square is wrong")
	}
	got, _ = ours.WithThreads(3).FromRoots(f)
	want, _ = theirs.FromRoots(w.numbers(f))
	if !sameInts(w.numbers(got), want) {
		t.Error("the product of the linear factors is wrong")
	}
}

func checkBatchesDoNotAllocate[E Element](t *testing.T, sizes ...int) {
	width := wordsIn[E]()
	w := twins[E]{T: t, random: rand.New(rand.NewPCG(1, 2)), q: nearPower(64*width, -fullPrimes[width])}
	r, _ := NewMontgomeryRing[E](w.q)
	for _, n := range sizes {
		xs := make([]E, n)
		for i := range xs {
			xs[i] = w.element(int64(i))
		}
		p, _ := r.WithThreads(1).NewPoints(xs)
		dst, src := rowsOf[E](2, n), [][]E{xs, w.elements(n)}
		allocations := testing.AllocsPerRun(3, func() { // a mean, as a pool may still grow once
			if err := errors.Join(p.EvalBatch(dst, src), p.InterpolateBatch(dst, src)); err != nil {
				t.Fatal(err)
			}
		})
		if allocations > 0 {
			t.Errorf("%d points of %d words: %v allocations", n, width, allocations)
		}
	}
}

func TestMontgomeryBatchesDoNotAllocate(t *testing.T) {
	keepPools(t)
	checkBatchesDoNotAllocate[[1]uint64](t, 1, 16, 256)
	checkBatchesDoNotAllocate[[4]uint64](t, 1, 16, 256)
	checkBatchesDoNotAllocate[[6]uint64](t, 60)
	checkBatchesDoNotAllocate[[12]uint64](t, 16, 129)
}

func TestUnsuitableMontgomeryModuli(t *testing.T) {
	for _, c := range []struct {
		q    *big.Int
		want error
		text string
	}{
		{nil, ErrNil, "as the modulus"},
		{big.NewInt(1), modring.ErrModulus, "not 1"},
		{new(big.Int).Neg(nearPower(127, -1)), modring.ErrModulus, "not -"},
		{nearPower(64, -59), modring.ErrModulus, "64 bits, and that of a [2]uint64 must have from 65 to 128"},
		{nearPower(128, 51), modring.ErrModulus, "129 bits"},
		{nearPower(100, 0), modring.ErrModulus, "is even"},
	} {
		if r, err := NewMontgomeryRing[[2]uint64](c.q); r != nil || !errors.Is(err, c.want) || !strings.Contains(err.Error(), c.text) {
			t.Errorf("got %v, want %v with %q", err, c.want, c.text)
		}
	}
}
