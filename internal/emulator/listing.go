package emulator

import (
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"
)

// A symbol is a routine or a table in a listing, which looks like this:
//
//	kernel.addAsm STEXT asm size=2380 args=0x28 locals=0x88
//		0x0032 00050 (asm_amd64.s:113)	MOVQ	m+144(FP), BX
//		0x0000 64 4c 8b 34 25 00 00 00 00 4c 8d 64 24 f8 4d 3b  dL.4%....L.d$.M;
type symbol struct {
	name       string
	size       int
	bytes      []byte // it leaves out the zeros at the end of a table
	statements []statement
}

// A statement is the text of one instruction.
type statement struct {
	offset   int    // in the bytes of its routine
	place    string // file:line
	name     string // with any suffixes
	operands string
}

func (s statement) String() string {
	return strings.TrimSpace(s.place + ": " + s.name + " " + s.operands)
}

func parseListing(listing string) (symbols []*symbol, err error) {
	for line := range strings.Lines(listing) {
		line = strings.TrimSuffix(line, "\n")
		switch {
		case strings.HasPrefix(line, "#"), strings.HasPrefix(line, "\trel "):
			// The names of packages, and relocations, add nothing.
		case strings.HasPrefix(line, "GODEBUG:"):
			// The build cache replays this warning from any build that turned off a kernel.
		case strings.HasPrefix(line, "\t") && len(symbols) > 0:
			err = symbols[len(symbols)-1].parseContent(line)
		default:
			s := new(symbol)
			err = s.parseHeading(line)
			symbols = append(symbols, s)
		}
		if err != nil {
			return nil, fmt.Errorf("cannot read %q in the listing: %w", line, err)
		}
	}
	return symbols, nil
}

func (s *symbol) parseHeading(line string) error {
	s.name, _, _ = strings.Cut(line, " ")
	_, size, _ := strings.Cut(line, " size=")
	_, err := fmt.Sscan(size, &s.size)
	return err
}

// parseContent takes a statement, or a row of bytes.
func (s *symbol) parseContent(line string) error {
	address, rest, _ := strings.Cut(line[1:], " ")
	position, text, isStatement := strings.Cut(rest, ")\t")
	if !isStatement {
		digits, _, _ := strings.Cut(rest, "  ")
		row, err := hex.DecodeString(strings.ReplaceAll(digits, " ", ""))
		s.bytes = append(s.bytes, row...)
		return err
	}
	offset, err := strconv.ParseInt(address, 0, 0)
	_, place, _ := strings.Cut(position, "(")
	name, operands, _ := strings.Cut(text, "\t")
	s.statements = append(s.statements, statement{int(offset), place, name, operands})
	return err
}

// body returns the statements of a routine, less its directives and its check for room
// on the stack. The assembler puts that check, and the making of the frame, on the line of TEXT.
func (s *symbol) body() (body []statement) {
	heading := s.statements[0].place
	for _, st := range s.statements {
		makesFrame := strings.HasSuffix(st.operands, "BP") || strings.HasSuffix(st.operands, ", SP")
		isDirective := st.name == "PCDATA" || st.name == "FUNCDATA"
		if !isDirective && (st.place != heading || makesFrame) {
			body = append(body, st)
		}
	}
	return body
}

// isEVEX reports whether a statement of s has the encoding that came with AVX-512.
func (s *symbol) isEVEX(st statement) bool {
	const prefix = 0x62
	return st.offset < len(s.bytes) && s.bytes[st.offset] == prefix
}
