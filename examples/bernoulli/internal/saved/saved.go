// Package saved checks a Bernoulli or Euler number in a file, as people and other
// programs save it. docs/command.md has the rules. The comments say B_N for either.
//
// The file is read once, and each line has one reading:
//
//	target.go  says what is known of the number beforehand
//	unpack.go  takes off gzip, bzip2 or zip
//	cursor.go  gives the text line by line, in one spelling
//	label.go   tells titles from numbers, and finds the index in a label
//	number.go  scans a fraction, which may span lines
//	hex.go     has what hexadecimal terms add to that
//	reader.go  joins lines into numbers
//	choice.go  picks the one that stands for B_N
package saved

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"
	"unsafe"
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
	err := t.compare(numerator, t.parse(n.denominator()))
	if err == nil {
		return nil
	}
	cause := strings.TrimPrefix(err.Error(), "bern: ")
	return errors.New(strings.ReplaceAll(cause, t.nameOf(strconv.Itoa(t.N)), t.Name())) // N may be a stand-in
}

// parse converts one or more digits, without a copy of them.
func (t Target) parse(digits []byte) *big.Int {
	if hex, isHex := bytes.CutPrefix(digits, []byte(hexPrefix)); isHex {
		return parseHex(hex)
	}
	x, _ := t.Multiplier.Parse(unsafe.String(&digits[0], len(digits)))
	return x
}
