package machine

import (
	"runtime"
	"strings"
	"testing"
)

func TestCheckRoom(t *testing.T) {
	if allocations := testing.AllocsPerRun(10, func() { _ = CheckRoom(smallBytes) }); allocations > 0 {
		t.Errorf("a small check made %v allocations", allocations)
	}
	if err := CheckRoom(2 * smallBytes); err != nil {
		t.Error(err)
	}
	if err := CheckRoom(float64(machineBytes())); err == nil || !strings.Contains(err.Error(), "leaves room for") {
		t.Errorf("all of the memory: %v", err)
	}
}

func TestGarbageTakesNoRoom(t *testing.T) {
	const bytes = 64 << 20
	runtime.GC()
	room := readHeap().room().bytes
	held := make([]byte, bytes)
	if CheckRoom(room-bytes/2) == nil {
		t.Error("a live buffer took no room")
	}
	runtime.KeepAlive(held)
	if err := CheckRoom(room - bytes/2); err != nil {
		t.Errorf("once it is garbage: %v", err)
	}
}

func TestHolesTakeUpToAQuarter(t *testing.T) {
	for holes, want := range map[float64]float64{0: 400, 40: 360, 1000: 300} {
		if got := (heapBytes{garbage: 100, holes: holes}).amongAddresses("", 500).bytes; got != want {
			t.Errorf("%v bytes of holes leave %v, want %v", holes, got, want)
		}
	}
}
