package saved

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	xunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/residue/residue/internal/heap"
)

const (
	// A long line is read in pieces, each of what has come once there are pieceBytes.
	pieceBytes = 4000
	// lookahead is how much of a line is always in view.
	lookahead = 1 << 10
)

var (
	errNotText = errors.New("it is not text in UTF-8, or in UTF-16 with a byte-order mark; " +
		"save the number as plain text, or convert it, as by iconv -f UTF-16LE -t UTF-8")

	lineEnds = bytes.Split([]byte("\n \r\n \r \u0085 \u2028"), []byte(" "))

	// escapeSequence matches a terminal's colours and modes, and the title of its window.
	escapeSequence = pattern(`\x1b(?:\[[0-9;?]*[A-Za-z]|\(B|[=>]|\][0-9]+;[^\x07]*\x07)`)
)

// A cursor goes through a text line by line.
type cursor struct {
	pieces *bufio.Scanner
	allow  func(read int64) error // says whether so many bytes may be read

	rest    []byte // what is in view of the unread part of the line
	more    bool   // whether the line goes on after that
	isPlain bool   // whether the last piece is printable ASCII
	room    []byte // behind rest
	line    int
	loaded  int   // bytes of the line
	read    int64 // bytes of the text
	err     error
}

func newCursor(in io.Reader, allow func(read int64) error) *cursor {
	c := &cursor{allow: allow}
	c.pieces = bufio.NewScanner(transform.NewReader(in, xunicode.BOMOverride(transform.Nop)))
	c.pieces.Split(c.split)
	return c
}

// split is the bufio.SplitFunc that cuts off a line, or a piece of a long one.
func (c *cursor) split(data []byte, atEOF bool) (advance int, piece []byte, err error) {
	end, advance, isPlain := lineEnd(data)
	isWhole := advance < len(data) || atEOF && len(data) > 0 // a last \r may have its \n to come
	if !isWhole && end <= pieceBytes {
		return 0, nil, nil
	}
	if !isWhole {
		end = pieceEnd(data[:end])
		advance = end
	}
	c.more = !isWhole
	c.isPlain = isPlain
	c.read += int64(advance)
	return advance, data[:end], nil
}

// lineEnd returns where the first line of data ends, where the next starts, and whether it is plain ASCII.
func lineEnd(data []byte) (end, next int, isPlain bool) {
	isPlain = true
	for i := len(leadingDigits(data)); i < len(data); i++ {
		c := data[i]
		if ' ' <= c && c <= '~' || c == '\t' {
			continue
		}
		for _, mark := range lineEnds {
			if c == mark[0] && bytes.HasPrefix(data[i:], mark) {
				return i, i + len(mark), isPlain
			}
		}
		isPlain = false
	}
	return len(data), len(data), isPlain
}

// pieceEnd returns where to cut a long line, so that no character or escape sequence is split.
func pieceEnd(line []byte) int {
	if start := bytes.LastIndexByte(line, '\x1b'); start > 0 {
		return start
	}
	end := len(line) - 1
	for end > len(line)-utf8.UTFMax && !utf8.RuneStart(line[end]) {
		end--
	}
	return end
}

// nextLine moves to the start of the next line, and reports whether there is one.
func (c *cursor) nextLine() bool {
	for c.more {
		c.skip(len(c.rest))
	}
	c.rest = nil
	c.loaded = 0
	c.line++
	found := c.load()
	c.skip(0)
	return found
}

// skip passes over so many bytes of rest.
func (c *cursor) skip(length int) {
	c.rest = c.rest[length:]
	for c.more && len(c.rest) < lookahead {
		c.load()
	}
}

// skipAny passes over any of some characters.
func (c *cursor) skipAny(characters string) {
	for len(c.rest) > 0 && strings.IndexByte(characters, c.rest[0]) >= 0 {
		c.skip(1)
	}
}

// column returns the place in the line, from 1.
func (c *cursor) column() int { return c.loaded - len(c.rest) + 1 }

// load adds a piece to rest, and reports whether there was one.
func (c *cursor) load() bool {
	if c.err == nil {
		c.err = c.allow(c.read)
	}
	if c.err != nil || !c.pieces.Scan() {
		c.err = cmp.Or(c.err, c.pieces.Err())
		c.more = false
		return false
	}

	piece := c.pieces.Bytes()
	if !c.isPlain {
		heap.Expect(4 * int64(len(piece)))
		piece = bytes.Map(plainSpelling, escapeSequence().ReplaceAll(piece, nil))
		if bytes.IndexByte(piece, 0) >= 0 {
			c.err = errNotText
		}
	}
	c.room = append(append(c.room[:0], c.rest...), piece...)
	c.rest = c.room
	c.loaded += len(piece)
	return true
}

// plainSpelling returns the ASCII character that c stands for, 0 for a control character, or c.
func plainSpelling(c rune) rune {
	switch {
	case strings.ContainsRune("−–—─", c):
		return '-'
	case strings.ContainsRune("⁄∕", c):
		return '/'
	case strings.ContainsRune("“”‘’", c):
		return '"'
	case '₀' <= c && c <= '₉':
		return '0' + c - '₀'
	case unicode.IsSpace(c), unicode.Is(unicode.Cf, c), c == '\x1a': // also those of no width, and DOS's end of file
		return ' '
	case c < ' ':
		return 0
	}
	return c
}
