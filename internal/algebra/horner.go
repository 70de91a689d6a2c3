package algebra

import (
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/vec"
)

// On a word, these are for each prime that a transform would take.
var (
	// HornerTerms is the longest polynomial evaluated by Horner's rule at very many points, and
	// HornerPoints the most points for very many terms.
	HornerTerms  = ByKind{750, 200, 144, 480}
	HornerPoints = ByKind{200, 40, 16, 100}
	// WideHornerTerms and WideHornerPoints replace those two on a word past 2^50 that a
	// vector kernel serves.
	WideHornerTerms  = 260
	WideHornerPoints = 45
)

// prefersHorner reports whether the terms, or the points, are too few for a tree. In steps of
// Horner's rule, a tree costs HornerPoints for each term and HornerTerms for each point.
func (r Ring) prefersHorner(terms, points int) bool {
	perPoint, perTerm := r.Z.byWidth(HornerTerms[r.Z.Kind]), r.Z.byWidth(HornerPoints[r.Z.Kind])
	if r.Z.Wide {
		perPoint, perTerm = WideHornerTerms, WideHornerPoints
	}
	if terms <= perPoint || points <= perTerm {
		return true
	}
	factor := float64(r.Z.primesFactor(fft.Size(min(terms, points)) / 2))
	switch {
	case r.Z.Wide && factor > 1 && isa.Best == isa.IFMA:
		factor *= 1.5 // AVX-512 does more for Horner's rule than for a tree
	case r.Z.Wide:
		factor = max(factor, 2) // a wide prime counts as two
	case isa.Best == isa.Generic && r.Z.Width == 1:
		factor *= 2 // so does each prime in plain Go
	}
	return factor*(float64(perPoint)/float64(terms)+float64(perTerm)/float64(points)) >= 1
}

// prefersHornerToDescent is prefersHorner for a tree that is already built, which is a third of its cost.
func (r Ring) prefersHornerToDescent(terms, points int) bool {
	return r.prefersHorner(terms+terms/2, points+points/2)
}

// horner sets ys to the values of f, in time len(f)·len(xs).
func (r Ring) horner(ys, f, xs vec.Vector) {
	const stepsPerWord = 32 // steps of Horner's rule that cost as much as a word of a transform
	work := float64(f.Len()) * float64(xs.Len()*r.Z.Weight) / stepsPerWord
	if work < float64(fft.ParallelWords) {
		r.Z.Horner(ys, xs, f)
		return
	}
	tile := r.Z.HornerTile()
	piece := tile * (1 + fft.ParallelWords/tile/f.Len())
	r.hornerInPieces(ys, f, xs, piece)
}

// hornerInPieces gives so many points at a time to each thread.
func (r Ring) hornerInPieces(ys, f, xs vec.Vector, piece int) {
	r.Team.Ranges(xs.Len(), piece, func(lo, hi int) {
		r.Z.Horner(ys.Slice(lo, hi), xs.Slice(lo, hi), f)
	})
}
