package padic

import (
	"fmt"
	"math/big"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/words"
)

// Residues returns G_n mod p^s for each modulus of the plan.
func (src *Source) Residues(result source.Results) ([]*big.Int, error) {
	defer src.forgetTables()

	var residues []*big.Int
	for index := range src.Batches {
		finished, err := src.batchResidues(index, result)
		if err != nil {
			return nil, err
		}
		residues = append(residues, finished...)
	}
	return residues, nil
}

// forgetTables frees the memory of the primes and the batch, for the work that follows.
func (src *Source) forgetTables() {
	src.all = nil
	src.batch = nil
}

// FinishEarly stores the residues of the latest batch, if all its units are stored.
// That needs the weights, which this process has and a later one would find again.
func (src *Source) FinishEarly(stored func(unit int) bool, result source.Results) error {
	if src.batch == nil {
		return nil
	}
	for c := range src.Chunks {
		if !stored(src.batch.index*src.Chunks + c) {
			return nil
		}
	}
	_, err := src.batchResidues(src.batch.index, result)
	return err
}

// batchResidues returns G_n mod p^s for the moduli of one batch.
func (src *Source) batchResidues(index int, result source.Results) ([]*big.Int, error) {
	compute := func() ([]*big.Int, error) {
		totals, err := src.addChunks(index, result)
		if err != nil {
			return nil, err
		}
		return src.finishBatch(index, totals)
	}
	check := func(residues []*big.Int) error { return src.checkBatch(index, residues) }
	return src.KeepBatch(index, compute, check)
}

// checkBatch tests the residues of a batch; see check.go.
func (src *Source) checkBatch(index int, residues []*big.Int) error {
	moduli := src.Batches[index]
	if len(residues) != len(moduli) {
		return src.batchFault(index, fmt.Sprintf("batch %d has the wrong shape", index))
	}
	return src.Team.Try(len(moduli), func(i int) error {
		if !hasRightLowDigits(residues[i], src.Term, moduli[i], src.S) {
			return src.batchFault(index, fmt.Sprintf("%s_n is wrong modulo %d^%d", src.Integer, moduli[i], src.S))
		}
		return nil
	})
}

// batchFault blames the units of a batch.
func (src *Source) batchFault(index int, cause string) error {
	return &source.Fault{Lo: index * src.Chunks, Hi: (index + 1) * src.Chunks, Cause: cause}
}

// chunkTotals are the results of the units of a batch, added up over the chunks.
type chunkTotals struct {
	sums      []big.Int // for each modulus
	fractions []uint64  // for each point
}

func (src *Source) addChunks(index int, result source.Results) (chunkTotals, error) {
	moduli := len(src.Batches[index])
	totals := chunkTotals{
		sums:      make([]big.Int, moduli),
		fractions: make([]uint64, countPoints(src.Batches[index])),
	}

	for c := range src.Chunks {
		part, err := result(index*src.Chunks + c)
		if err != nil {
			return chunkTotals{}, err
		}
		if len(part) != moduli+1 || words.Len(part[moduli]) > len(totals.fractions) {
			return chunkTotals{}, source.FaultIn(index*src.Chunks+c, "chunk %d of batch %d has the wrong shape", c, index)
		}

		for i, sum := range part[:moduli] {
			totals.sums[i].Add(&totals.sums[i], sum)
		}
		for i, fraction := range words.Of(part[moduli]) {
			totals.fractions[i] += fraction
		}
	}
	return totals, nil
}

// finishBatch ends Step 8. By the identity of the package comment, G_n is twice
// what is left when the sum of j^(n-s)·r·T is taken from the sums of the chunks.
func (src *Source) finishBatch(index int, totals chunkTotals) ([]*big.Int, error) {
	all, err := src.allPrimes()
	if err != nil {
		return nil, err
	}
	b, err := src.prepareBatch(index)
	if err != nil {
		return nil, err
	}

	residues := make([]*big.Int, len(b.moduli))
	err = src.eachModulus(b, func(i int, mod *modulus) error {
		piece := src.Begin(stepCongruence, src.moduliTogether(b))
		rs, err := mod.roundFractions(mod.own(totals.fractions))
		if err != nil {
			return src.batchFault(index, err.Error())
		}
		excess := mod.weightedSum(rs, all.product)

		sum := excess.Sub(&totals.sums[i], excess)
		sum.Lsh(sum, 1) // by Remark 3, the j above p/2 give as much again
		residues[i] = mod.twisted(mod.ring.reduce(sum), src.Term, src.S)
		piece.End(0)
		return nil
	})
	return residues, err
}

// roundFractions returns r at each point, given the sum of X_c/T_c there.
//
// |F_p(j)| < T/8 puts that sum within 1/8 of r, and each fraction is off by at most
// 2^-31. So a sum that is further than 1/4 from every integer shows a fault.
func (mod *modulus) roundFractions(sums []uint64) ([]*big.Int, error) {
	const (
		one     = 1 << fractionBits
		quarter = one / 4
	)
	rs := make([]*big.Int, len(sums))
	for i, sum := range sums {
		raised := sum + quarter
		if raised%one >= 2*quarter {
			return nil, fmt.Errorf("F_%d(%d) exceeds its bound", mod.p, i+1)
		}
		rs[i] = big.NewInt(int64(raised / one))
	}
	return rs, nil
}
