package worker

import (
	"math/big"
	"strconv"

	"github.com/residue/residue/internal/words"
)

// A stream is a fixed sequence of random words. Each operand has its own.
type stream uint64

const (
	first stream = iota
	second
	third
)

const (
	pointStep = 987654321987 // word i of the points is (i+1)·pointStep mod q
	constant  = 123456789    // for the operations that take one residue
)

// word returns word i, by the finaliser of SplitMix64 (Steele, Lea and Flood).
func (s stream) word(i int) uint64 {
	x := uint64(s)<<40 + uint64(i) + 1
	x *= 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// residues returns the first n words, modulo q.
func (s stream) residues(n int, q uint64) []uint64 {
	xs := make([]uint64, n)
	for i := range xs {
		xs[i] = s.word(i) % q
	}
	return xs
}

// natural returns integer i of a sequence in [0, 2^bits).
func (s stream) natural(i, bits int) *big.Int {
	width := (bits + 63) / 64
	limbs := make([]uint64, width)
	for k := range limbs {
		limbs[k] = s.word(i*width + k)
	}
	limbs[width-1] >>= 64*width - bits
	return words.Set(new(big.Int), limbs)
}

// integers returns n naturals, of which the odd ones are negated.
func (s stream) integers(n, bits int) []*big.Int {
	xs := make([]*big.Int, n)
	for i := range xs {
		xs[i] = s.natural(i, bits)
		if xs[i].Bit(0) == 1 {
			xs[i].Neg(xs[i])
		}
	}
	return xs
}

// longResidues returns n naturals as long as q, modulo q.
func (s stream) longResidues(n int, q *big.Int) []*big.Int {
	xs := make([]*big.Int, n)
	for i := range xs {
		xs[i] = s.natural(i, q.BitLen())
		xs[i].Mod(xs[i], q)
	}
	return xs
}

// distinctPoints returns n distinct residues modulo the prime q.
func distinctPoints(n int, q uint64) []uint64 {
	xs := make([]uint64, n)
	for i := range xs {
		xs[i] = uint64(i+1) * pointStep % q
	}
	return xs
}

func (p Problem) wordModulus() uint64 {
	return must(strconv.ParseUint(p.Modulus, 10, 64))
}

func (p Problem) longModulus() *big.Int {
	q := new(big.Int)
	check(q.UnmarshalText([]byte(p.Modulus)))
	return q
}
