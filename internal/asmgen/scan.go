package main

// Products of short integers by product scanning, on the general registers of x86. A column
// of the product is summed in three words, so any range of columns can be found alone.

func scanRoutines() []routine {
	scanning := func(name string, square bool) routine {
		return routine{
			name:       name,
			params:     "dst *uint64, lo int, hi int, x *uint64, xLen int, y *uint64, yLen int",
			body:       func(f *function) { plainScalar(f).scan(square) },
			forms:      narrowForm,
			processors: anyX86,
			takes:      nothing,
		}
	}
	return []routine{scanning("scanProductAsm", false), scanning("scanSquareAsm", true)}
}

// scan sets dst[lo:hi+1] to the low words of the sum of the columns [lo, hi) of x·y, for
// lo < hi < xLen + yLen. A square takes each product off the diagonal once, and doubles it.
func (s scalar) scan(square bool) {
	k := s.arg("lo")
	x, y, count := s.newGPR(), s.newGPR(), s.newGPR()
	sum, carry := s.newSum(3), s.newSum(2)
	at := func(dst gpr, list string, i gpr) {
		s.do("MOVQ", s.param(list), "AX")
		s.text(s.addShifted(dst, "AX", i, wordShift))
	}
	store := func(word gpr) {
		at(x, "dst", k)
		s.save(word, addr{base: x})
	}

	s.setZero(carry...)
	s.text("column:")
	s.setZero(sum...)

	// Column k is the sum of x[i]·y[k-i], from i = max(0, k+1-yLen) to below min(k+1, xLen).
	s.textf("LEAQ 1(%s), %s", k, count)
	s.with("MOVQ", count, x)
	s.do("SUBQ", s.param("yLen"), x)
	s.with("CMOVQLT", sum[0], x)
	if square {
		s.do("SHRQ", "$1", count)
	} else {
		s.textf("CMPQ %s, %s", count, s.param("xLen"))
		s.do("CMOVQGT", s.param("xLen"), count)
	}
	s.with("MOVQ", k, y)
	s.with("SUBQ", count, y)
	at(y, "y", y)
	s.with("SUBQ", x, count)
	at(x, "x", x)

	product := func(i int) {
		s.addProduct(sum, x86Address(addr{base: x, index: count, shift: wordShift}.plus(-i)), x86Address(wordAt(y, i)))
	}
	s.textf("TESTQ $1, %s\nJEQ pairs", count)
	product(1)
	s.advance(1, y)
	s.text("pairs:")
	s.textf("ANDQ $-2, %s\nJEQ summed", count)
	s.loop(count, 2, func() {
		product(1)
		product(2)
		s.advance(2, y)
	})
	s.text("summed:")
	if square {
		s.words.add(sum, []string{string(sum[0]), string(sum[1]), string(sum[2])})
		s.addDiagonal(sum, k, x)
	}

	s.words.add(sum, []string{string(carry[0]), string(carry[1]), zeroWord})
	store(sum[0])
	s.with("MOVQ", sum[1], carry[0])
	s.with("MOVQ", sum[2], carry[1])
	s.do("ADDQ", "$1", k)
	s.textf("CMPQ %s, %s\nJLT column", k, s.param("hi"))
	store(carry[0])
}

// addDiagonal adds x[k/2]² to a sum, if k is even. It destroys spare.
func (s scalar) addDiagonal(sum wordSum, k, spare gpr) {
	s.textf("TESTQ $1, %s\nJNE odd", k)
	s.do("MOVQ", s.param("x"), spare)
	s.addProduct(sum, x86Address(addr{base: spare, index: k, shift: wordShift - 1}), "AX")
	s.text("odd:")
}
