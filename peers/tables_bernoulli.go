package main

import (
	"github.com/residue/residue/bern"
	"github.com/residue/residue/peers/internal/report"
	"github.com/residue/residue/peers/internal/worker"
)

// coldIndex is the n from which B_n is timed once in each process, so that no
// contestant finds constants that an earlier call has left.
const coldIndex = 1e5

var bernoulliTable = table{
	name:        "bernoulli",
	sizeHeading: "n",
	contestants: []contestant{ours, oursAVX2, paper, paperAVX2, flint, pari},
	series: []series{
		{op: "bernoulli", sizes: []int{1e3, 3e3, 1e4, 3e4, 1e5, 3e5, 1e6}, coldFrom: coldIndex, limits: limits{pari: 3e5}},
	},
}

var longBernoulliTable = table{
	name:        "bernoulli-long",
	sizeHeading: "n",
	contestants: []contestant{ours, paper, flint},
	turns:       1,
	long:        true,
	series: []series{
		{work: "B_n", op: "bernoulli", sizes: []int{3e6}, coldFrom: coldIndex},
	},
}

var twoThreadBernoulliTable = table{
	name:        "bernoulli-two-threads",
	sizeHeading: "n",
	contestants: []contestant{ours, oursAVX2, paper, paperAVX2, flint},
	series: []series{
		{work: "B_n on two threads", op: "bernoulli", sizes: []int{1e3, 1e4, 3e4, 1e5, 1e6}, coldFrom: coldIndex, threads: 2},
	},
}

var otherBernoulliTable = table{
	name:        "bernoulli-other",
	sizeHeading: "n",
	contestants: []contestant{ours, oursAVX2, flint},
	series: []series{
		{work: "`Table`", op: "bernoulli-table", sizes: []int{1e3, 1e4}},
		{work: "`Polynomial`", op: "bernoulli-polynomial", sizes: []int{1e3, 1e4}},
		{work: "`ModPrime`, p = 1000003", op: "bernoulli-mod-prime", modulus: "1000003", sizes: []int{5e5}},
		{work: "`ModPrime`, p = 100000007", op: "bernoulli-mod-prime", modulus: "100000007", sizes: []int{5e7}},
		{work: "`Decimal`, 50 digits", op: "bernoulli-decimal", detail: 50, sizes: []int{1e6}},
		{work: "`Decimal`, 10^5 digits", op: "bernoulli-decimal", detail: 1e5, sizes: []int{1e6}},
		{work: "`IrregularPairs` of all primes up to n", op: "irregular-pairs", sizes: []int{1e4, 1e5}, coldFrom: coldIndex, limits: limits{flint: 0, oursAVX2: 1e4}},
	},
}

var eulerTable = table{
	name:        "euler",
	sizeHeading: "n",
	contestants: []contestant{ours, oursAVX2, flint},
	series: []series{
		{work: "E_n", op: "euler", sizes: []int{1e3, 1e4, 3e4, 1e5, 1e6}, coldFrom: coldIndex, limits: limits{flint: 1e5}},
		{work: "B_n", op: "bernoulli", sizes: []int{1e5, 1e6}, coldFrom: coldIndex, limits: limits{flint: 0}},
	},
}

var longEulerTable = table{
	name:        "euler-long",
	sizeHeading: "n",
	contestants: []contestant{ours, oursAVX2, flint},
	turns:       1,
	long:        true,
	series: []series{
		{work: "E_n", op: "euler", sizes: []int{1e6}, coldFrom: coldIndex},
	},
}

// The tables below have no peers. A row is compared with the first of its size.

var optionTable = table{
	name:        "options",
	layout:      report.Study,
	sizeHeading: "n",
	contestants: []contestant{ours, oursAVX2},
	turns:       1,
	series: []series{
		{work: "`-alpha 1/3`", op: "bernoulli-facts", sizes: []int{1e5}, bern: worker.BernOptions{Alpha: 1.0 / 3}},
		{work: "`-alpha 0.4`", op: "bernoulli-facts", sizes: []int{1e5}, bern: worker.BernOptions{Alpha: 0.4}},
		{work: "`-alpha 1/2`", op: "bernoulli-facts", sizes: []int{1e5}, bern: worker.BernOptions{Alpha: 0.5}},
		{work: "`-method subquadratic -mem 32MiB`", op: "bernoulli-facts", sizes: []int{1e5}, bern: worker.BernOptions{Method: bern.Subquadratic, Memory: 32 << 20}},

		{work: "the default", op: "bernoulli-facts", sizes: []int{1e6}},
		{work: "`-mul bigfft`", op: "bernoulli-facts", sizes: []int{1e6}, bern: worker.BernOptions{BigFFT: true}},
		{work: "`-checkpoint`", op: "bernoulli-facts", sizes: []int{1e6}, bern: worker.BernOptions{Checkpoint: true}},
		{work: "8 shards, then combining them", op: "bernoulli-facts", sizes: []int{1e6}, bern: worker.BernOptions{Checkpoint: true, Shards: 8}},
	},
}

// sourceTable is at an n for which the default gives the subquadratic source a real share.
var sourceTable = table{
	name:        "sources",
	layout:      report.Study,
	sizeHeading: "n",
	contestants: []contestant{ours},
	turns:       1,
	long:        true,
	series: []series{
		{work: "the default", op: "bernoulli-facts", sizes: []int{1e7}, threads: 2},
		{work: "`-method zeta+multimodular`", op: "bernoulli-facts", sizes: []int{1e7}, threads: 2, bern: worker.BernOptions{Method: bern.Zeta | bern.Multimodular}},
	},
}

var stepTable = table{
	name:        "steps",
	layout:      report.Steps,
	contestants: []contestant{ours, oursAVX2},
	turns:       1,
	series: []series{
		{op: "bernoulli-facts", sizes: []int{3e5}, bern: worker.BernOptions{Method: bern.Subquadratic}},
	},
}

var threadTable = table{
	name:        "threads",
	layout:      report.Study,
	sizeHeading: "size",
	contestants: []contestant{ours, oursAVX2},
	turns:       1,
	series: []series{
		{work: "subquadratic B_n, one thread", op: "bernoulli", sizes: []int{3e5}, coldFrom: coldIndex, bern: worker.BernOptions{Method: bern.Subquadratic}},
		{work: "two threads", op: "bernoulli", sizes: []int{3e5}, coldFrom: coldIndex, bern: worker.BernOptions{Method: bern.Subquadratic}, threads: 2},
		{work: "`EvalMany`, one thread", op: "eval-many", modulus: nttPrime, sizes: []int{1 << 20}},
		{work: "two threads", op: "eval-many", modulus: nttPrime, sizes: []int{1 << 20}, threads: 2},
		{work: "`bigint.Mul`, one thread", op: "int-mul", sizes: []int{1e6}},
		{work: "two threads", op: "int-mul", sizes: []int{1e6}, threads: 2},
	},
}
