package saved

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/residue/residue/internal/heap"
)

// A reader goes through the lines of a text, and hands each number to a choice.
type reader struct {
	*cursor
	choice

	open       *number // that the next line may continue
	titleIndex string  // for the next number
	isAnswer   bool    // whether a command stands above the next number
	bareRows   int     // how many a table with no indices has had
	passed     error   // why the first title with digits is no number

	counted int64 // the byte from which the limit counts
	longest int64 // the most digits in a number
}

// findInText returns the number in a text that stands for B_N.
func (t Target) findInText(in io.Reader) (*number, error) {
	denominator, err := t.Denominator()
	if err != nil {
		return nil, err
	}
	r := &reader{choice: choice{Target: t, denominator: denominator.String(), lastRow: -1}}
	r.cursor = newCursor(in, r.allow)
	for r.nextLine() {
		r.readLine()
	}
	r.close()

	found, err := r.result(cmp.Or(r.passed, errors.New("it holds no number")))
	switch {
	case r.err == nil, errors.Is(r.err, errTooLong) && r.isPastN:
		return found, err
	case errors.Is(r.err, errTooLong) && err != nil:
		return nil, fmt.Errorf("%w; reading stopped, as %w", err, r.err)
	}
	return nil, r.err
}

// allow returns an error if so many bytes pass the limit on text.
func (r *reader) allow(read int64) error {
	const lastInTable = 1 << 22
	if r.open != nil && r.open.count > r.longest {
		rowBefore := min(r.N, lastInTable) &^ 1 // an odd N has a short number, after long ones
		r.longest = min(r.open.count, max(r.open.most, r.digitsAt(rowBefore)))
	}
	if limit := spareBytes + bytesPerDigit*r.longest; read-r.counted > limit {
		return fmt.Errorf("%w for %s: the text passes the limit of %d bytes", errTooLong, r.Name(), limit)
	}
	return nil
}

// readLine takes the cursor's line as more of the open number, as a new one, or as a title.
func (r *reader) readLine() {
	if bytes.HasPrefix(r.rest, []byte(">  ")) { // Mathematica's mark of a line that goes on
		r.skip(len(">"))
	}
	r.skipAny(" \t")

	switch {
	case len(r.rest) == 0:
	case r.bareRows > 0, r.isSecondBareRow():
		r.readBareRow()
	case r.open != nil && (r.open.continues || r.rest[0] == '/' && r.open.lacksDenominator()):
		r.open.scan(r.cursor)
	case r.open != nil && r.open.goesOnInHex(r.rest):
		r.open.scan(r.cursor)
	case r.open == nil && r.isIndexAlone(r.rest):
		r.titleIndex = r.Index
	case isDigitsAlone(r.rest):
		r.readBare()
	default:
		r.readLabelled()
	}
}

// isSecondBareRow reports whether the open number and the line are B_0 and B_1, as a table with no indices has them.
func (r *reader) isSecondBareRow() bool {
	if r.open == nil || r.open.count > int64(len("0x1")) || r.open.index != "" || r.open.negative {
		return false
	}
	rows := string(r.open.digits) + " " + string(bytes.TrimRight(r.rest, " \t"))
	if r.Euler {
		return rows == "1 0" || rows == "0x1 0x0"
	}
	return rows == "1 -1/2" || rows == "0x1 -0x1/0x2"
}

// readBareRow takes the line as the next row of such a table.
func (r *reader) readBareRow() {
	if r.bareRows == 0 {
		r.open.index = "0"
		r.bareRows++
	}
	r.begin()
	r.open.index = strconv.Itoa(r.bareRows)
	r.bareRows++
	r.open.scan(r.cursor)
}

// readLabelled is readLine for a line that may have words.
func (r *reader) readLabelled() {
	heap.Expect(lookahead)
	r.counted -= bytesPerLine
	line := r.rest[:min(len(r.rest), lookahead)]
	l, found := r.readLabel(line)
	value := line[l.length:]
	sign := bar().FindSubmatch(value)
	lacksBar := r.open != nil && r.open.stage == inNumerator

	switch {
	case sign != nil && lacksBar:
		r.open.index = cmp.Or(l.index, r.open.index)
		r.open.negative = r.open.negative || len(sign[1]) > 0
		r.open.stage = beforeDenominator
	case !found, sign != nil && len(value) > len("-"):
		r.readTitle(line, l)
	case len(bytes.Trim(line[:l.length], "| ")) == 0:
		r.readBare()
	case l.index == "" && r.isIndexAlone(value):
		r.close()
		r.titleIndex = r.Index
	case l.lastWord == "denominator" && lacksBar:
		r.skip(l.length)
		r.open.stage = beforeDenominator
		r.open.scan(r.cursor)
	default:
		r.skip(l.length)
		r.begin()
		r.open.index = cmp.Or(l.index, r.open.index)
		r.open.hasLabel = true
		r.open.scan(r.cursor)
	}
}

// readTitle takes a line that has no number, but may name the index of the next.
func (r *reader) readTitle(line []byte, l label) {
	r.close()
	if prompt().Match(line) {
		r.isAnswer = true
		r.titleIndex = ""
	}
	r.titleIndex = cmp.Or(l.index, r.titleIndex)

	value := line[l.length:]
	if r.passed == nil && valueStart().Match(value) {
		r.passed = r.whyNoNumber(value)
	}
	if wrappedDigits().Match(value) { // the digits below are not the whole number
		r.begin()
		r.open.fault = r.whyNoNumber(value)
	}
}

// whyNoNumber describes the digits that end a title.
func (r *reader) whyNoNumber(value []byte) error {
	if isInexact(bytes.TrimLeft(value, "-0123456789")) {
		return errRounded
	}
	return fmt.Errorf("the digits in line %d stand among words", r.line)
}

// readBare takes a line with no label: a row of a table, more of the open number, or a new one.
func (r *reader) readBare() {
	r.skipAny(`| "`)
	index, length := rowIndex(r.rest)
	hasNumerator := r.more || bytes.ContainsAny(r.rest, "-/")
	isNew := r.open == nil || r.open.hasEnded || r.open.isFraction() && hasNumerator

	switch {
	case length > 0 && (isNew || r.rest[length] == '-' || r.isWholeRow(r.open)):
		r.begin()
		r.open.add(index)
		r.open.start = len(index)
		r.skip(length)
	case isNew:
		r.begin()
	}
	r.open.scan(r.cursor)
}

// rowIndex returns the digits that start a line as the index of a row would, and where the next column starts.
func rowIndex(line []byte) (index []byte, length int) {
	index = leadingDigits(line)
	value := bytes.TrimLeft(line[len(index):], " \t,;|:=>\"")
	length = len(line) - len(value)
	if len(index) == 0 || len(index) > fewDigits || length == len(index) || len(value) == 0 {
		return nil, 0
	}
	value = value[:min(len(value), lookahead)]
	if isDigit(value[0]) && isDigitsAlone(value) || valueStart().Match(value) && !isNoValue(value) {
		return index, length
	}
	return nil, 0
}

// isIndexAlone reports whether text is only N, which no B_N can be if N > 1.
func (r *reader) isIndexAlone(text []byte) bool {
	return r.N > 1 && string(bytes.TrimRight(text, " \t")) == r.Index
}

// isDigitsAlone reports whether text has only digits and what groups or wraps them.
func isDigitsAlone(text []byte) bool {
	for _, c := range text {
		if !isDigit(c) && strings.IndexByte(" \t,_\\", c) < 0 {
			return false
		}
	}
	return true
}

// begin opens a new number.
func (r *reader) begin() {
	r.close()
	heap.Expect(lookahead)
	r.open = &number{line: r.line, index: r.titleIndex, hasLabel: r.isAnswer, digits: r.spare[:0], most: r.Digits() + spareDigits}
	r.titleIndex = ""
	r.isAnswer = false
}

// close hands on the open number.
func (r *reader) close() {
	if r.open == nil {
		return
	}
	lastRow := r.lastRow
	r.consider(r.open)
	r.open = nil
	if r.lastRow > lastRow {
		r.counted = r.read
	}
}
