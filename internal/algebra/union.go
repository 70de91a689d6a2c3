package algebra

import (
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/vec"
)

// A union is m cosets of the n-th roots of unity. On each of them, x^n is a constant: its key. Write
//
//	f = the sum of x^i·f_i(x^n) over i < n.
//
// On a coset, f is the polynomial whose term i is f_i(key). So evaluation is a batch of n polynomials
// at the m keys, and then a transform for each coset. Interpolation goes back the same way.
type union struct {
	size    int        // n
	members vec.Places // point members[k·n + j] is shifts[k]·root j
	shifts  vec.Vector
	keys    *Points

	lazyInverses Lazy[vec.Vector] // of the shifts
}

// newUnion returns that of the given members, and keeps those.
func (r Ring) newUnion(xs vec.Vector, members vec.Places, size int) *union {
	m := xs.Len() / size
	u := &union{size: size, members: members, shifts: r.New(m), keys: &Points{xs: r.New(m)}}
	for k := range m {
		vec.Copy(u.shifts.At(k), xs.At(int(members[k*size])))
	}
	r.raise(u.keys.xs, u.shifts, size)
	return u
}

func (u *union) release() {
	u.members.Put()
	u.keys.release()
}

// eval sets ys to the values of f at the points.
func (u *union) eval(r Ring, ys, f vec.Vector) {
	n, m := u.size, u.keys.Len()
	terms := (f.Len() + n - 1) / n // of each f_i
	padded, values := r.get(terms*n), r.get(m*n)
	defer values.Put()
	r.pad(padded, f)
	if terms <= 2*m {
		u.mapColumns(r, (*Points).evalLists, values, padded)
	} else { // a division may beat the matrix
		u.mapColumns(r, (*Points).evalEach, values, padded)
	}
	padded.Put()

	u.eachCoset(r, func(r Ring, k int) {
		row := values.From(k * n).Low(n)
		r.toCoset(row, row, u.shifts.At(k))
		r.unpermute(ys, row, u.members[k*n:][:n])
	})
}

// interpolate sets f to the polynomial through ys.
func (u *union) interpolate(r Ring, f, ys vec.Vector) {
	n := u.size
	inverses := kept(&u.lazyInverses, r, func() vec.Vector {
		inverses, _ := r.inverses(u.shifts)
		return inverses
	})
	u.eachCoset(r, func(r Ring, k int) {
		row := f.From(k * n).Low(n)
		r.permute(row, ys, u.members[k*n:][:n])
		r.fromCoset(row, inverses.At(k))
	})
	u.mapColumns(r, (*Points).interpolateLists, f, f)
}

// vanishing returns the product of x^n - key.
func (u *union) vanishing(r Ring) vec.Vector {
	product := r.New(len(u.members) + 1)
	vec.Scatter(product, u.keys.vanishing(r), u.size)
	return product
}

// eachCoset calls do for each coset k, with the threads that it may use.
func (u *union) eachCoset(r Ring, do func(r Ring, k int)) {
	r.share(len(u.members), u.keys.Len(), max(1, batchWords/r.Z.Width/u.size), func(r Ring, lo, hi int) {
		for k := lo; k < hi; k++ {
			do(r, k)
		}
	})
}

// mapColumns sets each column of dst from the same column of src, which may be dst. Their rows have n terms.
func (u *union) mapColumns(r Ring, do listMap, dst, src vec.Vector) {
	n, m := u.size, u.keys.Len()
	rows := src.Len() / n
	r.share(max(dst.Len(), src.Len()), n, listsAtOnce(max(m, rows)*r.Z.Width), func(r Ring, lo, hi int) {
		count := hi - lo
		room := r.get(count * (rows + m))
		in, out := room.Low(count*rows), room.Last(count*m)
		if rows > 0 {
			transpose(in, rows, src.From(lo), n, rows, count)
		}
		do(u.keys, r, out, in)
		transpose(dst.From(lo), n, out, m, count, m)
		room.Put()
	})
}

// transpose sets dst[j·dstStep + i] = src[i·srcStep + j], for i < rows and j < columns.
func transpose(dst vec.Vector, dstStep int, src vec.Vector, srcStep, rows, columns int) {
	if rows < columns {
		for i := range rows {
			vec.Scatter(dst.From(i), src.From(i*srcStep).Low(columns), dstStep)
		}
		return
	}
	for j := range columns {
		vec.Gather(dst.From(j*dstStep).Low(rows), src.From(j), srcStep)
	}
}

// share covers n items, of so many terms in all, by ranges. It divides the threads between those.
func (r Ring) share(terms, n, piece int, do func(r Ring, lo, hi int)) {
	r.TeamFor(terms).Gather(func(team parallel.Team) {
		each := r.on(team.Split((n + piece - 1) / piece))
		team.Ranges(n, piece, func(lo, hi int) { do(each, lo, hi) })
	})
}
