package kernel

import "github.com/residue/residue/internal/scratch"

// A Matrix is a linear map, prepared for many products. It is immutable.
type Matrix struct {
	m       *Modulus
	in, out int
	rows    []uint64 // the entries by input, and a row of zeros
	columns weights  // the entries by output
}

// NewMatrix returns the map in which input j adds entries[j·out + i] times itself to output i.
func (m *Modulus) NewMatrix(entries []uint64, in, out int) *Matrix {
	columns := make([]uint64, in*out)
	transpose(columns, in, entries, out, in, out)
	a := &Matrix{m: m, in: in, out: out}
	a.columns = m.weigh(make([]uint64, m.weightWords(len(columns), leastSplitSums)), columns)
	if m.sumsOnVectors() {
		a.rows = make([]uint64, in*out+Lanes)
		copy(a.rows, entries[:in*out])
	}
	return a
}

// Apply maps each list of inputs in src to a list of outputs in dst. The two are disjoint.
func (a *Matrix) Apply(dst, src []uint64) {
	m, in, out := a.m, a.in, a.out
	lists := len(dst) / out
	CheckLengths(len(src), lists*in, len(src), len(src))
	done := 0
	if m.sumsOnVectors() {
		// A row of lists costs about as much as this many single ones.
		done = lists
		if rest := lists % Lanes; rest < min(out, Lanes-2) {
			done -= rest
		}
		a.applyAcross(dst[:done*out], src[:done*in], done)
	}
	for k := done; k < lists; k++ {
		inputs, outputs := src[k*in:][:in], dst[k*out:][:out]
		if m.sumsOnVectors() {
			clear(outputs)
			m.AddCombination(outputs, a.rows, out, inputs)
			continue
		}
		for i := range outputs {
			outputs[i] = m.Dot(0, inputs, a.columns.words[i*in:])
		}
	}
}

// applyAcross gives each of so many lists a lane.
func (a *Matrix) applyAcross(dst, src []uint64, lists int) {
	if lists == 0 {
		return
	}
	const pieceWords = 1 << 11 // stay in the first cache
	in, out := a.in, a.out
	most := min(wholeRows(lists), wholeRows(pieceWords/(in+out)+1))
	room := scratch.Get(most * (in + out))
	for first := 0; first < lists; first += most {
		count := min(most, lists-first)
		n := wholeRows(count)
		x, sums := room[:in*n], room[in*n:][:out*n]
		if count < n {
			clear(x)
		}
		transpose(x, n, src[first*in:], in, count, in)
		clear(sums)
		for i := range out {
			a.m.addSums(sums[i*n:][:n], x, 0, n, a.columns, i*in, (i+1)*in)
		}
		transpose(dst[first*out:], out, sums, n, out, count)
	}
	scratch.Put(room)
}

// transpose sets dst[j·dstStride + i] = src[i·srcStride + j], for i < rows and j < columns.
func transpose(dst []uint64, dstStride int, src []uint64, srcStride, rows, columns int) {
	i := 0
	for ; i+4 <= rows; i += 4 {
		r0 := src[i*srcStride:][:columns]
		r1 := src[(i+1)*srcStride:][:columns]
		r2 := src[(i+2)*srcStride:][:columns]
		r3 := src[(i+3)*srcStride:][:columns]
		for j, at := 0, i; j < columns; j, at = j+1, at+dstStride {
			to := dst[at : at+4 : at+4]
			to[0], to[1], to[2], to[3] = r0[j], r1[j], r2[j], r3[j]
		}
	}
	for ; i < rows; i++ {
		for j, word := range src[i*srcStride:][:columns] {
			dst[j*dstStride+i] = word
		}
	}
}
