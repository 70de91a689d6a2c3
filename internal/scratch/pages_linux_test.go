package scratch

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/residue/residue/internal/parallel"
)

// mappings returns the kilobytes that the process has on huge pages, and whether
// any of its memory carries MADV_HUGEPAGE.
func mappings(t *testing.T) (hugeKilobytes int, advised bool) {
	smaps, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Skip(err)
	}
	for line := range strings.Lines(string(smaps)) {
		var kilobytes int
		if _, err := fmt.Sscanf(line, "AnonHugePages: %d", &kilobytes); err == nil {
			hugeKilobytes += kilobytes
		}
		if strings.HasPrefix(line, "VmFlags:") && slices.Contains(strings.Fields(line), "hg") {
			advised = true
		}
	}
	return hugeKilobytes, advised
}

func TestALargeBufferLeavesNoAdvice(t *testing.T) {
	before, _ := mappings(t)
	buffer := New(8 * hugePageWords)
	after, advised := mappings(t)
	if advised {
		t.Error("some memory carries the advice")
	}
	if disablesHugePages(os.Getenv("GODEBUG")) && after > before {
		t.Errorf("%d KiB went on huge pages", after-before)
	}
	runtime.KeepAlive(buffer)
}

func TestNoHugePagesIfTheHostTurnsThemOff(t *testing.T) {
	if testing.Short() {
		t.Skip("starts a process")
	}
	child := exec.Command(os.Args[0], "-test.run=LeavesNoAdvice")
	child.Env = append(os.Environ(), "GODEBUG=disablethp=1")
	if output, err := child.CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, output)
	}
}

func TestTheLastSettingCounts(t *testing.T) {
	for godebug, want := range map[string]bool{
		"":                          false,
		"gctrace=1,disablethp=1":    true,
		"disablethp=1,disablethp=0": false,
	} {
		if disablesHugePages(godebug) != want {
			t.Errorf("%q: want %v", godebug, want)
		}
	}
}

func TestMakingHugePagesCanBeCancelled(t *testing.T) {
	if !mayCollapse() {
		t.Skip("the system gives no huge pages on request")
	}
	ctx, cancel := context.WithCancel(t.Context())
	_, err := parallel.Run(ctx, 1, func(team parallel.Team) ([]uint64, error) {
		cancel()
		return NewFor(team, 4*hugePageWords), nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
