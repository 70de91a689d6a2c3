package algebra

import (
	"slices"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
)

// On a word, these are for each prime that a transform would take.
var (
	// SchoolbookTerms is the longest factor multiplied term by term.
	SchoolbookTerms = ByKind{24, 20, 8, 40}
	// SchoolbookSquare is the side of the largest square of terms that is multiplied term by term,
	// whatever its shape.
	SchoolbookSquare = ByKind{72, 56, 44, 96}
)

// Mul returns f·g.
func (r Ring) Mul(f, g vec.Vector) vec.Vector {
	if f.Len() == 0 || g.Len() == 0 {
		return r.none()
	}
	if f.Len() < g.Len() {
		f, g = g, f
	}
	n := f.Len() + g.Len() - 1
	if !r.prefersSchoolbook(f.Len(), g.Len()) {
		return r.mulRange(f, g, 0, n)
	}
	product := r.New(n)
	if n <= schoolbookPiece { // this only saves time
		r.Z.AddProduct(product, f, g, 0)
	} else {
		r.mulSchoolbook(product, f, g, 0)
	}
	return product
}

// MulUnchecked is Mul on words that need not be reduced, for the long products that check
// them as they read them. For any other product, it does nothing and reports false.
func (r Ring) MulUnchecked(f, g []uint64) (product vec.Vector, done bool) {
	length := len(f) + len(g) - 1
	shorter := min(len(f), len(g))
	if shorter < leastBlock || length > blockLength(shorter) || !r.Z.isDirect(length) {
		return product, false
	}
	n := fft.Length(length)
	t := fft.Transformer{Prime: r.Z.Prime, Lanes: 1}
	leadingZero := t.Reduce(f[len(f)-1]) == 0 || t.Reduce(g[len(g)-1]) == 0 // it may hide a short factor
	if leadingZero || !t.InStrips(n) {
		return product, false
	}

	dst := r.New(n)
	r.gather(length, func(r Ring) {
		fft.Direct(r.Z.Prime, r.TeamFor(n)).Transformer(0).ConvolveUnchecked(dst.Words(), f, g)
	})
	return dst.Low(length), true
}

// MulMid returns the terms lo to hi-1 of f·g, divided by x^lo, for 0 <= lo <= hi.
func (r Ring) MulMid(f, g vec.Vector, lo, hi int) (vec.Vector, error) {
	n := min(hi, f.Len()+g.Len()-1) - lo
	if n <= 0 || f.Len() == 0 || g.Len() == 0 {
		return r.New(0), nil
	}
	peak := func() footprint { return r.productPeak(n, min(f.Len(), n+g.Len()), min(g.Len(), n+f.Len())) }
	if err := r.checkRoom(max(f.Len(), g.Len()), peak); err != nil {
		return vec.Vector{}, err
	}
	return r.mulRange(f, g, lo, lo+n), nil
}

// mulRange returns the coefficients [lo, hi) of f·g.
func (r Ring) mulRange(f, g vec.Vector, lo, hi int) vec.Vector {
	// A whole product on a direct modulus gets the room to be transformed where it lies.
	count := hi - lo
	room := count
	whole := lo == 0 && count == f.Len()+g.Len()-1
	if whole && r.Z.isDirect(count) && !r.prefersSchoolbook(f.Len(), g.Len()) {
		room = fft.Length(count)
	}
	dst := r.New(room).Low(count)
	r.multiply(dst, f, g, lo)
	return dst
}

// setProduct sets dst, which is disjoint from f and g, to the coefficients of f·g from lo on.
func (r Ring) setProduct(dst, f, g vec.Vector, lo int) {
	if r.Z.Width == 1 {
		dst = vec.Of(slices.Clip(dst.Words()))
	}
	r.multiply(dst, f, g, lo)
}

// multiply is setProduct, but on words it may use the capacity of dst. Every product comes here.
func (r Ring) multiply(dst, f, g vec.Vector, lo int) {
	// Drop the terms that reach no wanted coefficient.
	hi := lo + dst.Len()
	f, g = f.Low(hi), g.Low(hi)
	if dst.Len() == 0 || f.Len() == 0 || g.Len() == 0 || lo >= f.Len()+g.Len()-1 {
		dst.Clear()
		return
	}
	skipF := max(0, lo-g.Len()+1)
	skipG := max(0, lo-f.Len()+1)
	f, g = f.From(skipF), g.From(skipG)
	lo -= skipF + skipG
	if f.Len() < g.Len() {
		f, g = g, f
	}
	wanted := dst.Low(f.Len() + g.Len() - 1 - lo)

	if r.prefersSchoolbook(f.Len(), g.Len()) {
		dst.Clear()
		r.mulSchoolbook(wanted, f, g, lo)
		return
	}
	r.mulLong(wanted, f, g, lo)
	dst.From(wanted.Len()).Clear()
}

// mulLong sets dst to the coefficients of f·g from lo on, where g is the shorter factor.
func (r Ring) mulLong(dst, f, g vec.Vector, lo int) {
	block := blockLength(g.Len())
	r.gather(f.Len()+g.Len()-1, func(r Ring) {
		if dst.Len() > block {
			r.mulBlocks(dst, f, g, lo, block)
		} else {
			r.mulTransform(dst, f, g, lo)
		}
	})
}

// leastBlock is the shortest transform in a product by blocks.
const leastBlock = 1024

// blockLength returns the length of the transforms in a product by blocks, for a short
// factor of so many terms.
func blockLength(terms int) int { return fft.Size(max(4*terms, leastBlock)) }

// prefersSchoolbook reports whether factors of so many terms are too short for transforms.
func (r Ring) prefersSchoolbook(fTerms, gTerms int) bool {
	shorter, area := min(fTerms, gTerms), int64(fTerms)*int64(gTerms)
	most := r.Z.byWidth(r.Z.threshold(&SchoolbookTerms))
	side := int64(r.Z.byWidth(r.Z.threshold(&SchoolbookSquare)))
	if shorter <= most || area <= side*side {
		return true
	}
	side *= int64(r.Z.primesFactor(shorter))
	return area <= side*side || shorter <= most*r.Z.sumsFactor(shorter)
}

// schoolbookPiece is the most terms of a schoolbook product that are found at once. They stay in cache.
const schoolbookPiece = 1 << 11

// mulSchoolbook adds to dst the coefficients of f·g from lo on.
func (r Ring) mulSchoolbook(dst, f, g vec.Vector, lo int) {
	if dst.Len() <= schoolbookPiece {
		r.Z.AddProduct(dst, f, g, lo)
		return
	}
	r.TeamFor(dst.Len()).Ranges(dst.Len(), schoolbookPiece, func(start, end int) {
		r.Z.AddProduct(dst.Slice(start, end), f, g, lo+start)
	})
}

// mulTransform sets dst to the coefficients of f·g from lo on. It takes the
// shorter of the whole product and a cyclic one that wraps only below lo.
func (r Ring) mulTransform(dst, f, g vec.Vector, lo int) {
	length := f.Len() + g.Len() - 1
	cyclic := fft.Size(max(lo+dst.Len(), length-lo))
	n := min(fft.Length(length), cyclic)
	if !r.Z.isDirect(n) {
		r.Z.Convolve(r.Z.Domain(g.Len(), r.TeamFor(n)), dst, f, g, lo, n)
		return
	}
	d := fft.Direct(r.Z.Prime, r.TeamFor(n))
	if lo == 0 && cap(dst.Words()) >= n {
		d.Convolve(dst.Words()[:n], f.Words(), g.Words())
		return
	}
	product := d.Get(n)
	d.Convolve(product, f.Words(), g.Words())
	d.Transformer(0).Copy(dst.Words(), product[lo:])
	scratch.Put(product)
}

// mulBlocks is mulTransform for a short g, by cyclic products of length n that
// share its transform.
func (r Ring) mulBlocks(dst, f, g vec.Vector, lo, n int) {
	shared := r.packedSpace(n, g.Len())
	values := shared.spectrum(g, n)
	s := shared.on(shared.Team.Alone())
	r.TeamFor(dst.Len()).Ranges(dst.Len(), n-g.Len()+1, func(start, end int) {
		first := max(0, lo+start-g.Len()+1) // the first term of f that reaches the block
		product := s.spectrum(f.Low(lo+end).From(first), n)
		s.Mul(product, product, values)
		s.coefficients(dst.Slice(start, end), product, lo+start-first)
		scratch.Put(product)
	})
	scratch.Put(values)
}
