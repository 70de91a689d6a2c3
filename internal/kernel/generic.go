package kernel

// The generic butterflies work in place. Those of this file reduce fully, so they
// serve every q < 2^64.

// butterflies applies one twiddle to two runs of words.
type butterflies func(lo, hi []uint64, w Multiplier, q uint64)

// makesValues reports whether p splits nodes of four words into single words.
func (p pass) makesValues(b *Block) bool { return p.levels == 2 && p.span(b) == 1 }

// fetch copies the columns of p from src to b.Dst.
func (p pass) fetch(b *Block, src []uint64) {
	span := p.span(b)
	switch {
	case &src[0] == &b.Dst[0]:
	case p.columns == span:
		copy(b.Dst, src)
	default:
		for i := p.column; i < len(src); i += span {
			copy(b.Dst[i:i+p.columns], src[i:])
		}
	}
}

// genericForward does p, from src into b.Dst.
func (m *Modulus) genericForward(b *Block, src []uint64, p pass) {
	p.fetch(b, src)
	q := m.q
	switch {
	case q >= wideLimit && p.makesValues(b):
		forwardQuads(b.Dst, b.Twiddles, b.Node<<p.depth, q)
	case q >= wideLimit:
		for level := range p.levels {
			m.genericLevel(b, p, level, forwardButterflies)
		}
	case p.makesValues(b):
		lazyForwardQuads(b.Dst, b.Twiddles, b.Node<<p.depth, q)
	default:
		for level := range p.levels {
			m.genericLevel(b, p, level, lazyForwardButterflies)
		}
		if p.bottom {
			for i, x := range b.Dst {
				b.Dst[i] = fromLazy(x, q)
			}
		}
	}
}

// genericInverse undoes p, from src into b.Dst.
func (m *Modulus) genericInverse(b *Block, src []uint64, p pass) {
	p.fetch(b, src)
	switch {
	case m.q >= wideLimit && p.makesValues(b):
		inverseQuads(b.Dst, b.Twiddles, b.Node<<p.depth, m.q)
	case m.q >= wideLimit:
		for level := p.levels - 1; level >= 0; level-- {
			m.genericLevel(b, p, level, inverseButterflies)
		}
	case p.makesValues(b):
		lazyInverseQuads(b.Dst, b.Twiddles, b.Node<<p.depth, m.q)
	default:
		for level := p.levels - 1; level >= 0; level-- {
			m.genericLevel(b, p, level, lazyInverseButterflies)
		}
	}

	if p.top { // the scale reduces any word
		span := p.span(b)
		for i := p.column; i < len(b.Dst); i += span {
			columns := b.Dst[i : i+p.columns]
			m.Scale(columns, columns, b.Scale)
		}
	}
}

// genericLevel does one level of p.
func (m *Modulus) genericLevel(b *Block, p pass, level int, do butterflies) {
	a := b.Dst
	depth := p.depth + level
	node := b.Node << depth       // the first that the level splits
	half := len(a) >> (depth + 1) // of each node that it splits

	// The pass takes a run of so many columns in every stride words. If it takes
	// them all, the runs merge.
	stride := p.span(b)
	columns := p.columns
	if columns == stride {
		stride, columns = half, half
	}

	for start := p.column; start < len(a); start += 2 * half {
		w := b.Twiddles.at(node)
		for i := start; i < start+half; i += stride {
			do(a[i:i+columns], a[i+half:], w, m.q)
		}
		node++
	}
}

// forwardButterflies sets lo, hi = lo + w·hi, lo - w·hi.
func forwardButterflies(lo, hi []uint64, w Multiplier, q uint64) {
	hi = hi[:len(lo)]
	for i, x := range lo {
		lo[i], hi[i] = addAndSub(x, w.times(hi[i], q), q)
	}
}

// inverseButterflies sets lo, hi = lo + hi, (lo - hi)·w.
func inverseButterflies(lo, hi []uint64, w Multiplier, q uint64) {
	hi = hi[:len(lo)]
	for i, x := range lo {
		sum, difference := addAndSub(x, hi[i], q)
		lo[i], hi[i] = sum, w.times(difference, q)
	}
}

// forwardQuads does the last two levels on nodes of four words, from the given one on.
func forwardQuads(a []uint64, w Multipliers, node int, q uint64) {
	for ; len(a) >= 4; a = a[4:] {
		parent := w.at(node)
		x0, x2 := addAndSub(a[0], parent.times(a[2], q), q)
		x1, x3 := addAndSub(a[1], parent.times(a[3], q), q)
		a[0], a[1] = addAndSub(x0, w.at(2*node).times(x1, q), q)
		a[2], a[3] = addAndSub(x2, w.at(2*node+1).times(x3, q), q)
		node++
	}
}

// inverseQuads undoes forwardQuads.
func inverseQuads(a []uint64, w Multipliers, node int, q uint64) {
	for ; len(a) >= 4; a = a[4:] {
		x0, x1 := addAndSub(a[0], a[1], q)
		x1 = w.at(2*node).times(x1, q)
		x2, x3 := addAndSub(a[2], a[3], q)
		x3 = w.at(2*node+1).times(x3, q)

		parent := w.at(node)
		x0, x2 = addAndSub(x0, x2, q)
		a[0], a[2] = x0, parent.times(x2, q)
		x1, x3 = addAndSub(x1, x3, q)
		a[1], a[3] = x1, parent.times(x3, q)
		node++
	}
}
