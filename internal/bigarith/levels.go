package bigarith

import (
	"math/big"
	"sync"

	"github.com/residue/residue/internal/intmul"
)

// Decimal conversion cuts the digits into blocks, from the last. A block of level i has
// leafDigits·2^i digits, and leafWords·2^i words of one array, in which its halves take its place.
//
// As a multiple of 64, leafDigits makes the power of two in 10^d a shift of words. With 704,
// the products by 5^d just fit transforms of 64·2^i words.
const (
	leafDigits = 704
	leafWords  = 37 // 29 bits more than 10^leafDigits has

	// taskWords is the least work on blocks that a thread takes.
	taskWords = 32 * leafWords
)

// A level is one size of block.
type level struct {
	digits, words int
	shift         int      // 2^digits, in words
	power         *big.Int // 5^digits

	// Only a shared level has these, each made on first use.
	factor  func() intmul.Factor
	divisor func() *Divisor
}

// sharedLevels are the lowest, which all calls share. They come to 300 KiB.
var sharedLevels [6]func() *level

func init() {
	for i := range sharedLevels {
		sharedLevels[i] = sync.OnceValue(func() *level {
			var m Multiplier
			var below *level
			if i > 0 {
				below = sharedLevels[i-1]()
			}
			l := m.levelAbove(below)
			l.factor = sync.OnceValue(func() intmul.Factor { return m.keepPower(l) })
			l.divisor = sync.OnceValue(func() *Divisor { return m.powerDivisor(l) })
			return l
		})
	}
}

// SharedLevels is how many of those are used. Only tests change it.
var SharedLevels = len(sharedLevels)

// shares reports whether m takes the shared level i, which has transforms.
func (m Multiplier) shares(i int) bool { return i < SharedLevels && !m.BigFFT }

// levels returns the first n.
func (m Multiplier) levels(n int) []*level {
	levels := make([]*level, n)
	var last *level
	for i := range levels {
		if m.shares(i) {
			last = sharedLevels[i]()
		} else {
			last = m.levelAbove(last)
		}
		levels[i] = last
	}
	return levels
}

// levelAbove returns the level after l, or level 0 after nil.
func (m Multiplier) levelAbove(l *level) *level {
	if l == nil {
		power := new(big.Int).Exp(big.NewInt(5), big.NewInt(leafDigits), nil)
		return &level{digits: leafDigits, words: leafWords, shift: leafDigits / wordBits, power: power}
	}
	return &level{digits: 2 * l.digits, words: 2 * l.words, shift: 2 * l.shift, power: m.Mul(l.power, l.power)}
}

// keepPower returns the power of a level, for joining and for splitting the blocks of the next.
func (m Multiplier) keepPower(l *level) intmul.Factor {
	used := 2*l.words - l.shift // of a fraction; the product by a block is no longer
	return m.keepWrapping(l.power, used, used).Factor
}

// powerDivisor returns the power of a level, for quotients as long as a block.
func (m Multiplier) powerDivisor(l *level) *Divisor {
	return m.newDivisor(l.power, wordBits*l.words, true)
}

// blocks returns how many hold so many digits.
func (l *level) blocks(digits int) int { return (digits-1)/l.digits + 1 }

// eachPair calls do on the first so many pairs of blocks of a level, with its power. The array
// may end in the last pair.
func (m Multiplier) eachPair(l *level, array []uint64, pairs int, do func(m Multiplier, power intmul.Factor, pair []uint64)) {
	power := factorOf(l.power)
	switch {
	case l.factor != nil:
		power = l.factor()
	case pairs > 1:
		power = m.keepPower(l)
		defer power.Release()
	}

	size := 2 * l.words
	together := max(1, taskWords/size)
	each := m.On(m.Team.Split((pairs-1)/together + 1))
	m.Team.Ranges(pairs, together, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			do(each, power, array[i*size:min(len(array), (i+1)*size)])
		}
	})
}

// eachLeaf calls do on each block of level 0, with the bounds of its part of so many digits.
func (m Multiplier) eachLeaf(array []uint64, digits int, do func(leaf []uint64, start, end int)) {
	m.Team.Ranges((digits-1)/leafDigits+1, taskWords/leafWords, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			end := digits - i*leafDigits
			do(array[i*leafWords:min(len(array), (i+1)*leafWords)], max(0, end-leafDigits), end)
		}
	})
}
