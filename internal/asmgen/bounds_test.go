package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// A capacity has the limits of an arithmetic, in multiples of its largest q. They are
// worked out here from the widths of the lanes, and owe nothing to the generator's constants.
type capacity struct {
	sum      float64 // what a lane holds
	cofactor float64 // what mulLazy can take, times a reduced value
}

func capacityOn(m machine) capacity {
	room := func(laneBits, modulusBits int) float64 { return math.Ldexp(1, laneBits-modulusBits) }
	same := func(bound float64) capacity { return capacity{bound, bound} }
	switch {
	case m.name == "ifma":
		return same(room(52, 50))
	case m.form == narrowForm:
		return capacity{sum: room(53, 50), cofactor: room(51, 50)}
	case m.form == wideForm:
		return same(room(64, 62))
	case strings.HasSuffix(m.name, "Packed31"):
		return same(room(32, 31))
	case strings.HasSuffix(m.name, "Packed30"):
		return same(room(32, 30))
	}
	panic("no capacity for " + m.name)
}

// A sample is the body of a routine, in which one bound varies.
type sample func(f *function, at addr, bound float64)

func input(f *function, at addr, bound float64) value { return f.bounded(f.loadVector(at), bound) }

func isRefused(t *testing.T, m machine, s sample, bound float64) (refused bool) {
	defer func() {
		cause := recover()
		refused = cause != nil
		if refused && !strings.Contains(fmt.Sprint(cause), "exceeds") {
			t.Fatal(cause)
		}
	}()
	body := func(f *function) { s(f, addr{base: f.arg("x")}, bound) }
	compile(routine{name: "sample", params: "x *uint64", body: body}, m, "Modulus")
	return false
}

// checkEdge checks that a routine is generated with the given bound, and refused just past it.
func checkEdge(t *testing.T, m machine, what string, edge float64, s sample) {
	t.Helper()
	if isRefused(t, m, s, edge) {
		t.Errorf("%s: %s is refused at %g", m.name, what, edge)
	}
	if past := edge + 1.0/64; !isRefused(t, m, s, past) {
		t.Errorf("%s: %s is generated at %g", m.name, what, past)
	}
}

var allMachines = slices.Concat(amd64Machines, arm64Machines)

func TestWhatOverflowsALaneIsRefused(t *testing.T) {
	for _, m := range allMachines {
		if m.form == goldilocksForm {
			continue
		}
		c := capacityOn(m)
		checkEdge(t, m, "a sum", c.sum-1, func(f *function, at addr, bound float64) {
			f.add(input(f, at, bound), input(f, at, 1))
		})
		checkEdge(t, m, "a difference", c.sum-1, func(f *function, at addr, bound float64) {
			f.sub(input(f, at, bound), input(f, at, 1))
		})
		checkEdge(t, m, "a reduction", c.sum, func(f *function, at addr, bound float64) {
			f.leave(input(f, at, bound))
		})
		checkEdge(t, m, "a product", c.sum, func(f *function, at addr, bound float64) {
			f.mul(input(f, at, bound), f.prepare(f.loadVector(at), true))
		})
		checkEdge(t, m, "a lazy product", c.cofactor, func(f *function, at addr, bound float64) {
			f.mulLazy(input(f, at, bound), input(f, at, 1))
		})
	}
}

// Below 2^61 a lane holds 8q, but a reduction takes off 2q and needs a sign. That leaves 6q.
func TestWhatOverflows61BitsIsRefused(t *testing.T) {
	sum := func(f *function, at addr, bound float64) {
		assume61Bits(f)
		f.add(input(f, at, bound-1), input(f, at, 1))
	}
	for _, m := range allMachines {
		if m.form == wideForm && !isRefused(t, m, sum, 6+1.0/64) {
			t.Errorf("%s: a sum past 6q is generated", m.name)
		}
	}
}

// A Goldilocks sum may wrap once. That is enough only if its second term is reduced.
func TestWhatWrapsTwiceIsRefused(t *testing.T) {
	for _, m := range allMachines {
		if m.form != goldilocksForm {
			continue
		}
		checkEdge(t, m, "a sum", 1, func(f *function, at addr, bound float64) {
			f.add(input(f, at, anyWord), input(f, at, bound))
		})
		checkEdge(t, m, "a difference", 1, func(f *function, at addr, bound float64) {
			f.sub(input(f, at, anyWord), input(f, at, bound))
		})
	}
}

// A Shoup product is at best below q, so it cannot join a term that fills the lane.
func TestAProductWithNoRoomIsRefused(t *testing.T) {
	for _, m := range allMachines {
		if m.form != wideForm && m.form != packedForm {
			continue
		}
		checkEdge(t, m, "a term beside a product", capacityOn(m).sum-1, func(f *function, at addr, bound float64) {
			f.mulAdd(input(f, at, 1), f.prepare(f.loadVector(at), true), input(f, at, bound))
		})
	}
}

func TestIFMAReducesAtMostFourProductsTogether(t *testing.T) {
	checkEdge(t, amd64Machines[0], "a sum of products", 4, func(f *function, at addr, count float64) {
		multipliers := slices.Repeat([]value{readLazy(f, at)}, int(math.Ceil(count)))
		f.arithmetic.(ifma).dot(multipliers, multipliers)
	})
}

func TestAValueCannotShedItsBound(t *testing.T) {
	for _, m := range allMachines {
		checkEdge(t, m, "a store", 1, func(f *function, at addr, bound float64) {
			f.store(at, input(f, at, bound).vec)
		})
		checkEdge(t, m, "a lazy store", 2, func(f *function, at addr, bound float64) {
			f.storeLazy(at, input(f, at, bound), 2)
		})
		checkEdge(t, m, "a way round a loop", 2, func(f *function, at addr, bound float64) {
			f.assign(input(f, at, 2).vec, input(f, at, bound).vec)
		})
		checkEdge(t, m, "entering", 1, func(f *function, at addr, bound float64) {
			f.enter(input(f, at, bound).vec)
		})
		if m.form != goldilocksForm { // whose multipliers are any words
			checkEdge(t, m, "a multiplier", 1, func(f *function, at addr, bound float64) {
				f.prepare(input(f, at, bound).vec, false)
			})
		}
	}
}
