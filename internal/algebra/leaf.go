package algebra

import "github.com/residue/residue/internal/vec"

// A leaf is a few rows of points. Each lane has its own monic polynomial P, with
// that lane's points as roots, and is handled by schoolbook arithmetic.
type leaf struct {
	z      *Coefficients
	lanes  int // Lanes, or 1
	points vec.Vector
	terms  vec.Vector // of P, without the leading row of ones
}

// row returns the row of x that starts at coefficient i.
func (l *leaf) row(x vec.Vector, i int) vec.Vector { return x.Slice(i, i+l.lanes) }

// addMul adds to each row of dst that of x, times the row c.
func (l *leaf) addMul(dst, x, c vec.Vector) {
	if l.lanes == 1 {
		l.z.ScaleAdd(dst, x, c, dst)
	} else {
		l.z.AddMulRow(dst, x, c)
	}
}

// startProduct borrows room for a product of linear factors, which grows
// downwards from a row of ones at the end, and the negated points.
func (l *leaf) startProduct() (product, negated vec.Vector) {
	n := l.points.Len()
	product = vec.Zeros(n+l.lanes, l.z.Width)
	product.From(n).SetOnes()
	negated = vec.Get(n, l.z.Width)
	l.z.Neg(negated, l.points)
	return product, negated
}

// mulLinear multiplies by x + c the polynomial that follows the first row of f,
// into f. That row is zero, and c is a row.
func (l *leaf) mulLinear(f, c vec.Vector) {
	l.addMul(f.Low(f.Len()-l.lanes), f.From(l.lanes), c)
}

// build sets the terms of P.
func (l *leaf) build() {
	product, negated := l.startProduct()
	for i := l.points.Len() - l.lanes; i >= 0; i -= l.lanes {
		l.mulLinear(product.From(i), l.row(negated, i))
	}
	vec.Copy(l.terms, product)
	product.Put()
	negated.Put()
}

// evaluate replaces a scaled remainder u by the values at the points.
func (l *leaf) evaluate(u vec.Vector) {
	n := u.Len()
	remainder := vec.Get(n, l.z.Width) // floor(u·P/x^m)
	vec.Copy(remainder, u)
	for i := l.lanes; i < n; i += l.lanes {
		l.addMul(remainder.Low(i), u.Last(i), l.row(l.terms, i))
	}
	if l.lanes == 1 {
		l.z.Horner(u, l.points, remainder)
	} else {
		l.z.HornerRows(u, l.points, remainder)
	}
	remainder.Put()
}

// sumFractions replaces weights c by the numerator of the sum of c/(x - point).
func (l *leaf) sumFractions(c vec.Vector) {
	product, negated := l.startProduct()
	numerator := vec.Zeros(c.Len(), l.z.Width)
	for i := c.Len() - l.lanes; i >= 0; i -= l.lanes {
		// N/P + c/(x - point) = (N·(x - point) + c·P) / (P·(x - point)).
		l.mulLinear(numerator.From(i), l.row(negated, i))
		l.addMul(numerator.From(i), product.From(i+l.lanes), l.row(c, i))
		if i > 0 {
			l.mulLinear(product.From(i), l.row(negated, i))
		}
	}
	vec.Copy(c, numerator)
	product.Put()
	negated.Put()
	numerator.Put()
}
