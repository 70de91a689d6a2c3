package algebra

import (
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/vec"
)

// On a word, these are for each prime that a transform would take.
var (
	// HornerTerms is the longest polynomial evaluated by Horner's rule, and
	// HornerPoints the most points.
	HornerTerms  = ByKind{600, 150, 144, 640}
	HornerPoints = ByKind{160, 30, 16, 110}
	// WideHornerTerms and WideHornerPoints replace those two on a word past 2^50 that a
	// vector kernel serves.
	WideHornerTerms  = 260
	WideHornerPoints = 40
)

// prefersHorner reports whether the terms, or the points, are too few for a tree.
func (r Ring) prefersHorner(terms, points int) bool {
	mostTerms, mostPoints := HornerTerms[r.Z.Kind], HornerPoints[r.Z.Kind]
	if r.Z.Wide {
		mostTerms, mostPoints = WideHornerTerms, WideHornerPoints
	}
	if terms <= mostTerms || points <= mostPoints {
		return true
	}
	cost := r.Z.thresholdFactor(fft.Size(min(terms, points)) / 2)
	return terms <= cost*mostTerms || points <= cost*mostPoints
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
