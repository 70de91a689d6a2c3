package bigint

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"unicode/utf8"

	"github.com/residue/residue/internal/bigarith"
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
	if rest := digits[bigarith.LeadingDigits(digits):]; rest != "" {
		character, _ := utf8.DecodeRuneInString(rest)
		return nil, fmt.Errorf("bigint: %w: %q at byte %d", ErrSyntax, character, len(s)-len(rest))
	}

	x := m.internal().Parse(digits)
	if negative {
		x.Neg(x)
	}
	return x, nil
}
