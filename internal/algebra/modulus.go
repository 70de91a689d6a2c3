package algebra

import (
	"fmt"
	"math/big"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/modring"
)

// TableTerms is the highest degree of a modulus that reduces by a table of powers
// of x. On a word, it is for each prime that a transform would take.
var TableTerms = ByKind{64, 32, 64, 64}

// A Modulus is a polynomial of degree n, prepared for arithmetic modulo it. It is safe
// for concurrent use. A residue is a vector of exactly n terms.
type Modulus struct {
	Ring
	n          int
	monic      vec.Vector
	schoolbook bool // whether residues are multiplied term by term

	// A short modulus has a table, whose row j holds x^(n+j) and is filled up to whole tiles.
	table rowTable

	// A long one has the values of floor(x^(2n-1)/monic), and of itself.
	reciprocal, cyclic fixedFactor
}

// A fixedFactor is a polynomial that has been transformed for many cyclic products.
type fixedFactor struct {
	space  space
	length int
	values fft.Spectrum
}

// newFixedFactor prepares products of f by as many terms, modulo x^length - 1.
func (r Ring) newFixedFactor(f vec.Vector, length int) fixedFactor {
	s := r.packedSpace(length, f.Len())
	return fixedFactor{space: s, length: length, values: s.spectrum(f, length)}
}

// mulFixed sets dst, which may overlap g, to the coefficients of f·g from lo on.
func (r Ring) mulFixed(dst vec.Vector, f *fixedFactor, g vec.Vector, lo int) {
	s := f.space.on(r.TeamFor(f.length))
	product := s.spectrum(g, f.length)
	s.Mul(product, product, f.values)
	s.coefficients(dst, product, lo)
	scratch.Put(product)
}

// NewModulus prepares a copy of m.
func (r Ring) NewModulus(m vec.Vector) (*Modulus, error) {
	m = m.Trim()
	if m.Len() == 0 {
		return nil, fmt.Errorf("poly: %w", ErrDivisionByZero)
	}
	if m.IsOneAt(m.Len() - 1) {
		return r.newModulus(m.Clone()), nil
	}
	inverse, ok := r.inverses(m.Last(1))
	if !ok {
		return nil, r.coefficientError(ErrLeadingCoefficient, m.Last(1))
	}
	return r.newModulus(r.Scale(m, inverse)), nil
}

// newModulus prepares a monic polynomial, and keeps it.
func (r Ring) newModulus(monic vec.Vector) *Modulus {
	n := monic.Len() - 1
	m := &Modulus{Ring: r, n: n, monic: monic, schoolbook: r.prefersSchoolbook(n, n)}
	if n <= TableTerms[r.Z.Kind]*r.Z.primesFactor(max(n, 1)) {
		m.fillTable()
		return m
	}

	reciprocal := r.New(n)
	reversal := r.reversed(monic)
	r.divSeries(reciprocal, reversal.At(0), reversal, reversal.At(0))
	reciprocal.Reverse()
	m.reciprocal = r.newFixedFactor(reciprocal, r.Z.transformLength(2*n-1))

	length := fft.Size(n)
	m.cyclic = r.newFixedFactor(r.wrap(monic.Clone(), length), length)
	return m
}

// wrap reduces f, of at most 2n terms, modulo x^n - 1, in place.
func (r Ring) wrap(f vec.Vector, n int) vec.Vector {
	if f.Len() > n {
		overlap := f.Low(f.Len() - n)
		r.Z.Add(overlap, overlap, f.From(n))
	}
	return f.Low(n)
}

// fillTable makes each row from the last, as x·row - row[n-1]·monic.
func (m *Modulus) fillTable() {
	width := m.Z.wholeTiles(m.n)
	rows := m.New(m.n * width)
	m.Z.Neg(rows.Low(m.n), m.monic.Low(m.n))
	first := rows.Low(width)
	for j := 1; j < m.n; j++ {
		last := rows.From((j - 1) * width).Low(m.n)
		row := rows.From(j * width).Low(width)
		vec.Copy(row.From(1), last.Low(m.n-1))
		m.Z.ScaleAdd(row, first, last.Last(1), row)
	}
	m.table = m.newRowTable(rows, m.n, m.n, width)
}

// productRoom borrows the 2n terms that reduce takes, and any that fill up the first tile.
func (m *Modulus) productRoom() vec.Vector { return m.get(max(2*m.n, m.Z.wholeTiles(m.n))) }

// reduce sets a residue to f, a productRoom with zeros past 2n terms. It destroys f.
func (m *Modulus) reduce(dst, f vec.Vector) {
	n := m.n
	high := f.Slice(n, 2*n).Trim()
	if high.Len() == 0 {
		vec.Copy(dst, f)
		return
	}
	if m.table.count > 0 {
		sums := f.Low(n)
		if n > Lanes/4 { // whole tiles pay; they may reach into high, but only zeros are added there
			sums = f.Low(m.Z.wholeTiles(n))
		}
		m.addRows(sums, &m.table, high)
		vec.Copy(dst, f)
		return
	}

	// This is Barrett's reduction. The remainder f - quo·monic has only n terms, so it
	// can be found modulo x^length - 1.
	m.mulFixed(dst, &m.reciprocal, high, n-1)
	m.mulFixed(dst, &m.cyclic, dst, 0)
	wrapped := m.wrap(f.Low(2*n), m.cyclic.length)
	m.Z.Sub(dst, wrapped.Low(n), dst)
}

// mul sets the residue dst, which may be f or g, to f·g. Those have at most n terms.
func (m *Modulus) mul(dst, f, g vec.Vector) {
	room := m.productRoom()
	m.mulIn(room, dst, f, g)
	room.Put()
}

// mulIn is mul in a productRoom.
func (m *Modulus) mulIn(room, dst, f, g vec.Vector) {
	m.setShiftedProduct(room, f, g, 0)
	m.reduce(dst, room)
}

// squareTimesLinear sets a residue f to f²·(x + c), with one reduction.
func (m *Modulus) squareTimesLinear(room, f, c vec.Vector) {
	m.setShiftedProduct(room, f, f, 1)
	if !c.IsZeroAt(0) {
		low := room.Low(2*m.n - 1)
		m.Z.ScaleAdd(low, room.Slice(1, 2*m.n), c, low)
	}
	m.reduce(f, room)
}

// setShiftedProduct sets a productRoom to f·g·x^shift, for a shift of 0 or 1.
func (m *Modulus) setShiftedProduct(room, f, g vec.Vector, shift int) {
	m.poll()
	if !m.schoolbook {
		room.Low(shift).Clear()
		m.mulLow(room.From(shift), f, g)
		return
	}
	room.Clear()
	if f, g = f.Trim(), g.Trim(); f.Len() < g.Len() {
		f, g = g, f
	}
	if g.Len() > 0 {
		m.Z.AddProduct(room.From(shift).Low(f.Len()+g.Len()-1), f, g, 0)
	}
}

// powerTable borrows the powers of a residue, for polynomials of so many terms in all.
func (m *Modulus) powerTable(g vec.Vector, terms int) powerTable {
	return m.newPowerTable(g, m.n, terms, m.mul)
}

// withThreads runs work on m, and keeps any helper threads at hand until it ends.
func (m *Modulus) withThreads(work func(*Modulus)) {
	m.gather(m.n, func(r Ring) {
		shared := *m
		shared.Ring = r
		work(&shared)
	})
}

// Reduce returns the residue of f.
func (m *Modulus) Reduce(f vec.Vector) vec.Vector {
	f = f.Trim()
	residue := m.New(m.n)
	if f.Len() > 2*m.n {
		_, f = m.divMod(f, m.monic)
	}
	room := m.productRoom()
	vec.Pad(room, f)
	m.reduce(residue, room)
	room.Put()
	return residue
}

// operand returns f if it has at most n terms, and otherwise its residue.
func (m *Modulus) operand(f vec.Vector) vec.Vector {
	if f.Len() > m.n {
		return m.Reduce(f)
	}
	return f
}

// MulMod returns the residue of f·g.
func (m *Modulus) MulMod(f, g vec.Vector) vec.Vector {
	product := m.New(m.n)
	m.mul(product, m.operand(f), m.operand(g))
	return product
}

// Pow returns the residue of f^e. A negative e asks for the inverse of f.
func (m *Modulus) Pow(f vec.Vector, e *big.Int) (vec.Vector, error) {
	if e.Sign() >= 0 {
		return m.pow(f, e), nil
	}
	inverse, err := m.InvMod(f, m.monic)
	if err != nil {
		return vec.Vector{}, err
	}
	return m.pow(inverse, new(big.Int).Neg(e)), nil
}

// pow returns the residue of f^e, for e >= 0.
func (m *Modulus) pow(f vec.Vector, e *big.Int) vec.Vector {
	if e.Sign() == 0 || m.n == 0 {
		return m.Reduce(m.ones(1))
	}
	power := m.Reduce(f)
	base := power.Trim().Clone()
	linear := base.Len() == 2 && base.IsOneAt(1)
	m.withThreads(func(m *Modulus) {
		room := m.productRoom()
		defer room.Put()
		for bit := e.BitLen() - 2; bit >= 0; bit-- {
			switch {
			case e.Bit(bit) == 0:
				m.mulIn(room, power, power, power)
			case linear:
				m.squareTimesLinear(room, power, base.At(0))
			default:
				m.mulIn(room, power, power, power)
				m.mulIn(room, power, power, base)
			}
		}
	})
	return power
}

// Compose returns the residue of f(g).
func (m *Modulus) Compose(f, g vec.Vector) (h vec.Vector) {
	f = f.Trim()
	if m.n == 0 {
		return m.none()
	}
	m.withThreads(func(m *Modulus) {
		powers := m.powerTable(m.Reduce(g), f.Len())
		defer powers.release()
		h = powers.compose(f)
	})
	return h
}

// RecurrenceTerm returns term k of the sequence that starts with the given terms, and in
// which the sum of c[j]·term(i+j) is always zero. That is the residue of x^k modulo c,
// with term i put for each x^i (Fiduccia, 1985).
func (r Ring) RecurrenceTerm(c, terms vec.Vector, k *big.Int) (vec.Vector, error) {
	m, err := r.NewModulus(c)
	if err != nil {
		return vec.Vector{}, err
	}
	if terms.Len() < m.n {
		return vec.Vector{}, fmt.Errorf("poly: %w: %d terms for a recurrence of order %d", ErrLengthMismatch, terms.Len(), m.n)
	}
	step := r.variable()
	if k.Sign() < 0 { // 1/x = -((c - c[0])/x)/c[0]
		inverse, ok := r.inverses(c.At(0))
		if !ok {
			return vec.Vector{}, r.coefficientError(fmt.Errorf("constant term of recurrence has %w", modring.ErrNoInverse), c.At(0))
		}
		r.Z.Neg(inverse, inverse)
		step = r.Scale(c.From(1), inverse)
	}
	weights := m.pow(step, new(big.Int).Abs(k))
	weights.Reverse()
	sum := r.New(1)
	if m.n > 0 {
		r.Z.AddProduct(sum, weights, terms.Low(m.n), m.n-1)
	}
	return sum, nil
}
