// Package words shows the magnitude of a big.Int as little-endian 64-bit words.
//
// On a 64-bit platform a big.Word is such a word, and nothing is copied. On a
// 32-bit platform it is half of one, and the functions convert.
package words

import (
	"math/big"
	"math/bits"
	"unsafe"

	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
)

// is64Bit says that a big.Word and a uint64 are laid out alike.
const is64Bit = bits.UintSize == 64

// Len returns the number of words in |x|.
func Len(x *big.Int) int {
	length := len(x.Bits())
	if is64Bit {
		return length
	}
	return (length + 1) / 2
}

// Of returns the words of |x|, which must not be changed.
func Of(x *big.Int) []uint64 {
	native := x.Bits()
	if is64Bit {
		first := (*uint64)(unsafe.Pointer(unsafe.SliceData(native)))
		return unsafe.Slice(first, cap(native))[:len(native)]
	}

	w := make([]uint64, Len(x))
	for i, half := range native {
		shift := 32 * (i % 2)
		w[i/2] |= uint64(half) << shift
	}
	return w
}

// RoomOf returns the memory of z, for Room.
func RoomOf(z *big.Int) []uint64 {
	if is64Bit {
		return Of(z)
	}
	return nil
}

// Room returns n words to fill and pass to Set: those of room if it has the capacity, and
// otherwise new zeros.
func Room(team parallel.Team, room []uint64, n int) []uint64 {
	if cap(room) >= n {
		return room[:n]
	}
	const spare = 2 // math/big wants room for a carry
	return scratch.NewFor(team, n+spare)[:n]
}

// Buffer is Room in the memory of z.
func Buffer(z *big.Int, n int) []uint64 { return Room(parallel.Team{}, RoomOf(z), n) }

// Clone returns a copy of x, to pass to Set.
func Clone(x []uint64) []uint64 {
	clone := Room(parallel.Team{}, nil, len(x))
	scratch.Copy(clone, x)
	return clone
}

// Set sets z to the number with words w, which it takes over, and returns z.
func Set(z *big.Int, w []uint64) *big.Int {
	if is64Bit {
		first := (*big.Word)(unsafe.Pointer(unsafe.SliceData(w)))
		return z.SetBits(unsafe.Slice(first, cap(w))[:len(w)])
	}

	halves := make([]big.Word, 2*len(w))
	for i := range halves {
		shift := 32 * (i % 2)
		halves[i] = big.Word(w[i/2] >> shift)
	}
	return z.SetBits(halves)
}

// Integers returns the numbers of so many words each in a flat list, which they take over.
func Integers(flat []uint64, width int) []big.Int {
	integers := make([]big.Int, len(flat)/width)
	for i := range integers {
		Set(&integers[i], flat[:width:width])
		flat = flat[width:]
	}
	return integers
}

// InRoom returns zero, which keeps any later value in the given memory if that is enough.
func InRoom(room []uint64) *big.Int { return Set(new(big.Int), room[:0]) }

// Trim returns x without its leading zeros.
func Trim(x []uint64) []uint64 {
	for len(x) > 0 && x[len(x)-1] == 0 {
		x = x[:len(x)-1]
	}
	return x
}

// Fill sets dst to the low words of x, with zeros past its end. They are the same memory, or disjoint.
func Fill(dst, x []uint64) { scratch.Clear(dst[scratch.Copy(dst, x):]) }

// AddTo adds x to dst, and returns what that carries out. Words of x past dst are zero.
func AddTo(dst, x []uint64) (overflow uint64) {
	x = x[:min(len(x), len(dst))]
	i := 0
	for ; i+4 <= len(x); i += 4 { // the carry stays in its flag for four words
		sum, term := (*[4]uint64)(dst[i:]), (*[4]uint64)(x[i:])
		s0, carry := bits.Add64(sum[0], term[0], overflow)
		s1, carry := bits.Add64(sum[1], term[1], carry)
		s2, carry := bits.Add64(sum[2], term[2], carry)
		s3, carry := bits.Add64(sum[3], term[3], carry)
		sum[0], sum[1], sum[2], sum[3], overflow = s0, s1, s2, s3, carry
	}
	for ; i < len(x); i++ {
		dst[i], overflow = bits.Add64(dst[i], x[i], overflow)
	}
	for ; i < len(dst) && overflow != 0; i++ {
		dst[i], overflow = bits.Add64(dst[i], 0, overflow)
	}
	return overflow
}

// MulAdd sets x to x·y + z, and returns the word that it carries out.
func MulAdd(x []uint64, y, z uint64) uint64 {
	for ; len(x) >= 4; x = x[4:] { // the carry stays in its flag for four words
		hi0, lo0 := bits.Mul64(x[0], y)
		hi1, lo1 := bits.Mul64(x[1], y)
		hi2, lo2 := bits.Mul64(x[2], y)
		hi3, lo3 := bits.Mul64(x[3], y)
		lo0, carry := bits.Add64(lo0, z, 0)
		lo1, carry = bits.Add64(lo1, hi0, carry)
		lo2, carry = bits.Add64(lo2, hi1, carry)
		lo3, carry = bits.Add64(lo3, hi2, carry)
		z, _ = bits.Add64(hi3, 0, carry)
		x[0], x[1], x[2], x[3] = lo0, lo1, lo2, lo3
	}
	for i, word := range x {
		hi, lo := bits.Mul64(word, y)
		var carry uint64
		x[i], carry = bits.Add64(lo, z, 0)
		z, _ = bits.Add64(hi, 0, carry)
	}
	return z
}
