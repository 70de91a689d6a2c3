package padic

import (
	"math"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/modtree"
)

// Allowances of memory.
const (
	// These are in copies of a number.
	basisCopies       = 21   // the product of a chunk, at each level of its CRT basis
	combinedCopies    = 6.6  // the same, for each block that a node combines
	workspaceCopies   = 130  // the same, on one thread of the reconstruction
	combiningCopies   = 170  // the product of a node that combines blocks, on one thread
	divisorCopies     = 17   // the prepared reciprocal of a p^s
	transformedCopies = 4.5  // a sum of products, in its residues
	bufferCopies      = 1.25 // any buffer, which its pool rounds up

	// These are in words, on one thread of the work modulo q.
	seriesWords    = 20  // for each term of H
	treeLevelWords = 2.6 // for each point and level of a tree
	treePointWords = 8   // more for each point

	// These are in bytes.
	pointBytes      = 80   // for the X_c and the fraction of a point, beside the room of its residues
	basisPrimeBytes = 1700 // for each prime q of a chunk, in the leaves of its basis
)

// memory returns the most that is live at once. Buffers are pooled, so those of the
// evaluation are still there during the sums.
func (sh shape) memory(m *cost.Model) cost.Bytes {
	threads := float64(m.Threads)
	evaluating := sh.evaluationMemory().Times(threads)
	summing := sh.sumMemory().Times(min(threads, sh.batchModuli()))
	tiles := math.Ceil(sh.batchPoints() / modtree.TileSize)
	reconstructing := sh.workspaceMemory().Times(min(threads, tiles)) + sh.combiningMemory().Times(threads)
	computing := sh.heldMemory() + evaluating + reconstructing + summing

	// The last join of the CRT holds two fractions, and makes a third.
	lastCRT := 5*sh.bits.Bytes() + cost.ProductMemory(sh.bits)
	return m.Peak(computing, lastCRT)
}

// batchPoints bounds the points of a batch, which may have one modulus more than an
// equal division would give it.
func (sh *shape) batchPoints() float64 {
	overrun := float64(sh.largest / 2)
	return min(sh.points(), sh.points()/float64(sh.batches)+overrun)
}

// batchModuli bounds the moduli of a batch. The first batch has the most. The points
// of the first k moduli grow as k², so it has about the fraction 1/sqrt(batches).
func (sh *shape) batchModuli() float64 {
	const margin = 1.2
	return sh.moduli() * min(1, margin/math.Sqrt(float64(sh.batches)))
}

// largestPower returns the length of the largest p^s.
func (sh *shape) largestPower() cost.Bits {
	return cost.Bits(float64(sh.s) * math.Log2(float64(sh.largest)))
}

// heldMemory is what stays live throughout a unit.
func (sh *shape) heldMemory() cost.Bytes {
	points, moduli := sh.batchPoints(), sh.batchModuli()
	residues := (cost.Word.Times(sh.chunkPrimes()) + pointBytes).Times(points)

	// The two more are p^s and its reciprocal.
	weights := sh.largestPower().Bytes().Times(moduli * (countWeights(points/moduli).kept() + 2))

	leaves := cost.Bytes(basisPrimeBytes).Times(sh.chunkPrimes())
	copies := basisCopies*float64(sh.crtLevels(1)) + combinedCopies*sh.combinedBlocks()
	basis := leaves + sh.chunkBits().Bytes().Times(copies)

	// The list of the q, with T, T/T_c and a copy, takes under 30 bytes for each. The
	// factors of H take three words a term.
	tables := cost.Bytes(30).Times(sh.primes) + cost.Word.Times(3*sh.terms())

	// These are the residues of finished batches, the sums, and the result of a unit.
	results := 4 * sh.bits.Bytes()

	return residues + weights + basis + tables + results
}

// evaluationMemory is what one thread takes for Steps 1 to 5.
func (sh *shape) evaluationMemory() cost.Bytes {
	points := sh.batchPoints()
	levels := math.Log2(points + 1)
	series := seriesWords * sh.terms()
	tree := points * (treeLevelWords*levels + treePointWords)
	return cost.Word.Times(series + tree)
}

// workspaceMemory is what one tile takes for the CRT of Step 6.
func (sh *shape) workspaceMemory() cost.Bytes {
	filled := min(1, sh.batchPoints()/modtree.TileSize)
	return sh.chunkBits().Bytes().Times(workspaceCopies * max(filled, 0.25))
}

// combiningMemory is what one thread takes more, at a node that combines blocks.
func (sh *shape) combiningMemory() cost.Bytes {
	return blockBits().Bytes().Times(combiningCopies * sh.combinedBlocks())
}

// sumMemory is what one thread takes for Step 8, on the largest modulus.
func (sh *shape) sumMemory() cost.Bytes {
	points := float64(sh.largest / 2)
	rows := cofactorCount(points)
	inner, outer := sh.sumShapes(points, sh.largestPower())
	sums := rowsMemory(inner, rows) + rowsMemory(outer, 1)
	return divisorCopies*sh.largestPower().Bytes() + sums
}

// rowsMemory is what sumRows takes for so many rows.
func rowsMemory(s intmul.Shape, rows float64) cost.Bytes {
	cut := s.BestCut()
	held := min(s.Long-rows, intmul.ColumnsTogether) // shared factors, and as many own ones
	values := float64(cut.Length) * (float64(cut.Blocks)*(rows+held) + held)
	results := float64(s.SharedWords+s.OwnWords) * rows
	return cost.Word.Times(bufferCopies*values + (1+transformedCopies)*results)
}
