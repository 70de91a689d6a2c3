// Package saved checks a Bernoulli number in a file, as people and other
// programs save it. docs/command.md has the rules.
//
// The file is read once, and each line has one reading:
//
//	unpack.go  takes off gzip, bzip2 or zip
//	cursor.go  gives the text line by line, in one spelling
//	label.go   tells titles from numbers, and finds the index in a label
//	number.go  scans a fraction, which may span lines
//	reader.go  joins lines into numbers
//	choice.go  picks the one that stands for B_N
package saved

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"strings"
	"unsafe"

	"github.com/residue/residue/bern"
	"github.com/residue/residue/bigint"
)

// The limits on input.
const (
	// spareDigits is how much longer than the integer part of B_N a number may be. It
	// covers the denominator, which stands in both terms, and lets a near miss be named.
	spareDigits = 1 << 16

	// The text may take spareBytes, and bytesPerDigit for each digit of its longest number.
	// The count starts again after each row of a table below row N.
	// A line with more than digits is slow to read, and so counts bytesPerLine more.
	spareBytes    = 1 << 20
	bytesPerLine  = 32
	bytesPerDigit = 16
)

var errTooLong = errors.New("it is too long")

// A Target is the number that a file should hold.
type Target struct {
	// N is the index. Any odd N > 1 may stand in for one that overflows an int.
	N int
	// Index is the true index in decimal, with which labels are compared.
	Index string
	// ParseIndex writes the index in a label, such as 10^6, in decimal.
	ParseIndex func(text string) (index string, ok bool)
	// Multiplier converts the digits.
	Multiplier bigint.Multiplier
}

// Verify returns nil if the file holds the target, and otherwise the cause.
func Verify(file io.Reader, target Target) error {
	found, err := target.find(file)
	if err != nil {
		return err
	}
	err = target.check(found)
	if err != nil && found.lastLine > found.line {
		return fmt.Errorf("%w (lines %d to %d were read as one number)", err, found.line, found.lastLine)
	}
	return err
}

// check compares a number with B_N.
func (t Target) check(n *number) error {
	numerator := t.parse(n.numerator())
	if n.negative {
		numerator.Neg(numerator)
	}
	err := bern.Verify(t.N, numerator, t.parse(n.denominator()))
	if err == nil {
		return nil
	}
	cause := strings.TrimPrefix(err.Error(), "bern: ")
	return errors.New(strings.ReplaceAll(cause, fmt.Sprint("B_", t.N), "B_"+t.Index)) // N may be a stand-in
}

// parse converts one or more digits, without a copy of them.
func (t Target) parse(digits []byte) *big.Int {
	x, _ := t.Multiplier.Parse(unsafe.String(&digits[0], len(digits)))
	return x
}

// Digits returns about how many digits B_n has before the decimal point.
func Digits(n int) int64 {
	return int64(max(0, logMagnitude(n)))
}

// logMagnitude returns log10 |B_n| to within 0.31, or 0 if n is odd.
// By Euler, |B_n| = 2·ζ(n)·n!/(2π)^n for even n > 0, where 1 < ζ(n) < 1.65.
func logMagnitude(n int) float64 {
	if n == 0 || n%2 == 1 {
		return 0
	}
	logFactorial, _ := math.Lgamma(float64(n) + 1)
	return (math.Ln2 + logFactorial - float64(n)*math.Log(2*math.Pi)) / math.Ln10
}
