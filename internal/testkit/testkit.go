// Package testkit has the random inputs and plain arithmetic that the tests share.
// About half of its inputs are extreme. Only tests import it.
package testkit

import (
	"encoding/binary"
	"flag"
	"math/big"
	"math/bits"
	"math/rand/v2"

	"pgregory.net/rapid"
)

// Seed makes property tests repeat the same cases, unless -rapid.seed says otherwise.
func Seed() {
	setFlag("rapid.seed", "1209")
	setFlag("rapid.nofailfile", "true")
}

func setFlag(name, value string) {
	err := flag.Set(name, value)
	if err != nil {
		panic(err)
	}
}

// NTTPrimes have many roots of unity. They stand on both sides of 2^31, 2^49, 2^50, 2^62 and 2^63.
var NTTPrimes = []uint64{
	65537, 998244353, 2147352577, 2148794369, 562941363486721, 1108307720798209, 1125899902124033,
	1125899915231233, 4179340454199820289, 4611686018326724609, 4611686018429485057, 1<<64 - 1<<32 + 1,
}

// Moduli are the edge cases among moduli, prime or not.
var Moduli = append([]uint64{
	2, 3, 10, 97, 257, 1<<31 - 1, 1 << 31, 1 << 32, 1e9 + 7, 1 << 49, 1<<49 + 1, 1<<50 - 27, 1<<50 - 2, 1<<50 - 1, 1 << 50,
	1<<52 - 1, 1<<61 - 1, 1<<62 - 1, 1<<62 - 2, 1 << 62, 1 << 63, 1<<63 + 1, 1<<64 - 59, 1<<64 - 1,
}, NTTPrimes...)

// Modulus draws one of Moduli, or any other.
func Modulus(t *rapid.T) uint64 {
	edgeCase := rapid.SampledFrom(Moduli)
	nttPrime := rapid.SampledFrom(NTTPrimes)
	other := rapid.Uint64Min(2)
	return rapid.OneOf(edgeCase, nttPrime, other).Draw(t, "q")
}

// Source draws a stream of uniform numbers.
func Source(t *rapid.T) *rand.Rand {
	seed := rapid.Uint64().Draw(t, "seed")
	return rand.New(rand.NewPCG(seed, 0))
}

// Length draws from 0 to most, often next to a power of two.
func Length(t *rapid.T, most int) int {
	random := Source(t)
	exponent := random.IntN(bits.Len(uint(most)) + 1)
	power := 1 << exponent

	nextToPower := power + random.IntN(3) - 1
	upToPower := random.IntN(power + 1)
	upToMost := random.IntN(most + 1)

	choices := [...]int{nextToPower, upToPower, upToMost}
	return min(most, choices[random.IntN(len(choices))])
}

// The styles in which Residues fills a slice. Those below halfExtreme are uniform.
const (
	halfExtreme = 2
	allExtreme  = 3
	allLargest  = 4
)

// Residues draws n words below q. A q of 0 stands for 2^64.
func Residues(t *rapid.T, n int, q uint64) []uint64 {
	random := Source(t)
	style := rapid.IntRange(0, allLargest).Draw(t, "style")
	extremes := [...]uint64{q - 1, 0, 1, (q - 1) / 2, (q-1)/2 + 1, q - 2}

	x := make([]uint64, n)
	for i := range x {
		extreme := style == allExtreme
		if style == halfExtreme {
			extreme = random.IntN(2) == 0
		}

		switch {
		case style == allLargest:
			x[i] = q - 1
		case extreme:
			x[i] = extremes[random.IntN(len(extremes))]
		case q == 0:
			x[i] = random.Uint64()
		default:
			x[i] = random.Uint64N(q)
		}
	}
	return x
}

// Words draws n words, which are sometimes all below q.
func Words(t *rapid.T, n int, q uint64) []uint64 {
	const anyWord = 0
	limit := rapid.SampledFrom([]uint64{q, q, q + 1, anyWord}).Draw(t, "limit")
	return Residues(t, n, limit)
}

// Natural draws a natural number of at most so many 64-bit words.
func Natural(t *rapid.T, words int) *big.Int {
	length := Length(t, words)
	var bytes []byte
	for _, word := range Residues(t, length, 0) {
		bytes = binary.BigEndian.AppendUint64(bytes, word)
	}
	x := new(big.Int).SetBytes(bytes)

	// The shift lets the top word have any number of bits.
	shift := rapid.UintRange(0, 63).Draw(t, "shift")
	return x.Rsh(x, shift)
}

// Integer is Natural with a sign.
func Integer(t *rapid.T, words int) *big.Int {
	x := Natural(t, words)
	negative := rapid.Bool().Draw(t, "negative")
	if negative {
		x.Neg(x)
	}
	return x
}

// Panics reports whether call panics.
func Panics(call func()) (panicked bool) {
	defer func() {
		panicked = recover() != nil
	}()
	call()
	return false
}
