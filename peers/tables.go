package main

import "math/big"

// allTables is in the order of measurements/README.md.
var allTables = []table{
	koalaBearTable,
	transform50Table,
	transform60Table,
	goldilocksTable,
	residueTable,
	productTable,
	evaluationTable,
	pointTable,
	gridTable,
	jobTable,
	euclidTable,
	seriesTable,
	factorTable,
	longFactorTable,
	longModuliTable,
	overZTable,
	integerTable,
	crtTable,
	bernoulliTable,
	longBernoulliTable,
	twoThreadBernoulliTable,
	otherBernoulliTable,
	eulerTable,
	longEulerTable,
	optionTable,
	sourceTable,
	stepTable,
	threadTable,
}

// The moduli are all prime.
var (
	nttPrime     = "1108307720798209" // 63·2^44 + 1
	smallPrime   = "998244353"
	koalaBear    = "2130706433"          // 2^31 - 2^24 + 1
	prime60      = "1152921504577486849" // 2^60 - 7·2^22 + 1
	goldilocks   = belowPowerOfTwo(64, 1<<32-1)
	prime61      = belowPowerOfTwo(61, 1)
	prime127     = belowPowerOfTwo(127, 1)
	safePrime127 = belowPowerOfTwo(127, 2721)                                                      // (q-1)/2 is prime too
	prime255     = "52435875175126190479447740508185965837690552500527637822603658699938581184513" // BLS12-381's scalar field
	prime256     = belowPowerOfTwo(256, 189)
	prime1024    = belowPowerOfTwo(1024, 105)
	prime2048    = belowPowerOfTwo(2048, 1557)
	prime4096    = belowPowerOfTwo(4096, 2549)
)

// belowPowerOfTwo returns 2^bits - offset in decimal.
func belowPowerOfTwo(bits uint, offset int64) string {
	power := new(big.Int).Lsh(big.NewInt(1), bits)
	return power.Sub(power, big.NewInt(offset)).String()
}

var (
	withoutNTL = limits{ntl: 0}

	// NTL evaluates by Horner's rule and interpolates by Newton's formula.
	quadraticNTL = limits{ntl: 1 << 10}
)

var residueTable = table{
	name:        "residues",
	sizeHeading: "elements",
	contestants: []contestant{ours, oursAVX2, flint, ntl},
	series: []series{
		{work: "`Mul` of each", op: "scalar-mul", modulus: nttPrime, sizes: []int{1000}},
		{work: "`Inv` of each", op: "scalar-inv", modulus: nttPrime, sizes: []int{1000, 100000}},
		{work: "`Sqrt` of each", op: "scalar-sqrt", modulus: nttPrime, sizes: []int{1000}, limits: withoutNTL},
		{work: "`PrimitiveRoot` of 2^61-1", op: "primitive-root", modulus: prime61, sizes: []int{1}, limits: withoutNTL},
		{work: "`AddSlice`", op: "slice-add", modulus: nttPrime, sizes: []int{1000}, limits: withoutNTL},
		{work: "`ScaleSlice`", op: "slice-scale", modulus: nttPrime, sizes: []int{1000}, limits: withoutNTL},
		{work: "`InvSlice`", op: "slice-inv", modulus: nttPrime, sizes: []int{1000}, limits: withoutNTL},
	},
}

var productTable = table{
	name:        "products",
	sizeHeading: "terms",
	contestants: []contestant{ours, oursAVX2, flint, ntl},
	series: []series{
		{work: "`Mul`", op: "mul", modulus: nttPrime, sizes: []int{16, 1 << 10, 1 << 16, 70001, 1 << 20}},
		{work: "`Mul` mod 998244353", op: "mul", modulus: smallPrime, sizes: []int{1 << 19}},
		{work: "`Mul` mod 2^61-1", op: "mul", modulus: prime61, sizes: []int{32, 1 << 16}},
		{work: "`Mul` mod Goldilocks", op: "mul", modulus: goldilocks, sizes: []int{1 << 16}},
		{work: "`MulLow`", op: "mul-low", modulus: nttPrime, sizes: []int{1 << 16}},
		{work: "`MulMid`", op: "mul-mid", modulus: nttPrime, sizes: []int{1 << 16}, limits: withoutNTL},
		{work: "`DivMod`", op: "div-mod", modulus: nttPrime, sizes: []int{100, 1 << 16}},
		{work: "`InvSeries`", op: "inv-series", modulus: nttPrime, sizes: []int{100, 1 << 16}},
		{work: "`DivSeries`", op: "div-series", modulus: nttPrime, sizes: []int{1 << 16}, limits: withoutNTL},
		{work: "`TaylorShift`", op: "taylor-shift", modulus: nttPrime, sizes: []int{100, 1 << 16}, limits: withoutNTL},
		{work: "`Add`", op: "add", modulus: nttPrime, sizes: []int{1000}},
		{work: "`Sub`", op: "sub", modulus: nttPrime, sizes: []int{1000}},
		{work: "`Scale`", op: "scale", modulus: nttPrime, sizes: []int{1000}},
		{work: "`Derivative`", op: "derivative", modulus: nttPrime, sizes: []int{1000}},
	},
}

var evaluationTable = table{
	name:        "evaluation",
	sizeHeading: "terms and points",
	contestants: []contestant{ours, oursAVX2, flint, ntl},
	series: []series{
		{work: "`EvalMany`", op: "eval-many", modulus: nttPrime, sizes: []int{16, 100, 1 << 10, 1 << 14, 1 << 16, 70001, 1 << 20}, limits: quadraticNTL},
		{work: "`EvalMany` mod 998244353", op: "eval-many", modulus: smallPrime, sizes: []int{256, 1 << 16}, limits: quadraticNTL},
		{work: "`EvalMany` mod 2^61-1", op: "eval-many", modulus: prime61, sizes: []int{16, 256, 1 << 16}, limits: quadraticNTL},
		{work: "`EvalMany` mod Goldilocks", op: "eval-many", modulus: goldilocks, sizes: []int{1 << 16}, limits: quadraticNTL},
		{work: "`EvalManyLowMemory`", op: "eval-low-memory", modulus: nttPrime, sizes: []int{1 << 16}, limits: withoutNTL},
		{work: "`Interpolate`", op: "interpolate", modulus: nttPrime, sizes: []int{16, 1 << 10, 1 << 16, 70001, 1 << 20}, limits: quadraticNTL},
	},
}

var pointTable = table{
	name:        "points",
	sizeHeading: "terms",
	contestants: []contestant{ours, oursAVX2, flint, ntl},
	series: []series{
		{work: "`Eval` at one point", op: "eval", modulus: nttPrime, sizes: []int{16, 1 << 16}},
		{work: "`FromRoots`", op: "from-roots", modulus: nttPrime, sizes: []int{100, 1 << 16}},
		{work: "`NewPoints`", op: "new-points", modulus: nttPrime, sizes: []int{1 << 16}, limits: withoutNTL},
		{work: "`Points.Eval`", op: "points-eval", modulus: nttPrime, sizes: []int{1 << 16}, limits: withoutNTL},
		{work: "`Points.Interpolate`", op: "points-interpolate", modulus: nttPrime, sizes: []int{1 << 16}, limits: withoutNTL},
		{work: "`EvalGeometric`", op: "eval-geometric", modulus: nttPrime, sizes: []int{1 << 16}, limits: withoutNTL},
		{work: "`InterpolateGeometric`", op: "interpolate-geometric", modulus: nttPrime, sizes: []int{1 << 16}, limits: withoutNTL},
	},
}

var longModuliTable = table{
	name:        "long-moduli",
	sizeHeading: "terms",
	contestants: []contestant{ours, oursAVX2, limbs, limbsAVX2, flint, mpnMod, ntl},
	series: []series{
		{work: "`EvalMany`, 127 bits", op: "long-eval-many", modulus: prime127, sizes: []int{1 << 10, 1500, 1 << 14, 20000, 1 << 16}, limits: quadraticNTL},
		{work: "`EvalMany`, 255 bits", op: "long-eval-many", modulus: prime255, sizes: []int{1 << 10, 1500, 1 << 14, 20000, 1 << 16}, limits: quadraticNTL},
		{work: "`EvalMany`, 1024 bits", op: "long-eval-many", modulus: prime1024, sizes: []int{2000}, limits: withoutNTL},
		{work: "`EvalMany`, 4096 bits", op: "long-eval-many", modulus: prime4096, sizes: []int{500}, limits: withoutNTL},
		{work: "`Interpolate`, 127 bits", op: "long-interpolate", modulus: prime127, sizes: []int{20000, 1 << 16}, limits: withoutNTL},
		{work: "`Interpolate`, 255 bits", op: "long-interpolate", modulus: prime255, sizes: []int{50000, 1 << 16}, limits: withoutNTL},
		{work: "`Mul`, 127 bits", op: "long-mul", modulus: prime127, sizes: []int{1 << 16, 70001}},
		{work: "`Mul`, 255 bits", op: "long-mul", modulus: prime255, sizes: []int{1 << 16, 70001}},
		{work: "`Mul`, 1024 bits", op: "long-mul", modulus: prime1024, sizes: []int{5000}},
		{work: "`Mul`, 4096 bits", op: "long-mul", modulus: prime4096, sizes: []int{1000}},
		{work: "`DivMod`, 255 bits", op: "long-div-mod", modulus: prime255, sizes: []int{20000}},
		{work: "`FromRoots`, 255 bits", op: "long-from-roots", modulus: prime255, sizes: []int{20000}},
	},
}

var overZTable = table{
	name:        "over-z",
	sizeHeading: "terms",
	contestants: []contestant{ours, oursAVX2, flint, ntl},
	series: []series{
		{work: "`MulInt`, 64 bits", op: "mul-int", detail: 64, sizes: []int{100, 1 << 12, 5000}},
		{work: "`MulInt`, 256 bits", op: "mul-int", detail: 256, sizes: []int{1 << 16, 70001}},
		{work: "`MulInt`, 10000 bits", op: "mul-int", detail: 10000, sizes: []int{1 << 10, 1500}},
		{work: "`MulInt`, lopsided", op: "mul-int-lopsided", detail: 100000, sizes: []int{20000}},
		{work: "`EvalInt`, 256 bits", op: "eval-int", detail: 256, sizes: []int{1 << 10, 1500, 3000, 1 << 12}, limits: withoutNTL},
	},
}

var integerTable = table{
	name:        "integers",
	sizeHeading: "words",
	contestants: []contestant{ours, oursAVX2, flint, ntl, bigfft, mathBig},
	series: []series{
		{work: "`Mul`", op: "int-mul", sizes: []int{100, 1e3, 1e4, 1e5, 1e6}, limits: limits{mathBig: 1e5}},
		{work: "`QuoRem`", op: "int-quo-rem", sizes: []int{1e3, 1e5}, limits: limits{bigfft: 0, mathBig: 1e4}},
		{work: "`Divisor.QuoRem`", op: "int-divisor", sizes: []int{1e3, 1e5}, limits: limits{ntl: 0, bigfft: 0, mathBig: 0}},
		{work: "`GCD`", op: "int-gcd", sizes: []int{100, 1563, 15625, 156250}, limits: limits{ntl: 0, bigfft: 0, mathBig: 1563}},
		{work: "`Text`", op: "int-text", sizes: []int{1e3, 1e5}, limits: limits{ntl: 0, bigfft: 0, mathBig: 1e4}},
		{work: "`Parse`", op: "int-parse", sizes: []int{1e3, 1e5}, limits: limits{ntl: 0, mathBig: 1e4}},
	},
}

var crtTable = table{
	name:        "crt",
	sizeHeading: "moduli",
	contestants: []contestant{ours, oursAVX2, flint},
	series: []series{
		{work: "`Reduce`, 256 integers", op: "crt-reduce", detail: 256, sizes: []int{10, 1000}},
		{work: "`Reduce`, one integer", op: "crt-reduce", detail: 1, sizes: []int{10000}},
		{work: "`Reconstruct`, 256 integers", op: "crt-reconstruct", detail: 256, sizes: []int{10, 1000}},
		{work: "`Reconstruct`, one integer", op: "crt-reconstruct", detail: 1, sizes: []int{10000}},
		{work: "`Solve`, moduli of 10^6 bits", op: "crt-solve", detail: 1e6, sizes: []int{2}},
	},
}
