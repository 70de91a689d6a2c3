package algebra

import (
	"math/bits"

	"github.com/residue/residue/internal/vec"
)

// A rowTable is some polynomials, prepared for many linear combinations. Words serve as they are.
// Long coefficients must change their form, which is done once, for a strip of columns at a time.
type rowTable struct {
	rows   vec.Vector
	count  int
	stride int // from one row to the next

	strips []Matrix
	strip  int // the columns in each, but the last
	n      int // in all
}

// newRowTable prepares so many rows of n terms, each filled up to whole tiles with zeros. It keeps them.
func (r Ring) newRowTable(rows vec.Vector, count, n, stride int) rowTable {
	if r.Z.Width == 1 || count == 0 {
		return rowTable{rows: rows, count: count, stride: stride}
	}
	// A matrix does not poll, so a strip is bounded by its work.
	const stripWork, mostColumns = 1 << 28, 256
	fitting := max(1, min(mostColumns, stripWork/count/r.Z.Weight/r.Z.Weight))
	t := rowTable{count: count, n: n, strip: 1 << (bits.Len(uint(fitting)) - 1)}
	for lo := 0; lo < n; lo += t.strip {
		r.poll()
		columns := min(t.strip, n-lo)
		entries := r.New(count * columns)
		vec.CopyRows(entries, columns, rows.From(lo), stride, columns, count)
		t.strips = append(t.strips, r.Z.NewMatrix(entries, count, columns))
	}
	return t
}

// addRows adds to sum, which is whole tiles, the first rows of t, each times its weight.
func (r Ring) addRows(sum vec.Vector, t *rowTable, weights vec.Vector) {
	switch {
	case t.strips != nil:
		r.addStrips(sum.Low(t.n), t, weights)
	case sum.Len() <= moveTerms:
		r.Z.AddCombination(sum, t.rows, t.stride, weights)
	default:
		r.inPieces(sum.Len(), func(lo, hi int) { r.Z.AddCombination(sum.Slice(lo, hi), t.rows.From(lo), t.stride, weights) })
	}
}

func (r Ring) addStrips(sum vec.Vector, t *rowTable, weights vec.Vector) {
	room := r.get(t.count + min(t.strip, t.n))
	inputs, outputs := room.Low(t.count), room.From(t.count)
	vec.Pad(inputs, weights)
	for lo := 0; lo < sum.Len(); lo += t.strip {
		r.poll()
		t.strips[lo/t.strip].Apply(outputs.Low(t.n-lo), inputs)
		part := sum.From(lo).Low(t.strip)
		r.Z.Add(part, part, outputs.Low(part.Len()))
	}
	room.Put()
}
