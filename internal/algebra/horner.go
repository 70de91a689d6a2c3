package algebra

import (
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/vec"
)

// On a word, these are for each prime that a transform would take.
var (
	// HornerTerms is the longest polynomial evaluated by Horner's rule, and
	// HornerPoints the most points.
	HornerTerms  = ByKind{600, 150, 144}
	HornerPoints = ByKind{160, 30, 16}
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
	if f.Len() >= Lanes*Lanes {
		tile := r.Z.HornerTile()
		if rest := xs.Len() % tile; rest > 0 && rest <= tile*3/4 {
			r.hornerFew(ys.Last(rest), f, xs.Last(rest))
			ys, xs = ys.Low(ys.Len()-rest), xs.Low(xs.Len()-rest)
		}
	}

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

// hornerFew is horner for points too few to fill the vectors. Write
//
//	f = low + x^len(low)·sum_{l < 16} x^l·f_l(x^16),
//
// where low has fewer than 16 terms. Each point gets a row, whose lane l finds f_l(x^16).
func (r Ring) hornerFew(ys, f, xs vec.Vector) {
	ys.Clear()
	if f.Len() < 4*Lanes {
		for i := range xs.Len() {
			r.Z.HornerOne(ys.At(i), xs.At(i), f)
		}
		return
	}

	rows := r.get(xs.Len() * Lanes)
	for i := range xs.Len() {
		rows.From(i * Lanes).Low(Lanes).Fill(xs.At(i))
	}
	for power := 1; power < Lanes; power *= 2 {
		r.Z.Mul(rows, rows, rows)
	}
	low := f.Low(f.Len() % Lanes)
	r.Z.HornerRows(rows, rows, f.From(low.Len()))
	for i := range xs.Len() {
		r.Z.HornerOne(ys.At(i), xs.At(i), rows.From(i*Lanes).Low(Lanes))
		r.Z.HornerOne(ys.At(i), xs.At(i), low)
	}
	rows.Put()
}
