package poly

import (
	"fmt"
	"math/big"
	"slices"
	"unsafe"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/internal/words"
)

// An entry is what the user's lists hold: an integer, a word, or an array of words.
type entry interface {
	*big.Int | algebra.Words
}

// A form is a way in which users hold coefficients. It takes their lists to vectors, and back.
type form[E entry] interface {
	// count returns the number of coefficients in the named argument, or its fault.
	count(name string, xs []E) (int, error)
	// view returns at most n coefficients where they lie, if they are reduced words and xs has no fault.
	view(z *algebra.Coefficients, xs []E, n int) (v vec.Vector, ok bool)
	// read sets dst to the first coefficients of xs, reduced.
	read(a algebra.Ring, dst vec.Vector, xs []E)
	// write returns v as a list, which may take over its memory.
	write(a algebra.Ring, v vec.Vector) []E

	// readOne and writeOne are the same for an entry that is a whole coefficient.
	readOne(a algebra.Ring, dst vec.Vector, name string, x E) error
	writeOne(v vec.Vector) E

	// batch calls an operation on the rows of dst and of the named argument src.
	batch(a algebra.Ring, p *algebra.Points, operation batchOperation, dst [][]E, name string, src [][]E) error
}

type batchOperation func(p *algebra.Points, dst, src algebra.Rows) error

// pieceWords is the size of a piece of a conversion, which stays in cache.
const pieceWords = 1 << 11

// inPieces covers n coefficients by pieces, on all threads if they are many.
func inPieces(a algebra.Ring, n int, do func(lo, hi int)) {
	a.TeamFor(n).Ranges(n, max(1, pieceWords/a.Z.Width), do)
}

// A wordForm has lists whose memory is that of a vector. An entry is a coefficient, or one word of it.
type wordForm[E algebra.Words] struct {
	integers integerForm // for what is not reduced
	width    int
}

func newWordForm[E algebra.Words](q *big.Int) *wordForm[E] {
	return &wordForm[E]{integers: integerForm{q}, width: words.Len(q)}
}

// wordsIn returns the number of words in an E.
func wordsIn[E algebra.Words]() int {
	var x E
	return int(unsafe.Sizeof(x) / 8)
}

// wordsOf returns the memory of xs.
func wordsOf[E algebra.Words](xs []E) []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(xs))), len(xs)*wordsIn[E]())
}

func (f *wordForm[E]) count(name string, xs []E) (int, error) {
	total := len(xs) * wordsIn[E]()
	if total%f.width != 0 {
		return 0, fmt.Errorf("poly: %w: %s has %d words, and an element has %d", ErrLengthMismatch, name, total, f.width)
	}
	return total / f.width, nil
}

func (f *wordForm[E]) view(z *algebra.Coefficients, xs []E, n int) (vec.Vector, bool) {
	flat, count := wordsOf(xs), len(xs)
	if wordsIn[E]() != f.width {
		count /= f.width
	}
	v := vec.Over(flat, min(n, count), f.width)
	return v, count*f.width == len(flat) && z.IsReduced(v)
}

func (f *wordForm[E]) read(a algebra.Ring, dst vec.Vector, xs []E) {
	vec.Copy(dst, vec.Over(wordsOf(xs), dst.Len(), f.width))
	f.reduce(a, dst)
}

func (f *wordForm[E]) reduce(a algebra.Ring, v vec.Vector) {
	for i := range v.Len() {
		if !a.Z.IsReduced(v.At(i)) {
			x := words.Set(new(big.Int), slices.Clone(v.WordsAt(i)))
			f.integers.reduce(a, v.WordsAt(i), x)
		}
	}
}

func (f *wordForm[E]) write(_ algebra.Ring, v vec.Vector) []E {
	flat := v.Words()
	return unsafe.Slice((*E)(unsafe.Pointer(&flat[0])), len(flat)/wordsIn[E]())
}

func (f *wordForm[E]) readOne(a algebra.Ring, dst vec.Vector, _ string, x E) error {
	f.read(a, dst, []E{x})
	return nil
}

func (f *wordForm[E]) writeOne(v vec.Vector) E { return f.write(algebra.Ring{}, v)[0] }

func (f *wordForm[E]) batch(_ algebra.Ring, p *algebra.Points, operation batchOperation, dst [][]E, _ string, src [][]E) error {
	return operation(p, algebra.RowsOf(dst), algebra.RowsOf(src))
}

// An integerForm has an integer of any size and sign for each coefficient.
type integerForm struct {
	q *big.Int
}

func checkInteger(name string, x *big.Int) error {
	if x == nil {
		return fmt.Errorf("poly: %w as %s", ErrNil, name)
	}
	return nil
}

func checkIntegers(name string, xs []*big.Int) error {
	if i := slices.Index(xs, nil); i >= 0 {
		return fmt.Errorf("poly: %w at index %d of %s", ErrNil, i, name)
	}
	return nil
}

func (integerForm) count(name string, xs []*big.Int) (int, error) {
	return len(xs), checkIntegers(name, xs)
}

func (integerForm) view(*algebra.Coefficients, []*big.Int, int) (vec.Vector, bool) {
	return vec.Vector{}, false
}

func (f integerForm) read(a algebra.Ring, dst vec.Vector, xs []*big.Int) {
	inPieces(a, dst.Len(), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			f.reduce(a, dst.WordsAt(i), xs[i])
		}
	})
}

// reduce sets dst to the words of x mod q.
func (f integerForm) reduce(a algebra.Ring, dst []uint64, x *big.Int) {
	if x.CmpAbs(f.q) >= 0 {
		_, x = bigarith.Multiplier{Team: a.Team.Alone()}.QuoRem(x, f.q)
	}
	if x.Sign() < 0 {
		x = new(big.Int).Add(x, f.q)
	}
	clear(dst[copy(dst, words.Of(x)):])
}

func (f integerForm) write(a algebra.Ring, v vec.Vector) []*big.Int {
	xs := make([]*big.Int, v.Len())
	f.writeTo(a, xs, v)
	return xs
}

// writeTo points dst at new integers. Those of a piece share an allocation.
func (integerForm) writeTo(a algebra.Ring, dst []*big.Int, v vec.Vector) {
	inPieces(a, v.Len(), func(lo, hi int) {
		integers := words.Integers(slices.Clone(v.Slice(lo, hi).Words()), v.Width())
		for i := range integers {
			dst[lo+i] = &integers[i]
		}
	})
}

func (f integerForm) readOne(a algebra.Ring, dst vec.Vector, name string, x *big.Int) error {
	if err := checkInteger(name, x); err != nil {
		return err
	}
	f.reduce(a, dst.Words(), x)
	return nil
}

func (integerForm) writeOne(v vec.Vector) *big.Int {
	return words.Set(new(big.Int), slices.Clone(v.Words()))
}

// batch works on copies of all the rows, as words.
func (f integerForm) batch(a algebra.Ring, p *algebra.Points, operation batchOperation, dst [][]*big.Int, name string, src [][]*big.Int) error {
	for k, row := range src {
		if slices.Contains(row, nil) {
			return checkIntegers(fmt.Sprintf("%s[%d]", name, k), row)
		}
	}
	inputs, outputs := totalLen(src), totalLen(dst)
	if err := a.CheckRoomToBorrow(inputs + outputs); err != nil {
		return err
	}
	room := vec.Get(inputs+outputs, a.Z.Width)
	defer room.Put()
	in, out := cutLike(src, room), cutLike(dst, room.From(inputs))

	team, each := a.TeamFor(room.Len()), a
	each.Team = team.Split(len(src))
	team.For(len(src), func(k int) { f.read(each, vec.Over(in[k], len(src[k]), a.Z.Width), src[k]) })
	if err := operation(p, algebra.RowsOf(out), algebra.RowsOf(in)); err != nil {
		return err
	}
	write := func(k int) { f.writeTo(each, dst[k], vec.Over(out[k], len(dst[k]), a.Z.Width)) }
	team.Alone().For(len(dst), write) // in order, since rows may share memory
	return nil
}

// totalLen returns the number of entries in some rows.
func totalLen(rows [][]*big.Int) (n int) {
	for _, row := range rows {
		n += len(row)
	}
	return n
}

// cutLike cuts the first words of v into rows of as many coefficients as the given ones have.
func cutLike(rows [][]*big.Int, v vec.Vector) [][]uint64 {
	cut := make([][]uint64, len(rows))
	for k, row := range rows {
		cut[k] = v.Low(len(row)).Words()
		v = v.From(len(row))
	}
	return cut
}
