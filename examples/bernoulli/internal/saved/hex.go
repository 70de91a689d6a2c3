package saved

import (
	"math/big"
	"math/bits"

	"github.com/residue/residue/internal/heap"
)

// hexPrefix starts a hexadecimal term, and is kept with its digits. Their letters could
// also start a remark, so only a line break may come between them.
const hexPrefix = "0x"

var (
	hexStart = pattern(`^-?0[xX][[:xdigit:]]`)

	// sureHex is sureValue for hexadecimal: a fraction, or more than a few digits.
	sureHex = pattern(`^[^\pL]*0[xX](?:[[:xdigit:]]+ */|[[:xdigit:]]{20})`)

	// hexLine matches a later line of a hexadecimal number that is wrapped.
	hexLine = pattern(`^[xX]?[[:xdigit:]]*(?:/(?:0[xX]?)?[[:xdigit:]]*)?\\?[ \t]*$`)
)

// goesOnInHex reports whether a line has more of a hexadecimal term.
func (n *number) goesOnInHex(line []byte) bool {
	isHex := n.isHex() || string(n.term()) == "0" && isHexMark(line[0])
	if !isHex || !n.mayGoOn || n.hasEnded {
		return false
	}
	rest := line[len(leadingHexDigits(line)):]
	return hexLine().Match(rest[:min(len(rest), lookahead)]) && !hexStart().Match(line)
}

func isHexMark(c byte) bool { return c == 'x' || c == 'X' }

func isHexDigit(c byte) bool { return isDigit(c) || (c|0x20)-'a' < 6 }

// leadingHexDigits is leadingDigits in hexadecimal.
func leadingHexDigits(text []byte) []byte {
	end := 0
	for end < len(text) && hexValues[text[end]] < 16 {
		end++
	}
	return text[:end]
}

// hexValues has the value of each digit, and 16 for any other byte.
var hexValues = func() (values [256]byte) {
	for c := range values {
		switch {
		case isDigit(byte(c)):
			values[c] = byte(c) - '0'
		case isHexDigit(byte(c)):
			values[c] = byte(c) | 0x20 - 'a' + 10
		default:
			values[c] = 16
		}
	}
	return values
}()

// parseHex converts digits in one pass, where SetString would grow its result step by step.
func parseHex(digits []byte) *big.Int {
	const perWord = bits.UintSize / 4
	heap.Expect(int64(len(digits) / 2))
	words := make([]big.Word, len(digits)/perWord+1)
	for i, digit := range digits {
		word := &words[(len(digits)-1-i)/perWord]
		*word = *word<<4 | big.Word(hexValues[digit])
	}
	return new(big.Int).SetBits(words)
}
