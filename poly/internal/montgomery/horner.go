package montgomery

import (
	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/vec"
)

// ColumnTerms is the shortest polynomial that is cut into columns, at a few points. Four times as many
// terms are needed where Horner's rule fills the lanes.
var ColumnTerms = 32

const (
	groupPoints = 32 // are evaluated together
	mostColumns = 64
	chunkRows   = 32 // stay in cache while a group passes over them
	fewPoints   = 3  // are quicker one after another than side by side
)

func (r Ring) HornerTile() int { return mostLanes }

func (r Ring) Horner(dst, xs, f vec.Vector) {
	switch terms := termsOf(f); {
	case f.Len() == 0:
		dst.Clear()
	case f.Len() == 2: // this prepares the slope, and not each point
		r.scaleAdd(termsOf(dst), termsOf(xs), terms.from(1), terms.every(0), xs.Len())
	case f.Len() < ColumnTerms && xs.Len() == 1:
		r.valueAt(termsOf(dst), termsOf(xs), terms, f.Len())
	default:
		r.hornerInGroups(dst, xs, f)
	}
}

func (r Ring) hornerInGroups(dst, xs, f vec.Vector) {
	for i := 0; i < xs.Len(); i += groupPoints {
		ys := polynomialOf(dst).part(i, groupPoints)
		if f.Len() < ColumnTerms || f.Len() < 4*ColumnTerms && r.multipliesOnLanes(2*ys.n) {
			r.horner(ys, termsOf(xs).from(i), polynomialOf(f), 0)
		} else {
			r.hornerOnColumns(ys, termsOf(xs).from(i), f)
		}
	}
}

func (r Ring) HornerRows(dst, xs, f vec.Vector) {
	if f.Len() == 0 {
		dst.Clear()
		return
	}
	lane := polynomial{termsOf(f).every(algebra.Lanes), f.Len() / algebra.Lanes}
	for i := 0; i < xs.Len(); i += algebra.Lanes {
		r.horner(polynomialOf(dst).part(i, algebra.Lanes), termsOf(xs).from(i), lane, r.w)
	}
}

// across returns term k of f, and of the polynomials that lie every gap words after it.
func (f polynomial) across(k, gap int) list {
	terms := f.from(k)
	terms.step = gap
	return terms
}

// horner sets ys[i] to the value at xs[i] of the polynomial that lies i·gap words after f.
func (r Ring) horner(ys polynomial, xs list, f polynomial, gap int) {
	r.poll()
	if r.multipliesOnLanes(min(2*ys.n, ys.n*f.n/4)) {
		r.laneHorner(ys, xs, f, gap)
		return
	}
	if ys.n == 1 {
		r.valueAt(ys.list, xs, f.list, f.n)
		return
	}
	prepared, borrowed := r.prepared(new(spare), polynomial{xs, ys.n}, &r.single)
	r.move(ys.list, f.across(f.n-1, gap), ys.n)
	for k := f.n - 2; k >= 0; k-- {
		r.scalarMulAdd(ys.list, ys.list, prepared.list, f.across(k, gap), ys.n)
	}
	borrowed.Put()
}

// valueAt sets y = f(x), for one point and n terms.
func (r Ring) valueAt(y, x, f list, n int) {
	var point number
	r.prepareOne(&point, x)
	r.move(y, f.from(n-1), 1)
	r.chainAdd(y.every(0), copiesOf(&point), y.every(0), f.downFrom(n-2), n-1)
}

// hornerOnColumns evaluates a long f at some points, mostly by sums of products. With f in rows of c terms,
//
//	f(x) = the sum of x^i·(column i),   where column i = the sum of f[j·c + i]·(x^c)^j.
func (r Ring) hornerOnColumns(ys polynomial, xs list, f vec.Vector) {
	c := max(4, r.lanes)
	for c < mostColumns && 4*c*c < f.Len() {
		c *= 2
	}
	acrossLanes := r.sumsOnLanes(c, f.Len()/c*ys.n)
	room := vec.Get(ys.n*(c+chunkRows+2), r.w)
	columns, giants, powers := room.Low(ys.n*c), termsOf(room).from(ys.n*c), termsOf(room).from(ys.n*(c+1))
	columns.Clear()
	r.prepare(giants, xs, ys.n, &r.single)
	for power := 1; power < c; power *= 2 {
		r.mul(giants, giants, giants, ys.n)
	}

	// Each point has a list of powers for the rows of a chunk, and one more for the next chunk.
	const perPoint = chunkRows + 1
	firsts := powers.every(perPoint)
	r.move(firsts, copiesOf(&r.radixFor(acrossLanes).one), ys.n)
	a := r.getAdder()
	for f.Len() > 0 {
		chunk := f.Low(chunkRows * c)
		f = f.From(chunk.Len())
		count := (chunk.Len() + c - 1) / c
		r.extendPowers(powers, perPoint, giants, ys.n, count-1+min(1, f.Len()))

		padded := vec.Get(count*c, r.w)
		vec.Pad(padded, chunk)
		x := rows{terms: termsOf(padded), stride: c}
		if acrossLanes {
			x.table = r.getTable(x.terms, padded.Len())
		}
		for i := range ys.n {
			r.combine(a, polynomialOf(columns).part(i*c, c), x, polynomial{powers.from(i * perPoint), count})
		}
		x.table.put()
		padded.Put()
		if f.Len() > 0 {
			r.move(firsts, powers.from(chunkRows).every(perPoint), ys.n)
		}
	}
	r.horner(ys, xs, polynomial{termsOf(columns), c}, c*r.w)
	a.put()
	room.Put()
}

// extendPowers sets powers[i·gap + j + 1] = powers[i·gap + j]·ratios[i], for so many points i and steps j.
func (r Ring) extendPowers(powers list, gap int, ratios list, points, steps int) {
	if points > fewPoints {
		for j := range steps {
			r.mul(powers.from(j+1).every(gap), powers.from(j).every(gap), ratios, points)
		}
		return
	}
	for i := range points {
		r.chain(powers.from(i*gap+1), ratios.from(i).every(0), powers.from(i*gap), steps)
	}
}
