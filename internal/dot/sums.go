package dot

import (
	"math/big"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// A Matrix has a column for each shared factor. Each row has the own factors of one
// sum, and nil where that has no product.
type Matrix [][]*big.Int

// ColumnsTogether is how many shared factors Times holds transformed.
const ColumnsTogether = kernel.MostProducts

// Shape returns that of the matrix times the shared factors.
func (m Matrix) Shape(shared []*big.Int) Shape {
	s := Shape{SharedWords: longest(shared), OwnWords: 1, Long: float64(len(shared) + len(m))}
	for _, row := range m {
		for _, own := range row {
			if own != nil {
				s.Products++
				s.OwnWords = max(s.OwnWords, length(own))
			}
		}
	}
	return s
}

// Times returns, for each row, the sum of its entries times the shared factors. A row may
// end early. It takes one prime and a few columns at a time, so only the sums take much memory.
func (m Matrix) Times(shared []*big.Int, team parallel.Team) []*big.Int {
	l := newLayout(m.Shape(shared), len(shared), team)
	sums := make([]*big.Int, len(m))
	l.domain.Team.Gather(func(team parallel.Team) {
		l.domain.Team = team
		residues := make([]fft.Spectrum, len(m))
		for i := range residues {
			residues[i] = l.domain.Get(l.coefficients())
		}
		for p := range l.domain.Primes() {
			l.sumModPrime(residues, p, m, shared)
		}
		for i := range sums {
			sums[i] = new(big.Int)
			l.carry(sums[i], residues[i])
			scratch.Put(residues[i])
		}
	})
	return sums
}

// sumModPrime sets the part of prime p in the residues of each sum.
func (l *layout) sumModPrime(residues []fft.Spectrum, p int, m Matrix, shared []*big.Int) {
	d, _ := l.domain.Part(p, residues[0])
	sums := make([][]uint64, len(m))
	for i := range sums {
		sums[i] = scratch.Zeros(l.Blocks * l.Length)
	}
	columns := make([][]uint64, min(len(shared), ColumnsTogether))
	for k := range columns {
		columns[k] = scratch.Get(l.Blocks * l.Length)
	}

	for first := 0; first < len(shared); first += len(columns) {
		end := min(len(shared), first+len(columns))
		for k, x := range shared[first:end] {
			l.transformBlocks(d, columns[k], x)
		}
		for i, row := range m {
			if first < len(row) {
				l.addProducts(d, sums[i], columns, row[first:min(end, len(row))])
			}
		}
	}

	for i, sum := range sums {
		_, part := l.domain.Part(p, residues[i])
		for b := range l.Blocks {
			l.addBlock(d, part, l.block(sum, b), b)
		}
	}
	scratch.Put(columns...)
	scratch.Put(sums...)
}

// addProducts adds to the values of a sum those of some columns times their entries in its row.
func (l *layout) addProducts(d fft.Domain, sum []uint64, columns [][]uint64, entries []*big.Int) {
	d.Team.Poll()
	shared := make([][]uint64, 0, ColumnsTogether)
	own := make([]fft.Spectrum, 0, ColumnsTogether)
	for k, y := range entries {
		if y != nil {
			values := d.Get(l.Length)
			d.Forward(values, words.Of(y))
			shared = append(shared, columns[k])
			own = append(own, values)
		}
	}

	var blocks [ColumnsTogether]fft.Spectrum
	for b := range l.Blocks {
		for k, values := range shared {
			blocks[k] = l.block(values, b)
		}
		d.AddDot(l.block(sum, b), blocks[:len(own)], own)
	}
	for _, values := range own {
		scratch.Put(values)
	}
}
