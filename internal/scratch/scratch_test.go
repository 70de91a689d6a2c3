package scratch

import (
	"runtime"
	"slices"
	"testing"

	"github.com/residue/residue/internal/parallel"
)

func TestMovesInPieces(t *testing.T) {
	for _, n := range []int{0, 1, moveWords, moveWords + 1, 3*moveWords - 1} {
		src := make([]uint64, n)
		for i := range src {
			src[i] = uint64(i + 1)
		}
		dst := slices.Repeat([]uint64{7}, n+1)
		if copied := Copy(dst, src); copied != n || !slices.Equal(dst[:n], src) || dst[n] != 7 {
			t.Errorf("Copy of %d words is wrong", n)
		}
		if !slices.Equal(Clone(src), src) {
			t.Errorf("Clone of %d words is wrong", n)
		}
		Clear(dst[:n])
		if !slices.Equal(dst[:n], make([]uint64, n)) || dst[n] != 7 {
			t.Errorf("Clear of %d words is wrong", n)
		}
	}
}

func TestATeamClearsANewBuffer(t *testing.T) {
	const n = 5*moveWords + 3
	for range 4 { // a later one takes the memory of an earlier one
		buffer := NewFor(parallel.NewTeam(3), n)
		if len(buffer) != n || slices.Max(buffer) != 0 {
			t.Fatalf("it has %d words, up to %d", len(buffer), slices.Max(buffer))
		}
		for i := range buffer {
			buffer[i] = 1
		}
		runtime.GC()
	}
}
