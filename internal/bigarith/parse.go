package bigarith

import (
	"math/big"

	"github.com/residue/residue/internal/words"
)

// ParseDigits is the longest number that is read by Horner's rule.
var ParseDigits = 1500

// wordDigits is the most digits that always fit a word.
const wordDigits, tenToWordDigits = 19, 1e19

// Parse returns the value of a string of digits. It reads short pieces, and joins
// them in pairs, level by level.
func (m Multiplier) Parse(digits string) *big.Int {
	levels := 0
	piece := len(digits)
	for piece > ParseDigits {
		piece = (piece + 1) / 2
		levels++
	}
	if levels == 0 {
		return parseByWords(digits)
	}

	parts := make([]*big.Int, 1<<levels) // lowest first
	m.Team.For(len(parts), func(i int) {
		// The highest pieces may be short, or even empty.
		end := max(0, len(digits)-i*piece)
		parts[i] = parseByWords(digits[max(0, end-piece):end])
	})
	for i, power := range m.powersOfFive(piece, levels) {
		parts = m.joinParts(parts, piece<<i, power)
	}
	return parts[0]
}

// parseByWords is Parse by Horner's rule, in quadratic time.
func parseByWords(digits string) *big.Int {
	x := make([]uint64, 0, len(digits)/wordDigits+1)
	for count := len(digits) % wordDigits; digits != ""; count = wordDigits {
		var value uint64
		for _, digit := range []byte(digits[:count]) {
			value = 10*value + uint64(digit-'0')
		}
		digits = digits[count:]
		x = append(x, mulAddWord(x, tenToWordDigits, value))
	}
	return words.Set(new(big.Int), x)
}

// joinParts returns low + high·10^digits for each pair low, high of parts, given 5^digits.
func (m Multiplier) joinParts(parts []*big.Int, digits int, power *big.Int) []*big.Int {
	team := m.Team
	joined := make([]*big.Int, len(parts)/2)
	each := m.On(team.Split(len(joined)))
	factor := Plain(power)
	if len(joined) > 2 { // enough to pay for a transform
		factor = each.Keep(power, 2*power.BitLen()+digits+wordBits)
		defer factor.Release()
	}
	team.For(len(joined), func(i int) {
		low, high := parts[2*i], parts[2*i+1]
		sum := each.MulBy(new(big.Int), &factor, high)
		sum.Lsh(sum, uint(digits))
		joined[i] = sum.Add(sum, low)
	})
	return joined
}
