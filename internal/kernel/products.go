package kernel

import (
	"fmt"

	"github.com/residue/residue/internal/isa"
)

// The values of a product need not be reduced, nor in order. Lazy values are left in the
// working form of the kernel, in an order of its own within each row. Zero words are zeros.
//
// A forward transform gives lazy values. Their sums of products are lazy values again,
// and only those can be transformed back.

// MostProducts is the most that AddProducts takes at once.
const MostProducts = 4

// hasLazyTail reports whether the kernel can join a pointwise product to the
// transforms of b.
func (m *Modulus) hasLazyTail(b *Block, lanes int) bool {
	return m.set != isa.Generic && lanes == 1 && len(b.Dst) >= tailRows*Lanes
}

// HasLazyValues reports whether ForwardLazy, AddProducts, SubScaleLazy and InverseLazy
// serve transforms of at least so many words, in so many lanes.
func (m *Modulus) HasLazyValues(words, lanes int) bool {
	return m.version.isNarrow() && (lanes == 1 || lanes == Lanes) && words >= tailRows*Lanes
}

func (m *Modulus) checkLazy(words, lanes int) {
	if !m.HasLazyValues(words, lanes) {
		panic(fmt.Sprintf("kernel: no lazy values for %d words in %d lanes modulo %d", words, lanes, m.q))
	}
}

// checkLazyRows panics unless a pointwise operation can take so many lazy values.
func (m *Modulus) checkLazyRows(words int) {
	if !m.version.isNarrow() || words%Lanes != 0 {
		panic(fmt.Sprintf("kernel: no operation on %d lazy values modulo %d", words, m.q))
	}
}

// ForwardLazy is Forward, to lazy values.
func (m *Modulus) ForwardLazy(b *Block, lanes int) {
	m.checkLazy(len(b.Dst), lanes)
	if lanes == 1 {
		m.ForwardForProduct(b, lanes)
		return
	}
	levels, _ := m.schedule(b, lanes)
	m.forwardPasses(b, levels-2, true)
	last := b.innerPass(levels, false)
	last.lazy = true
	span := last.span(b)
	nodes := streams{&b.Dst[0], span}
	m.forwardNodes(b, last, nodes, nodes, 0, 1<<last.depth)
}

// InverseLazy is Inverse, from a result of AddProducts or SubScaleLazy.
func (m *Modulus) InverseLazy(b *Block, lanes int) {
	m.checkLazy(len(b.Dst), lanes)
	levels, tail := m.schedule(b, lanes)
	src := b.Src
	if tail {
		rows := 1 << levels
		inverseLazyTail(m, &b.Dst[0], &src[0], &b.Twiddles[0], b.Twiddles.Len(), b.Node*rows, rows)
		src = b.Dst
	}
	m.inversePasses(b, src, levels, true)
}

// zeroRow is the addend of a sum that has none.
var zeroRow [Lanes]uint64

// AddProducts sets dst to addend plus the sum of xs[i]·ys[i], on lazy values. There are from
// 1 to MostProducts of them. The addend is nil, or an earlier result. Any operand may be dst.
func (m *Modulus) AddProducts(dst, addend []uint64, xs, ys [][]uint64) {
	m.checkLazyRows(len(dst))
	if addend != nil {
		CheckLengths(len(dst), len(addend), len(dst), len(dst))
	}
	for k := range xs {
		CheckLengths(len(dst), len(xs[k]), len(ys[k]), len(dst))
	}
	m.vectorPart(len(dst), func(i, n int) {
		z, step := &zeroRow[0], 0
		if addend != nil {
			z, step = &addend[i], Lanes
		}
		switch len(xs) {
		case 1:
			addProducts1(m, &dst[i], z, step, n, &xs[0][i], &ys[0][i])
		case 2:
			addProducts2(m, &dst[i], z, step, n, &xs[0][i], &ys[0][i], &xs[1][i], &ys[1][i])
		case 3:
			addProducts3(m, &dst[i], z, step, n, &xs[0][i], &ys[0][i], &xs[1][i], &ys[1][i], &xs[2][i], &ys[2][i])
		case MostProducts:
			addProducts4(m, &dst[i], z, step, n, &xs[0][i], &ys[0][i], &xs[1][i], &ys[1][i], &xs[2][i], &ys[2][i], &xs[3][i], &ys[3][i])
		default:
			panic(fmt.Sprintf("kernel: a sum of %d products", len(xs)))
		}
	})
}

// SubScaleLazy is SubScale on lazy values. The scale is a residue.
func (m *Modulus) SubScaleLazy(dst, x, y []uint64, c uint64) {
	m.checkLazyRows(len(dst))
	CheckLengths(len(dst), len(x), len(y), len(y))
	m.vectorPart(len(dst), func(i, n int) {
		lazySubScaleAsm(m, &dst[i], &x[i], &y[i], c, n)
	})
}

// ForwardForProduct is Forward, for InverseProduct. It serves every modulus, with lazy
// values where it can.
func (m *Modulus) ForwardForProduct(b *Block, lanes int) {
	if !m.hasLazyTail(b, lanes) {
		m.Forward(b, lanes)
		return
	}
	levels, tail := m.schedule(b, lanes)
	m.forwardPasses(b, levels, tail)
	rows := 1 << levels
	forwardLazyTail(m, &b.Dst[0], &b.Dst[0], &b.Twiddles[0], b.Twiddles.Len(), b.Node*rows, rows)
}

// InverseProduct is Inverse on the pointwise product of b.Src and other. Both come
// from ForwardForProduct, and either may be b.Dst.
func (m *Modulus) InverseProduct(b *Block, other []uint64, lanes int) {
	if !m.hasLazyTail(b, lanes) {
		m.MulSlice(b.Dst, b.Src, other)
		b.Src = b.Dst
		m.Inverse(b, lanes)
		return
	}
	CheckLengths(len(b.Dst), len(other), len(other), len(other))
	levels, tail := m.schedule(b, lanes)
	rows := 1 << levels
	inverseProductTail(m, &b.Dst[0], &b.Src[0], &b.Twiddles[0], b.Twiddles.Len(), b.Node*rows, rows, &other[0])
	m.inversePasses(b, b.Dst, levels, tail)
}

// InverseTwoProducts is InverseProduct on b.Src·other + x·y, in one lane. It needs lazy values.
func (m *Modulus) InverseTwoProducts(b *Block, other, x, y []uint64) {
	m.checkLazy(len(b.Dst), 1)
	CheckLengths(len(b.Dst), len(other), len(x), len(y))
	levels, tail := m.schedule(b, 1)
	rows := 1 << levels
	w := b.Twiddles
	inverseTwoProductsTail(m, &b.Dst[0], &b.Src[0], &w[0], w.Len(), b.Node*rows, rows, &other[0], &x[0], &y[0])
	m.inversePasses(b, b.Dst, levels, tail)
}
