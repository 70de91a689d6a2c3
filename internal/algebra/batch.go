package algebra

import (
	"fmt"
	"math/big"
	"slices"
	"unsafe"

	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/internal/words"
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

// words returns row k.
func (rows Rows) words(k int) []uint64 {
	row := rows.headers[k]
	return unsafe.Slice(unsafe.SliceData(row), len(row)*rows.entry)
}

// EvalBatch sets each row of dst to the values of the same row of fs.
func (p *Points) EvalBatch(dst, fs Rows) error {
	return p.batch(dst, fs, func(f vec.Vector) (vec.Vector, error) { return p.Eval(f), nil })
}

// InterpolateBatch sets each row of dst to the polynomial through the same row of ys.
func (p *Points) InterpolateBatch(dst, ys Rows) error { return p.batch(dst, ys, p.Interpolate) }

func (p *Points) batch(dst, src Rows, do func(vec.Vector) (vec.Vector, error)) (err error) {
	if dst.count() != src.count() {
		return fmt.Errorf("poly: %w: %d rows, and %d in dst", ErrLengthMismatch, src.count(), dst.count())
	}
	width := p.ring.Z.Width
	results := make([]vec.Vector, dst.count())
	for k := range results {
		if len(dst.words(k)) != p.Len()*width || len(src.words(k))%width != 0 {
			return fmt.Errorf("poly: %w in row %d", ErrLengthMismatch, k)
		}
		row := p.ring.New(len(src.words(k)) / width)
		copy(row.Words(), src.words(k))
		p.ring.reduce(row)
		if results[k], err = do(row); err != nil {
			return err
		}
	}
	for k, result := range results {
		copy(dst.words(k), result.Words())
	}
	return nil
}

// reduce takes each coefficient of v, which may have any words, modulo q.
func (r Ring) reduce(v vec.Vector) {
	if r.Z.IsReduced(v) {
		return
	}
	q := r.Z.Modulus()
	for i := range v.Len() {
		c := v.WordsAt(i)
		x := words.Set(new(big.Int), slices.Clone(c))
		clear(c[copy(c, words.Of(x.Mod(x, q))):])
	}
}

// Vanishing returns the product of x - point.
func (p *Points) Vanishing() vec.Vector { return p.products()[0].Clone() }

// Lagrange returns the l for which f(x) is the sum of l[i]·f(point i), whenever f has at most
// Len terms. So l[i] is the product of x - point over the other points, divided by P'(point i).
func (p *Points) Lagrange(x vec.Vector) (vec.Vector, error) {
	r, n := p.ring, p.Len()
	weights, err := p.weights()
	if err != nil || n == 0 {
		return r.none(), err
	}
	differences := r.New(n)
	differences.Fill(x)
	r.Z.Sub(differences, differences, p.xs)
	before := r.runningProducts(n, func(a vec.Vector) { vec.Copy(a, differences) })
	after := r.runningProducts(n, func(a vec.Vector) { vec.CopyReversed(a, differences) })
	after.Reverse()
	r.Z.Mul(before, before, after)
	r.Z.Mul(before, before, weights)
	return before, nil
}
