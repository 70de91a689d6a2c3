package limbvec

import (
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
)

// Planes is a list of numbers of several words, such as limbs or residues. Plane i
// holds word i of every number. Like a slice, it refers to memory that others may share.
type Planes struct {
	words  []uint64 // plane 0; the other planes lie within its capacity
	stride uint32   // from one plane to the next
	count  uint32
}

// PlanesOver returns n numbers, whose planes lie one after another in words.
func PlanesOver(words []uint64, n, count int) Planes {
	return Planes{words: words[:n], stride: uint32(n), count: uint32(count)}
}

// GetPlanes borrows n numbers of arbitrary content. It polls the team while it makes new ones.
func GetPlanes(team parallel.Team, n, count int) Planes {
	return PlanesOver(scratch.GetFor(team, n*count), n, count)
}

// Put gives back what GetPlanes returned.
func (p Planes) Put() { scratch.Put(p.words) }

// Len returns the number of numbers.
func (p Planes) Len() int { return len(p.words) }

// Count returns the number of planes.
func (p Planes) Count() int { return int(p.count) }

// Plane returns word i of each number.
func (p Planes) Plane(i int) []uint64 {
	first := i * int(p.stride)
	return p.words[first : first+len(p.words)]
}

// from returns plane i and all later ones.
func (p Planes) from(i int) []uint64 {
	return p.words[i*int(p.stride) : (p.Count()-1)*int(p.stride)+len(p.words)]
}

// Slice returns the numbers [lo, hi).
func (p Planes) Slice(lo, hi int) Planes {
	_ = p.words[hi:] // the capacity belongs to other planes
	p.words = p.words[lo:hi]
	return p
}

// From returns the numbers from lo on.
func (p Planes) From(lo int) Planes { return p.Slice(lo, p.Len()) }

// Same reports whether p and other are the same memory.
func (p Planes) Same(other Planes) bool {
	return p.Len() == other.Len() && p.Len() > 0 && &p.words[0] == &other.words[0]
}

// Unpack sets dst to the limbs of the integers in src, which are as many. It drops any bits that do not fit.
func Unpack(dst Planes, src vec.Vector) {
	for lo := 0; lo < src.Len(); lo += mostLanes { // a piece stays in cache
		columns.Unpack(dst.From(lo).Plane, dst.Count(), src.From(lo).Low(mostLanes).Words(), src.Width())
	}
}
