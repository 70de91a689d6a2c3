package fft

import (
	"math/bits"

	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/scratch"
)

// The truncated transform (van der Hoeven, ISSAC 2004) has only the first n
// values of node 0 of size Size(n). They determine a polynomial of n terms. They
// are the values of a few whole nodes, its pieces, one for each bit of n. So the
// transform splits a polynomial into its residues there, and the inverse joins them.
//
// Below, a residue of a node is lo + x^h·hi, and w is the node's twiddle. Its
// children are left = lo + w·hi and right = lo - w·hi.

const (
	// maxPieces is the most pieces of a transform. Length rounds up to a multiple
	// of Size(n)/2^maxPieces, so its result has at most so many bits set.
	maxPieces = 4
	// minPieceRows is the length of the shortest piece that is cut from a transform.
	minPieceRows = 128
	// uncutWords is the longest power of two that Forward never cuts into pieces.
	uncutWords = 256
)

// Length returns the length of the cheapest transform with at least n values.
func Length(n int) int {
	size := Size(n)
	step := max(size>>maxPieces, minPieceRows)
	if n > size-2*step { // to save one step is not worth splitting and joining
		return size
	}
	return (n + step - 1) / step * step
}

// pieces are the whole nodes of a transform. A later one may read the memory
// that an earlier one writes, so they are done from the last.
type pieces struct {
	blocks [maxPieces]kernel.Block
	count  int
}

// cut sets p, which is empty, to the pieces of a, for a polynomial of so many terms.
//
// A power of two could be one piece. But if the terms fill at most a half or a
// quarter of it, the first levels would only copy them. Two or four equal pieces
// spare those levels.
func (t Transformer) cut(p *pieces, a []uint64, terms int) {
	longest := len(a)
	if len(a) == Size(len(a)) {
		filled := Size(max(1, terms))
		longest = max(filled, len(a)/maxPieces, minPieceRows*t.Lanes)
	}
	lo := 0
	for lo < len(a) {
		// The next piece is the largest power of two that fits.
		logSize := bits.Len(uint(min(longest, len(a)-lo))) - 1
		piece := a[lo:][:1<<logSize]
		b := &p.blocks[p.count]
		b.Dst, b.Src = piece, piece
		b.Node, b.Top, b.Scale = lo>>logSize, true, t.scale(len(piece))
		p.count++
		lo += len(piece)
	}
}

// load is cut on dst, with the residues of src as the sources.
// They are cut as for a polynomial of so many terms, at least len(src).
func (t Transformer) load(p *pieces, dst, src []uint64, terms int) {
	t.cut(p, dst, terms)
	size := Size(len(dst))
	if size > len(dst) {
		t.split(p.blocks[:p.count], src, size, 0)
		return
	}
	// The pieces are equal and src fits in one, so it is its own residue in each.
	src = t.pad(p.blocks[0].Dst, src)
	for i := range p.count {
		p.blocks[i].Src = src
	}
}

// Forward sets dst to the first values of the polynomial src. The length of
// dst comes from Length. src is no longer, and is a prefix of dst or disjoint.
func (t Transformer) Forward(dst, src []uint64) {
	n := len(dst)
	if n <= uncutWords && n == Size(n) {
		t.ForwardNode(dst, t.pad(dst, src), 0)
		return
	}
	var p pieces
	t.load(&p, dst, src, len(src))
	for i := p.count - 1; i >= 0; i-- {
		t.run(forward, p.blocks[i])
	}
}

// ForwardMonic is Forward on src + x^m, where src has m rows, a power of two, and dst has a multiple
// of that. It changes src for a while, even if that is not a prefix of dst.
func (t Transformer) ForwardMonic(dst, src []uint64) {
	size := len(src)
	added := uint64(0)
	for node := len(dst)/size - 1; node >= 0; node-- {
		power := t.nodeConstant(node)
		t.AddConstant(src, t.Sub(power, added))
		added = power
		t.ForwardNode(dst[node*size:][:size], src, node)
	}
	if &src[0] != &dst[0] {
		t.AddConstant(src, t.Neg(added))
	}
}

// nodeConstant returns w[node]², which is x^m in that node of size m.
func (p *Prime) nodeConstant(node int) uint64 {
	w := p.long[forward].at(node / 2)
	if node%2 == 1 {
		return p.Neg(w)
	}
	return w
}

// NegatedVanishing sets dst to -A at each of some xs, where A is the monic polynomial whose roots
// are the n points of a transform. It has a factor x^m - c for each piece.
func (p *Prime) NegatedVanishing(dst, xs []uint64, n int) {
	powers, terms := scratch.Get(len(xs)), scratch.Get(len(xs))
	defer scratch.Put(powers, terms)
	dst[0] = p.Q() - 1
	for done := 1; done < len(dst); done *= 2 {
		copy(dst[done:], dst[:done])
	}
	for size := 1; size <= n; size *= 2 {
		if size > 1 {
			p.MulSlice(powers, xs, xs)
			xs = powers
		}
		if n&size != 0 {
			p.MulSlice(terms, dst, xs)
			p.ScaleAdd(dst, dst, p.Neg(p.nodeConstant(n/size-1)), terms)
		}
	}
}

// AddConstant adds c to each of the interleaved polynomials in a.
func (t Transformer) AddConstant(a []uint64, c uint64) {
	for i, term := range a[:t.Lanes] {
		a[i] = t.Add(term, c)
	}
}

// Inverse undoes Forward, in place.
func (t Transformer) Inverse(a []uint64) {
	size := Size(len(a))
	if len(a) == size {
		t.InverseNode(a, a, 0)
		return
	}
	var p pieces
	t.cut(&p, a, len(a))
	for i := range p.count {
		t.run(inverse, p.blocks[i])
	}
	t.join(a, nil, size, 0, p.count)
}

// Convolve is Forward on x and y, their pointwise product, and Inverse, into dst.
// It destroys other, which is to y as dst is to x. For a square, other is nil.
func (t Transformer) Convolve(dst, other, x, y []uint64) {
	if t.packs(len(dst)) {
		t.convolvePacked(dst, x, y, other == nil)
		return
	}
	if t.InStrips(len(dst)) {
		t.convolveInStrips(dst, other, x, y, Reduced)
		return
	}
	t.multiply(dst, other, x, y, Reduced, false)
}

// split sets the source of each piece p[i] of a node to the residue there of src.
//
// A scratch buffer is given back before the pieces are transformed, so none may
// keep it as its source. None does: pad returns src itself only to a piece of the
// same length, and a buffer that is passed down is longer than any piece below.
func (t Transformer) split(p []kernel.Block, src []uint64, size, node int) {
	first := p[0].Dst
	h := size / 2
	w := t.long[forward].at(node)
	switch {
	case len(first) == size: // the node is a piece
		p[0].Src = t.pad(first, src)

	case len(src) <= h && len(first) < h: // left = src, and it has all the pieces
		t.split(p, src, h, 2*node)

	case len(src) <= h: // left = right = src, and left is a piece
		p[0].Src = t.pad(first, src)
		if len(p) > 1 {
			t.split(p[1:], src, h, 2*node+1)
		}

	case len(p) == 1: // there is one piece, at the left end
		t.foldInto(first, src, node*(size/len(first)))

	case len(p) == 2 && len(first) == h && len(p[1].Dst) < h: // left is a piece, and right has one more
		last := scratch.GetFor(t.Team, len(p[1].Dst))
		defer scratch.Put(last)
		t.foldInto(last, src, (2*node+1)*(h/len(last)))
		t.fold(first, src, w)
		t.Copy(p[1].Dst, last)

	case len(first) < h: // left has all the pieces
		left := scratch.GetFor(t.Team, h)
		defer scratch.Put(left)
		t.fold(left, src, w)
		t.split(p, left, h, 2*node)

	default: // left is a piece, and right has the others
		right := scratch.GetFor(t.Team, h)
		defer scratch.Put(right)
		t.fold(right, src, t.Neg(w)) // before left, which may overwrite src
		t.fold(first, src, w)
		t.split(p[1:], right, h, 2*node+1)
	}
}

// pad returns src if it is as long as room. Otherwise it returns room, set to
// src followed by zeros.
func (t Transformer) pad(room, src []uint64) []uint64 {
	if len(src) == len(room) {
		return src
	}
	t.Copy(room[:len(src)], src)
	scratch.Clear(room[len(src):])
	return room
}

// fold sets dst = lo + w·hi, where src = lo + x^len(dst)·hi.
func (t Transformer) fold(dst, src []uint64, w uint64) {
	hi := src[len(dst):]
	t.apply(opScaleAdd, dst[:len(hi)], hi, src, w)
	t.Copy(dst[len(hi):], src[len(hi):])
}

// foldInto sets dst to the residue of src in a node of that size, by Horner's rule on its runs.
// They are disjoint, and src is the longer.
func (t Transformer) foldInto(dst, src []uint64, node int) {
	size, power := len(dst), t.nodeConstant(node)
	lo := ((len(src)-1)/size - 1) * size
	t.fold(dst, src[lo:], power)
	for lo -= size; lo >= 0; lo -= size {
		t.apply(opScaleAdd, dst, dst, src[lo:], power)
	}
}

// join undoes split, in place. On entry, a holds the residues of a polynomial in
// the first count pieces of a node, and rest holds its other size - len(a)
// coefficients. On return, a holds its first coefficients.
//
// A nil rest stands for zeros, and then a must fill more than half of the node.
func (t Transformer) join(a, rest []uint64, size, node, count int) {
	n := len(a)
	if n == size && count == 1 {
		return
	}
	h := size / 2
	w := t.long[forward].at(node)

	if n <= h {
		// All the pieces are in the left child, and rest has the whole of hi.
		hi := rest[h-n:]
		leftRest := scratch.GetFor(t.Team, h-n)
		defer scratch.Put(leftRest)
		t.apply(opScaleAdd, leftRest, hi[n:], rest, w) // left = lo + w·hi
		t.join(a, leftRest, h, 2*node, count)
		t.apply(opScaleAdd, a, hi, a, t.Neg(w)) // lo = left - w·hi
		return
	}

	// The left child is a piece, and rest has the end of hi. Where hi is known,
	// left gives lo and right. Where it is zero, all three are equal.
	left, right := a[:h], a[h:]
	leftEnd := left[n-h:]
	rightRest := leftEnd
	if rest != nil {
		rightRest = scratch.GetFor(t.Team, size-n)
		defer scratch.Put(rightRest)
		t.apply(opScaleAdd, leftEnd, rest, leftEnd, t.Neg(w))   // lo = left - w·hi
		t.apply(opScaleAdd, rightRest, rest, leftEnd, t.Neg(w)) // right = lo - w·hi
	}
	t.join(right, rightRest, h, 2*node+1, count-1)

	// Elsewhere, lo = (left + right)/2 and hi = (left - right)/(2w).
	halfInverse := t.Mul(t.long[inverse].at(node), oneHalf(t.Modulus))
	t.apply(opJoin, right, left, left, halfInverse)
}
