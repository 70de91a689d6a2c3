package bigarith

import (
	"math/big"
	"math/bits"

	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// Parse returns the value of a string of digits. It reads the leaves, and joins them in pairs,
// level by level.
func (m Multiplier) Parse(digits string) *big.Int {
	if len(digits) <= leafDigits {
		x := make([]uint64, wordsForDigits(len(digits)))
		readLeaf(x, digits)
		return words.Set(new(big.Int), x)
	}

	leaves := (len(digits)-1)/leafDigits + 1
	array := words.Room(m.Team, nil, leaves*leafWords)
	m.Team.Gather(func(team parallel.Team) {
		m := m.On(team)
		m.eachLeaf(array, len(digits), func(leaf []uint64, start, end int) { readLeaf(leaf, digits[start:end]) })
		for _, l := range m.levels(bits.Len(uint(leaves - 1))) {
			m.eachPair(l, array, l.blocks(len(digits))/2, l.join)
		}
	})
	return words.Set(new(big.Int), array)
}

// join sets a pair of blocks to low + high·10^digits.
func (l *level) join(m Multiplier, power intmul.Factor, pair []uint64) {
	high := words.Trim(pair[l.words:])
	room := scratch.Get(len(power.Words) + len(high) + intmul.CarryWords)
	defer scratch.Put(room)
	product := m.Words().Mul(room, power, high)

	overlap := min(len(product), l.words-l.shift)
	words.Fill(pair[l.words:], product[overlap:])
	words.AddTo(pair[l.shift:], product[:overlap])
}
