package kernel

import "github.com/residue/residue/internal/isa"

// A version of the assembly serves one kind of modulus on one instruction set. Each
// routine jumps to the version that its Modulus names.
type version uint8

const (
	noVersion version = iota // plain Go

	// For narrow q, which are below VectorLimit.
	ifmaVersion
	avx2Version
	neonVersion

	// For larger q < wideLimit.
	avx512WideVersion
	avx2WideVersion

	// For q = goldilocks.
	avx512GoldilocksVersion
	avx2GoldilocksVersion

	// For q < packedLimit, with two residues to a word.
	avx512Packed31Version
	avx2Packed31Version
	neonPacked31Version

	// The same for q < packedLimit/2, whose spare bit saves a reduction in each butterfly.
	avx512Packed30Version
	avx2Packed30Version
	neonPacked30Version
)

const (
	// wideLimit bounds the moduli for which 4q fits a word.
	wideLimit = 1 << 62
	// packedLimit bounds those for which 2q fits half a word.
	packedLimit = 1 << 31
	// goldilocks is a prime whose form makes products cheap to reduce.
	goldilocks = 1<<64 - 1<<32 + 1
)

// versions are those of a kernel, for each kind of modulus.
type versions struct {
	narrow, wide, goldilocks, packed31, packed30 version
}

var versionsOn = [...]versions{
	isa.Generic: {},
	isa.IFMA:    {ifmaVersion, avx512WideVersion, avx512GoldilocksVersion, avx512Packed31Version, avx512Packed30Version},
	isa.AVX2:    {avx2Version, avx2WideVersion, avx2GoldilocksVersion, avx2Packed31Version, avx2Packed30Version},
	isa.NEON:    {narrow: neonVersion, packed31: neonPacked31Version, packed30: neonPacked30Version},
}

// bestVersions are the fastest that can run here. AVX-512 without IFMA serves every
// kind of modulus but the narrow one.
var bestVersions = func() versions {
	best := versionsOn[isa.Best]
	if isa.Best == isa.AVX2 && isa.HasAVX512 {
		best = versionsOn[isa.IFMA]
		best.narrow = avx2Version
	}
	return best
}()

// serving returns the version for residues modulo q, one to a word.
func (v versions) serving(q uint64) version {
	switch {
	case q < VectorLimit:
		return v.narrow
	case q < wideLimit:
		return v.wide
	case q == goldilocks:
		return v.goldilocks
	}
	return noVersion
}

// packing returns the version for residues modulo q, two to a word.
func (v versions) packing(q uint64) version {
	switch {
	case q < packedLimit/2:
		return v.packed30
	case q < packedLimit:
		return v.packed31
	}
	return noVersion
}

// isPacked reports whether v holds two residues in a word. Those versions come last.
func (v version) isPacked() bool { return v >= avx512Packed31Version }

// isNarrow reports whether v is the vector version for q < VectorLimit, one residue to a word.
func (v version) isNarrow() bool { return v == ifmaVersion || v == avx2Version || v == neonVersion }
