package algebra

import (
	"fmt"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/vec"
)

// A batch takes its rows a few at a time, as lists of equal length that lie one after another. It
// writes to the caller's memory only at the end, so the rows may overlap in any way.

// batchWords is about how many words of lists are taken at once. They stay in cache.
const batchWords = 1 << 11

// A listMap sets each list in dst, of a term for each point, from the same list in src.
type listMap func(p *Points, r Ring, dst, src vec.Vector)

// EvalBatch sets each row of dst to the values of the same row of fs.
func (p *Points) EvalBatch(dst, fs Rows) error {
	if err := p.checkResults(dst, fs); err != nil {
		return err
	}
	words, width := 0.0, p.ring.Z.Width
	for k := range fs.count() {
		if fs.entry != width && fs.length(k)%width != 0 {
			const format = "poly: %w: fs[%d] has %d words, and an element has %d"
			return fmt.Errorf(format, ErrLengthMismatch, k, fs.length(k), width)
		}
		words += float64(max(fs.length(k), dst.length(k)))
	}
	p.batch((*Points).evalLists, dst, fs, words)
	return nil
}

// InterpolateBatch sets each row of dst to the polynomial through the same row of ys.
func (p *Points) InterpolateBatch(dst, ys Rows) error {
	if err := p.checkResults(dst, ys); err != nil {
		return err
	}
	if err := p.checkRows("ys", ys); err != nil {
		return err
	}
	if err := p.checkNodes(); err != nil {
		return err
	}
	p.batch((*Points).interpolateLists, dst, ys, float64(dst.count())*float64(len(p.xs.Words())))
	return nil
}

// checkResults fails unless dst has room for the result of each row of src.
func (p *Points) checkResults(dst, src Rows) error {
	if dst.count() != src.count() {
		return fmt.Errorf("poly: %w: the batch has %d rows, and dst has %d", ErrLengthMismatch, src.count(), dst.count())
	}
	return p.checkRows("dst", dst)
}

// checkRows fails unless each of the named rows has a coefficient for each point.
func (p *Points) checkRows(name string, rows Rows) error {
	words := len(p.xs.Words())
	if k := rows.alike(words); k < rows.count() {
		const format = "poly: %w: %s[%d] has length %d, and %d points need %d"
		return fmt.Errorf(format, ErrLengthMismatch, name, k, len(rows.headers[k]), p.Len(), words/rows.entry)
	}
	return nil
}

// batch maps the rows of src to those of dst. The longer of each pair have so many words in all.
func (p *Points) batch(do listMap, dst, src Rows, words float64) {
	r, n, count := p.ring, p.Len(), dst.count()
	if n == 0 || count == 0 {
		return
	}
	results := r.get(count * n)
	defer results.Put()

	const termsPerWord = 32 // of a sum of products, that cost as much as a word of a transform
	work := words * float64(r.Z.Weight/r.Z.Width) * float64(1+min(n, MatrixPoints)/termsPerWord)
	if work < float64(fft.ParallelWords) || r.Team.Size() == 1 {
		p.mapRows(r.on(r.Team.Alone()), do, results, src)
	} else {
		r.share(int(min(work, MaxLen)), count, listsAtOnce(int(words/float64(count))), func(r Ring, lo, hi int) {
			p.mapRows(r, do, results.Slice(lo*n, hi*n), src.slice(lo, hi))
		})
	}
	dst.write(results)
}

// mapRows sets the lists of results from the rows of src.
func (p *Points) mapRows(r Ring, do listMap, results vec.Vector, src Rows) {
	n := p.Len()
	for src.count() > 0 {
		words := src.length(0)
		most := listsAtOnce(max(words, len(p.xs.Words())))
		count := src.slice(0, min(most, src.count())).alike(words)

		lists := r.get(count * words / r.Z.Width)
		src.slice(0, count).read(lists)
		r.reduce(lists)
		do(p, r, results.Low(count*n), lists)
		lists.Put()
		results, src = results.From(count*n), src.slice(count, src.count())
	}
}

// listsAtOnce returns how many lists of so many words are taken together: whole rows of lanes,
// unless the lists are long.
func listsAtOnce(words int) int {
	if words > batchWords {
		return 1
	}
	return max(Lanes, batchWords/fft.Size(words))
}

// evalLists is the listMap of evaluation. Up to MatrixPoints, it allocates only on its first call.
func (p *Points) evalLists(r Ring, dst, fs vec.Vector) {
	terms := fs.Len() / (dst.Len() / p.Len())
	switch {
	case p.Len() > MatrixPoints || r.repaysKeptLook(terms, p.Len()) && p.coset(r) != nil:
		p.evalEach(r, dst, fs)
	case suitsEvaluationMatrix(terms, p.Len(), dst.Len()):
		p.evaluationMatrix(r).apply(r, dst, fs)
	default:
		for ; dst.Len() > 0; dst, fs = dst.From(p.Len()), fs.From(terms) {
			r.Z.Horner(dst.Low(p.Len()), p.xs, fs.Low(terms))
		}
	}
}

// evalEach is evalLists, a list at a time.
func (p *Points) evalEach(r Ring, dst, fs vec.Vector) {
	n := p.Len()
	terms := fs.Len() / (dst.Len() / n)
	for ; dst.Len() > 0; dst, fs = dst.From(n), fs.From(terms) {
		p.eval(r, dst.Low(n), fs.Low(terms).Trim())
	}
}

// interpolateLists is the listMap of interpolation. It allocates as evalLists does.
func (p *Points) interpolateLists(r Ring, dst, ys vec.Vector) {
	n := p.Len()
	if n <= MatrixPoints && (!r.repaysKeptLook(n, n) || p.wholeCoset(r) == nil) {
		p.interpolationMatrix(r).Apply(dst, ys)
		return
	}
	for ; dst.Len() > 0; dst, ys = dst.From(n), ys.From(n) {
		p.interpolate(r, dst.Low(n), ys.Low(n))
	}
}
