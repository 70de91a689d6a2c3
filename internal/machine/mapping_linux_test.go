package machine

import (
	"os"
	"runtime"
	"testing"
	"testing/fstest"

	"golang.org/x/sys/unix"
)

const mebibyte = 1 << 20

func TestEachThreadOfCHasAnArenaAndAStack(t *testing.T) {
	setLimit(t, unix.RLIMIT_STACK, 2*mebibyte)
	for threads, want := range map[int]int64{0: 64 * mebibyte, 3: (64 + 3*66) * mebibyte} {
		if got := allAddresses.reserve(threads); got != want {
			t.Errorf("%d threads: %d bytes are set aside, want %d", threads, got, want)
		}
	}
}

func TestALimitThatIsUsedUpLeavesTheLeast(t *testing.T) {
	if got := allAddresses.limit(mebibyte).Resident; got != leastResident {
		t.Errorf("it leaves %d bytes", got)
	}
}

func TestWhatIsTaken(t *testing.T) {
	const gibibyte = 1 << 30
	status := "VmPeak:\t 9 kB\nVmSize:\t 31457280 kB\nVmData:\t 20971520 kB\n"
	files := fstest.MapFS{"proc/self/status": {Data: []byte(status)}}

	for m, mapped := range map[mapping]int64{allAddresses: 30 * gibibyte, dataAddresses: 20 * gibibyte} {
		if taken := m.taken(files); taken > mapped || taken < mapped-gibibyte {
			t.Errorf("%s: %d bytes of %d", m.name, taken, mapped)
		}
		if estimate := m.taken(fstest.MapFS{}); estimate < m.usual {
			t.Errorf("%s: without /proc, the estimate is %d bytes", m.name, estimate)
		}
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
	tests := []struct {
		name     string
		resource int
		taken    int64
	}{
		{"ulimit -v", unix.RLIMIT_AS, allAddresses.taken(os.DirFS("/"))},
		{"ulimit -d", unix.RLIMIT_DATA, dataAddresses.taken(os.DirFS("/"))},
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
		return dataAddresses.taken(os.DirFS("/"))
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
