package saved

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"strconv"
)

// A choice keeps, of the numbers in a text, the one that stands for B_N.
type choice struct {
	Target
	denominator string // of B_N

	chosen *number
	doubt  error  // why it may not be the one
	spare  []byte // room for the digits of the next number

	firstOther, lastOther string // the indices of other numbers
	lastRow               int    // the greatest of them below N, or -1
	isPastN               bool   // whether one has followed a number labelled N
}

// consider takes the next number.
func (c *choice) consider(n *number) {
	c.spare = n.digits
	if n.count == 0 && n.fault == nil {
		return
	}
	n.finish(c.denominator, !c.Euler)
	if c.isRow(n) {
		n.index, _ = c.ParseIndex(string(n.digits[:n.start]))
	} else {
		n.start = 0
	}
	if n.index != "" && n.index != c.Index {
		c.noteOther(n.index)
		return
	}

	switch {
	case c.chosen == nil:
		c.chosen, c.spare = n, nil
	case outranks(n, c.chosen):
		c.chosen, c.spare = n, c.chosen.digits
		c.doubt = nil
	case !outranks(c.chosen, n) && !isSame(c.chosen, n) && c.doubt == nil:
		c.doubt = fmt.Errorf("it is ambiguous: lines %d and %d start different numbers, and either could be %s", c.chosen.line, n.line, c.Name())
	}
}

func (c *choice) noteOther(index string) {
	c.firstOther = cmp.Or(c.firstOther, index)
	c.lastOther = index
	c.isPastN = c.chosen != nil && c.chosen.index != ""
	if k, err := strconv.Atoi(index); err == nil && k < c.N {
		c.lastRow = max(c.lastRow, k)
	}
}

// isRow reports whether the digits in front of a number are its index. They are its first
// group if it needs them to have the length of B_N, or if it is in groups and no table has begun.
func (c *choice) isRow(n *number) bool {
	if n.start == 0 || n.negative || c.firstOther != "" || bytes.HasPrefix(n.numerator(), []byte(hexPrefix)) {
		return n.start > 0
	}
	if n.isFraction() && string(n.denominator()) == c.denominator && n.split == c.numeratorDigits() {
		return false
	}
	if c.Euler && c.N%2 == 0 && len(n.digits) == c.numeratorDigits() {
		return false
	}
	return !n.isGrouped || string(n.digits[:n.start]) == c.Index
}

// isWholeRow reports whether a number is a row, and cannot go on with more groups of digits.
func (c *choice) isWholeRow(n *number) bool {
	return (n.stage > inNumerator || !n.isGrouped) && c.isRow(n)
}

// numeratorDigits returns the length of the numerator of B_N.
func (c *choice) numeratorDigits() int {
	leading, _ := strconv.ParseFloat("0."+c.denominator, 64)
	logDenominator := float64(len(c.denominator)) + math.Log10(leading)
	return 1 + int(max(0, c.logMagnitude(c.N)+logDenominator))
}

// outranks reports whether a is labelled N and b is not, unless b is bare digits that may be the rest of a.
func outranks(a, b *number) bool {
	return a.index != "" && b.index == "" && (b.hasLabel || b.line < a.line)
}

func isSame(a, b *number) bool {
	sameTerms := bytes.Equal(a.numerator(), b.numerator()) && bytes.Equal(a.denominator(), b.denominator())
	return sameTerms && a.negative == b.negative && b.fault == nil
}

// result returns the chosen number, or why there is none. With no number at all, that is absent.
func (c *choice) result(absent error) (*number, error) {
	switch {
	case c.chosen != nil:
		return c.chosen, cmp.Or(c.chosen.fault, c.doubt)
	case c.firstOther != c.lastOther:
		return nil, fmt.Errorf("none of its numbers is labelled as %s; the first label is %s, and the last %s", c.Name(), c.nameOf(c.firstOther), c.nameOf(c.lastOther))
	case c.firstOther != "":
		return nil, fmt.Errorf("it is labelled as %s, not %s", c.nameOf(c.firstOther), c.Name())
	}
	return nil, absent
}
