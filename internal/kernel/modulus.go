package kernel

import (
	"math/bits"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/words"
)

// A Modulus is a number 2 <= q < 2^64 with the constants that replace division
// by it. It is immutable. Operands must be below q unless stated otherwise.
type Modulus struct {
	q                      uint64
	set                    isa.Set
	version, packedVersion version

	// For division by q (Möller and Granlund, "Improved division by invariant integers").
	shift      uint   // leading zeros of q
	normal     uint64 // q << shift
	reciprocal uint64 // floor((2^128-1)/normal) - 2^64

	wordInverse uint64 // floor((2^64-1)/q), for barrett
	nextInverse uint64 // with that, the two words of floor((2^128-1)/q)

	// For the assembly on general registers, which serves every q.
	onX86         bool
	minusTwoTo128 uint64 // mod normal

	// For sums of products on half words; see small.go and split.go in asmgen.
	halvesVersion version
	unitShift     uint64  // from the top piece to the unit u
	unitOverQ     float64 // u/q, where u is 2^32 for a small q

	cycles cycles

	// For the rest of the assembly.
	twoQ, minusQ                  uint64
	twoTo32, twoTo49, twoTo98     uint64 // mod q
	twoTo80OverQ                  uint64 // rounded down; only q > 2^49 uses it
	reciprocalHigh, reciprocalLow uint64 // floor(β²/q) in base β, where β bounds an operand of a product
	floatQ, floatInverse          float64
}

// NewModulus returns q on the fastest kernel that serves it. It is inlined, so a modulus that
// serves only its caller stays on the stack.
func NewModulus(q uint64) *Modulus { return new(Modulus).prepare(isa.Best, bestVersions, q) }

// NewModulusOn returns q on an available kernel, or on Generic if that one does not serve it.
func NewModulusOn(set isa.Set, q uint64) *Modulus {
	return new(Modulus).prepare(set, versionsOn[set], q)
}

func (m *Modulus) prepare(set isa.Set, choice versions, q uint64) *Modulus {
	*m = Modulus{q: q, version: choice.serving(q), shift: uint(bits.LeadingZeros64(q))}
	m.normal = q << m.shift
	m.reciprocal, _ = bits.Div64(^m.normal, ^uint64(0), m.normal)
	m.wordInverse = (1<<63 | m.reciprocal>>1) >> (63 - m.shift)
	m.nextInverse, _ = bits.Div64(^(m.wordInverse * q), ^uint64(0), q)
	m.onX86 = set == isa.IFMA || set == isa.AVX2
	m.minusTwoTo128 = (m.reciprocal + 1) * m.normal // (2^64 + reciprocal + 1)·normal - 2^128
	m.setHalves(choice)
	m.cycles = m.rowCycles()
	if m.version == noVersion {
		return m
	}

	m.set = set
	m.packedVersion = choice.packing(q)
	m.twoQ = 2 * q
	m.minusQ = -q
	m.twoTo32 = m.Reduce(1 << 32)
	m.twoTo49 = m.Reduce(1 << 49)
	m.twoTo98 = m.Mul(m.twoTo49, m.twoTo49)
	m.twoTo80OverQ = m.Multiplier(m.Reduce(1 << 16)).quotient
	m.floatQ = float64(q)
	m.floatInverse = 1 / float64(q)
	if q < VectorLimit {
		m.setReciprocal(limb.Bits)
	} else {
		m.setReciprocal(64)
	}
	return m
}

// setReciprocal sets the reciprocal of the assembly, for β = 2^width.
func (m *Modulus) setReciprocal(width uint) {
	high, remainder := bits.Div64(1>>(64-width), 1<<width, m.q)
	m.reciprocalHigh = high
	m.reciprocalLow = m.Multiplier(remainder).quotient >> (64 - width) // floor(remainder·β/q)
}

// Q returns the modulus.
func (m *Modulus) Q() uint64 { return m.q }

// ISA returns the instruction set that serves the modulus.
func (m *Modulus) ISA() isa.Set { return m.set }

// Add returns x + y.
func (m *Modulus) Add(x, y uint64) uint64 { return sub(x, m.q-y, m.q) }

// Sub returns x - y.
func (m *Modulus) Sub(x, y uint64) uint64 { return sub(x, y, m.q) }

// Neg returns -x.
func (m *Modulus) Neg(x uint64) uint64 { return sub(0, x, m.q) }

// add returns x + y mod q, for x < q and y <= q. It subtracts q - y, because
// x + y may not fit a word.
func add(x, y, q uint64) uint64 { return sub(x, q-y, q) }

// sub returns x - y, plus q if that is negative: x - y mod q, for x < q and y <= q.
func sub(x, y, q uint64) uint64 {
	d := x - y
	if x < y {
		d += q
	}
	return d
}

// halve returns x/2 modulo an odd q.
func halve(x, q uint64) uint64 { return x/2 + (q/2+1)&-(x%2) }

// addAndSub returns x + y and x - y.
func addAndSub(x, y, q uint64) (sum, difference uint64) { return add(x, y, q), sub(x, y, q) }

// divide returns the quotient and remainder of hi·2^64 + lo by normal > hi.
func (m *Modulus) divide(hi, lo uint64) (quotient, remainder uint64) {
	// The estimate is 1 + the high word of hi·(2^64 + reciprocal) + lo.
	quotient, fraction := bits.Mul64(hi, m.reciprocal)
	fraction, carry := bits.Add64(fraction, lo, 0)
	quotient, _ = bits.Add64(quotient, hi+1, carry)
	remainder = lo - quotient*m.normal

	// If remainder > fraction, take 1 off the estimate. A branch would be mispredicted.
	_, over := bits.Sub64(fraction, remainder, 0)
	quotient -= over
	remainder += m.normal & -over

	if remainder >= m.normal { // rarely, the estimate is then 1 too small
		return quotient + 1, remainder - m.normal
	}
	return quotient, remainder
}

// shiftMask changes no shift of a Modulus. It tells the compiler that the shift
// is below 64, which spares a test.
const shiftMask = 63

// Mul returns x·y, for x < q and any y.
func (m *Modulus) Mul(x, y uint64) uint64 {
	_, r := m.divide(bits.Mul64(x<<(m.shift&shiftMask), y))
	return r >> (m.shift & shiftMask)
}

// fraction returns x·2^64/q, less an error in [0, 1 + x/2^64).
func (m *Modulus) fraction(x uint64) uint64 {
	low, _ := bits.Mul64(x, m.nextInverse)
	return x*m.wordInverse + low
}

// MulWords is Mul for any x. On residues below 2^62 it is Shoup's product, which has no shifts and half
// the latency in y. For the rest it repeats Mul, as a further call would add a third to its time.
func (m *Modulus) MulWords(x, y uint64) uint64 {
	if q := m.q; q < wideLimit && x < q && y < q {
		k, _ := bits.Mul64(m.fraction(x), y)
		r := x*y - k*q
		return min(r, r-q)
	}
	_, r := m.divide(bits.Mul64(reduceRare(x, m.q)<<(m.shift&shiftMask), y))
	return r >> (m.shift & shiftMask)
}

// reduceRare returns x mod q, and is quick if that is x. It has no call, which would spill registers.
func reduceRare(x, q uint64) uint64 {
	if x >= q && q != 0 { // or else the compiler adds a call to panic
		return x % q
	}
	return x
}

// Reduce returns x mod q, for any x.
func (m *Modulus) Reduce(x uint64) uint64 {
	if x < m.q {
		return x
	}
	return m.Mul(1, x)
}

// ReduceWide returns hi·2^64 + lo mod q, for hi < q and any lo.
func (m *Modulus) ReduceWide(hi, lo uint64) uint64 {
	s := m.shift & shiftMask
	spilled := lo >> 1 >> (63 - s) // lo >> (64 - s), by shifts below 64
	_, r := m.divide(hi<<s|spilled, lo<<s)
	return r >> s
}

// Invert returns 1/x, for any x, or false if there is none.
func (m *Modulus) Invert(x uint64) (uint64, bool) { return words.InverseMod(m.Reduce(x), m.q) }

// smallPowLimit bounds the moduli of powSmall, so that (2q)^2 fits a word.
const smallPowLimit = 1 << 31

// Pow returns x^e.
func (m *Modulus) Pow(x, e uint64) uint64 {
	if m.q < smallPowLimit {
		return m.powSmall(x, e)
	}
	power := uint64(1)
	for ; e > 0; e >>= 1 {
		if e&1 != 0 {
			power = m.Mul(power, x)
		}
		x = m.Mul(x, x)
	}
	return power
}

// powSmall is Pow by Barrett's reduction to [0, 2q), where products fit a word.
// It has half the latency, and no branch on the bits of e.
func (m *Modulus) powSmall(x, e uint64) uint64 {
	q, inverse := m.q, m.wordInverse
	power := uint64(1)
	for ; e > 0; e >>= 1 {
		mask := -(e & 1)
		y := 1 + (x-1)&mask // x if e is odd, and otherwise 1
		power = barrett(power*y, inverse, q)
		x = barrett(x*x, inverse, q)
	}
	return sub(power, q, q)
}

// reduceWord is Reduce with no branch, for q < 2^63.
func (m *Modulus) reduceWord(x uint64) uint64 {
	r := barrett(x, m.wordInverse, m.q)
	return min(r, r-m.q)
}

// barrett returns a number below 2q that is y modulo q. The inverse is about 2^64/q.
func barrett(y, inverse, q uint64) uint64 {
	k, _ := bits.Mul64(y, inverse)
	return y - k*q
}

// A Multiplier is a residue prepared for many products.
type Multiplier struct {
	w, quotient uint64 // quotient = floor(w·2^64/q)
}

// Multiplier prepares w.
func (m *Modulus) Multiplier(w uint64) Multiplier {
	quotient, _ := m.divide(w<<(m.shift&shiftMask), 0)
	return Multiplier{w, quotient}
}

// MulBy returns w·y, for any y.
func (m *Modulus) MulBy(w Multiplier, y uint64) uint64 { return w.times(y, m.q) }

// times is Shoup's product, extended to every q < 2^64. Write y·quotient =
// k·2^64 + f and w·2^64 = quotient·q + e. Then r = y·w - (k+1)·q equals
// (f·q + y·e)/2^64 - q, which lies in [-q, q). If r >= 0 then r <= f, and
// otherwise r + 2^64 > f, so f tells the sign that 64 bits cannot hold.
func (w Multiplier) times(y, q uint64) uint64 {
	k, f := bits.Mul64(y, w.quotient)
	r := y*w.w - q - k*q
	if r > f {
		r += q
	}
	return r
}

// Dot returns z + the sum of x[i]·y[i], for any words with len(y) >= len(x).
func (m *Modulus) Dot(z uint64, x, y []uint64) uint64 {
	return m.reduceSum(limb.AddDot(z, 0, x, y))
}

// reduceSum returns any number of three words modulo q.
func (m *Modulus) reduceSum(s0, s1, s2 uint64) uint64 {
	if s2 != 0 || s1 >= m.q {
		s1 = m.ReduceWide(m.Reduce(s2), s1)
	}
	return m.ReduceWide(s1, s0)
}
