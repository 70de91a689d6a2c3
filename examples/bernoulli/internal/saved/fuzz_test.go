package saved

import (
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var (
	continuedLine  = regexp.MustCompile(`\\[ \t]*\n`)
	firstOfTwoRows = regexp.MustCompile(`^\s*\d+[ \t]+\d.*\n(?s:.*)\d[ \t]+\d`)
)

// looksLikeARow reports whether text starts with the index n, or as a table of several lines.
func looksLikeARow(text string, n int) bool {
	fields := strings.Fields(text)
	return len(fields) > 1 && fields[0] == strconv.Itoa(n) || firstOfTwoRows.MatchString(text)
}

// isBare reports whether text is B_n as a bare fraction, with white space anywhere.
func isBare(text string, n int, b *big.Rat) bool {
	joined := strings.Join(strings.Fields(continuedLine.ReplaceAllString(text, "")), "")
	return joined == b.RatString() && !looksLikeARow(text, n)
}

// hasDigitsOf reports whether text has the numerator of b, with no other digit
// but zeros right before it, and later the denominator and a minus if b needs them.
func hasDigitsOf(text string, b *big.Rat) bool {
	spread := func(x *big.Int) string {
		digits := strings.Split(new(big.Int).Abs(x).String(), "")
		return `(?:^|[^0-9])0*` + strings.Join(digits, `[^0-9]*`)
	}
	pattern := spread(b.Num())
	if !b.IsInt() {
		pattern += `(?:[^0-9].*)?` + spread(b.Denom())
	}
	hasSign := b.Sign() >= 0 || strings.Contains(text, "-")
	return hasSign && regexp.MustCompile(`(?s)`+pattern+`(?:$|[^0-9])`).MatchString(text)
}

// A bare fraction that is right passes, and what passes has the digits of B_n.
func FuzzVerify(f *testing.F) {
	numbers := table(f, 30)
	for i, template := range templates {
		n := []int{10, 12, 30, 3, 1, 0}[i%6]
		text := fill(template, n, numbers[n].Num().String(), numbers[n].Denom().String())
		f.Add(text, uint8(n))
		f.Add(encode(f, encodings[i%len(encodings)], text), uint8(n))
	}
	for _, packed := range packings(f) {
		f.Add(packed, uint8(10))
	}
	f.Add("5\xc2\x1a\xa0/66", uint8(10))
	f.Add("0 1\n1 -1/2\n2 1/6\n3 0\n4 -1/30\n", uint8(2))
	f.Add("8 6\n15\t841\t2\n7 6005/143\n2 2", uint8(30))

	f.Fuzz(func(t *testing.T, file string, index uint8) {
		n := int(index) % len(numbers)
		err := verifyText(file, n)
		if err != nil && strings.Contains(err.Error(), "\n") {
			t.Fatalf("the error has several lines: %q", err)
		}

		text := decoded(file)
		if err != nil && isBare(text, n, numbers[n]) {
			t.Fatalf("%q is B_%d: %v", text, n, err)
		}

		isPacked := strings.HasPrefix(file, "\x1f\x8b") || strings.HasPrefix(file, "BZh") || strings.HasPrefix(file, "PK")
		isHex := strings.Contains(strings.ToLower(text), "x")
		if err == nil && !isPacked && !isHex && !hasDigitsOf(text, numbers[n]) {
			t.Fatalf("%q passes as B_%d", text, n)
		}
	})
}

// decoded returns a file as the cursor sees it.
func decoded(file string) string {
	c := newCursor(strings.NewReader(file), func(int64) error { return nil })
	var text []byte
	for c.nextLine() {
		for len(c.rest) > 0 {
			text = append(text, c.rest...)
			c.skip(len(c.rest))
		}
		text = append(text, '\n')
	}
	return string(text)
}

// White space may stand anywhere in a bare fraction, unless a line then looks like a row of a table.
func FuzzWhiteSpace(f *testing.F) {
	numbers := table(f, 60)
	gaps := []string{"", " ", "\n", "\t", "\\\n", "\r\n\r\n", "\u00a0", " \\ \r"}
	f.Add([]byte{0, 1, 2, 1, 2, 1, 0, 2, 3, 3, 2}, uint8(30))
	f.Add([]byte{0, 1, 2, 1, 2, 1, 2, 1}, uint8(10))
	f.Add([]byte{2, 4, 3, 3, 2, 1, 0, 2, 1}, uint8(12))

	f.Fuzz(func(t *testing.T, choices []byte, index uint8) {
		n := int(index) % len(numbers)
		number := numbers[n].RatString()

		var text strings.Builder
		for i, c := range number {
			if i < len(choices) {
				text.WriteString(gaps[int(choices[i])%len(gaps)])
			}
			text.WriteRune(c)
		}
		if err := verifyText(text.String(), n); err != nil && !looksLikeARow(decoded(text.String()), n) {
			t.Fatalf("%q is B_%d: %v", &text, n, err)
		}
	})
}
