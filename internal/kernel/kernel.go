// Package kernel has the inner loops on residues modulo a word: arithmetic and butterflies.
//
// Every operation is defined by its Go loop. Where a vector kernel serves the modulus,
// assembly does the whole rows and the loop does the rest, with the same result.
// Residues go in and come out in [0, q); the lazy forms and their bounds are
// described in internal/asmgen, in the file of each arithmetic.
//
// Lengths are checked before any assembly runs, and a wrong one panics.
package kernel

//go:generate go run -C ../asmgen .

const (
	// Lanes is the number of words in a row. The assembly loops take whole rows.
	Lanes = 16
	// VectorLimit bounds the narrow moduli, which every vector kernel serves with every routine.
	VectorLimit = 1 << 50
)
