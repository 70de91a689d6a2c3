package main

// jobTable sets our calls against what a user would write in their place.
var jobTable = table{
	name:        "jobs",
	sizeHeading: "terms",
	contestants: []contestant{ours, oursAVX2, gnark, plainLoops, ownPlan},
	turns:       5,
	brief:       true,
	series: []series{
		{work: "`Eval` at one point", op: "job-eval", onlyPeer: gnark, sizes: []int{16, 300, 1 << 12}},
		{work: "`DivMod` by x - z", op: "job-divide", onlyPeer: gnark, sizes: []int{16, 300, 1 << 12}},
		{work: "`Points.Eval` at roots of unity", op: "job-roots", onlyPeer: gnark, sizes: []int{256, 3000, 1 << 12}},
		{work: "the same in natural order", op: "job-natural-roots", onlyPeer: gnark, sizes: []int{1 << 12}},
		{work: "`Interpolate` on cosets of 64", op: "job-recover", detail: 64, onlyPeer: gnark, sizes: []int{1 << 10, 3008, 1 << 12}},
		{work: "`Interpolate` on cosets of 16", op: "job-recover", detail: 16, onlyPeer: gnark, sizes: []int{1 << 11}},
		{work: "`NewPoints` and `Lagrange`", op: "job-lagrange", onlyPeer: gnark, sizes: []int{7, 20, 67, 300}},
		{work: "`InterpolateBatch`", op: "long-batch-interpolate", detail: batchRows, onlyPeer: gnark, sizes: []int{4, 16, 25, 60}},
		{work: "`EvalBatch`", op: "long-batch-eval", detail: batchRows, onlyPeer: gnark, sizes: []int{16, 60}},
		{work: "`InterpolateBatch` mod 998244353", op: "batch-interpolate", detail: batchRows, onlyPeer: plainLoops, sizes: []int{4, 7, 16, 60, 130}},
		{work: "`EvalBatch` mod 998244353", op: "batch-eval", detail: batchRows, onlyPeer: plainLoops, sizes: []int{16, 60}},
		{work: "`EvalMany` on a coset mod 998244353", op: "job-coset", modulus: smallPrime, onlyPeer: ownPlan, sizes: []int{1 << 10, 50000, 1 << 16}},
	},
}

const batchRows = 500
