// Erasures extends some data to twice its length over the scalar field of BLS12-381, loses
// half of the cells, and recovers them. Ethereum's data availability sampling does the same.
//
// The data are the values of a polynomial at n roots of unity, and the extension has those at n
// more. Any n values determine the rest. In bit-reversed order, the points of a cell are a coset.
// The ring notices that, and takes transforms in place of a tree.
package main

import (
	"encoding/binary"
	"fmt"
	"log"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/residue/residue/poly"
)

// An element holds x as x·2^256 mod q. With gnark-crypto, write fr.Element in its place,
// and take q and the root from fr.Modulus and fft.Generator.
type element [4]uint64

var q, _ = new(big.Int).SetString("73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001", 16)

// generator is not a square modulo q.
const generator = 7

func newElement(x *big.Int) (e element) {
	stored := new(big.Int).Lsh(x, 256)
	bytes := stored.Mod(stored, q).FillBytes(make([]byte, 32))
	for i := range e {
		e[i] = binary.BigEndian.Uint64(bytes[24-8*i:])
	}
	return e
}

const cellLen = 64

// A code has 2n points, in cells.
type code struct {
	ring   *poly.MontgomeryRing[element]
	roots  []element
	points *poly.MontgomeryPoints[element]
}

// newCode takes a power of two n, of at least cellLen.
func newCode(n int) (*code, error) {
	ring, err := poly.NewMontgomeryRing[element](q)
	if err != nil {
		return nil, err
	}
	exponent := new(big.Int).Div(q, big.NewInt(int64(2*n))) // (q-1)/2n
	root := newElement(new(big.Int).Exp(big.NewInt(generator), exponent, q))
	one := newElement(big.NewInt(1))
	powers, err := ring.EvalGeometric([]element{{}, one}, one, root, 2*n)
	if err != nil {
		return nil, err
	}

	roots := make([]element, 2*n)
	for i := range roots {
		roots[i] = powers[bits.Reverse(uint(i))>>bits.LeadingZeros(uint(n))]
	}
	points, err := ring.NewPoints(roots)
	return &code{ring: ring, roots: roots, points: points}, err
}

// complete returns all the cells, given at least half of them. A lost cell is nil.
func (c *code) complete(cells [][]element) ([][]element, error) {
	n := len(c.roots) / 2
	var xs, ys []element
	for k, cell := range cells {
		if cell != nil && len(xs) < n {
			xs = append(xs, c.roots[k*cellLen:][:cellLen]...)
			ys = append(ys, cell...)
		}
	}
	if len(xs) < n {
		return nil, fmt.Errorf("%d cells are left, and %d are needed", len(xs)/cellLen, n/cellLen)
	}
	f, err := c.ring.Interpolate(xs, ys)
	if err != nil {
		return nil, err
	}
	values, err := c.points.Eval(f)
	return slices.Collect(slices.Chunk(values, cellLen)), err
}

// extend returns the cells of n elements, and after them as many more.
func (c *code) extend(data []element) ([][]element, error) {
	return c.complete(slices.Collect(slices.Chunk(data, cellLen)))
}

// randomData returns n elements. Any three words are one.
func randomData(n int, random *rand.Rand) []element {
	data := make([]element, n)
	for i := range data {
		data[i] = element{random.Uint64(), random.Uint64(), random.Uint64()}
	}
	return data
}

// lose returns the cells without so many of them.
func lose(cells [][]element, count int, random *rand.Rand) [][]element {
	left := slices.Clone(cells)
	for _, k := range random.Perm(len(cells))[:count] {
		left[k] = nil
	}
	return left
}

func main() {
	const n = 4096
	c, err := newCode(n)
	if err != nil {
		log.Fatal(err)
	}
	random := rand.New(rand.NewPCG(rand.Uint64(), 0))
	data := randomData(n, random)

	start := time.Now()
	cells, err := c.extend(data)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("extended %d elements to %d cells in %v\n", n, len(cells), time.Since(start).Round(time.Microsecond))

	left := lose(cells, len(cells)/2, random)
	start = time.Now()
	cells, err = c.complete(left)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("recovered them from half in %v\n", time.Since(start).Round(time.Microsecond))
	fmt.Println("the data are whole:", slices.Equal(slices.Concat(cells...)[:n], data))
}
