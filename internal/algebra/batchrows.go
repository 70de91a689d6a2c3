package algebra

import (
	"unsafe"

	"github.com/residue/residue/internal/vec"
)

// Words is a type that is made of words alone.
type Words interface {
	~uint64 | ~[1]uint64 | ~[2]uint64 | ~[3]uint64 | ~[4]uint64 | ~[5]uint64 | ~[6]uint64 |
		~[7]uint64 | ~[8]uint64 | ~[9]uint64 | ~[10]uint64 | ~[11]uint64 | ~[12]uint64
}

// Rows is the caller's memory in a batch. Each row lists the words of some coefficients,
// which need not be reduced.
type Rows struct {
	headers [][]uint64 // their lengths count entries, not words
	entry   int        // the words in an entry
}

// RowsOf returns the Rows that share the given memory.
func RowsOf[E Words](rows [][]E) Rows {
	var entry E
	first := (*[]uint64)(unsafe.Pointer(unsafe.SliceData(rows)))
	return Rows{headers: unsafe.Slice(first, len(rows)), entry: int(unsafe.Sizeof(entry) / 8)}
}

func (rows Rows) count() int { return len(rows.headers) }

// slice returns the rows [lo, hi).
func (rows Rows) slice(lo, hi int) Rows { return Rows{rows.headers[lo:hi], rows.entry} }

// length returns the number of words in row k.
func (rows Rows) length(k int) int { return len(rows.headers[k]) * rows.entry }

// alike returns how many of the first rows have so many words.
func (rows Rows) alike(words int) int {
	for k := range rows.headers {
		if rows.length(k) != words {
			return k
		}
	}
	return rows.count()
}

// read copies the rows, which are equally long, to dst, one after another.
func (rows Rows) read(dst vec.Vector) {
	to, n := dst.Words(), rows.length(0)
	for k, row := range rows.headers {
		copy(to[k*n:], unsafe.Slice(unsafe.SliceData(row), n))
	}
}

// write undoes read.
func (rows Rows) write(src vec.Vector) {
	from, n := src.Words(), rows.length(0)
	for k, row := range rows.headers {
		copy(unsafe.Slice(unsafe.SliceData(row), n), from[k*n:][:n])
	}
}

// reduce takes each coefficient of v, which may have any words, modulo q.
func (r Ring) reduce(v vec.Vector) {
	if r.Z.IsReduced(v) {
		return
	}
	top := r.Z.Width - 1
	if top == 0 {
		for i, word := range v.Words() {
			r.Z.Set(v.At(i), word)
		}
		return
	}

	// A coefficient is high·radix + low, where radix = 2^(64·top) <= q. So high and low are reduced.
	room := r.zeros(v.Len() + 1)
	defer room.Put()
	high, radix := room.Low(v.Len()), room.Last(1)
	for i := range v.Len() {
		words := v.WordsAt(i)
		high.WordsAt(i)[0], words[top] = words[top], 0
	}
	radix.Words()[top] = 1
	if r.Z.IsReduced(radix) { // or else it is q
		r.Z.ScaleAdd(v, high, radix, v)
	}
}
