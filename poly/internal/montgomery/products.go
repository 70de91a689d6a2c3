package montgomery

import "github.com/residue/residue/internal/vec"

// LaneProducts is the fewest products in all for which sums are found across the lanes.
var LaneProducts = 64

// sumsOnLanes reports whether n sums of so many products each are quicker across the lanes.
func (m *modulus) sumsOnLanes(n, terms int) bool {
	return m.lanes > 0 && 2*n > m.lanes && min(n, callTerms)*min(terms, callTerms)*m.w*m.w >= 16*LaneProducts
}

// prepared returns the terms of g, prepared, as room does.
func (r Ring) prepared(stack *spare, g polynomial, by *radix) (terms polynomial, borrowed vec.Vector) {
	terms, borrowed = r.room(stack, g.n)
	r.prepare(terms.list, g.list, g.n, by)
	return terms, borrowed
}

func (r Ring) AddProduct(dst, f, g vec.Vector, lo int) {
	sums, long, short := polynomialOf(dst), polynomialOf(f), polynomialOf(g)
	sums.n = min(sums.n, long.n+short.n-1-lo)
	if sums.n <= 0 || long.n == 0 || short.n == 0 {
		return
	}
	acrossLanes := r.sumsOnLanes(sums.n, short.n)
	short, borrowed := r.prepared(new(spare), short, r.radixFor(acrossLanes))
	defer borrowed.Put()
	if !acrossLanes {
		r.addScalarProduct(sums, long, short, lo)
		return
	}

	a := r.getAdder()
	piece := r.wholeVectors(max(callTerms, short.n))
	for i := 0; i < sums.n; i += piece {
		first := max(0, lo+i-short.n+1) // the first term of f that reaches the piece
		window := long.part(first, lo+min(i+piece, sums.n)-first)
		t := r.getTable(window.list, window.n)
		r.addLaneProduct(a, sums.part(i, piece), t, window.n, short, lo+i-first)
		t.put()
	}
	a.put()
}

// addScalarProduct adds to dst the terms of f·g from lo on, in order, so that dst may feed f. The terms
// of g are prepared, and lie one after another. Term k is the sum of f[k-j]·g[j]. Its first j
// grows from k = len(f) - 1 on, and its last j up to k = len(g) - 1.
func (r Ring) addScalarProduct(dst, f, g polynomial, lo int) {
	most := max(1, 16*callTerms/min(f.n, g.n))
	for k, end := lo, lo+dst.n; k < end; {
		first, last := max(0, k-f.n+1), min(k, g.n-1)
		x, y := f.from(k-first), g.from(first).every(0)
		products := run{stride: -f.step, terms: last - first + 1}
		n := end - k
		if n > most {
			r.poll()
			n = most
		}
		if k < g.n-1 {
			n = min(n, g.n-k)
			products.growth++
		}
		if k < f.n-1 {
			n = min(n, f.n-k)
		} else {
			x, y = x.every(0), g.from(first)
			products.growth--
		}
		r.scalarSums(dst.from(k-lo), x, y, products, n)
		k += n
	}
}

// addLaneProduct adds to dst the terms of f·g from lo on, where f is a table of so many terms.
// One of the two is prepared.
func (r Ring) addLaneProduct(a adder, dst polynomial, f table, fTerms int, g polynomial, lo int) {
	end := min(g.n, lo+dst.n)
	for start := max(0, lo-fTerms+1); start < end; start += r.laneTerms {
		r.poll()
		terms := min(end-start, r.laneTerms)
		a.load(g.from(start), terms)
		for i := 0; i < dst.n; {
			// The vector from term k on meets the weights from first up to last.
			k, n := lo+i-start, r.lanes
			first, last := max(0, k-fTerms+1), min(terms, k+r.lanes)
			if first == 0 && last == terms { // and so do the next ones, while f lasts
				n = r.wholeVectors(min(fTerms-k, callTerms))
			}
			n = min(n, dst.n-i)
			if first < last {
				a.addSums(dst.from(i), n, f, k, -1, first, last)
			}
			i += n
		}
	}
}

func (r Ring) Recur(x, taps, scales vec.Vector) {
	terms := polynomialOf(x)
	taps = taps.Low(max(0, terms.n-1))
	if scales.Len() == 0 {
		r.recur(terms, terms.n, polynomialOf(taps))
		return
	}
	prepared, borrowed := r.prepared(new(spare), polynomialOf(taps), &r.scalar)
	for i := range terms.n {
		r.poll()
		if i > 0 && taps.Len() > 0 {
			r.addScalarProduct(terms.part(i, 1), terms.part(0, i), prepared, i-1)
		}
		r.scaleAdd(terms.from(i), terms.from(i), termsOf(scales).from(i), zeros, 1)
	}
	borrowed.Put()
}

// Divide is a recurrence from the top down, in which only the quotient feeds later terms.
func (r Ring) Divide(x, g vec.Vector) {
	if g.Len() == 1 {
		var tap number
		r.subtract(copiesOf(&tap), zeros, termsOf(g), 1)
		r.recurOnLast(termsOf(x).downFrom(x.Len()-1), x.Len(), copiesOf(&tap))
		return
	}
	taps, borrowed := r.room(new(spare), g.Len())
	r.differences(taps.list, zeros, termsOf(g).downFrom(g.Len()-1), g.Len())
	r.recur(polynomial{termsOf(x).downFrom(x.Len() - 1), x.Len()}, x.Len()-g.Len(), taps)
	borrowed.Put()
}

// recur adds to each x[i], in turn, the sum of x[j]·taps[i-j-1] over j < min(i, feeding). No
// term lies beyond the reach of the taps.
func (r Ring) recur(x polynomial, feeding int, taps polynomial) {
	if taps.n == 0 || feeding == 0 {
		return
	}
	if taps.n == 1 {
		r.recurOnLast(x.list, x.n, taps.list)
		return
	}

	// A block is fed by the earlier ones across the lanes, and by its own terms one at a time.
	block := x.n
	if taps.n >= 2*r.lanes && r.sumsOnLanes(x.n-1, min(feeding, taps.n)) {
		block = r.lanes
	}
	near, borrowed := r.prepared(new(spare), taps.part(0, block), &r.scalar)
	defer borrowed.Put()
	if block == x.n {
		r.addScalarProduct(x.part(1, x.n), x.part(0, feeding), near, 0)
		return
	}

	far, farRoom := r.prepared(new(spare), taps, &r.lane)
	t, a := r.getTable(far.list, far.n), r.getAdder()
	farRoom.Put()
	for i := 0; i < feeding; i += block {
		own := x.part(i, min(block, feeding-i))
		r.addLaneProduct(a, own, t, taps.n, x.part(0, i), i-1)
		r.addScalarProduct(own.part(1, block), own, near, 0)
	}
	r.addLaneProduct(a, x.part(feeding, x.n), t, taps.n, x.part(0, feeding), feeding-1)
	t.put()
	a.put()
}

// recurOnLast is recur on n terms, for a single tap.
func (r Ring) recurOnLast(x list, n int, tap list) {
	var prepared number
	r.prepareOne(&prepared, tap)
	r.chainAdd(x.from(1), copiesOf(&prepared), x, x.from(1), n-1)
}
