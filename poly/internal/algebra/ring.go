package algebra

import (
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/tune"
	"github.com/residue/residue/poly/internal/vec"
)

// Coefficients is a Base, with the facts that decide how to use it.
type Coefficients struct {
	Base
	Prime  *fft.Prime // q, if transforms modulo q itself are the fastest, or else nil
	Kind   tune.ModulusKind
	Wide   bool // q is a word past 2^50 that a vector kernel serves
	Planes int  // the words in a coefficient
	Weight int  // about how many words of transforms a coefficient makes
	Tile   int  // the schoolbook methods are fastest on a multiple of so many terms, a power of two

	facts facts
}

// A Ring is (Z/q)[x], with the threads that one call may use.
type Ring struct {
	Z       *Coefficients // Z/q
	Threads int           // zero or less means GOMAXPROCS
	Member  parallel.Member
}

// New returns n zeros.
func (r Ring) New(n int) vec.Vector { return vec.New(n, r.Z.Planes) }

// none returns the zero polynomial.
func (r Ring) none() vec.Vector { return vec.Over(nil, 0, r.Z.Planes) }

// get borrows n coefficients of arbitrary content.
func (r Ring) get(n int) vec.Vector { return vec.Get(n, r.Z.Planes) }

// zeros borrows n zeros.
func (r Ring) zeros(n int) vec.Vector { return vec.Zeros(n, r.Z.Planes) }

// ones returns n ones.
func (r Ring) ones(n int) vec.Vector {
	v := r.New(n)
	v.SetOnes()
	return v
}

// wholeTiles returns the least multiple of the tile that is at least n.
func (z *Coefficients) wholeTiles(n int) int { return (n + z.Tile - 1) &^ (z.Tile - 1) }

// isLarge reports whether work on so many coefficients is worth several threads.
func (z *Coefficients) isLarge(terms int) bool {
	return int64(terms)*int64(z.Weight) >= int64(tune.ParallelWords/8)
}

// TeamFor returns the threads for work on about so many coefficients.
func (r Ring) TeamFor(terms int) parallel.Team {
	if !r.Z.isLarge(terms) {
		return parallel.TeamOf(r.Member, 1)
	}
	return parallel.TeamOf(r.Member, r.Threads)
}

// poll unwinds the stack if the call has been stopped.
func (r Ring) poll() { parallel.TeamOf(r.Member, 1).Poll() }

// on returns r with the threads of a team.
func (r Ring) on(team parallel.Team) Ring {
	return Ring{Z: r.Z, Threads: team.Size(), Member: team.Member()}
}

// gather runs work on about so many coefficients, and keeps any helper threads
// at hand until it ends.
func (r Ring) gather(terms int, work func(Ring)) {
	if !r.Z.isLarge(terms) {
		work(r)
		return
	}
	r.TeamFor(terms).Gather(func(team parallel.Team) { work(r.on(team)) })
}

// moveTerms is the share of one thread in a pass that only moves coefficients.
const moveTerms = 1 << 17

// reverse sets dst to the last coefficients of src, last first, and returns it.
func (r Ring) reverse(dst, src vec.Vector) vec.Vector {
	if dst.Len() <= moveTerms {
		vec.CopyReversed(dst, src)
		return dst
	}
	r.TeamFor(dst.Len()).Ranges(dst.Len(), moveTerms, func(lo, hi int) {
		vec.CopyReversed(dst.Slice(lo, hi), src.Low(src.Len()-lo))
	})
	return dst
}

// reversed returns a new vector with the coefficients of f, last first.
func (r Ring) reversed(f vec.Vector) vec.Vector { return r.reverse(r.New(f.Len()), f) }

// pad sets dst to the first coefficients of src, and zeros after them.
func (r Ring) pad(dst, src vec.Vector) {
	if dst.Len() <= moveTerms {
		vec.Pad(dst, src)
		return
	}
	r.TeamFor(dst.Len()).Ranges(dst.Len(), moveTerms, func(lo, hi int) {
		vec.Pad(dst.Slice(lo, hi), src.From(min(lo, src.Len())))
	})
}
