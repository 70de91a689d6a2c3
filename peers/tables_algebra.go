package main

var euclidTable = table{
	name:        "remainders",
	sizeHeading: "terms",
	contestants: []contestant{ours, oursAVX2, flint, mpnMod, ntl},
	series: []series{
		{work: "`GCD`", op: "gcd", modulus: smallPrime, sizes: []int{32, 256, 50000, 1 << 16}},
		{work: "`ExtendedGCD`", op: "extended-gcd", modulus: smallPrime, sizes: []int{32, 10000}},
		{work: "`InvMod`", op: "inv-mod", modulus: smallPrime, sizes: []int{10000}},
		{work: "`InvMod` mod 2^127-1", op: "long-inv-mod", modulus: prime127, sizes: []int{32, 2000}},
		{work: "`Resultant`", op: "resultant", modulus: smallPrime, sizes: []int{32, 10000}},
		{work: "`MinPoly`", op: "min-poly", modulus: smallPrime, sizes: []int{32, 10000}},
		{work: "`RecurrenceTerm`", op: "recurrence-term", modulus: smallPrime, sizes: []int{2, 10000}},
		{work: "`Modulus.Mul`", op: "mul-mod", modulus: smallPrime, sizes: []int{32, 10000}},
		{work: "`Modulus.Pow`", op: "pow-mod", modulus: smallPrime, sizes: []int{1000}},
		{work: "`Modulus.Compose`", op: "compose-mod", modulus: smallPrime, sizes: []int{1000}},
	},
}

var seriesTable = table{
	name:        "series",
	sizeHeading: "terms",
	contestants: []contestant{ours, oursAVX2, flint, mpnMod},
	series: []series{
		{work: "`ExpSeries`", op: "exp-series", modulus: smallPrime, sizes: []int{32, 256, 1 << 18, 270000}},
		{work: "`ExpSeries` mod 2^127-1", op: "long-exp-series", modulus: prime127, sizes: []int{10000}},
		{work: "`LogSeries`", op: "log-series", modulus: smallPrime, sizes: []int{32, 100000}},
		{work: "`SqrtSeries`", op: "sqrt-series", modulus: smallPrime, sizes: []int{32, 100000}},
		{work: "`PowSeries`", op: "pow-series", modulus: smallPrime, sizes: []int{32, 100000}},
		{work: "`ComposeSeries`", op: "compose-series", modulus: smallPrime, sizes: []int{32, 256, 1 << 15, 35000}},
		{work: "`RevertSeries`", op: "revert-series", modulus: smallPrime, sizes: []int{32, 256, 1 << 15, 35000}},
		{work: "`Integral`", op: "integral", modulus: smallPrime, sizes: []int{1000}},
	},
}

var factorTable = table{
	name:        "factors",
	sizeHeading: "degree",
	contestants: []contestant{ours, oursAVX2, flint, ntl},
	series: []series{
		{work: "`Roots`", op: "roots", modulus: smallPrime, sizes: []int{32, 256, 1 << 14, 20000}},
		{work: "`Roots` mod 2^61-1", op: "roots", modulus: prime61, sizes: []int{32, 256, 3000, 1 << 12}},
		{work: "`Roots` mod 2^127-1", op: "long-roots", modulus: prime127, sizes: []int{32, 256, 500}},
		{work: "`Roots` mod a safe prime of 127 bits", op: "long-roots", modulus: safePrime127, sizes: []int{32, 500}},
		{work: "`Factor`", op: "factor", modulus: smallPrime, sizes: []int{32, 256, 1000}},
		{work: "`IsIrreducible`, on its largest factor", op: "is-irreducible", modulus: smallPrime, sizes: []int{1000}},
	},
}

// longFactorTable has short polynomials modulo very long primes. Its slowest calls are made once.
var longFactorTable = table{
	name:        "long-factors",
	sizeHeading: "degree",
	contestants: []contestant{ours, oursAVX2, pari},
	brief:       true,
	series: []series{
		{work: "`Roots`, 256 bits", op: "long-roots", modulus: prime256, sizes: []int{2, 3, 8, 20}},
		{work: "`Roots`, 1024 bits", op: "long-roots", modulus: prime1024, sizes: []int{2, 5, 20}, coldFrom: 20},
		{work: "`Roots`, 4096 bits", op: "long-roots", modulus: prime4096, sizes: []int{2, 4}, coldFrom: 4},
		{work: "`Factor`, 256 bits", op: "long-factor", modulus: prime256, sizes: []int{2, 3, 8, 20}},
		{work: "`Factor`, 2048 bits", op: "long-factor", modulus: prime2048, sizes: []int{2, 4, 8}, coldFrom: 8},
		{work: "`Factor`, 4096 bits", op: "long-factor", modulus: prime4096, sizes: []int{3, 20}, coldFrom: 3},
	},
}
