package algebra

import (
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/tune"
	"github.com/residue/residue/poly/internal/vec"
)

// prefersHorner reports whether the terms, or the points, are too few for a tree.
func (r Ring) prefersHorner(terms, points int) bool {
	mostTerms, mostPoints := tune.HornerTerms[r.Z.Kind], tune.HornerPoints[r.Z.Kind]
	if r.Z.Wide {
		mostTerms, mostPoints = tune.WideHornerTerms, tune.WideHornerPoints
	}
	if terms <= mostTerms || points <= mostPoints {
		return true
	}
	cost := r.Z.thresholdFactor(fft.Size(min(terms, points)) / 2)
	return terms <= cost*mostTerms || points <= cost*mostPoints
}

// horner sets ys to the values of f, in time len(f)·len(xs).
func (r Ring) horner(ys, f, xs vec.Vector) {
	tile := r.Z.HornerTile()
	rest := xs.Len() % tile
	if f.Len() >= Lanes*Lanes && rest > 0 && rest <= tile*3/4 {
		r.hornerFew(ys.Last(rest), f, xs.Last(rest))
		ys, xs = ys.Low(ys.Len()-rest), xs.Low(xs.Len()-rest)
	}

	const stepsPerWord = 32 // steps of Horner's rule that cost as much as a word of a transform
	work := float64(f.Len()) * float64(xs.Len()*r.Z.Weight) / stepsPerWord
	if work < float64(tune.ParallelWords) {
		r.Z.Horner(ys, xs, f)
		return
	}
	piece := tile * (1 + tune.ParallelWords/tile/f.Len())
	r.hornerInPieces(ys, f, xs, piece)
}

// hornerInPieces gives so many points at a time to each thread.
func (r Ring) hornerInPieces(ys, f, xs vec.Vector, piece int) {
	parallel.TeamOf(r.Member, r.Threads).Ranges(xs.Len(), piece, func(lo, hi int) {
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
