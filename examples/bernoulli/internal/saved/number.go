package saved

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/residue/residue/internal/heap"
)

var (
	errRounded = errors.New("a rounded or shortened number cannot be verified")

	// packaging matches what may enclose a term, and means nothing.
	packaging = pattern(`^(?:` + wrapper + `|[(\[{)\]}"'$])`)

	// remark matches what may follow a number and a gap: words, a comment, or its value as a decimal.
	remark = pattern(`^(?:\pL[\pL\w]*(?:$|[^\pL\w(\[{"])|≈|` + commentMark + `|\(\pL|[=~] *-?\d+\.\d|-\d+[.eE])`)

	// inexact matches what follows the first digits of a decimal, or of a shortened number. GP ends that with [+++].
	inexact = pattern(`^(?:\.\d|\.\.|[eE][-+]?\d|\[\+\+\+\])`)
)

// A stage is how far the scan of a number has come.
type stage int

const (
	beforeNumerator stage = iota
	inNumerator
	beforeDenominator
	inDenominator
	finished
)

// A number is a fraction or an integer, as far as it has been scanned.
type number struct {
	line, lastLine int
	index          string // that a label, a row or a title gives it
	hasLabel       bool   // whether words or a command stand right before it
	fault          error  // the first thing that is wrong with its form

	negative     bool
	digits       []byte // of a row's index, the numerator and the denominator
	start, split int    // where the last two start; split is 0 if there is no denominator
	count, most  int64  // the digits that were seen, and that may be held

	stage     stage
	mayGoOn   bool // whether digits would add to the term in hand
	afterGap  bool // whether a space or a separator has just followed digits of this line
	group     int  // the digits since the last gap
	gap       int  // the digits before the last gap in the numerator
	isGrouped bool // whether its gaps cannot be those between columns
	continues bool // whether the last line ended in a backslash
	hasEnded  bool // whether a remark has followed
	isRounded bool // whether that was a decimal
}

func (n *number) isFraction() bool { return n.split > 0 }

func (n *number) numerator() []byte {
	return n.digits[n.start:cmp.Or(n.split, len(n.digits))]
}

func (n *number) denominator() []byte {
	if n.isFraction() {
		return n.digits[n.split:]
	}
	return []byte("1")
}

// term returns the numerator or the denominator, whichever is in hand.
func (n *number) term() []byte { return n.digits[max(n.start, n.split):] }

// isHex reports whether that term is hexadecimal.
func (n *number) isHex() bool { return bytes.HasPrefix(n.term(), []byte(hexPrefix)) }

// touchesTerm reports whether nothing but a line break has come after the term's digits.
func (n *number) touchesTerm() bool { return n.mayGoOn && !n.afterGap }

// scan adds the rest of the cursor's line to the number.
func (n *number) scan(c *cursor) {
	n.continues = false
	n.afterGap = false
	for len(c.rest) > 0 && n.fault == nil && !n.hasEnded {
		length := 1
		switch first := c.rest[0]; {
		case isDigit(first), isHexDigit(first) && n.isHex() && n.touchesTerm():
			length = n.scanDigits(c.rest)
			n.lastLine = c.line
		case isHexMark(first) && n.touchesTerm() && string(n.term()) == "0":
			n.add([]byte("x"))
		case first == ' ', first == '\t', first == '_', first == ',' && n.isThousands(c.rest[1:]):
			n.afterGap = n.lastLine == c.line
		default:
			length = n.scanMark(c.rest)
		}
		if length == 0 {
			character, _ := utf8.DecodeRune(c.rest)
			n.fault = fmt.Errorf("line %d, column %d: %q is out of place", c.line, c.column(), character)
		}
		c.skip(length)
	}
}

// isThousands reports whether a comma, with text after it, only groups digits.
func (n *number) isThousands(text []byte) bool {
	group := len(leadingDigits(text))
	isWrapped := n.gap > 0 && group < 3 && (group == len(text) || text[group] == '\\')
	return n.mayGoOn && (n.group <= 3 || n.gap > 0) && (group == 3 || isWrapped)
}

// scanDigits takes the digits that text starts with, and returns their length, or 0 if they are out of place.
func (n *number) scanDigits(text []byte) int {
	digits := leadingDigits(text)
	if n.mayGoOn && n.isHex() {
		digits = leadingHexDigits(text)
	}
	if isInexact(text[len(digits):]) {
		n.hasEnded = true
		n.isRounded = true
		if !n.afterGap {
			n.fault = errRounded
		}
		return len(text)
	}

	switch {
	case n.stage == beforeNumerator:
		n.stage = inNumerator
	case n.stage == beforeDenominator:
		n.stage = inDenominator
		n.split = len(n.digits)
	case n.stage == finished || !n.mayGoOn:
		return 0
	case n.stage == inNumerator && n.afterGap && !n.isHex():
		n.isGrouped = n.gap > 0 || n.group == len(digits) && n.group >= 3
		n.gap = len(n.digits)
	}
	if n.afterGap || !n.mayGoOn {
		n.group = 0
	}
	n.group += len(digits)
	n.mayGoOn = true
	n.afterGap = false
	n.add(digits)
	return len(digits)
}

// isInexact is inexact's Match, but quick after an ordinary group of digits.
func isInexact(text []byte) bool {
	return len(text) > 0 && text[0] >= '.' && text[0] != '\\' && inexact().Match(text)
}

// add holds more digits. A long number is copied only while it is still short.
func (n *number) add(digits []byte) {
	n.count += int64(len(digits))
	if n.count > n.most {
		return
	}
	if n.count > spareDigits && n.count > int64(cap(n.digits)) {
		heap.Expect(n.most)
		n.digits = append(make([]byte, 0, min(n.most, math.MaxInt)), n.digits...)
	}
	n.digits = append(n.digits, digits...)
}

// scanMark is scanDigits for a text that starts with anything but a digit or a gap.
func (n *number) scanMark(text []byte) int {
	first := text[0]
	if first == '\\' && len(bytes.TrimLeft(text[1:], " \t")) == 0 {
		n.continues = true
		return len(text)
	}
	if n.afterGap && remark().Match(text) {
		n.hasEnded = true
		n.isRounded = first == '-'
		return len(text)
	}

	isSeparator := strings.IndexByte(",;|", first) >= 0
	isBar := isSeparator || first == '/' || bytes.HasPrefix(text, []byte("}{"))
	n.afterGap = isSeparator || n.afterGap && first == '"'
	n.mayGoOn = false
	switch {
	case first == '-' && n.stage == beforeNumerator && !n.negative:
		n.negative = true
	case first == '+' && n.stage == beforeNumerator:
	case isBar && n.lacksDenominator():
		n.stage = beforeDenominator
	case isSeparator, first == '.', first == ':':
		n.stage = finished
	default:
		return len(packaging().Find(text))
	}
	return 1
}

func (n *number) lacksDenominator() bool {
	return n.stage == inNumerator || n.stage == beforeDenominator
}

// finish ends the scan, given the denominator of the target. With no bar, the last column is
// the denominator, unless the sequence has none.
func (n *number) finish(denominator string, hasFractions bool) {
	switch {
	case n.count > n.most:
		n.fault = cmp.Or(n.fault, fmt.Errorf("the number in line %d has far too many digits", n.line))
	case len(n.numerator()) == 0, string(n.numerator()) == hexPrefix, string(n.denominator()) == hexPrefix:
		n.fault = cmp.Or(n.fault, fmt.Errorf("line %d has no digits; it may be cut short", n.line))
	case n.isFraction(), !hasFractions:
	case n.gap > 0 && !n.isGrouped:
		n.split = n.gap
	case denominator == "1":
	case n.start > 0 && string(n.numerator()) == denominator:
		n.start, n.split = 0, n.start
	case n.isRounded:
		n.fault = errRounded
	}
}
