package limb

import (
	"math/bits"

	"github.com/residue/residue/internal/isa"
)

// An Overflow is what a run of coefficients carries past its last word: about
// 2^-64 times the largest of them.
type Overflow [2]uint64

// Carry sets dst to the words of over + the sum of c[i]·2^(64i), and returns what
// is left. Each c[i] < 2^191 has three or four mixed-radix digits below 2^50:
// c = v[0] + q[0]·(v[1] + q[1]·(v[2] + q[2]·v[3])), where each q < 2^50.
func Carry(set isa.Set, dst []uint64, v [][]uint64, q []uint64, over Overflow) Overflow {
	if len(v[0]) != len(dst) || len(v[1]) != len(dst) || len(v[2]) != len(dst) {
		panic("limb: the digits and the words differ in number")
	}
	if len(v) == 4 {
		return carry4(dst, v, q, over)
	}
	done := 0
	if set == isa.IFMA {
		for len(dst)-done >= isa.IFMALanes {
			n := min(len(dst)-done, isa.CallWords) &^ (isa.IFMALanes - 1)
			over = carryVectors(dst, v, q, over, done, n)
			done += n
		}
	}
	if set == isa.AVX2 || set == isa.NEON {
		for done < len(dst) {
			n := min(len(dst)-done, isa.CallWords)
			radix := (*[2]uint64)(q)
			carryScalarAsm(&dst[done], &v[0][done], &v[1][done], &v[2][done], &radix[0], &over[0], n)
			done += n
		}
	}
	if done == len(dst) {
		return over
	}
	return carry3(dst, v, q, over, done)
}

// carryVectors is Carry on IFMA, for n coefficients of three digits from start.
// They fill whole vectors.
func carryVectors(dst []uint64, v [][]uint64, q []uint64, over Overflow, start, n int) Overflow {
	// The radix is q[0], and then q[0]·q[1] in two limbs.
	hi, lo := bits.Mul64(q[0], q[1])
	radix := [3]uint64{q[0], lo & limbMask, hi<<(64-Bits) | lo>>Bits}

	// The state is three vectors, of which only the last lanes count: words 1 and
	// 2 of the latest coefficient, and on return what is yet to be added to word 1.
	const last = isa.IFMALanes - 1
	var state [3][isa.IFMALanes]uint64
	state[0][last], state[1][last] = over[0], over[1]

	carryAsm(&dst[start], &v[0][start], &v[1][start], &v[2][start], &radix[0], &state[0][0], n)

	low, carry := bits.Add64(state[0][last], state[2][last], 0)
	return Overflow{low, state[1][last] + carry}
}

// carry3 is Carry in plain Go, for the coefficients of three digits from start.
func carry3(dst []uint64, v [][]uint64, q []uint64, over Overflow, start int) Overflow {
	n := len(dst)
	v0, v1, v2 := v[0][:n], v[1][:n], v[2][:n]
	q0, q1 := q[0], q[1]
	over0, over1 := over[0], over[1]
	for i := start; i < n; i++ {
		// t = v1 + q1·v2
		t1, t0 := mulAdd(v2[i], q1, v1[i])

		// c = v0 + q0·t
		c1, c0 := mulAdd(t0, q0, v0[i])
		c2, c1 := mulAdd(t1, q0, c1)

		// word + over·2^64 = c + over
		word, carry := bits.Add64(c0, over0, 0)
		over0, carry = bits.Add64(c1, over1, carry)
		over1, _ = bits.Add64(c2, 0, carry)
		dst[i] = word
	}
	return Overflow{over0, over1}
}

// carry4 is Carry for coefficients of four digits.
func carry4(dst []uint64, v [][]uint64, q []uint64, over Overflow) Overflow {
	n := len(dst)
	v0, v1, v2, v3 := v[0][:n], v[1][:n], v[2][:n], v[3][:n]
	q0, q1, q2 := q[0], q[1], q[2]
	over0, over1 := over[0], over[1]
	for i := range dst {
		// s = v2 + q2·v3
		s1, s0 := mulAdd(v3[i], q2, v2[i])

		// t = v1 + q1·s
		t1, t0 := mulAdd(s0, q1, v1[i])
		t2, t1 := mulAdd(s1, q1, t1)

		// c = v0 + q0·t, which has no fourth word
		c1, c0 := mulAdd(t0, q0, v0[i])
		c2, c1 := mulAdd(t1, q0, c1)
		c2 += t2 * q0

		// word + over·2^64 = c + over
		word, carry := bits.Add64(c0, over0, 0)
		over0, carry = bits.Add64(c1, over1, carry)
		over1, _ = bits.Add64(c2, 0, carry)
		dst[i] = word
	}
	return Overflow{over0, over1}
}

// mulAdd returns the two words of x·y + z.
func mulAdd(x, y, z uint64) (hi, lo uint64) {
	hi, lo = bits.Mul64(x, y)
	lo, carry := bits.Add64(lo, z, 0)
	hi, _ = bits.Add64(hi, 0, carry)
	return hi, lo
}
