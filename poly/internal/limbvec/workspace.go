// Package limbvec is arithmetic on many long integers at once, one in each lane of
// the vector kernels. An integer is a list of limbs of [Bits] bits, lowest first,
// and each limb lies in a plane of its own.
package limbvec

import (
	"iter"
	"slices"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
)

var columns = limb.BestColumns

const (
	// Bits is the number of bits in a limb.
	Bits = limb.Bits
	// mask has the bits of a limb.
	mask uint64 = 1<<Bits - 1
)

// Count returns the number of limbs that hold so many bits.
func Count(bits int) int { return (bits + Bits - 1) / Bits }

const (
	mostLanes      = limb.MaxPacked
	workspaceWords = 1 << 12 // fits the nearest cache
	// plainLanes is the most lanes that are quicker in plain Go than padded for the assembly.
	plainLanes = 2
)

// Constant planes.
var (
	zeros  = make([]uint64, mostLanes)
	halves = slices.Repeat([]uint64{1 << (Bits - 1)}, mostLanes)
)

// A Workspace is a work area of a few planes, small enough to stay in cache. Long
// vectors go through it piece by piece. Its methods name integers by the number
// of their first plane.
//
// The lanes in use are padded for the assembly. The padding holds arbitrary
// words, which affect no other lane.
type Workspace struct {
	words   []uint64
	planes  int
	stride  int
	total   int // the length of the vectors
	lanes   int // in the piece at hand
	padded  int
	carry   []uint64
	column  limb.Column // the one in hand, which is kept here to spare copies
	discard []uint64    // takes limbs that are not wanted
	poll    func()      // unwinds the stack if the call has been stopped
}

func pad(lanes int) int {
	if lanes <= plainLanes || isa.Best == isa.Generic {
		return lanes
	}
	return (lanes + limb.ColumnLanes - 1) &^ (limb.ColumnLanes - 1)
}

// NewWorkspace borrows a workspace of so many planes, for vectors of length n. It calls poll before
// each piece, and within any step that can take long.
func NewWorkspace(planes, n int, poll func()) Workspace {
	fitting := max(limb.ColumnLanes, workspaceWords/planes&^(limb.ColumnLanes-1))
	stride := min(mostLanes, fitting, pad(n))
	return Workspace{words: scratch.Get((planes + 2) * stride), planes: planes, stride: stride, total: n, poll: poll}
}

// Never is the poll of work that is short, or cannot be stopped.
func Never() {}

// Release gives back the memory of s.
func (s *Workspace) Release() { scratch.Put(s.words) }

// Pieces yields the ranges [lo, hi) that cover the vectors, in order, and sets s
// up for each. Every lo is a multiple of [limb.ColumnLanes].
func (s *Workspace) Pieces() iter.Seq2[int, int] {
	return func(yield func(lo, hi int) bool) {
		for lo := 0; lo < s.total; lo += s.stride {
			s.poll()
			s.use(min(s.stride, s.total-lo))
			if !yield(lo, lo+s.lanes) {
				return
			}
		}
	}
}

func (s *Workspace) use(lanes int) {
	s.lanes, s.padded = lanes, pad(lanes)
	s.carry = s.Padded(s.planes)
	s.discard = s.Padded(s.planes + 1)
}

// Plane returns the lanes in use of plane i.
func (s *Workspace) Plane(i int) []uint64 { return s.words[i*s.stride:][:s.lanes] }

// Padded returns plane i with its padding.
func (s *Workspace) Padded(i int) []uint64 { return s.words[i*s.stride:][:s.padded] }

// from returns plane i and all later ones.
func (s *Workspace) from(i int) []uint64 { return s.words[i*s.stride:] }

// Load sets the n limbs at x to those of src. If src is shorter than the piece, it is repeated.
func (s *Workspace) Load(x, n int, src vec.Vector) {
	s.load(func(l int) []uint64 { return s.Plane(x + l) }, n, src)
}

// LoadReversed is Load with the highest limb first.
func (s *Workspace) LoadReversed(x, n int, src vec.Vector) {
	s.load(func(l int) []uint64 { return s.Plane(x + n - 1 - l) }, n, src)
}

func (s *Workspace) load(plane func(l int) []uint64, n int, src vec.Vector) {
	columns.Unpack(plane, n, src.Low(s.lanes).Words(), src.Width())
	for l := 0; l < n && src.Len() < s.lanes; l++ {
		repeat(plane(l), src.Len())
	}
}

// repeat fills a plane with copies of its first words.
func repeat(plane []uint64, done int) {
	if done == 1 {
		done = min(len(plane), kernel.Lanes)
		Fill(plane[:done], plane[0])
	}
	for done < len(plane) {
		done += copy(plane[done:], plane[:done])
	}
}

// Fill sets each word of dst to x.
func Fill(dst []uint64, x uint64) {
	for i := range dst {
		dst[i] = x
	}
}

// Clear sets so many planes, from first on, to zero.
func (s *Workspace) Clear(first, planes int) { clear(s.from(first)[:planes*s.stride]) }

// Store sets dst to the integers of n limbs at x.
func (s *Workspace) Store(dst vec.Vector, x, n int) {
	columns.Pack(dst.Words(), dst.Width(), func(l int) []uint64 { return s.from(x + l) }, n)
}
