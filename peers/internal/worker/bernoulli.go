package worker

import (
	"context"
	"math/big"
	"os"

	"github.com/residue/residue/bern"
	"github.com/residue/residue/bigint"
)

// Size is the index n.
var bernoulliOperations = operations{
	"bernoulli":            bernoulliNumber,
	"bernoulli-facts":      bernoulliWithFacts,
	"bernoulli-table":      bernoulliTable,
	"bernoulli-polynomial": bernoulliPolynomial,
	"bernoulli-mod-prime":  bernoulliModPrime,
	"bernoulli-decimal":    bernoulliDecimal,
	"irregular-pairs":      irregularPairs,
	"euler":                eulerNumber,
}

const paperMemory = 4 << 30 // the budget of the variant [Paper]

func bernoulliNumber(j Job) Result {
	return measureBernoulli(j, j.bernOptions())
}

// bernoulliWithFacts times one call, and watches it.
func bernoulliWithFacts(j Job) Result {
	j.Once = true
	opts := j.bernOptions()
	if j.Bern.Checkpoint {
		opts.Checkpoint = must(os.MkdirTemp("", "peers-checkpoint"))
		defer os.RemoveAll(opts.Checkpoint)
	}
	var facts Facts
	opts.Planned = facts.notePlan
	opts.Timing = facts.noteStep

	result := measureBernoulli(j, opts)
	facts.PeakBytes = peakResidentBytes()
	if j.Bern.Checkpoint {
		facts.CheckpointBytes = directoryBytes(opts.Checkpoint)
	}
	result.Facts = facts
	return result
}

func (j Job) bernOptions() *bern.Options {
	opts := &bern.Options{
		Method: j.Bern.Method,
		Alpha:  j.Bern.Alpha,
		Memory: j.Bern.Memory,
		BigFFT: j.Bern.BigFFT,
		Shards: j.Bern.Shards,
	}
	if j.Variant == Paper {
		opts.Method = bern.Subquadratic
		opts.Memory = paperMemory
	}
	return opts
}

// measureBernoulli times B_n up to its text, "numerator/denominator" in decimal.
func measureBernoulli(j Job, opts *bern.Options) Result {
	ctx := context.Background()
	mul := bigint.Multiplier{BigFFT: opts.BigFFT}
	return measure(j, digestText, func() string {
		for shard := range opts.Shards {
			check(bern.Shard(ctx, j.Size, shard, opts))
		}
		b := must(bern.Number(ctx, j.Size, opts))
		return mul.Text(b.Num()) + "/" + b.Denom().String()
	})
}

// bernoulliTable keeps all of B_0 to B_n, as FLINT does.
func bernoulliTable(j Job) Result {
	return measure(j, digestIntegers, func() []*big.Int {
		parts := make([]*big.Int, 0, 2*(j.Size+1))
		for b, err := range bern.Table(context.Background(), j.Size, nil) {
			check(err)
			parts = append(parts, b.Num(), b.Denom())
		}
		return parts
	})
}

func bernoulliPolynomial(j Job) Result {
	return measure(j, digestIntegers, func() []*big.Int {
		parts := make([]*big.Int, 0, 2*(j.Size+1))
		for _, c := range must(bern.Polynomial(context.Background(), j.Size, nil)) {
			parts = append(parts, c.Num(), c.Denom())
		}
		return parts
	})
}

func bernoulliModPrime(j Job) Result {
	p := j.wordModulus()
	return measure(j, digestWords, func() []uint64 {
		return []uint64{must(bern.ModPrime(uint64(j.Size), p))}
	})
}

// bernoulliDecimal rounds to Detail digits.
func bernoulliDecimal(j Job) Result {
	return measure(j, digestText, func() string {
		return must(bern.Decimal(context.Background(), j.Size, j.Detail, nil))
	})
}

// irregularPairs searches all the primes up to Size.
func irregularPairs(j Job) Result {
	return measure(j, digestWords, func() (pairs []uint64) {
		for pair, err := range bern.IrregularPairs(context.Background(), 0, uint64(j.Size), nil) {
			check(err)
			pairs = append(pairs, pair.Prime, uint64(pair.Index))
		}
		return pairs
	})
}

// eulerNumber times E_n up to its text in decimal.
func eulerNumber(j Job) Result {
	return measure(j, digestText, func() string {
		return bigint.Text(must(bern.Euler(context.Background(), j.Size, j.bernOptions())))
	})
}
