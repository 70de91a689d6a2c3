package kernel

// A unit is the assembly for one kind of modulus on one instruction set. Each
// routine chooses its version by the unit of its Modulus.
type unit uint8

const (
	noUnit unit = iota // plain Go

	// For q < VectorLimit.
	ifmaUnit
	avx2Unit
	neonUnit

	// For larger q < wideLimit.
	avx512WideUnit
	avx2WideUnit

	// For q = goldilocks.
	avx512GoldilocksUnit
	avx2GoldilocksUnit

	// For q < packedLimit, with two residues to a word.
	avx512Packed31Unit
	avx2Packed31Unit
	neonPacked31Unit

	// The same for q < packedLimit/2, whose spare bit saves a reduction in each butterfly.
	avx512Packed30Unit
	avx2Packed30Unit
	neonPacked30Unit
)

const (
	// wideLimit bounds the moduli for which 4q fits a word.
	wideLimit = 1 << 62
	// packedLimit bounds those for which 2q fits half a word.
	packedLimit = 1 << 31
	// goldilocks is a prime whose form makes products cheap to reduce.
	goldilocks = 1<<64 - 1<<32 + 1
)

// units are those of a kernel, for each kind of modulus.
type units struct {
	narrow, wide, goldilocks, packed31, packed30 unit
}

var kernelUnits = [...]units{
	Generic: {},
	IFMA:    {ifmaUnit, avx512WideUnit, avx512GoldilocksUnit, avx512Packed31Unit, avx512Packed30Unit},
	AVX2:    {avx2Unit, avx2WideUnit, avx2GoldilocksUnit, avx2Packed31Unit, avx2Packed30Unit},
	NEON:    {narrow: neonUnit, packed31: neonPacked31Unit, packed30: neonPacked30Unit},
}

// bestUnits are the fastest that can run here. AVX-512 without IFMA serves every
// kind of modulus but the narrow one.
var bestUnits = func() units {
	best := kernelUnits[Best]
	if Best == AVX2 && hasAVX512 {
		best = kernelUnits[IFMA]
		best.narrow = avx2Unit
	}
	return best
}()

// serving returns the unit for residues modulo q, one to a word.
func (u units) serving(q uint64) unit {
	switch {
	case q < VectorLimit:
		return u.narrow
	case q < wideLimit:
		return u.wide
	case q == goldilocks:
		return u.goldilocks
	}
	return noUnit
}

// packing returns the unit for residues modulo q, two to a word.
func (u units) packing(q uint64) unit {
	switch {
	case q < packedLimit/2:
		return u.packed30
	case q < packedLimit:
		return u.packed31
	}
	return noUnit
}

// isPacked reports whether u holds two residues in a word. Those units come last.
func (u unit) isPacked() bool { return u >= avx512Packed31Unit }

// isNarrow reports whether u is the vector unit for q < VectorLimit, one residue to a word.
func (u unit) isNarrow() bool { return u == ifmaUnit || u == avx2Unit || u == neonUnit }
