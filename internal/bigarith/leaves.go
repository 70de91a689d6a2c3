package bigarith

import (
	"encoding/binary"

	"github.com/residue/residue/internal/words"
)

// Blocks of level 0 are converted in quadratic time, two groups of eight digits at a step.
const (
	groupDigits, tenToGroup = 8, 1e8
	stepDigits, tenToStep   = 16, 1e16

	zeroDigits = 0x3030_3030_3030_3030 // in ASCII
)

// wordsForDigits returns enough words for so many digits, since log2(10) < 10/3.
func wordsForDigits(digits int) int { return wordsFor(digits*10/3 + 1) }

// readLeaf sets x, which is zero, to the value of some digits, by Horner's rule.
func readLeaf(x []uint64, digits string) {
	odd := len(digits) % stepDigits
	for _, digit := range []byte(digits[:odd]) {
		x[0] = 10*x[0] + uint64(digit-'0')
	}
	used := 1
	for rest := digits[odd:]; rest != ""; rest = rest[stepDigits:] {
		value := tenToGroup*groupValue(group(rest)) + groupValue(group(rest[groupDigits:]))
		if over := words.MulAdd(x[:used], tenToStep, value); over != 0 {
			x[used] = over
			used++
		}
	}
}

// writeLeaf sets dst to the last digits of a block, and destroys its fraction y. Each product by
// 10^16 carries the next digits out of that.
func writeLeaf(dst []byte, y []uint64) {
	const spareDigits = 8 // which keep the precision of t
	var text [leafDigits]byte
	for i := 0; i < leafDigits; i += stepDigits {
		y = y[max(0, len(y)-wordsForDigits(leafDigits-i+spareDigits)):]
		value := words.MulAdd(y, tenToStep, 0)
		binary.LittleEndian.PutUint64(text[i:], digitBytes(value/tenToGroup))
		binary.LittleEndian.PutUint64(text[i+groupDigits:], digitBytes(value%tenToGroup))
	}
	copy(dst, text[leafDigits-len(dst):])
}

// group returns the first eight bytes of s, the first in the lowest byte.
func group(s string) uint64 { return binary.LittleEndian.Uint64([]byte(s[:groupDigits])) }

// digitBytes returns the group of the digits of x < 10^8. Each step divides all the fields of a
// word at once, by a product and a shift.
func digitBytes(x uint64) uint64 {
	fours := x/10000 | x%10000<<32
	high := fours * 10486 >> 20 & 0x0000007f_0000007f // a field below 10^4, divided by 100
	twos := high | (fours-100*high)<<16
	high = twos * 103 >> 10 & 0x000f_000f_000f_000f // a field below 100, divided by 10
	ones := high | (twos-10*high)<<8
	return ones | zeroDigits
}

// groupValue undoes digitBytes. Each step joins the fields in pairs.
func groupValue(group uint64) uint64 {
	ones := group - zeroDigits
	twos := (10*ones + ones>>8) & 0x00ff_00ff_00ff_00ff
	fours := (100*twos + twos>>16) & 0x0000ffff_0000ffff
	return (10000*fours + fours>>32) & 0xffffffff
}

// LeadingDigits returns how many ASCII digits s starts with.
func LeadingDigits(s string) int {
	// The first byte that is no digit gets its top bit from the sum or from the difference.
	const pastNine, tops = 0x4646_4646_4646_4646, 0x8080_8080_8080_8080
	rest := s
	for len(rest) >= groupDigits {
		if bytes := group(rest); ((bytes+pastNine)|(bytes-zeroDigits))&tops != 0 {
			break
		}
		rest = rest[groupDigits:]
	}
	for rest != "" && '0' <= rest[0] && rest[0] <= '9' {
		rest = rest[1:]
	}
	return len(s) - len(rest)
}
