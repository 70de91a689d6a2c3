package rns

import (
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/poly/internal/limbvec"
)

// View returns a spectrum of d with a plane for each prime.
func View(d fft.Domain, s fft.Spectrum) limbvec.Planes {
	return limbvec.PlanesOver(s, d.Len(s), d.Primes())
}

// Convolve multiplies two polynomials modulo each prime, by transforms as long as
// product. On entry the first terms of product hold f, and g holds the other
// factor, or is those same terms for a square.
func Convolve(d fft.Domain, product limbvec.Planes, terms int, g limbvec.Planes) {
	f := product.Slice(0, terms)
	square := f.Same(g)
	d.EachPrime(func(i int, t fft.Transformer) {
		var other []uint64
		if !square {
			other = scratch.Get(product.Len())
			defer scratch.Put(other)
		}
		t.Convolve(product.Plane(i), other, f.Plane(i), g.Plane(i))
	})
}

// InRanges covers n integers, of so many residues each, by ranges that are each
// worth a turn of a thread.
func InRanges(team parallel.Team, n, primes int, do func(lo, hi int)) {
	const (
		rangeResidues  = 1 << 13
		workspaceLanes = 256 // a multiple of the lanes of most workspaces
	)
	size := max(1, rangeResidues/primes/workspaceLanes) * workspaceLanes
	if primes*workspaceLanes > 4*rangeResidues {
		size = workspaceLanes / 4
	}
	team.Ranges(n, size, do)
}
