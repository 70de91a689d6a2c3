package saved

import (
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"

	"github.com/residue/residue/bern"
)

// target returns B_n, with labels that are plain decimals. The command's tests cover formulas.
func target(n int) Target {
	parseIndex := func(text string) (string, bool) {
		k, err := strconv.ParseUint(strings.TrimSpace(text), 10, 64)
		return strconv.FormatUint(k, 10), err == nil
	}
	return Target{N: n, Index: strconv.Itoa(n), ParseIndex: parseIndex}
}

func verifyText(text string, n int) error {
	return Verify(strings.NewReader(text), target(n))
}

func expectCause(t *testing.T, file io.Reader, n int, cause string) {
	t.Helper()
	err := Verify(file, target(n))
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("as B_%d: %v, want %q", n, err, cause)
	}
}

// table returns B_0 to B_last.
func table(t testing.TB, last int) []*big.Rat {
	var numbers []*big.Rat
	for b, err := range bern.Table(t.Context(), last, nil) {
		if err != nil {
			t.Fatal(err)
		}
		numbers = append(numbers, new(big.Rat).Set(b))
	}
	return numbers
}

// templates are the ways to save B_n. NUM is the numerator, DEN the denominator
// and IDX the index. ABS is the numerator without its sign, which is SGN.
var templates = []string{
	// Bare.
	"NUM/DEN", "NUM/DEN\n", " NUM / DEN \n\n", "NUM\n/\nDEN", "SGN\nABS/DEN", "NUM\\\n/\\ \nDEN\n", "SGN 00ABS\u00a0/\nDEN\x1a",
	`"NUM/DEN"`, "'NUM/DEN'", "“NUM/DEN”", "(NUM)/(DEN)", "NUM/DEN.", "NUM/DEN  # exact", "NUM/DEN (exact)", "NUM⁄DEN",

	// Labels.
	"B_IDX = NUM/DEN", "BIDX=NUM/DEN", "B(IDX) = NUM/DEN", "B[IDX]: NUM/DEN", "B_{IDX} = NUM/DEN", "B_IDX NUM/DEN", "B_IDX:NUM/DEN",
	"Bernoulli(IDX) = NUM/DEN", "BernoulliB[IDX] == NUM/DEN", "B_IDX =\nNUM/DEN", "b1 = NUM/DEN", "The answer is NUM/DEN.",
	"Result NUM/DEN", "B_IDX = NUM/DEN ≈ 0.07", "$B_{IDX} = SGN\\frac{ABS}{DEN}$", "$$\n\\frac{NUM}{DEN}\n$$",
	"n = IDX, B = NUM/DEN", "numerator = NUM\ndenominator = DEN", "IDX => NUM//DEN", "IDX: NUM/DEN",

	"B_IDX\n= NUM/DEN", "N=IDX NUM/DEN", "b(IDX) NUM/DEN", "B(IDX) = NUM/DEN  0.0(75)", `{"n": IDX, "value": "NUM/DEN"}`,

	// Titles.
	"1. B_IDX\nNUM/DEN", "Bernoulli number IDX (1713)\nNUM/DEN",
	"(2π)^n   0.001 s\nNUM/DEN", "/* run 3 */\nNUM/DEN // exact", "Run: 3\nNUM/DEN", "threads = 2\nNUM/DEN", "Bernoulli number\nNUM/DEN", "Bernoulli number IDX\nNUM/DEN", "Bernoulli number: IDX\nNUM/DEN", "B_IDX\n-----\nNUM/DEN",
	"The IDXth Bernoulli number, computed in 2024\n\nNUM/DEN", "Run 3\n=====\nNUM/DEN", "2024-01-31\nNUM/DEN", "12/21/2026 14:54\nNUM/DEN",
	"n = IDX\ndigits: 7\nNUM/DEN\nElapsed: 0.25", "Started at 14:54:57\nNUM/DEN\n12 ms", "伯努利数\nNUM/DEN",
	"Bernoulli numbers (B_1 = -1/2)\nNUM/DEN", "# A027641, 1000 terms\n# where B_1 = -1/2\nIDX NUM/DEN\n", "```\nNUM/DEN\n```",

	// Rows.
	"IDX   NUM/DEN   0.0757", "n,B_n,note\nIDX,NUM/DEN,checked twice",
	"IDX NUM/DEN", "IDX\tNUM/DEN", "IDX,NUM/DEN", "IDX;NUM/DEN;;", `"IDX","NUM/DEN"`, "n,B_n\nIDX,NUM/DEN", "IDX,NUM/DEN,7.5e-02",
	"n,numerator,denominator\nIDX,NUM,DEN", "IDX\tNUM\tDEN", `"B_IDX","NUM/DEN"`,
	"| n | B_n |\n|---|---|\n| IDX | NUM/DEN |", "IDX Fraction(NUM, DEN)",

	// PARI/GP.
	"%1 = NUM/DEN", "? bernfrac(IDX)\ntime = 1,234 ms.\n%1 = NUM/DEN\n? \\q\nGoodbye!", "\\\\ 2 runs\nb=NUM/DEN;",
	"? bernfrac(2000)\n%1 = 1/7\n? bernfrac(IDX)\n%2 = NUM/DEN\n? denominator(bernfrac(IDX))\n%3 = 77",

	// Python and Sage.
	"Fraction(NUM, DEN)", "fractions.Fraction('NUM/DEN')", "Fraction(NUM,\n         DEN)", "Rational(NUM, DEN)", "(NUM, DEN)",
	"(mpz(NUM), mpz(DEN))", "mpq(NUM,DEN)", "gmpy2.mpq(NUM,DEN)", "fmpq(NUM,DEN)", "QQ(NUM)/DEN", ">>> >>> Fraction(NUM, DEN)\n>>> ",
	">>> from sympy import bernoulli\n>>> bernoulli(IDX)\nNUM/DEN\n>>> len(str(_))\n4\n>>>",
	"In [1]: %time mpmath.bernfrac(IDX)\nCPU times: user 12 µs, sys: 0 ns, total: 12 µs\nWall time: 15.3 µs\nOut[1]: (NUM, DEN)",
	"In [2]: bernoulli(IDX)\nOut[2]: \nNUM \n─────\n DEN\n\nIn [3]:",
	"│ SageMath version 9.5, Release Date: 2022-01-30 │\nsage: bernoulli(IDX, algorithm='bernmm')\nNUM/DEN\nsage:",

	// Mathematica.
	"Rational[NUM, DEN]", "{NUM, DEN}", "Out[1]= NUM/DEN", "In[1]:= BernoulliB[IDX] // InputForm\n\nOut[1]//InputForm= SGN(ABS/DEN)",
	"Out[2]//FullForm= \n \n>   Rational[NUM, \n \n>    DEN]", "(* Created with the Wolfram Language 13.1 : www.wolfram.com *)\nNUM/\n DEN",
	"In[1]:= BernoulliB[IDX]\n\n          ABS\nOut[1]= SGN ----\n          DEN\n\nIn[2]:= ", "Out[1]= {0.000012, NUM/DEN}",
	"Out[1]= NUM\\\n \n>    / DEN", "b = \n NUM/\n  DEN",

	// Maple and Julia.
	"b := NUM/DEN;", "b := NUM/DEN:", "> bernoulli(IDX);\nmemory used=3.8MB, alloc=8.3MB, time=0.05\n   NUM\n   ----\n   DEN\n\n> quit", "     NUM\nb := ----\n     DEN",
	"NUM//DEN", "julia> @time bernoulli(IDX)\n  0.000123 seconds (5 allocations: 1.2 KiB)\nNUM//DEN\n\njulia> ",
	"Rational{BigInt}(NUM, DEN)", "Rational{Int64}(NUM//DEN)", "big(NUM)//DEN", `big"NUM"//big"DEN"`,
}

// laterTemplates are not clear for B_0, B_1 and the zeros, which look like indices and rows.
var laterTemplates = []string{
	"IDX\nNUM/DEN", "numerator denominator\nNUM DEN", "num;den\nNUM;DEN",
	"GP/PARI CALCULATOR Version 2.15.2 (released)\ncompiled: Dec 31 2022, gcc version 12.2.0 (Debian 12.2.0-11)\n" +
		"Type ?18 for how to get help.\nparisize = 8000000, primelimit = 500000, nbthreads = 2\n" +
		"\x1b[?2004h? #\n   timer = 1 (on)\n? n=IDX\n%1 = IDX\n(12:30) gp > bernfrac(n)\n\x1b[?2004l%2 = NUM/DEN\n" +
		"? ##\n  ***   last result: cpu time 0 ms, real time 0 ms.\n? %*1.\n%3 = 0.0757",
}

func templatesFor(n int) []string {
	if n == 0 || n%2 == 1 {
		return templates
	}
	return slices.Concat(templates, laterTemplates)
}

func fill(template string, n int, numerator, denominator string) string {
	magnitude, negative := strings.CutPrefix(numerator, "-")
	sign := ""
	if negative {
		sign = "-"
	}
	return strings.NewReplacer("NUM", numerator, "DEN", denominator, "IDX", strconv.Itoa(n), "ABS", magnitude, "SGN", sign).Replace(template)
}

func TestEveryFormPasses(t *testing.T) {
	numbers := table(t, 1500)
	for _, n := range []int{0, 1, 2, 3, 10, 12, 18, 100, 1500} {
		for _, template := range templatesFor(n) {
			text := fill(template, n, numbers[n].Num().String(), numbers[n].Denom().String())
			if err := verifyText(text, n); err != nil {
				t.Errorf("B_%d in %q: %v", n, template, err)
			}
		}
	}
}

// startsWithATitle reports whether the first line is words and a 7, above the whole number.
func startsWithATitle(text string) bool {
	first, _, _ := strings.Cut(text, "\n")
	return slices.Contains([]string{"Result 7", "The answer is 7"}, strings.TrimSuffix(first, "x"))
}

// No form may let a digit or a sign be set aside.
func TestNoFormHidesAFault(t *testing.T) {
	numbers := table(t, 100)
	for _, n := range []int{10, 12, 100} {
		numerator := numbers[n].Num().String()
		denominator := numbers[n].Denom().String()
		magnitude := strings.TrimPrefix(numerator, "-")
		sign := strings.TrimSuffix(numerator, magnitude)

		wrong := [][2]string{
			{new(big.Int).Neg(numbers[n].Num()).String(), denominator},
			{numerator[:len(numerator)-1], denominator},
			{numerator, denominator[1:]},
		}
		for _, gap := range []string{"", " ", "\t", "\n", "\n\n", "\\\n", "x", "x\n", "\nx\n", ".", ",", "#"} {
			wrong = append(wrong,
				[2]string{sign + "7" + gap + magnitude, denominator},
				[2]string{numerator + gap + "7", denominator},
				[2]string{numerator, "7" + gap + denominator},
				[2]string{numerator, denominator + gap + "7"},
			)
		}
		for _, template := range templatesFor(n) {
			for _, terms := range wrong {
				text := fill(template, n, terms[0], terms[1])
				if verifyText(text, n) == nil && !startsWithATitle(text) {
					t.Errorf("%q passes as B_%d", text, n)
				}
			}
		}
	}
}

var encodings = []encoding.Encoding{
	unicode.UTF8, unicode.UTF8BOM,
	unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
}

func encode(t testing.TB, e encoding.Encoding, text string) string {
	encoded, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func TestEveryEncodingAndLineEnd(t *testing.T) {
	for _, template := range templatesFor(12) {
		for _, lineEnd := range []string{"\n", "\r\n", "\r", "\u2028"} {
			text := strings.ReplaceAll(fill(template, 12, "-691", "2730"), "\n", lineEnd)
			text = strings.ReplaceAll(text, "-691", "−691")
			for _, e := range encodings {
				if err := verifyText(encode(t, e, text), 12); err != nil {
					t.Errorf("%q in %v: %v", text, e, err)
				}
			}
		}
	}
}

func TestOtherSpellings(t *testing.T) {
	for n, texts := range map[int][]string{
		0:  {"1", "0 1", "0,1", "B_0 = 1", "? bernfrac(0)\n%1 = 1", "Fraction(1, 1)"},
		1:  {"1 -1/2", "          1\nOut[1]= -(-)\n          2"},
		2:  {"        1\nOut[1]= -\n        6", "1,6"},
		7:  {"0", "7 0", "7,0", "B_7 = 0", ">>> bernoulli(7)\n0", "(0, 1)", "0//1"},
		9:  {"9 0\n10 5", "result = 0"},
		10: {"B₁₀ = 5/66", "R\xe9sultat\n5/66", "5,66", "5/66\n5/66", "9 0\n10 5/66\n11 0", "B_8 = -1/30\nB_10 = 5/66\nB_12 = -691/2730"},
		12: {"-691/2,730", "\t-6\r\n91/27\r30", "-69\\\n1/2\\ \r\n730\n", "-691/27\n3 0", "Out[1]= -(6\\\n \n>    91/2730)", "  691\n- ----\n  2730"},
		30: {
			"8,615,841,276,005/14,322", "8_615_841_276_005/14322", "8 615841276005/14322", "Title\n8 615 841\n276 005/14 322",
			"30 8 615 841 276 005/14322", "B_30 = 8,615,\n841,276,005/14322", "30 8615841\n276005/143\n22\n31 0",
		},
	} {
		for _, text := range texts {
			if err := verifyText(text, n); err != nil {
				t.Errorf("%q as B_%d: %v", text, n, err)
			}
		}
	}
}

func TestTheCauseIsNamed(t *testing.T) {
	for text, cause := range map[string]string{
		"-5/66":                         "only the sign is wrong",
		"10 -5/66":                      "only the sign is wrong",
		"5":                             "there is no denominator; it may be cut short",
		"10 5":                          "there is no denominator; it may be cut short",
		"5/":                            "there is no denominator; it may be cut short",
		"5/6":                           "it may be cut short",
		"10/132":                        "the value is right, but not in lowest terms",
		"-5/-66":                        "column 4",
		"5/0":                           "the denominator is zero",
		"8 5/66":                        "it is labelled as B_8",
		"Run 3 took 5/66":               "the digits in line 1 stand among words",
		"10 0.0757":                     "rounded or shortened",
		"8\t5/66":                       "labelled as B_8, not B_10",
		"8,5/66":                        "it is labelled as B_8",
		"B_8 = 5/66":                    "it is labelled as B_8",
		"B_8 = 10,5/66":                 "it is labelled as B_8",
		"Bernoulli number 8\n5/66":      "it is labelled as B_8",
		"? bernfrac(8)\n%1 = 5/66":      "it is labelled as B_8",
		"0 1\n1 -1/2\n2 1/6":            "none of its numbers is labelled as B_10; the first label is B_0, and the last B_2",
		"1/6\n5/66":                     "ambiguous: lines 1 and 2 start different numbers",
		"10 5/66\n10 7/66":              "ambiguous: lines 1 and 2 start different numbers",
		"B_10 = 5/66\n1/3":              "ambiguous",
		"(1/6, -1/30, 5/66)":            "column 7",
		"2026\n5/66":                    "lines 1 to 2 were read as one number",
		"B_10 = 10 5/66":                "the numerator",
		"10\\\n5/66":                    "the numerator",
		"Fraction(10, 5, 66)":           "column 17",
		"B_10 = 7/66 = 5/66":            "'=' is out of place",
		"9 0\n10 5":                     "there is no denominator",
		"Run: 3\\\n5/66":                "the numerator",
		"-\\\n5/66":                     "only the sign is wrong",
		"B_10 = -(\n5/66)":              "only the sign is wrong",
		"Run 3 gave 7\\\n5/66":          "the digits in line 1 stand among words",
		"10 -":                          "cut short",
		"10\t5\t67":                     "the numerator is right",
		"5\x00/\x006\x006\x00":          "iconv",
		"\xff\xfe\x00\x005\x00\x00\x00": "iconv",
		" \n":                           "no number",
		"Bernoulli numbers":             "no number",
		"/6":                            "among words",
		"1/2/3":                         "column 4",
		"1-2":                           "column 2",
		"--5/66":                        "column 2",
		"12\r\n3x":                      "line 2, column 2: 'x'",
		"B₁₀ = 5/66x":                   "column 11: 'x'",
		"1\\2":                          "column 2",
		"0.25":                          "rounded or shortened",
		"%1 = 7.57e-02":                 "rounded or shortened",
		"123...456/66 (900 digits)":     "rounded or shortened",
		"123456[+++]":                   "rounded or shortened",
		"1\n-1/2\n1/6":                  "the first label is B_0, and the last B_2",
		"1\xff":                         "column 2",
		"5/66\x01":                      "not text",
	} {
		t.Run(text, func(t *testing.T) { expectCause(t, strings.NewReader(text), 10, cause) })
	}

	// The first group of digits is no index, since the number needs it.
	expectCause(t, strings.NewReader("174 611/330"), 20, "only the sign is wrong")
	// This is zero, and not row 0.
	expectCause(t, strings.NewReader("(0, 1)"), 0, "B_0 is 1")
}

func TestEveryRowOfATable(t *testing.T) {
	numbers := table(t, 120)
	for _, row := range []string{"IDX RAT\n", "IDX\tRAT\r\n", "IDX,RAT\n", "IDX,NUM,DEN\n", "IDX\tNUM\tDEN\n", "IDX NUM DEN\n", "B(IDX) = RAT\n", "| IDX | RAT |\n", "RAT\n", "RAT \r\n\r\n"} {
		var text strings.Builder
		for n, b := range numbers {
			text.WriteString(fill(strings.ReplaceAll(row, "RAT", b.RatString()), n, b.Num().String(), b.Denom().String()))
		}
		for n := range numbers {
			if err := verifyText(text.String(), n); err != nil {
				t.Fatalf("row %d of %q: %v", n, row, err)
			}
		}
		expectCause(t, strings.NewReader(text.String()), 122, "none of its numbers is labelled as B_122")
		damaged := strings.Replace(text.String(), "43867", "43868", 1)
		expectCause(t, strings.NewReader(damaged), 18, "the numerator is not that of B_18")
	}
}

// cut puts a separator after every so many characters.
func cut(text string, width int, separator string) string {
	var pieces []string
	for len(text) > width {
		pieces = append(pieces, text[:width])
		text = text[width:]
	}
	return strings.Join(append(pieces, text), separator)
}

// The number is several times as long as the cursor looks ahead.
func TestALongNumberInPieces(t *testing.T) {
	const n = 8000
	b, err := bern.Number(t.Context(), n, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, prefix := range []string{"", "Title 2\n", "8000 ", "B_8000 = "} {
		for _, separator := range []string{" ", "\t", "\n", "\\\n", "\\\r\n \r\n>    "} {
			for _, width := range []int{1, 70, lookahead - 1} {
				if err := verifyText(prefix+cut(b.String(), width, separator), n); err != nil {
					t.Errorf("after %q, with %q every %d: %v", prefix, separator, width, err)
				}
			}
		}
	}
}

func TestAWrappedNumberWithItsFirstLineTwiceOrLost(t *testing.T) {
	numbers := table(t, 202)
	titles := []string{"", "Run: 3\n", "Bernoulli number IDX\n", "? bernfrac(IDX)\n", "0 1\n1 -1/2\n"}
	labels := []string{"", "B_IDX = ", "IDX ", "IDX,", "%1 = ", "Result: ", "x = ", ">>> "}

	for _, n := range []int{200, 202} { // one of each sign
		for _, title := range titles {
			for _, label := range labels {
				if strings.HasPrefix(title, "0") && !strings.Contains(label, "IDX") {
					continue // in a table, every number has its index
				}
				checkFirstLine(t, n, fill(title, n, "", ""), fill(label, n, "", ""), numbers[n].String())
			}
		}
	}
}

// checkFirstLine checks that a wrapped number passes only with its first line, once.
func checkFirstLine(t *testing.T, n int, title, label, number string) {
	for _, separator := range []string{"\n", "\\\n", "\n\n", "\\\n \n>    "} {
		for _, width := range []int{25, 70, len(number) - 1} {
			first := label + number[:width] + separator
			rest := cut(number[width:], width, separator)
			if err := verifyText(title+first+rest, n); err != nil {
				t.Errorf("%q: %v", title+first+rest, err)
			}

			for _, start := range []string{
				title + first + first, title + first + title + first, title + first + number[:width] + separator,
				title, title + label,
			} {
				if verifyText(start+rest, n) == nil {
					t.Errorf("%q passes", start+rest)
				}
			}
		}
	}
}

// A piece of a long line may end anywhere.
func TestALongLineIsCutBetweenCharacters(t *testing.T) {
	const row = "\x1b[1m12\x1b[0m,\u00a0−691,2730,−0.253\r\nRun: 3"
	for spaces := pieceBytes - len(row); spaces < pieceBytes+200; spaces++ {
		if err := verifyText(strings.Repeat(" ", spaces)+row, 12); err != nil {
			t.Errorf("after %d spaces: %v", spaces, err)
		}
	}
}
