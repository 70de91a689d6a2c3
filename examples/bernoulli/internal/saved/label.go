package saved

import (
	"bytes"
	"encoding/binary"
	"regexp"
	"strings"
	"sync"
)

// pattern compiles an expression at its first use, which spares the command's other modes.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

const (
	// formula is an index, such as 1,000 or 10^6.
	formula = `\d+(?:,\d{3}\b|[_^*+e]+\d+)*`
	// wrapper is a function that only makes a number of its arguments.
	wrapper = `(?:\w+\.)?(?:Fraction|Rational(?:\{\w+\})?|f?mp[qz]|QQ|big|\\[dt]?frac)[(\[{"]`
	// opening is what may stand before the first digit.
	opening = `(?:(?:[-+("'$]|` + wrapper + `)\s*)`
	// commentMark starts a comment in a shell, GP, C, TeX or Mathematica.
	commentMark = `(?:#|\\\\|// +\pL|% |[/(]\*)`

	// fewDigits is the most that words may have with them in a title.
	fewDigits = 19
	// labelBytes is how much of a line may be its label.
	labelBytes = 256
)

var (
	// prompt matches what an interpreter prints before a command.
	prompt = pattern(`^(?:\? |>+|In ?\[\d+\]:=?|sage:|(?:\([\d:]+\) )?[a-z]+ ?>)[ >]*`)

	comment = pattern(`^` + commentMark)

	bernoulliName, eulerName = indexName("B", "bern", "bernoulli"), indexName("E", "euler", "euler")

	// word matches what a label may have besides an index and punctuation.
	word = pattern(`^(?:%\d+|Out ?\[\d+\](?://\w+)?|(?:numerator|denominator)\(.*|\pL[\pL\d_]*|\([\pL*][^()]* [^()]*\)|\{\d+\.\d+,)`)

	// resultName matches the words that are sure to name a result.
	resultName = pattern(`^(?:%\d|Out ?\[|\{|(?i:[be]\d*|[be]_?n|numerator|denominator|value)$)`)

	// valueStart matches the start of a number: a digit, or a minus whose digits are on the next line.
	valueStart = pattern(`^` + opening + `*\d|^[\[{]-?\d+(?:$|[^-:/.\]\d])|^-\s*` + opening + `*\\?\s*$`)

	// noValue matches digits that start no exact number: a decimal, a date, a time, or a few before a word.
	noValue = pattern(`^(?:-?\d+(?:\.|[eE][-+]?)\d|` +
		`\d{1,4}(?:-\d\d?-\d\d|/\d\d?/\d\d|:\d\d\b)|\(\d+\pL?\)(?:$|\^)|` +
		`\d{1,19}(?:\.? +|-?\pL)\pL[\pL\w]*(?:[^\pL\w(\[{.]|\.?$))`)

	// sureValue matches a number, even after other words: a fraction, a pair, or digits that go on.
	sureValue = pattern(`^[^\pL]*(?:/|\\ *$)|^[^\d]*(?:` + wrapper + `|[(\[{]-?\d+,)`)

	wrappedDigits = pattern(`\d\\ *$`)

	// bar matches the middle of a fraction on three lines. The group is its sign.
	bar = pattern(`^(- +|-\()?-+\)?[ \t]*$`)
)

// indexName matches B_10, B(10), B10, bernfrac(10), Bernoulli number 10, n = 10 and 10th Bernoulli, or
// their like for another sequence. The index is in the one group that takes part.
func indexName(letter, stem, name string) func() *regexp.Regexp {
	return pattern(`^(?i)(?:` +
		`(?:` + letter + `|` + stem + `[a-z]*(?:_number)?)_?[(\[{] ?(\d[\d ,_^*+e.-]*?)(?:, ?[a-z][^)]*)?[)\]}]|` +
		`(?:` + letter + `_|` + stem + `[a-z]*_|(?-i:` + letter + `))(` + formula + `)\b|` +
		`(?:` + name + `(?: number)?:?|n"? ?[=:]) ?(\d{1,3}(?: \d{3})+|` + formula + `)[ \t.]*$|` +
		`(?:` + name + `(?: number)?|n"? ?[=:]) ?(` + formula + `)[ \t,:;)]|` +
		`(\d+)(?:st|nd|rd|th) ` + name + `)`)
}

// A label is the start of a line, up to its number.
type label struct {
	length   int
	index    string // that it names, if it names only one
	lastWord string
	isSure   bool // whether any digits after it are a number
}

// readLabel returns the label of a line, and whether the line goes on with a number
// or a bar. A label has no digits but in its words and indices.
func (t Target) readLabel(line []byte) (l label, found bool) {
	l.length = len(prompt().Find(line))
	l.isSure = l.length == 0
	isComment := comment().Match(line)
	mayEnd := true
	isNamed := false

	for l.length < min(len(line), labelBytes) {
		rest := line[l.length:]
		if index, length := t.readIndex(rest); length > 0 {
			if isNamed && index != l.index {
				index = ""
			}
			l.index = index
			l.length += length
			l.isSure = true
			isNamed = true
			mayEnd = true
			continue
		}
		if mayEnd && (valueStart().Match(rest) || bar().Match(rest)) {
			if isComment {
				return label{}, false // its index belongs to its own number
			}
			return l, !isNoValue(rest) && (l.isSure || t.isSureValue(rest))
		}
		if isDigit(rest[0]) || rest[0] == '#' && !isComment {
			break
		}

		if name := word().Find(rest); name != nil {
			l.lastWord = strings.ToLower(string(name))
			l.length += len(name)
			l.isSure = resultName().Match(name)
		} else {
			l.length++
		}
		mayEnd = strings.IndexByte(" \t=:>,;|$", line[l.length-1]) >= 0
	}
	return l, false
}

// readIndex returns the index that text starts by naming, and the length of the name.
func (t Target) readIndex(text []byte) (index string, length int) {
	name := bernoulliName
	if t.Euler {
		name = eulerName
	}
	match := name().FindSubmatch(text)
	if match == nil {
		return "", 0
	}
	written := bytes.Join(match[1:], nil)
	index, ok := t.ParseIndex(string(written))
	if !ok || countDigits(written) > max(fewDigits, len(t.Index)) {
		return "", 0
	}
	return index, len(match[0])
}

// isSureValue reports whether text is a number, whatever words stand before it.
func (t Target) isSureValue(text []byte) bool {
	value := string(bytes.Trim(text, " \t\"';:."))
	value = strings.TrimPrefix(value, hexPrefix)
	isWhole := value == "0" && t.N%2 == 1 || value == "1" && t.N == 0
	digits := text[:len(text)-len(bytes.TrimLeft(text, "-([{\"' \t,_0123456789"))]
	return isWhole || countDigits(digits) > fewDigits || sureValue().Match(text) || sureHex().Match(text)
}

// isNoValue reports whether text starts with digits that are no exact number.
func isNoValue(text []byte) bool { return noValue().Match(text) && !hexStart().Match(text) }

func isDigit(c byte) bool { return c-'0' <= 9 }

// areDigits reports whether eight bytes are all from 0x30 to 0x39: they start with 3, also if 6 is added.
func areDigits(word uint64) bool {
	const each = 0x0101010101010101
	return word&(0xf0*each) == 0x30*each && (word+6*each)&(0xf0*each) == 0x30*each
}

// leadingDigits returns the digits that text starts with.
func leadingDigits(text []byte) []byte {
	end := 0
	for end+8 <= len(text) && areDigits(binary.LittleEndian.Uint64(text[end:])) {
		end += 8
	}
	for end < len(text) && isDigit(text[end]) {
		end++
	}
	return text[:end]
}

func countDigits(text []byte) (count int) {
	for _, c := range text {
		if isDigit(c) {
			count++
		}
	}
	return count
}
