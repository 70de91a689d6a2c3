package main

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strings"

	"github.com/residue/residue/bigint"
)

// People type a number as a sum of products of factors, as in 2^64 - 2^32 + 1
// or 3*2^30 + 1. A factor is a decimal, perhaps with a power (2^64) or a power
// of ten (1.5e6).
//
// A power with more than maxPowerBits bits is huge, and is not worked out; see huge.go.

const (
	maxLength = 10000

	// maxPowerBits bounds the powers that are worked out, so that 10^999999999 is answered at once.
	maxPowerBits = 1 << 16

	// Digits stand alone, with underscores, or in threes between commas or spaces.
	digitsPattern = `[0-9]+(?:_[0-9]+)*|[0-9]{1,3}(?:,[0-9]{3})+|[0-9]{1,3}(?: [0-9]{3})+`
)

var (
	// The groups are the digits before and after the point, the power of ten, and the power.
	factorPattern = regexp.MustCompile(`^\s*(` + digitsPattern + `)?(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?\s*(?:\^\s*([+-]?[0-9]+)\s*)?$`)

	// endOfTerm matches the sign between two terms. That of an exponent follows e or ^.
	endOfTerm = regexp.MustCompile(`[0-9.]\s*[+-]`)

	// 1.000 is one in English and a thousand in German.
	ambiguousPoint = regexp.MustCompile(`^\s*[1-9][0-9]{0,2}\.[0-9]{3}\s*$`)

	typography = strings.NewReplacer("**", "^", "×", "*", "·", "*", "−", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ")
	separators = strings.NewReplacer("_", "", ",", "", " ", "")
)

// These errors read on from the name of the number.
var (
	errNotNumber = errors.New("is not a number like 1000000, 1,000,000, 1e6, 2*10^6 or 2^64-2^32+1")
	errAmbiguous = errors.New("is ambiguous, since the point may mark thousands or a fraction")
	errNegative  = errors.New("is negative")
	errNotWhole  = errors.New("is not a whole number")
	errCancels   = errors.New("has parts that are too large to work out, and that may cancel")
)

// An allowance bounds the work on one number.
type allowance struct {
	length    int   // of its text
	powerBits int64 // of one power that is worked out
	totalBits int64 // of all those powers that are still to come
}

// parseNumber reads a natural number. If it is too large to work out, n is nil.
// Then it is above 2^64, and odd tells whether it is odd.
func parseNumber(text string) (n *big.Int, odd bool, err error) {
	return parseWithin(text, allowance{length: maxLength, powerBits: maxPowerBits, totalBits: math.MaxInt64})
}

// parseWithin is parseNumber with any allowance.
func parseWithin(text string, allowed allowance) (n *big.Int, odd bool, err error) {
	text = strings.TrimSpace(typography.Replace(text))
	if len(text) > allowed.length {
		return nil, false, errNotNumber
	}

	exact := new(big.Rat) // the sum of the terms that are not huge
	var huge []summand
	for _, part := range splitTerms(text) {
		t, err := parseTerm(part, &allowed)
		if err != nil {
			return nil, false, err
		}
		if t.isHuge() {
			huge = append(huge, t)
		} else {
			exact.Add(exact, t.coefficient)
		}
	}

	switch {
	case len(huge) > 0:
		odd, err = parityOfHugeSum(huge, exact)
		return nil, odd, err
	case exact.Sign() < 0:
		return nil, false, errNegative
	case !exact.IsInt():
		return nil, false, errNotWhole
	}
	return exact.Num(), isOdd(exact), nil
}

// splitTerms cuts a sum before the sign of each term.
func splitTerms(sum string) []string {
	var terms []string
	start := 0
	for _, match := range endOfTerm.FindAllStringIndex(sum, -1) {
		sign := match[1] - 1
		terms = append(terms, sum[start:sign])
		start = sign
	}
	return append(terms, sum[start:])
}

// A summand is a term of a sum: its coefficient times its huge powers.
type summand struct {
	coefficient *big.Rat
	hugePowers  []hugePower
}

func (t summand) isHuge() bool {
	return len(t.hugePowers) > 0 && t.coefficient.Sign() != 0
}

// parseTerm reads a product with perhaps a sign.
func parseTerm(text string, allowed *allowance) (summand, error) {
	t := summand{coefficient: big.NewRat(1, 1)}
	product, negative := strings.CutPrefix(text, "-")
	if negative {
		t.coefficient.Neg(t.coefficient)
	} else {
		product = strings.TrimPrefix(text, "+")
	}
	if ambiguousPoint.MatchString(product) {
		return summand{}, errAmbiguous
	}

	for factor := range strings.SplitSeq(product, "*") {
		if err := t.multiplyByFactor(factor, allowed); err != nil {
			return summand{}, err
		}
	}
	return t, nil
}

func (t *summand) multiplyByFactor(text string, allowed *allowance) error {
	match := factorPattern.FindStringSubmatch(text)
	if match == nil {
		return errNotNumber
	}
	whole, decimals := match[1], match[2]
	powerOfTen, power := match[3], match[4]
	if whole == "" && decimals == "" {
		return errNotNumber
	}

	// The pattern has checked the digits.
	value, _ := new(big.Rat).SetString(separators.Replace(whole) + "." + decimals + "0")
	switch {
	case powerOfTen != "" && power != "":
		return errNotNumber
	case power != "":
		return t.multiplyByPower(value, power, allowed)
	}
	t.coefficient.Mul(t.coefficient, value)
	if powerOfTen != "" {
		return t.multiplyByPower(big.NewRat(10, 1), powerOfTen, allowed)
	}
	return nil
}

// multiplyByPower multiplies the term by base^exponent. The exponent is in decimal.
func (t *summand) multiplyByPower(base *big.Rat, exponent string, allowed *allowance) error {
	e, _ := new(big.Int).SetString(exponent, 10)
	if value, ok := allowed.exactPower(base, e); ok {
		t.coefficient.Mul(t.coefficient, value)
		return nil
	}
	if e.Sign() < 0 || !base.IsInt() {
		return errNotWhole
	}
	t.hugePowers = append(t.hugePowers, hugePower{base: base.Num(), exponent: e})
	return nil
}

// exactPower returns base^e, unless that is undefined or has too many bits.
func (a *allowance) exactPower(base *big.Rat, e *big.Int) (*big.Rat, bool) {
	top, bottom := base.Num(), base.Denom()
	if e.Sign() < 0 {
		top, bottom = bottom, top
	}
	if bottom.Sign() == 0 {
		return nil, false
	}

	count := new(big.Int).Abs(e)
	bitsPerFactor := max(top.BitLen(), bottom.BitLen()) - 1
	bits := new(big.Int).Mul(count, big.NewInt(int64(bitsPerFactor)))
	if bits.Cmp(big.NewInt(min(a.powerBits, a.totalBits))) > 0 {
		return nil, false
	}
	a.totalBits -= bits.Int64()
	return new(big.Rat).SetFrac(power(top, count), power(bottom, count)), true
}

// power returns x^e. It is far quicker than Exp on a long result.
func power(x, e *big.Int) *big.Int {
	result := big.NewInt(1)
	for bit := e.BitLen() - 1; bit >= 0; bit-- {
		result = bigint.Mul(result, result)
		if e.Bit(bit) == 1 {
			result = bigint.Mul(result, x)
		}
	}
	return result
}

// isOdd reports whether an integer is odd.
func isOdd(x *big.Rat) bool {
	return x.Num().Bit(0) == 1
}

// parseWord is parseNumber for the value of a flag.
func parseWord(text string, limit uint64) (uint64, error) {
	n, _, err := parseNumber(text)
	if err != nil {
		return 0, fmt.Errorf("it %w", err)
	}
	if !isAtMost(n, limit) {
		return 0, fmt.Errorf("it is above the limit of %d", limit)
	}
	return n.Uint64(), nil
}

// isAtMost reports whether a result of parseNumber is within a limit.
func isAtMost(n *big.Int, limit uint64) bool {
	return n != nil && n.IsUint64() && n.Uint64() <= limit
}

// quote shows the start of a text on one line.
func quote(text string) string {
	if len(text) > 60 {
		return fmt.Sprintf("%.60q...", text)
	}
	return fmt.Sprintf("%q", text)
}
