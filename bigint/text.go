package bigint

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"unicode/utf8"
)

// Text returns x in decimal.
func Text(x *big.Int) string { return Multiplier{}.Text(x) }

// Text is the package's [Text] with the products of m.
func (m Multiplier) Text(x *big.Int) string {
	require(x, "Text", "x")
	return m.internal().Text(x)
}

// ErrSyntax reports text that is not a decimal integer.
var ErrSyntax = errors.New("not a decimal integer")

// Parse reads a decimal integer: an optional sign, then ASCII digits. It fails
// with [ErrSyntax], naming the first character that is out of place.
func Parse(s string) (*big.Int, error) { return Multiplier{}.Parse(s) }

// Parse is the package's [Parse] with the products of m.
func (m Multiplier) Parse(s string) (*big.Int, error) {
	digits, negative := strings.CutPrefix(s, "-")
	if !negative {
		digits = strings.TrimPrefix(s, "+")
	}
	if digits == "" {
		return nil, fmt.Errorf("bigint: %w: no digits", ErrSyntax)
	}
	for i := len(s) - len(digits); i < len(s); i++ {
		if s[i] < '0' || s[i] > '9' {
			character, _ := utf8.DecodeRuneInString(s[i:])
			return nil, fmt.Errorf("bigint: %w: %q at byte %d", ErrSyntax, character, i)
		}
	}

	x := m.internal().Parse(digits)
	if negative {
		x.Neg(x)
	}
	return x, nil
}
