package main

import (
	"fmt"
	"slices"
)

// Sums of products on the general registers of x86, modulo any word. A sum has one, two or
// three words, and is reduced once. The compiler spills such sums, and takes twice as long.

func dotRoutines() []routine {
	const (
		dots   = "sums *uint64, n int, lo int, f *uint64, fLen int, w *uint64, terms int"
		blocks = "dst *uint64, xs *uint64, n int, f *uint64, blocks int, rest int"
	)
	onWords := func(name, params string, words int, body func(scalar, int)) routine {
		return routine{
			name:       fmt.Sprintf("%s%dAsm", name, words),
			params:     params,
			body:       func(f *function) { body(newScalar(f), words) },
			forms:      narrowForm,
			processors: anyX86,
		}
	}
	return []routine{
		onWords("dots", dots, 1, scalar.dots),
		onWords("dots", dots, 2, scalar.dots),
		onWords("dots", dots, 3, scalar.dots),
		onWords("hornerBlocks", blocks, 2, scalar.hornerBlocks),
		onWords("hornerBlocks", blocks, 3, scalar.hornerBlocks),
	}
}

// A scalar adds to wordOps the products of single words, which need no ADX, and their reduction.
// Products go through AX and DX, and CX holds the shift of the modulus.
type scalar struct{ *function }

// A wordSum is the registers of an integer, low word first.
type wordSum []gpr

// plainScalar returns one that has no modulus.
func plainScalar(f *function) scalar {
	f.gprs = slices.DeleteFunc(slices.Clone(f.gprs), func(r gpr) bool { return r == "CX" || r == "DX" })
	return scalar{f}
}

func newScalar(f *function) scalar {
	s := plainScalar(f)
	s.do("MOVQ", f.fieldAddress("shift"), "CX")
	return s
}

// do emits an instruction on two operands, the second of which it changes.
func (s scalar) do(name, source string, dst gpr) { adx{s.program}.binary(name, string(dst), source) }

// with is do from a register.
func (s scalar) with(name string, source, dst gpr) { s.do(name, string(source), dst) }

func (s scalar) save(x gpr, a addr) { s.words.move(x86Address(a), string(x)) }

func (s scalar) newSum(words int) (sum wordSum) {
	for range words {
		sum = append(sum, s.newGPR())
	}
	return sum
}

func (s scalar) setZero(words ...gpr) {
	for _, word := range words {
		s.with("XORL", word, word)
	}
}

// multiply sets DX·2^64 + AX = x·y.
func (s scalar) multiply(x, y string) {
	s.do("MOVQ", x, "AX")
	s.text("MULQ " + y)
}

// addProduct adds x·y to a sum that has room for it.
func (s scalar) addProduct(sum wordSum, x, y string) {
	if len(sum) == 1 {
		s.do("MOVQ", x, "AX")
		s.do("IMULQ", y, "AX")
		s.with("ADDQ", "AX", sum[0])
		return
	}
	s.multiply(x, y)
	s.words.add(sum, []string{"AX", "DX", zeroWord}[:len(sum)])
}

// addDot adds the sum of x[i]·y[i] over i < count, from the last down. It destroys count >= 1.
func (s scalar) addDot(sum wordSum, x, y, count gpr) {
	last := func(base gpr) string { return x86Address(addr{base: base, index: count, shift: wordShift}.plus(-1)) }
	s.loop(count, 1, func() { s.addProduct(sum, last(x), last(y)) })
}

// lower takes a field of the modulus off x, unless that would borrow.
func (s scalar) lower(x gpr, field string) {
	s.with("MOVQ", x, "AX")
	s.do("SUBQ", s.fieldAddress(field), "AX")
	s.with("CMOVQCC", "AX", x)
}

// reduceWord takes any word modulo q, as kernel.barrett does.
func (s scalar) reduceWord(x gpr) {
	s.multiply(s.fieldAddress("wordInverse"), string(x))
	s.do("IMULQ", s.fieldAddress("q"), "DX")
	s.with("SUBQ", "DX", x)
	s.lower(x, "q")
}

// reduceWide sets low = high·2^64 + low mod normal, for high < normal, as kernel.Modulus.divide does.
func (s scalar) reduceWide(low, high gpr) {
	normal := s.fieldAddress("normal")
	s.multiply(s.fieldAddress("reciprocal"), string(high))
	s.with("ADDQ", low, "AX") // the fraction
	s.with("ADCQ", high, "DX")
	s.do("IMULQ", normal, "DX")
	s.with("SUBQ", "DX", low)
	s.with("MOVQ", low, "DX")
	s.do("SUBQ", normal, "DX") // the remainder of the estimate
	s.with("CMPQ", "AX", "DX")
	s.with("CMOVQCC", "DX", low)
	s.lower(low, "normal")
}

// fold changes any sum of two or three words by a multiple of normal, to suit reduceWide.
func (s scalar) fold(sum wordSum) {
	s.lower(sum[1], "normal")
	if len(sum) == 2 {
		return
	}
	s.multiply(s.fieldAddress("minusTwoTo128"), string(sum[2]))
	s.words.subtract(sum, []string{"AX", "DX"})
	s.do("MOVQ", "$0", "AX")
	s.do("CMOVQCS", s.fieldAddress("normal"), "AX")
	s.with("ADDQ", "AX", sum[1])
}

// dots is kernel.Modulus.dotsGeneric, whose sums fit so many words.
func (s scalar) dots(words int) {
	sums, end, weights := s.arg("sums"), s.arg("n"), s.arg("w")
	first, x, y, count := s.newGPR(), s.newGPR(), s.newGPR(), s.newGPR()
	sum := s.newSum(words)
	at := func(base, i gpr, dst gpr) { s.text(s.addShifted(dst, base, i, wordShift)) }

	// Term end-1 of the product is the sum of f[i]·weights[i], for first <= i < min(end, fLen).
	at(sums, end, sums)
	s.do("ADDQ", s.param("lo"), end)
	s.do("MOVQ", s.param("terms"), first)
	s.with("SUBQ", end, first)
	at(weights, first, weights)
	s.do("MOVQ", "$0", "AX")
	s.text("NEGQ " + string(first))
	s.with("CMOVQLT", "AX", first)

	s.text("next:")
	s.advance(-1, sums)
	s.do("MOVQ", s.param("fLen"), count)
	s.with("CMPQ", end, count)
	s.with("CMOVQLT", end, count)
	s.with("SUBQ", first, count)
	s.do("MOVQ", s.param("f"), x)
	at(x, first, x)
	at(weights, first, y)

	s.do("MOVQ", x86Address(addr{base: sums}), sum[0])
	if words == 1 {
		s.addDot(sum, x, y, count)
		s.reduceWord(sum[0])
	} else {
		s.with("SHLQ", "CX", sum[0])
		s.setZero(sum[1:]...)
		s.addDot(sum, x, y, count)
		if words == 3 {
			s.fold(sum)
		}
		s.reduceWide(sum[0], sum[1])
		s.with("SHRQ", "CX", sum[0])
	}
	s.save(sum[0], addr{base: sums})

	s.advance(1, weights)
	s.do("SUBQ", "$1", first) // but not below zero
	s.do("ADCQ", "$0", first)
	s.do("SUBQ", "$1", end)
	s.textf("CMPQ %s, %s\nJGT next", end, s.param("lo"))
}

const (
	blockShift = 3
	blockTerms = 1 << blockShift // as in package kernel
)

// hornerBlocks takes Horner's rule in y = x^blockTerms at n points, with sums of so many words. It does not
// reduce the sum, but multiplies its words by y, y·2^64 and y·2^128 modulo q, as GMP's mod_1s routines do.
// For q < 2^62, the sum is less than 7q² + q + 2·q·2^64 < 2^128, so it has no third word.
// Above its whole blocks, f has from 1 to blockTerms more terms.
func (s scalar) hornerBlocks(words int) {
	n := s.arg("n")
	terms, count, powers := s.newGPR(), s.newGPR(), s.newGPR()
	sum, next := s.newSum(words), s.newSum(words)
	element := func(list string) addr {
		s.do("MOVQ", s.param(list), terms)
		return addr{base: terms, index: n, shift: wordShift}.plus(-1)
	}
	power := func(j int) string { return x86Address(wordAt(powers, j)) }

	s.with("MOVQ", s.stack, powers)
	s.do("MOVQ", "$1", "AX")
	s.save("AX", wordAt(powers, 0))
	s.loop(n, 1, func() {
		s.do("MOVQ", x86Address(element("xs")), "AX")
		s.save("AX", wordAt(powers, 1))
		s.fillPowers(powers, words, sum[0], sum[1])

		s.do("MOVQ", s.param("f"), terms)
		s.do("MOVQ", s.param("blocks"), count)
		s.text(s.shiftLeft(count, blockShift))
		s.text(s.addShifted(terms, terms, count, wordShift))
		s.do("MOVQ", s.param("rest"), next[0])
		s.setZero(sum...)
		s.addDot(sum, terms, powers, next[0])

		s.loop(count, blockTerms, func() {
			s.advance(-blockTerms, terms)
			s.do("MOVQ", x86Address(addr{base: terms}), next[0])
			s.setZero(next[1:]...)
			for j := 1; j < blockTerms; j++ {
				s.addProduct(next, power(j), x86Address(wordAt(terms, j)))
			}
			for i, word := range sum {
				s.addProduct(next, power(blockTerms+i), string(word))
			}
			for i := range sum {
				s.with("MOVQ", next[i], sum[i])
			}
		})

		s.fold(sum)
		s.reduceWide(sum[0], sum[1])
		s.reduceWord(sum[0])
		s.save(sum[0], element("dst"))
	})
}

// fillPowers extends the list 1, x to x^blockTerms, and then by that times 2^64 and 2^128, as far as a
// sum has such words. It destroys low and high.
func (s scalar) fillPowers(powers gpr, words int, low, high gpr) {
	power := func(j int) string { return x86Address(wordAt(powers, j)) }
	for j := 2; j < blockTerms+words; j++ {
		if j <= blockTerms {
			s.do("MOVQ", power(j/2), low)
			s.with("SHLQ", "CX", low)
			s.multiply(power(j-j/2), string(low))
			s.with("MOVQ", "AX", low)
			s.with("MOVQ", "DX", high)
		} else {
			s.with("MOVQ", low, high)
			s.with("SHLQ", "CX", high)
			s.setZero(low)
		}
		s.reduceWide(low, high)
		s.with("SHRQ", "CX", low)
		s.save(low, wordAt(powers, j))
	}
}
