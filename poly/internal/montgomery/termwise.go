package montgomery

import (
	"math/big"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/vec"
)

// callTerms bounds the products in one call of assembly, and between two polls. So many terms also stay in cache.
const callTerms = 256

// LaneSingles is the fewest single products that are found across the lanes.
var LaneSingles = 8

// multipliesOnLanes reports whether n single products are quicker across the lanes. On doubles,
// they only keep pace with the scalar assembly, which a test can overrule by a threshold of 1.
func (m *modulus) multipliesOnLanes(n int) bool {
	return m.lanes > 0 && n >= LaneSingles && (m.version == isa.IFMA || !m.scalars || LaneSingles == 1)
}

// mulAdd sets dst = x·y/B^w + z, for any n. No result is an operand of a later term.
func (r Ring) mulAdd(dst, x, y, z list, n int) {
	for done := 0; done < n; {
		if done >= callTerms {
			r.poll()
		}
		piece := min(n-done, callTerms)
		switch {
		case r.multipliesOnLanes(piece):
			r.laneMulAdd(dst.from(done), x.from(done), y.from(done), z.from(done), piece)
		case z.base == zeros.base:
			r.scalarMul(dst.from(done), x.from(done), y.from(done), piece)
		default:
			r.scalarMulAdd(dst.from(done), x.from(done), y.from(done), z.from(done), piece)
		}
		done += piece
	}
}

// mul sets dst = x·y/B^w, as mulAdd does.
func (r Ring) mul(dst, x, y list, n int) { r.mulAdd(dst, x, y, zeros, n) }

// prepare sets dst = x·R, for the given radix.
func (r Ring) prepare(dst, x list, n int, by *radix) { r.mul(dst, x, copiesOf(&by.preparer), n) }

// prepareOne sets dst = x[0]·B^w, for single products.
func (m *modulus) prepareOne(dst *number, x list) {
	m.scalarMul(copiesOf(dst), x, copiesOf(&m.single.preparer), 1)
}

// inPieces covers n terms by ranges that suit one call of assembly.
func (r Ring) inPieces(n int, do func(first, n int)) {
	for first := 0; first < n; first += callTerms {
		if first > 0 {
			r.poll()
		}
		do(first, min(n-first, callTerms))
	}
}

// chain is mul, where any result may be an operand of the next.
func (r Ring) chain(dst, x, y list, n int) {
	r.inPieces(n, func(i, n int) { r.scalarMul(dst.from(i), x.from(i), y.from(i), n) })
}

// chainAdd is mulAdd, where any result may be an operand of the next.
func (r Ring) chainAdd(dst, x, y, z list, n int) {
	r.inPieces(n, func(i, n int) { r.scalarMulAdd(dst.from(i), x.from(i), y.from(i), z.from(i), n) })
}

func (r Ring) sums(dst, x, y list, n int) {
	r.inPieces(n, func(i, n int) { r.add(dst.from(i), x.from(i), y.from(i), n) })
}

func (r Ring) differences(dst, x, y list, n int) {
	r.inPieces(n, func(i, n int) { r.subtract(dst.from(i), x.from(i), y.from(i), n) })
}

func (r Ring) Add(dst, x, y vec.Vector) { r.sums(termsOf(dst), termsOf(x), termsOf(y), dst.Len()) }
func (r Ring) Sub(dst, x, y vec.Vector) {
	r.differences(termsOf(dst), termsOf(x), termsOf(y), dst.Len())
}
func (r Ring) Neg(dst, x vec.Vector) { r.differences(termsOf(dst), zeros, termsOf(x), dst.Len()) }

func (r Ring) Mul(dst, x, y vec.Vector) {
	for i := 0; i < dst.Len(); i += packetTerms {
		r.poll()
		products, n := termsOf(dst).from(i), min(dst.Len()-i, packetTerms)
		if r.multipliesOnLanes(n) {
			r.laneMul(products, termsOf(x).from(i), termsOf(y).from(i), n)
			continue
		}
		r.scalarMul(products, termsOf(x).from(i), termsOf(y).from(i), n)
		r.scalarMul(products, products, copiesOf(&r.single.preparer), n)
	}
}

func (r Ring) Scale(dst, x, c vec.Vector) {
	r.scaleAdd(termsOf(dst), termsOf(x), termsOf(c), zeros, dst.Len())
}

func (r Ring) ScalingBy(c vec.Vector) func(dst, x vec.Vector) {
	prepared := new(number)
	r.prepareOne(prepared, termsOf(c))
	return func(dst, x vec.Vector) { r.mul(termsOf(dst), termsOf(x), copiesOf(prepared), dst.Len()) }
}

func (r Ring) ScaleAdd(dst, x, c, y vec.Vector) {
	r.scaleAdd(termsOf(dst), termsOf(x), termsOf(c), termsOf(y), dst.Len())
}

// scaleAdd sets dst = x·c[0] + z.
func (r Ring) scaleAdd(dst, x, c, z list, n int) {
	var prepared number
	r.prepareOne(&prepared, c)
	r.mulAdd(dst, x, copiesOf(&prepared), z, n)
}

func (r Ring) AddMulRow(dst, x, row vec.Vector) {
	n := dst.Len()
	rows := vec.Get(packetTerms, r.w)
	r.prepare(termsOf(rows), termsOf(row), algebra.Lanes, &r.single)
	vec.CopyRows(rows.From(algebra.Lanes), algebra.Lanes, rows, 0, algebra.Lanes, min(n, packetTerms)/algebra.Lanes-1)
	for i := 0; i < n; i += packetTerms {
		sums := termsOf(dst).from(i)
		r.mulAdd(sums, termsOf(x).from(i), termsOf(rows), sums, min(n-i, packetTerms))
	}
	rows.Put()
}

func (r Ring) Cancel(x, y vec.Vector, i int) {
	var negated number
	r.subtract(copiesOf(&negated), zeros, termsOf(x).from(i), 1)
	r.Scale(x, x, y.At(i))
	r.scaleAdd(termsOf(x), termsOf(y), copiesOf(&negated), termsOf(x), x.Len())
}

func (r Ring) PrefixProducts(dst vec.Vector) {
	later := termsOf(dst).from(1)
	r.prepare(later, later, dst.Len()-1, &r.single)
	r.chain(later, termsOf(dst), later, dst.Len()-1)
}

// Pow takes e a digit at a time.
func (r Ring) Pow(dst, x vec.Vector, e *big.Int) {
	const digitBits = 4
	digits := 1 << min(digitBits, e.BitLen())
	room := vec.Get(1<<digitBits, r.w)
	powers := termsOf(room)
	r.move(powers, copiesOf(&r.single.one), 1)
	r.prepare(powers.from(1), termsOf(x), 1, &r.single)
	r.chain(powers.from(2), powers.from(1), powers.from(1).every(0), digits-2)

	power := r.single.one
	z := copiesOf(&power)
	for i := (e.BitLen() - 1) &^ (digitBits - 1); i >= 0; i -= digitBits {
		digit := 0
		for k := range digitBits {
			digit |= int(e.Bit(i+k)) << k
		}
		r.scalarMul(z, z, z, digitBits)
		r.scalarMul(z, z, powers.from(digit), 1)
	}
	r.scalarMul(termsOf(dst), z, copiesOf(&number{1}), 1)
	room.Put()
}
