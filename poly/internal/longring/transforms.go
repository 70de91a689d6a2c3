package longring

import (
	"math"
	"math/bits"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/poly/internal/limbvec"
	"github.com/residue/residue/poly/internal/rns"
)

// A conversion takes coefficients to residues modulo the primes of a basis, and back.
type conversion struct {
	basis    *rns.Basis
	splitter rns.Splitter
	digits   *reducer // from the digits of the explicit CRT
}

// mostTerms bounds the products in a sum. They take at most one prime more than
// a single product does, so a ring needs only two conversions.
const mostTerms = math.MaxInt32

// sumBits bounds the bits of a sum of so many products.
func (b *base) sumBits(terms int) int { return 2*b.q.BitLen() + bits.Len(uint(terms)) }

// conversion returns the conversion for a single product if i is 0, and for any sum if it is 1.
func (b *base) conversion(i int) *conversion {
	terms := [...]int{1, mostTerms}[i]
	return b.tables.conversions[i].Get(b.poll, func(poll func()) *conversion { return b.polling(poll).newConversion(terms) })
}

func (b *base) newConversion(terms int) *conversion {
	basis := rns.For(b.sumBits(terms))
	b.poll()
	return &conversion{basis: basis, splitter: basis.Splitter(b.planes), digits: b.newReducer(basis.Radix())}
}

func (b *base) Domain(terms int, team parallel.Team) fft.Domain {
	c := b.conversion(0)
	if c.basis.Bits() < b.sumBits(terms) {
		c = b.conversion(1)
	}
	return c.basis.Domain(team)
}

// conversionOf returns the conversion from which Domain made d.
func (b *base) conversionOf(d fft.Domain) *conversion {
	if c := b.conversion(0); c.basis.Len() == d.Primes() {
		return c
	}
	return b.conversion(1)
}

// TransformCost is 1, since the schoolbook methods grow with q as the transforms do.
func (b *base) TransformCost(int) int { return 1 }

func (b *base) Forward(d fft.Domain, values fft.Spectrum, f vec.Vector) {
	b.forward(d, values, f, fft.Transformer.Forward)
}

func (b *base) ForwardMonic(d fft.Domain, values fft.Spectrum, f vec.Vector) {
	b.forward(d, values, f, fft.Transformer.ForwardMonic)
}

// forward puts the residues of f at the start of values, and transforms them there.
func (b *base) forward(d fft.Domain, values fft.Spectrum, f vec.Vector, transform func(t fft.Transformer, dst, src []uint64)) {
	residues := rns.View(d, values)
	b.split(d, residues, f)
	d.EachPrime(func(i int, t fft.Transformer) {
		plane := residues.Plane(i)
		transform(t, plane, plane[:f.Len()])
	})
}

func (b *base) Coefficients(d fft.Domain, dst vec.Vector, values fft.Spectrum, lo int) {
	residues := rns.View(d, values)
	d.EachPrime(func(i int, t fft.Transformer) { t.Inverse(residues.Plane(i)) })
	b.join(d, dst, residues.From(lo))
}

func (b *base) Convolve(d fft.Domain, dst, f, g vec.Vector, lo, n int) {
	values := d.Get(n)
	defer scratch.Put(values)
	product := rns.View(d, values)
	b.split(d, product, f)
	other := product.Slice(0, f.Len())
	if !vec.Same(f, g) {
		other = limbvec.GetPlanes(d.Team, g.Len(), d.Primes())
		defer other.Put()
		b.split(d, other, g)
	}
	rns.Convolve(d, product, f.Len(), other)
	b.join(d, dst, product.From(lo))
}

// split sets the first residues to those of f.
func (b *base) split(d fft.Domain, residues limbvec.Planes, f vec.Vector) {
	c := b.conversionOf(d)
	rns.InRanges(d.Team, f.Len(), d.Primes(), func(lo, hi int) {
		c.splitter.Split(residues.Slice(lo, hi), f.Slice(lo, hi), nil)
	})
}

// join sets dst to the integers that have the first residues, modulo q.
func (b *base) join(d fft.Domain, dst vec.Vector, residues limbvec.Planes) {
	c := b.conversionOf(d)
	rns.InRanges(d.Team, dst.Len(), d.Primes(), func(lo, hi int) {
		b.joinRange(c, dst.Slice(lo, hi), residues.Slice(lo, hi))
	})
}

func (b *base) joinRange(c *conversion, dst vec.Vector, residues limbvec.Planes) {
	s := b.newWorkspace(c.digits.result()+b.planes, dst.Len())
	defer s.Release()
	for lo, hi := range s.Pieces() {
		c.basis.LoadDigits(&s, residues.Slice(lo, hi))
		b.reduce(&s, c.digits)
		s.Store(dst.Slice(lo, hi), c.digits.result(), b.planes)
	}
}
