package tune

// The costs by which products and values of polynomials over Z choose their
// method. They need only rank the methods. To compare the method that they choose
// with the others, over a grid of lengths and sizes, run
//
//	go test ./poly/internal/integer -run Sweep -sweep -v

// IntegerPolynomialCost has the costs that depend on the kernel.
type IntegerPolynomialCost struct {
	Butterfly            Nanoseconds // with its share of the pointwise work
	LimbProduct          Nanoseconds // in a column, for each lane
	LongWordProduct      Nanoseconds // in a schoolbook product of 20 words or more
	IntegerTransformWord Nanoseconds // for each word and level of a product by transforms
	ResidueLevel         Nanoseconds // for each residue and level of a tree of package crt
}

// IntegerPolynomialCosts has them by the name of the kernel. Those for NEON are
// guessed from the width of its vectors.
var IntegerPolynomialCosts = map[string]IntegerPolynomialCost{
	"avx512ifma": {Butterfly: 0.28, LimbProduct: 0.12, LongWordProduct: 0.2, IntegerTransformWord: 1.4, ResidueLevel: 9},
	"avx2":       {Butterfly: 0.55, LimbProduct: 0.35, LongWordProduct: 0.38, IntegerTransformWord: 2.8, ResidueLevel: 18},
	"neon":       {Butterfly: 0.9, LimbProduct: 0.6, LongWordProduct: 0.55, IntegerTransformWord: 4.5, ResidueLevel: 25},
	"generic":    {Butterfly: 3.2, LimbProduct: 1.6, LongWordProduct: 0.55, IntegerTransformWord: 18, ResidueLevel: 60},
}

// The costs that are the same on every kernel.
const (
	WordProduct       Nanoseconds = 0.7   // in a short product of math/big
	WordPass          Nanoseconds = 0.8   // to add, move or convert a word
	IntegerTerm       Nanoseconds = 10    // to read or set up a big.Int
	IntegerCall       Nanoseconds = 35    // a product and a sum of math/big, besides their words
	IntegerAllocation Nanoseconds = 30    // the words of a big.Int
	TransformCall     Nanoseconds = 120   // a transform, besides its butterflies
	PrimePair         Nanoseconds = 3     // the tables of a product, for each pair of primes
	KroneckerSetUp    Nanoseconds = 300   // of a product
	MultimodularSetUp Nanoseconds = 1500  // of a product
	EvaluationSetUp   Nanoseconds = 30000 // finding a prime, and its ring
	PlanningTerm      Nanoseconds = 30    // to sort a term by its size

	// SmallIntegerWork is too little to be worth choosing a method, and
	// SharedIntegerWork is the least that is shared between threads.
	SmallIntegerWork  Nanoseconds = 600
	SharedIntegerWork Nanoseconds = 200_000
)

var (
	// MultimodularBits bounds the terms of a product that goes through residues.
	// The tables for longer ones are not kept, and Kronecker substitution is quicker.
	MultimodularBits = 6300
	// HornerBlockBits is the length that a power of the point may always reach in
	// Horner's rule, before a polynomial is split.
	HornerBlockBits = 512
	// LaneHornerPoints is the fewest points for which Horner's rule over Z runs on
	// the vector kernel.
	LaneHornerPoints = 64
)

// Nanoseconds are time on one core.
type Nanoseconds float64
