package fft

import "github.com/residue/residue/internal/scratch"

// A DigitsFunc takes the digits of StripWidth coefficients of a product, from the first
// on. Its calls come in any order and on any thread, after the factors have been read.
type DigitsFunc func(first int, digits Digits)

// InStrips reports whether a product of length n on auxiliary primes should go to
// ConvolveDigits or DotDigits, which take no other.
func (d Domain) InStrips(n int) bool { return n >= leastStripped && d.Transformer(0).InStrips(n) }

// factorOf returns an input of d as a factor.
func (d Domain) factorOf(terms []uint64) factor {
	if d.reduces {
		return factor{terms, anyWords}
	}
	return factor{terms, reduced}
}

// forwardInStrips is Forward, for a length that is InStrips.
func (d Domain) forwardInStrips(s Spectrum, src []uint64) {
	n := d.Len(s)
	for i := range d.primes {
		t := d.Transformer(i)
		values := asMatrix(s.part(i, n))
		t.forwardStrips(values, d.factorOf(src))
		t.eachLine(values, func(t Transformer, line int) { t.run(forward, values.line(line)) })
	}
}

// ConvolveDigits is Convolve on length n, and then Digits.
func (d Domain) ConvolveDigits(n int, x, y []uint64, use DigitsFunc) {
	s := d.Get(n)
	other := roomForSecond(n, x, y)
	for i := range d.primes {
		product := asMatrix(s.part(i, n))
		d.Transformer(i).multiplyInStrips(product, other, d.factorOf(x), d.factorOf(y))
	}
	scratch.Put(other)
	d.StripDigits(s, use)
	scratch.Put(s)
}

// DotDigits is ConvolveDigits on a sum of products: each polynomial ys[k] times that
// whose values are xs[k]. There is at least one, and the spectra are equally long.
func (d Domain) DotDigits(xs []Spectrum, ys [][]uint64, use DigitsFunc) {
	n := d.Len(xs[0])
	s := d.Get(n)
	var term matrix
	if len(ys) > 1 {
		term = asMatrix(scratch.Get(n))
	}
	for i := range d.primes {
		t := d.Transformer(i)
		sum := asMatrix(s.part(i, n))
		for k, y := range ys {
			values := term
			if k == 0 {
				values = sum
			}
			t.forwardStrips(values, d.factorOf(y))
			t.eachLine(sum, func(t Transformer, line int) {
				t.run(forward, values.line(line))
				dst := sum.lineOf(sum.words, line)
				x := sum.lineOf(xs[k].part(i, n), line)
				if k == 0 {
					t.apply(mulOp(t.lazy), dst, dst, x, 0)
				} else {
					t.apply(addMulOp(t.lazy), dst, sum.lineOf(term.words, line), x, 0)
				}
				if k == len(ys)-1 {
					t.run(inverse, sum.line(line))
				}
			})
		}
	}
	scratch.Put(term.words)
	d.StripDigits(s, use)
	scratch.Put(s)
}

// StripDigits is step 3 on the matrices of all the primes together, and then Digits.
func (d Domain) StripDigits(s Spectrum, use DigitsFunc) {
	n := d.Len(s)
	shape := asMatrix(s.part(0, n))
	words := shape.stripWords()
	d.Transformer(0).eachStrip(shape, len(d.primes), func(column int, room []uint64) {
		strips := Spectrum(room[:len(d.primes)*words])
		for i := range d.primes {
			d.Transformer(i).inverseStrip(strips.part(i, words), asMatrix(s.part(i, n)), column)
		}
		for i := range shape.lines {
			use(i*shape.width+column, d.Digits(strips, i*StripWidth, (i+1)*StripWidth))
		}
	})
}
