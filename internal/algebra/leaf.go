package algebra

import "github.com/residue/residue/internal/vec"

// A leaf is a few rows of points. Each lane has its own monic polynomial P, with
// that lane's points as roots, and is handled by schoolbook arithmetic.
type leaf struct {
	z      *Coefficients
	points vec.Vector
	terms  vec.Vector // of P, without the leading row of ones
}

// row returns the row of x that starts at coefficient i.
func (l *leaf) row(x vec.Vector, i int) vec.Vector { return x.Slice(i, i+Lanes) }

// startProduct borrows room for a product of linear factors, which grows
// downwards from a row of ones at the end, and the negated points.
func (l *leaf) startProduct() (product, negated vec.Vector) {
	n := l.points.Len()
	product = vec.Zeros(n+Lanes, l.z.Width)
	product.From(n).SetOnes()
	negated = vec.Get(n, l.z.Width)
	l.z.Neg(negated, l.points)
	return product, negated
}

// mulLinear multiplies by x + c the polynomial that follows the first row of f,
// into f. That row is zero, and c is a row.
func (l *leaf) mulLinear(f, c vec.Vector) {
	l.z.AddMulRow(f.Low(f.Len()-Lanes), f.From(Lanes), c)
}

// build sets the terms of P.
func (l *leaf) build() {
	product, negated := l.startProduct()
	for i := l.points.Len() - Lanes; i >= 0; i -= Lanes {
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
	for i := Lanes; i < n; i += Lanes {
		l.z.AddMulRow(remainder.Low(i), u.Last(i), l.row(l.terms, i))
	}
	l.z.HornerRows(u, l.points, remainder)
	remainder.Put()
}

// sumFractions replaces weights c by the numerator of the sum of c/(x - point).
func (l *leaf) sumFractions(c vec.Vector) {
	product, negated := l.startProduct()
	numerator := vec.Zeros(c.Len(), l.z.Width)
	for i := c.Len() - Lanes; i >= 0; i -= Lanes {
		// N/P + c/(x - point) = (N·(x - point) + c·P) / (P·(x - point)).
		l.mulLinear(numerator.From(i), l.row(negated, i))
		l.z.AddMulRow(numerator.From(i), product.From(i+Lanes), l.row(c, i))
		if i > 0 {
			l.mulLinear(product.From(i), l.row(negated, i))
		}
	}
	vec.Copy(c, numerator)
	product.Put()
	negated.Put()
	numerator.Put()
}
