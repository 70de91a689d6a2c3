package kernel

import "github.com/residue/residue/internal/isa"

// Multipliers is a table of residues prepared for many products, in the form of one
// kernel: first the residues, then as many quotients.
type Multipliers []uint64

// Len returns the number of words of residues. Unless they are packed, that is
// the number of entries.
func (t Multipliers) Len() int { return len(t) / 2 }

// at returns entry i of a table for the generic kernel.
func (t Multipliers) at(i int) Multiplier {
	return Multiplier{w: t[:t.Len()][i], quotient: t[t.Len()+i]}
}

// Prepare sets the first entries of t to the residues x, which lie one to a word.
// On a vector kernel, they must fill whole rows of t.
func (m *Modulus) Prepare(t Multipliers, x []uint64) {
	words := t.Len()
	multipliers := t[:words:words][:len(x)/m.Packing()] // panics if x is too long
	quotients := t[words:]
	if m.Packing() == 2 {
		m.Pack(multipliers, x)
		x = multipliers
	}
	if m.set != isa.Generic && len(x)%Lanes != 0 {
		panic("kernel: Prepare on part of a row")
	}
	done := m.vectorPart(len(x), func(i, n int) {
		prepareAsm(m, &multipliers[i], &quotients[i], &x[i], n)
	})
	for i := done; i < len(x); i++ {
		w := m.Multiplier(x[i])
		multipliers[i], quotients[i] = w.w, w.quotient
	}
}
