package emulator

import (
	"math"
	"math/bits"
)

// These operations keep to their lanes. They follow volume 2 of Intel's Software Developer's Manual.

func vpaddb(z, x, y *vector, _ extras) {
	eachB(z.b(), x.b(), y.b(), func(a, b uint8) uint8 { return a + b })
}

func vpaddw(z, x, y *vector, _ extras) {
	eachW(z.w(), x.w(), y.w(), func(a, b uint16) uint16 { return a + b })
}

func vpaddd(z, x, y *vector, _ extras) {
	eachD(z.d(), x.d(), y.d(), func(a, b uint32) uint32 { return a + b })
}

func vpaddq(z, x, y *vector, _ extras) {
	eachQ(z, x, y, func(a, b uint64) uint64 { return a + b })
}

func vpsubb(z, x, y *vector, _ extras) {
	eachB(z.b(), x.b(), y.b(), func(a, b uint8) uint8 { return a - b })
}

func vpsubw(z, x, y *vector, _ extras) {
	eachW(z.w(), x.w(), y.w(), func(a, b uint16) uint16 { return a - b })
}

func vpsubd(z, x, y *vector, _ extras) {
	eachD(z.d(), x.d(), y.d(), func(a, b uint32) uint32 { return a - b })
}

func vpsubq(z, x, y *vector, _ extras) {
	eachQ(z, x, y, func(a, b uint64) uint64 { return a - b })
}

func vpmulld(z, x, y *vector, _ extras) {
	eachD(z.d(), x.d(), y.d(), func(a, b uint32) uint32 { return a * b })
}

func vpmullq(z, x, y *vector, _ extras) {
	eachQ(z, x, y, func(a, b uint64) uint64 { return a * b })
}

func vpmuludq(z, x, y *vector, _ extras) {
	eachQ(z, x, y, func(a, b uint64) uint64 { return uint64(uint32(a)) * uint64(uint32(b)) })
}

func vpmuldq(z, x, y *vector, _ extras) {
	eachQ(z, x, y, func(a, b uint64) uint64 { return uint64(int64(int32(a)) * int64(int32(b))) })
}

func vpand(z, x, y *vector, _ extras) {
	eachQ(z, x, y, func(a, b uint64) uint64 { return a & b })
}

func vpandn(z, x, y *vector, _ extras) {
	eachQ(z, x, y, func(a, b uint64) uint64 { return b &^ a })
}

func vpor(z, x, y *vector, _ extras) {
	eachQ(z, x, y, func(a, b uint64) uint64 { return a | b })
}

func vpxor(z, x, y *vector, _ extras) {
	eachQ(z, x, y, func(a, b uint64) uint64 { return a ^ b })
}

func vpminud(z, x, y *vector, _ extras) {
	eachD(z.d(), x.d(), y.d(), func(a, b uint32) uint32 { return min(a, b) })
}

func vpminuq(z, x, y *vector, _ extras) {
	eachQ(z, x, y, func(a, b uint64) uint64 { return min(a, b) })
}

func vpminsd(z, x, y *vector, _ extras) {
	eachD(z.d(), x.d(), y.d(), func(a, b uint32) uint32 { return uint32(min(int32(a), int32(b))) })
}

func vpminsq(z, x, y *vector, _ extras) {
	eachQ(z, x, y, func(a, b uint64) uint64 { return uint64(min(int64(a), int64(b))) })
}

func vpmaxud(z, x, y *vector, _ extras) {
	eachD(z.d(), x.d(), y.d(), func(a, b uint32) uint32 { return max(a, b) })
}

func vpmaxuq(z, x, y *vector, _ extras) {
	eachQ(z, x, y, func(a, b uint64) uint64 { return max(a, b) })
}

func vpmaxsd(z, x, y *vector, _ extras) {
	eachD(z.d(), x.d(), y.d(), func(a, b uint32) uint32 { return uint32(max(int32(a), int32(b))) })
}

func vpmaxsq(z, x, y *vector, _ extras) {
	eachQ(z, x, y, func(a, b uint64) uint64 { return uint64(max(int64(a), int64(b))) })
}

func vpsllw(z, x, _ *vector, e extras) {
	eachW(z.w(), x.w(), x.w(), func(a, _ uint16) uint16 { return a << e.imm })
}

func vpslld(z, x, _ *vector, e extras) {
	eachD(z.d(), x.d(), x.d(), func(a, _ uint32) uint32 { return a << e.imm })
}

func vpsllq(z, x, _ *vector, e extras) {
	eachQ(z, x, x, func(a, _ uint64) uint64 { return a << e.imm })
}

func vpsrlw(z, x, _ *vector, e extras) {
	eachW(z.w(), x.w(), x.w(), func(a, _ uint16) uint16 { return a >> e.imm })
}

func vpsrld(z, x, _ *vector, e extras) {
	eachD(z.d(), x.d(), x.d(), func(a, _ uint32) uint32 { return a >> e.imm })
}

func vpsrlq(z, x, _ *vector, e extras) {
	eachQ(z, x, x, func(a, _ uint64) uint64 { return a >> e.imm })
}

func vpsrad(z, x, _ *vector, e extras) {
	eachD(z.d(), x.d(), x.d(), func(a, _ uint32) uint32 { return uint32(int32(a) >> e.imm) })
}

func vpsraq(z, x, _ *vector, e extras) {
	eachQ(z, x, x, func(a, _ uint64) uint64 { return uint64(int64(a) >> e.imm) })
}

func vpsllvd(z, x, y *vector, _ extras) {
	eachD(z.d(), x.d(), y.d(), func(a, b uint32) uint32 { return a << b })
}

func vpsrlvd(z, x, y *vector, _ extras) {
	eachD(z.d(), x.d(), y.d(), func(a, b uint32) uint32 { return a >> b })
}

func vpsllvq(z, x, y *vector, _ extras) {
	eachQ(z, x, y, func(a, b uint64) uint64 { return a << b })
}

func vpsrlvq(z, x, y *vector, _ extras) {
	eachQ(z, x, y, func(a, b uint64) uint64 { return a >> b })
}

func vpcmpeqd(z, x, y *vector, _ extras) {
	eachD(z.d(), x.d(), y.d(), func(a, b uint32) uint32 { return uint32(onesIf(a == b)) })
}

func vpcmpeqq(z, x, y *vector, _ extras) {
	eachQ(z, x, y, func(a, b uint64) uint64 { return onesIf(a == b) })
}

func vpcmpgtd(z, x, y *vector, _ extras) {
	eachD(z.d(), x.d(), y.d(), func(a, b uint32) uint32 { return uint32(onesIf(int32(a) > int32(b))) })
}

func vpcmpgtq(z, x, y *vector, _ extras) {
	eachQ(z, x, y, func(a, b uint64) uint64 { return onesIf(int64(a) > int64(b)) })
}

func vpcmpuq(z, x, y *vector, e extras) {
	eachQ(z, x, y, func(a, b uint64) uint64 { return onesIf(satisfies(e.imm, a < b, a == b)) })
}

func vpcmpq(z, x, y *vector, e extras) {
	eachQ(z, x, y, func(a, b uint64) uint64 { return onesIf(satisfies(e.imm, int64(a) < int64(b), a == b)) })
}

// satisfies evaluates a predicate: =, <, <=, false, and then their opposites.
func satisfies(predicate uint8, less, equal bool) bool {
	holds := [4]bool{equal, less, less || equal, false}[predicate&3]
	return holds != (predicate&4 != 0)
}

func vpternlog(z, x, y *vector, e extras) {
	for i := range z {
		var result uint64
		for row := range 8 { // of the table of truth, whose index has the bits of z, x and y
			matches := (z[i] ^ onesIf(row&4 == 0)) & (x[i] ^ onesIf(row&2 == 0)) & (y[i] ^ onesIf(row&1 == 0))
			result |= matches & onesIf(e.imm>>row&1 != 0)
		}
		z[i] = result
	}
}

const low52 = 1<<52 - 1

func vpmadd52luq(z, x, y *vector, _ extras) {
	for i := range z {
		z[i] += x[i] * y[i] & low52
	}
}

func vpmadd52huq(z, x, y *vector, _ extras) {
	for i := range z {
		high, _ := bits.Mul64(x[i]<<(64-52), y[i]&low52)
		z[i] += high
	}
}

func vpmaddwd(z, x, y *vector, _ extras) {
	product := func(a, b uint32) uint32 { return uint32(int32(int16(a)) * int32(int16(b))) }
	eachD(z.d(), x.d(), y.d(), func(a, b uint32) uint32 { return product(a, b) + product(a>>16, b>>16) })
}

// vpdpbusd takes unsigned bytes from x, and signed ones from y.
func vpdpbusd(z, x, y *vector, _ extras) {
	product := func(i int) uint32 { return uint32(int32(x.b()[i]) * int32(int8(y.b()[i]))) }
	for i := range z.d() {
		z.d()[i] += product(4*i) + product(4*i+1) + product(4*i+2) + product(4*i+3)
	}
}

// vpmultishiftqb takes eight bits of a word of y from each place that a byte of x names.
func vpmultishiftqb(z, x, y *vector, _ extras) {
	eachQ(z, x, y, func(places, word uint64) (result uint64) {
		for i := 0; i < 64; i += 8 {
			place := int(places >> i & 63)
			result |= bits.RotateLeft64(word, -place) & 0xff << i
		}
		return result
	})
}

// vgf2p8affineqb multiplies each byte of x by the matrix in the word of y. Byte 7-i of
// the matrix is the row that gives bit i.
func vgf2p8affineqb(z, x, y *vector, e extras) {
	const lowBits = 0x0101010101010101
	eachQ(z, x, y, func(bytes, matrix uint64) uint64 {
		result := uint64(e.imm) * lowBits
		for i := range 8 {
			row := matrix >> (8 * (7 - i)) & 0xff
			parities := bytes & (row * lowBits)
			parities ^= parities >> 4
			parities ^= parities >> 2
			parities ^= parities >> 1
			result ^= parities & lowBits << i
		}
		return result
	})
}

// eachDouble sets each double of z from its old value, and those of x and y.
func eachDouble(z, x, y *vector, f func(c, a, b float64) float64) {
	for i := range z {
		result := f(math.Float64frombits(z[i]), math.Float64frombits(x[i]), math.Float64frombits(y[i]))
		z[i] = math.Float64bits(result)
	}
}

func vaddpd(z, x, y *vector, _ extras) {
	eachDouble(z, x, y, func(_, a, b float64) float64 { return a + b })
}

func vsubpd(z, x, y *vector, _ extras) {
	eachDouble(z, x, y, func(_, a, b float64) float64 { return a - b })
}

func vmulpd(z, x, y *vector, _ extras) {
	eachDouble(z, x, y, func(_, a, b float64) float64 { return a * b })
}

func vfmadd213pd(z, x, y *vector, _ extras) {
	eachDouble(z, x, y, func(c, a, b float64) float64 { return math.FMA(a, c, b) })
}

func vfmadd231pd(z, x, y *vector, _ extras) {
	eachDouble(z, x, y, func(c, a, b float64) float64 { return math.FMA(a, b, c) })
}

func vfnmadd213pd(z, x, y *vector, _ extras) {
	eachDouble(z, x, y, func(c, a, b float64) float64 { return math.FMA(-a, c, b) })
}

func vfnmadd231pd(z, x, y *vector, _ extras) {
	eachDouble(z, x, y, func(c, a, b float64) float64 { return math.FMA(-a, b, c) })
}
