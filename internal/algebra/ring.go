package algebra

import (
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
)

// A ModulusKind indexes the thresholds that depend on the modulus.
type ModulusKind int

const (
	VectorWord ModulusKind = iota // a word below 2^50, on a vector kernel
	OtherWord                     // any other word
	Long                          // several words, but for the next kind
	Montgomery                    // an odd number of two to six words
)

// ByKind holds a threshold for each kind of modulus.
type ByKind = [4]int

// Coefficients is a Base, with the facts that decide how to use it. Make one with [NewCoefficients].
type Coefficients struct {
	Base
	Prime  *fft.Prime // q, if transforms modulo q itself are the fastest, or else nil
	Kind   ModulusKind
	Wide   bool // q is a word past 2^50 that a vector kernel serves
	Small  bool // q is a half word, whose products a vector kernel sums at twice the speed
	Bits   int  // in q
	Width  int  // the words in a coefficient
	Weight int  // about how many words of transforms a coefficient makes
	Tile   int  // the schoolbook methods are fastest on a multiple of so many terms, a power of two

	ResultWords int // that the public form of a result takes for each term, if it is a copy

	facts *facts
	poll  func() // that of the Base
}

// NewCoefficients returns z, ready for use.
func NewCoefficients(z Coefficients) *Coefficients {
	z.facts = new(facts)
	z.poll = func() {}
	return &z
}

// polling returns the same ring, but which calls poll often in all that can take long.
func (z *Coefficients) polling(poll func()) *Coefficients {
	polled := *z
	polled.Base = z.Polling(poll)
	polled.poll = poll
	return &polled
}

// A Ring is (Z/q)[x], with the threads that one call may use.
type Ring struct {
	Z    *Coefficients // Z/q
	Team parallel.Team
}

// Within returns r for the call of a team. It unwinds the stack soon after that is stopped.
func (r Ring) Within(team parallel.Team) Ring {
	return Ring{Z: r.Z.polling(team.Poll), Team: team}
}

// New returns n zeros.
func (r Ring) New(n int) vec.Vector {
	r.pollIfLarge(n)
	return vec.Over(scratch.NewFor(r.Team, n*r.Z.Width), n, r.Z.Width)
}

// none returns the zero polynomial.
func (r Ring) none() vec.Vector { return vec.Over(nil, 0, r.Z.Width) }

// get borrows n coefficients of arbitrary content.
func (r Ring) get(n int) vec.Vector {
	r.pollIfLarge(n)
	return vec.GetFor(r.Team, n, r.Z.Width)
}

// zeros borrows n zeros.
func (r Ring) zeros(n int) vec.Vector {
	if n <= moveTerms {
		return vec.Zeros(n, r.Z.Width)
	}
	v := r.get(n)
	r.inPieces(n, func(lo, hi int) { v.Slice(lo, hi).Clear() })
	return v
}

// ones returns n ones.
func (r Ring) ones(n int) vec.Vector {
	v := r.New(n)
	v.SetOnes()
	return v
}

// threshold returns the limit of a schoolbook method whose work is sums of products.
func (z *Coefficients) threshold(limits *ByKind) int {
	if z.Small {
		return 2 * limits[z.Kind]
	}
	return limits[z.Kind]
}

// byWidth lowers a limit of a schoolbook product, or of Horner's rule, for Montgomery's product on
// over four words. That grows as the square of the width, and a transform only as the width.
func (z *Coefficients) byWidth(limit int) int {
	if z.Kind == Montgomery && z.Width > 4 {
		return limit * 5 / (z.Width + 1)
	}
	return limit
}

// wholeTiles returns the least multiple of the tile that is at least n.
func (z *Coefficients) wholeTiles(n int) int { return (n + z.Tile - 1) &^ (z.Tile - 1) }

// isLarge reports whether work on so many coefficients is worth several threads.
func (z *Coefficients) isLarge(terms int) bool {
	return int64(terms)*int64(z.Weight) >= int64(fft.ParallelWords/8)
}

// TeamFor returns the threads for work on about so many coefficients.
func (r Ring) TeamFor(terms int) parallel.Team {
	if !r.Z.isLarge(terms) {
		return r.Team.Alone()
	}
	return r.Team
}

// poll unwinds the stack if the call has been stopped.
func (r Ring) poll() { r.Team.Poll() }

// pollIfLarge comes before each new vector of n coefficients. So few passes lie between two polls.
func (r Ring) pollIfLarge(n int) {
	if n > moveTerms {
		r.poll()
	}
}

// inPieces covers n coefficients by ranges, in order, and polls before each.
func (r Ring) inPieces(n int, do func(lo, hi int)) {
	for lo := 0; lo < n; lo += moveTerms {
		r.poll()
		do(lo, min(n, lo+moveTerms))
	}
}

// on returns r with the threads of a team.
func (r Ring) on(team parallel.Team) Ring { return Ring{Z: r.Z, Team: team} }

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
