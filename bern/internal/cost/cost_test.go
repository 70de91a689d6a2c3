package cost

import (
	"slices"
	"testing"

	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/isa"
)

// models returns a model for each kernel that has costs, with and without bigfft.
func models() map[string]Model {
	all := map[string]Model{}
	for name, costs := range KernelCosts {
		all[name.String()+" with bigfft"] = Model{Costs: costs, BigFFT: true}
		if name != isa.Generic {
			all[name.String()] = Model{Costs: costs}
		}
	}
	return all
}

func TestEveryKernelHasCosts(t *testing.T) {
	for _, set := range []isa.Set{isa.Generic, isa.IFMA, isa.AVX2, isa.NEON} {
		if KernelCosts[set] == nil {
			t.Errorf("%v has none", set)
		}
	}
}

func TestALongerProductTakesLonger(t *testing.T) {
	for name, m := range models() {
		var shorter Seconds
		for bits := Bits(1); bits < 1<<38; bits *= 2 {
			time := m.Product(bits)
			if time <= shorter || time == Forever {
				t.Errorf("%s: %v bits take %v s, and half as many %v s", name, bits, time, shorter)
			}
			shorter = time
		}
	}
}

func TestProductsPastTheTransformsGoToBigFFT(t *testing.T) {
	vectors := Model{Costs: KernelCosts[isa.IFMA]}
	general := vectors
	general.BigFFT = true

	limit := Bits(64).Times(float64(intmul.MaxTransformWords))
	if below := limit - 128; vectors.Product(below) > general.Product(below)/2 {
		t.Errorf("below the limit: %v s, and %v s by bigfft", vectors.Product(below), general.Product(below))
	}
	if vectors.Product(limit) != general.Product(limit) {
		t.Errorf("past the limit: %v s, and %v s by bigfft", vectors.Product(limit), general.Product(limit))
	}
}

func TestLiveUndoesResident(t *testing.T) {
	for _, p := range []Process{{Result: 100}, {Result: 1e7}, {Result: 3e10}, {Result: 3e10, Shard: true}} {
		least := p.Resident(0)
		for _, budget := range []Bytes{least + 16, 2 * least, 1 << 45} {
			resident := p.Resident(p.Live(budget))
			if resident > budget || resident < budget-2 {
				t.Errorf("%+v fills %.0f bytes of %.0f", p, float64(resident), float64(budget))
			}
		}
		if p.Resident(p.Live(0)) != least {
			t.Errorf("%+v: no budget is not the least budget", p)
		}
	}
}

func TestAShardIsNotChargedForTheResult(t *testing.T) {
	const result = 1e10
	if resident := (Process{Result: result, Shard: true}).Resident(0); resident > 64<<20 {
		t.Errorf("a shard with no work takes %v", resident)
	}
	if resident := (Process{Result: result}).Resident(0); resident < PrintingMemory(result) {
		t.Errorf("a process that prints takes only %v", resident)
	}
}

func TestSizesRoundUp(t *testing.T) {
	for size, want := range map[Bytes]string{
		0:         "0B",
		10.2:      "11B",
		1 << 20:   "1MiB",
		1<<20 + 1: "2MiB",
		4<<30 - 1: "4096MiB",
		4 << 30:   "4.0GiB",
		4<<30 + 1: "4.1GiB",
	} {
		if size.String() != want {
			t.Errorf("%.1f bytes are %v, want %s", float64(size), size, want)
		}
	}
}

func TestProfile(t *testing.T) {
	var p Profile
	p.Add("b", 1)
	p.Add("a", 2)
	p.Add("b", 4)
	doubled := p.Times(2)

	if !slices.Equal(p, Profile{{"b", 5}, {"a", 2}}) {
		t.Errorf("the profile is %v", p)
	}
	if doubled.Total() != 14 || doubled.Of("a") != 4 || doubled.Of("c") != 0 {
		t.Errorf("twice that is %v", doubled)
	}
}

func TestTheOrderOfPrices(t *testing.T) {
	const memory = 100
	ranked := []Price{{1, 100}, {2, 10}, {1, 101}, {2, 101}, {0, 200}, Impossible}
	for i, p := range ranked {
		for j, q := range ranked {
			if p.Beats(q, memory) != (i < j) {
				t.Errorf("%v beats %v: %v", p, q, p.Beats(q, memory))
			}
		}
	}
	if both := (Price{1, 30}).Then(Price{2, 20}); both != (Price{3, 30}) {
		t.Errorf("one after the other costs %v", both)
	}
}
