//go:build !race

package poly

import (
	"errors"
	"flag"
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"syscall"
	"testing"
)

var (
	roomMiB  = flag.Int("room", 0, "try every call on every modulus, under a limit of so many more MiB of addresses")
	roomCase = flag.String("roomcase", "", "in a child process, the call and the modulus")
)

// sized has the calls of either ring that take a size.
type sized[P ~[]E, L ~[]E, E uint64 | *big.Int] interface {
	MulLow(f, g P, n int) (P, error)
	InvSeries(f P, n int) (P, error)
	LogSeries(f P, n int) (P, error)
	ExpSeries(f P, n int) (P, error)
	SqrtSeries(f P, n int) (P, error)
	PowSeries(f P, e uint64, n int) (P, error)
	ComposeSeries(f, g P, n int) (P, error)
	RevertSeries(f P, n int) (P, error)
	EvalGeometric(f P, a, ratio E, n int) (L, error)
	ShiftSamples(ys L, c E, m int) (L, error)
}

// sizedCalls returns calls of r on the terms 0, 1, 2, ... of a list, of which they read up to n.
func sizedCalls[P ~[]E, L ~[]E, E uint64 | *big.Int](r sized[P, L, E], list P) map[string]func(n int) error {
	failure := func(_ []E, err error) error { return err }
	return map[string]func(int) error{
		"MulLow":    func(n int) error { return failure(r.MulLow(list[1:], list[2:], n)) },
		"Inv":       func(n int) error { return failure(r.InvSeries(list[1:], n)) },
		"Log":       func(n int) error { return failure(r.LogSeries(list[1:], n)) },
		"Exp":       func(n int) error { return failure(r.ExpSeries(list, n)) },
		"Sqrt":      func(n int) error { return failure(r.SqrtSeries(list[1:], n)) },
		"Cube":      func(n int) error { return failure(r.PowSeries(list[1:], 3, n)) },
		"Pow":       func(n int) error { return failure(r.PowSeries(list[1:], 1<<28-1, n)) },
		"Compose":   func(n int) error { return failure(r.ComposeSeries(list, list, n)) },
		"Revert":    func(n int) error { return failure(r.RevertSeries(list, n)) },
		"Geometric": func(n int) error { return failure(r.EvalGeometric(low(list, n), list[1], list[3], n)) },
		"RatioZero": func(n int) error { return failure(r.EvalGeometric(low(list, n), list[1], list[0], n)) },
		"Shift":     func(n int) error { return failure(r.ShiftSamples(L(low(list, n)), list[3], n)) },
	}
}

// callsModulo returns the sized calls on a list of so many terms.
func callsModulo(q *big.Int, terms int) map[string]func(n int) error {
	pattern := []uint64{0, 1, 2, 3, 5, 8, 13}
	list := slices.Repeat(pattern, terms/len(pattern)+1)[:terms]
	if q.IsUint64() {
		r, _ := NewRing(q.Uint64())
		return sizedCalls[Poly, []uint64](r, list)
	}
	r, _ := NewBigRing(q)
	long := slices.Repeat(ints(0, 1, 2, 3, 5, 8, 13), terms/len(pattern)+1)[:terms]
	return sizedCalls[[]*big.Int, []*big.Int](r, long)
}

// statusMiB returns a field of the status of the process.
func statusMiB(t *testing.T, key string) int {
	status, _ := os.ReadFile("/proc/self/status")
	match := regexp.MustCompile(key + `:\s*(\d+)`).FindSubmatch(status)
	if match == nil {
		t.Skip("the process has no status")
	}
	kib, _ := strconv.Atoi(string(match[1]))
	return kib >> 10
}

// atTheEdge limits the addresses of the process, and makes the largest call that is accepted, and
// then two more.
func atTheEdge(t *testing.T, call func(n int) error) {
	limit := uint64(statusMiB(t, "VmSize")+*roomMiB) << 20
	if err := syscall.Setrlimit(syscall.RLIMIT_AS, &syscall.Rlimit{Cur: limit, Max: limit}); err != nil {
		t.Skip(err)
	}
	before := statusMiB(t, "VmRSS")
	n, refusal := MaxLen, ""
	for err := call(n); err != nil; err = call(n) {
		if !errors.Is(err, ErrSize) && !errors.Is(err, ErrCharacteristic) {
			t.Fatal(err)
		}
		n, refusal = n-n/16, err.Error()
	}
	peak := statusMiB(t, "VmHWM") - before
	fmt.Printf("n = %d took %d MiB; %s\n", n, peak, refusal)
	if refusal != "" && peak < *roomMiB/10 {
		t.Error("a call that plainly fits was refused")
	}
	// The garbage of one call must not kill the next, nor the holes that it leaves.
	for _, again := range []int{n, n - n/4} {
		if err := call(again); err != nil && !errors.Is(err, ErrSize) {
			t.Error(err)
		}
	}
}

// Each case runs in a process of its own, which dies if a prediction is much too low.
func TestTheLargestAcceptedCallFits(t *testing.T) {
	if *roomCase != "" {
		var name string
		var terms int
		q := new(big.Int)
		if _, err := fmt.Sscan(*roomCase, &name, q, &terms); err != nil {
			t.Fatal(err)
		}
		atTheEdge(t, callsModulo(q, terms)[name])
		return
	}
	if testing.Short() {
		t.Skip("it starts processes")
	}
	for name, arguments := range roomCases() {
		t.Run(name, func(t *testing.T) {
			child := exec.Command(os.Args[0], append(arguments, "-test.run=^TestTheLargestAcceptedCallFits$")...)
			output, err := child.CombinedOutput()
			t.Logf("%.300s", output)
			if err != nil {
				t.Error(err)
			}
		})
	}
}

// roomCases returns the flags of the child for each case.
func roomCases() map[string][]string {
	const word, other, long = "998244353", "18446744073709551557", "170141183460469231731687303715884105727"
	cases := make(map[string][]string)
	add := func(room int, name, q string, terms int) {
		flags := []string{fmt.Sprint("-room=", room), fmt.Sprint("-roomcase=", name, " ", q, " ", terms)}
		cases[fmt.Sprintf("%s/q=%.4s/terms=%d", name, q, terms)] = flags
	}
	if *roomMiB == 0 {
		const room = 160
		add(room, "Inv", word, 4)
		add(room, "Log", long, 1000)
		add(room, "Exp", other, 1<<21)
		add(room, "Sqrt", word, 4)
		add(room, "Pow", word, 4)
		add(room, "Compose", word, 1<<20)
		add(room, "Geometric", other, 1000)
		add(room, "Shift", word, 1000)
		return cases
	}
	for name := range callsModulo(big.NewInt(2), 4) {
		for _, q := range []string{word, "1125899437080577", other, long} {
			for _, terms := range []int{4, 1000, *roomMiB << 13} {
				add(*roomMiB, name, q, terms)
			}
		}
	}
	return cases
}
