package main

var transformLengths = []int{1 << 12, 1 << 16, 1 << 20}

// The primitive roots that Lattigo chooses for nttPrime and prime60.
const (
	primitiveRoot50 = 11
	primitiveRoot60 = 17
)

var koalaBearTable = table{
	name:        "transforms-koalabear",
	sizeHeading: "length",
	contestants: []contestant{ours, oursAVX2, gnark},
	series: []series{
		{work: "`Forward32`, KoalaBear", op: "ntt-forward32", modulus: koalaBear, sizes: transformLengths},
		{work: "`Inverse32`, KoalaBear", op: "ntt-inverse32", modulus: koalaBear, sizes: []int{1 << 16}},
		{work: "`Forward32` on a coset, KoalaBear", op: "ntt-coset32", modulus: koalaBear, sizes: []int{1 << 16}},
	},
}

var transform50Table = table{
	name:        "transforms-50",
	sizeHeading: "length",
	contestants: []contestant{ours, oursAVX2, lattigo, hexl},
	series: []series{
		{work: "`Forward`, 50 bits", op: "negacyclic-forward", modulus: nttPrime, detail: primitiveRoot50, sizes: transformLengths},
		{work: "`Inverse`, 50 bits", op: "negacyclic-inverse", modulus: nttPrime, detail: primitiveRoot50, sizes: []int{1 << 16}},
	},
}

var transform60Table = table{
	name:        "transforms-60",
	sizeHeading: "length",
	contestants: []contestant{ours, oursAVX2, scalar, lattigo, hexl},
	series: []series{
		{work: "`Forward`, 60 bits", op: "negacyclic-forward", modulus: prime60, detail: primitiveRoot60, sizes: transformLengths},
		{work: "`Inverse`, 60 bits", op: "negacyclic-inverse", modulus: prime60, detail: primitiveRoot60, sizes: []int{1 << 16}},
	},
}

var goldilocksTable = table{
	name:        "transforms-goldilocks",
	sizeHeading: "length",
	contestants: []contestant{ours, oursAVX2, gnark},
	series: []series{
		{work: "`Forward`, Goldilocks", op: "ntt-forward", modulus: goldilocks, sizes: transformLengths},
	},
}
