package bigint

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"unicode/utf8"

	"github.com/residue/residue/internal/tune"
	"github.com/residue/residue/internal/words"
)

// ErrSyntax reports text that is not a decimal integer.
var ErrSyntax = errors.New("not a decimal integer")

const (
	// pollDigits is how many characters are checked between two polls.
	pollDigits = 1 << 18
	// wordDigits is the most digits that always fit a word.
	wordDigits, tenToWordDigits = 19, 1e19
)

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
	bad := m.firstNonDigit(digits)
	if bad >= 0 {
		character, _ := utf8.DecodeRuneInString(digits[bad:])
		signBytes := len(s) - len(digits)
		return nil, fmt.Errorf("bigint: %w: %q at byte %d", ErrSyntax, character, signBytes+bad)
	}

	x := m.parseByHalves(digits)
	if negative {
		x.Neg(x)
	}
	return x, nil
}

// firstNonDigit returns the index of the first byte of s that is not an ASCII
// digit, or -1 if there is none.
func (m Multiplier) firstNonDigit(s string) int {
	team := m.alone()
	for lo := 0; lo < len(s); lo += pollDigits {
		team.Poll()
		hi := min(len(s), lo+pollDigits)
		for i := lo; i < hi; i++ {
			if s[i] < '0' || s[i] > '9' {
				return i
			}
		}
	}
	return -1
}

// parseByHalves returns the value of a string of digits. It reads short pieces, and joins
// them in pairs, level by level.
func (m Multiplier) parseByHalves(digits string) *big.Int {
	levels := 0
	piece := len(digits)
	for piece > tune.ParseDigits {
		piece = (piece + 1) / 2
		levels++
	}
	if levels == 0 {
		return parseByWords(digits)
	}

	parts := make([]*big.Int, 1<<levels) // lowest first
	m.team().For(len(parts), func(i int) {
		// The highest pieces may be short, or even empty.
		end := max(0, len(digits)-i*piece)
		parts[i] = parseByWords(digits[max(0, end-piece):end])
	})
	for i, power := range m.powersOfFive(piece, levels) {
		parts = m.joinParts(parts, piece<<i, power)
	}
	return parts[0]
}

// parseByWords is parseByHalves by Horner's rule, in quadratic time.
func parseByWords(digits string) *big.Int {
	x := make([]uint64, 0, len(digits)/wordDigits+1)
	for count := len(digits) % wordDigits; digits != ""; count = wordDigits {
		var value uint64
		for _, digit := range []byte(digits[:count]) {
			value = 10*value + uint64(digit-'0')
		}
		digits = digits[count:]
		x = append(x, mulAddWord(x, tenToWordDigits, value))
	}
	return words.Set(new(big.Int), x)
}

// joinParts returns low + high·10^digits for each pair low, high of parts, given 5^digits.
func (m Multiplier) joinParts(parts []*big.Int, digits int, power *big.Int) []*big.Int {
	team := m.team()
	joined := make([]*big.Int, len(parts)/2)
	each := m.on(team.Split(len(joined)))
	factor := &Factor{m: each, x: power}
	if len(joined) > 2 { // enough to pay for a transform
		factor = each.NewFactor(power, 2*power.BitLen()+digits+wordBits)
		defer factor.Release()
	}
	team.For(len(joined), func(i int) {
		low, high := parts[2*i], parts[2*i+1]
		sum := factor.MulInto(new(big.Int), high)
		sum.Lsh(sum, uint(digits))
		joined[i] = sum.Add(sum, low)
	})
	return joined
}
