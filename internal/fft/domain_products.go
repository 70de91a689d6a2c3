package fft

import "github.com/residue/residue/internal/kernel"

// ForProducts returns d for transforms of at least so many words, whose values serve only
// for pointwise products. Where the kernel can, it then leaves them lazy: neither reduced
// nor in order. Only products, their sums and results of HalfDifference may be transformed back.
func (d Domain) ForProducts(leastWords int) Domain {
	d.lazy = true
	for _, p := range d.primes {
		d.lazy = d.lazy && p.HasLazyValues(leastWords, d.Lanes)
	}
	return d
}

// pointwise runs do on each part of three spectra.
func (d Domain) pointwise(do op, dst, x, y Spectrum) {
	kernel.CheckLengths(len(dst), len(x), len(y), len(y))
	n := d.Len(dst)
	for i := range d.primes {
		d.Transformer(i).apply(do, dst.part(i, n), x.part(i, n), y.part(i, n), 0)
	}
}

// Mul sets dst = x·y.
func (d Domain) Mul(dst, x, y Spectrum) { d.pointwise(mulOp(d.lazy), dst, x, y) }

// AddMul adds x·y to dst, which holds products.
func (d Domain) AddMul(dst, x, y Spectrum) { d.pointwise(addMulOp(d.lazy), dst, x, y) }

// Dot sets dst to the sum of xs[k]·ys[k], of which there is at least one. Only the first
// pair may have dst in it.
func (d Domain) Dot(dst Spectrum, xs, ys []Spectrum) { d.dot(dst, false, xs, ys) }

// AddDot adds that sum to dst, which holds products.
func (d Domain) AddDot(dst Spectrum, xs, ys []Spectrum) { d.dot(dst, true, xs, ys) }

func (d Domain) dot(dst Spectrum, add bool, xs, ys []Spectrum) {
	for k := range xs {
		kernel.CheckLengths(len(dst), len(xs[k]), len(ys[k]), len(dst))
	}
	n := d.Len(dst)
	if !d.lazy || d.Transformer(0).shares(n/opsPerTransform) {
		for k := range xs {
			if k == 0 && !add {
				d.Mul(dst, xs[k], ys[k])
			} else {
				d.AddMul(dst, xs[k], ys[k])
			}
		}
		return
	}
	for i, p := range d.primes {
		for lo := i * n; lo < (i+1)*n; lo += applyWords {
			d.Team.Poll()
			dotRange(p.Modulus, dst, add, xs, ys, lo, min((i+1)*n, lo+applyWords))
		}
	}
}

// dotRange is dot on the lazy values [lo, hi), which belong to m.
func dotRange(m *kernel.Modulus, dst Spectrum, add bool, xs, ys []Spectrum, lo, hi int) {
	var addend []uint64
	if add {
		addend = dst[lo:hi]
	}
	var x, y [kernel.MostProducts][]uint64
	for first := 0; first < len(xs); first += len(x) {
		count := min(len(x), len(xs)-first)
		for k := range count {
			x[k], y[k] = xs[first+k][lo:hi], ys[first+k][lo:hi]
		}
		m.AddProducts(dst[lo:hi], addend, x[:count], y[:count])
		addend = dst[lo:hi]
	}
}
