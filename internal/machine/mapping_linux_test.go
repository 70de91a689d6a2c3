package machine

import (
	"os"
	"runtime"
	"testing"
	"testing/fstest"

	"golang.org/x/sys/unix"
)

const mebibyte = 1 << 20

func TestResidentUnderALimit(t *testing.T) {
	f := footprint{addresses: 1300 * mebibyte, data: 200 * mebibyte, idleHeap: 100 * mebibyte, cStack: 8 * mebibyte}
	addresses := (1200+600)*mebibyte + heapArena
	data := int64((100+600)*mebibyte + heapChunk)
	check := func(what string, got, want int64) {
		t.Helper()
		if got != want {
			t.Errorf("%s leaves %d bytes, want %d", what, got, want)
		}
	}

	check("RLIMIT_AS", f.residentUnderAddressLimit(addresses), 400*mebibyte)
	check("RLIMIT_DATA", f.residentUnderDataLimit(data), 400*mebibyte)
	check("a limit that is used up", f.residentUnderAddressLimit(1000*mebibyte), leastResident)

	f.cThreadsToCome = 3
	check("RLIMIT_AS with C threads", f.residentUnderAddressLimit(addresses+3*mallocArena), 384*mebibyte)
	check("RLIMIT_DATA with C threads", f.residentUnderDataLimit(data), 384*mebibyte)
}

func TestFootprint(t *testing.T) {
	status := "VmPeak:\t 9 kB\nVmSize:\t 3000 kB\nVmData:\t 2000 kB\nThreads:\t100000\n"
	f := readFootprint(fstest.MapFS{"proc/self/status": {Data: []byte(status)}})
	if f.addresses != 3000<<10 || f.data != 2000<<10 || f.cThreadsToCome != 0 {
		t.Errorf("read %+v from %q", f, status)
	}

	estimate := readFootprint(fstest.MapFS{})
	if estimate.addresses <= runtimeReserve || estimate.data <= estimate.idleHeap {
		t.Errorf("without /proc, the estimate is %+v", estimate)
	}
}

// setLimit lowers a limit of this process until the test ends.
func setLimit(t *testing.T, resource int, bytes int64) {
	var old unix.Rlimit
	if err := unix.Getrlimit(resource, &old); err != nil {
		t.Fatal(err)
	}
	if err := unix.Setrlimit(resource, &unix.Rlimit{Cur: uint64(bytes), Max: old.Max}); err != nil {
		t.Skip("cannot set the limit:", err)
	}
	t.Cleanup(func() {
		if err := unix.Setrlimit(resource, &old); err != nil {
			t.Error(err)
		}
		FreshBudget()
	})

	if inForce, _ := softLimit(resource); inForce != bytes {
		t.Skip("the limit is ignored, as under qemu")
	}
}

func TestFreshBudgetSeesANewLimit(t *testing.T) {
	const room = 1000 * mebibyte
	f := readFootprint(os.DirFS("/"))
	tests := []struct {
		name     string
		resource int
		taken    int64
	}{
		{"ulimit -v", unix.RLIMIT_AS, f.addresses},
		{"ulimit -d", unix.RLIMIT_DATA, f.data},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			before := FreshBudget()
			if before < room {
				t.Skip("another limit is tighter")
			}

			setLimit(t, test.resource, test.taken+room)
			if cached := DefaultBudget(); cached != before {
				t.Errorf("the cached budget went from %d to %d", before, cached)
			}
			fresh := FreshBudget()
			if fresh > room*6/10 || DefaultBudget() != fresh {
				t.Errorf("with room for %d bytes the budget is %d, and then %d", room, fresh, DefaultBudget())
			}
			if limit, _ := TightestLimit(); limit.Name != test.name {
				t.Errorf("the tightest limit is %+v", limit)
			}
		})
	}
}

// What the host program keeps alive is not room for us, but what it has dropped is.
func TestOnlyLiveHeapIsTaken(t *testing.T) {
	const size = 128 * mebibyte
	taken := func() int64 {
		runtime.GC()
		f := readFootprint(os.DirFS("/"))
		return f.data - f.idleHeap
	}

	before := taken()
	buffer := make([]byte, size)
	whileLive := taken()
	runtime.KeepAlive(buffer)
	afterwards := taken()

	if whileLive-afterwards < size*3/4 || whileLive-before < size*3/4 {
		t.Errorf("taken: %d bytes before, %d with a buffer of %d, and %d after", before, whileLive, size, afterwards)
	}
}

func BenchmarkDefaultBudget(b *testing.B) {
	for b.Loop() {
		DefaultBudget()
	}
}

func BenchmarkFreshBudget(b *testing.B) {
	for b.Loop() {
		FreshBudget()
	}
}
