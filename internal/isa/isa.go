// Package isa picks the instruction set that the inner loops run on.
package isa

// A Set is an instruction set for which there are inner loops.
type Set uint8

const (
	Generic Set = iota // plain Go
	IFMA
	AVX2
	NEON
)

func (s Set) String() string {
	return [...]string{Generic: "generic", IFMA: "avx512ifma", AVX2: "avx2", NEON: "neon"}[s]
}

const (
	// IFMALanes is the number of words in a vector of IFMA, the widest set.
	IFMALanes = 8
	// CallWords bounds the words in one call of assembly, which can be preempted
	// only on entry.
	CallWords = 1 << 15
)
