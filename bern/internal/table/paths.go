package table

import (
	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
)

// EulerByPaths returns E_0, E_2, ... up to index n, modulo any word q >= 2. It never
// divides, and takes about n²/8 products.
//
// By Stieltjes's continued fraction, E_n is a sum over the paths of n steps up or down, from
// height 0 to 0 and never below. Each step down from height h gives a factor -h².
func EulerByPaths(n int, q uint64, team parallel.Team, progress func(done float64)) []uint64 {
	zq := kernel.NewModulus(q)
	last := n / 2
	most := last/2 + 2

	fromOdd, fromEven := heap.Words(most), heap.Words(most)
	for i := range most {
		h := uint64(2*i + 1)
		fromOdd[i] = zq.Neg(zq.Reduce(h * h))
		fromEven[i] = zq.Neg(zq.Reduce((h + 1) * (h + 1)))
	}

	// These are the sums over the paths so far that end at the heights 2i and 2i-1.
	even, odd := heap.Words(most+1), heap.Words(most+1)
	even[0] = 1

	numbers := heap.Words(last + 1)
	numbers[0] = 1
	done := 0.0
	for k := 1; k <= last; k++ {
		team.Poll()
		heights := min(k, last-k) + 1 // any higher is out of reach, or too far from the end
		zq.MulAdd(odd[1:heights+1], fromEven[:heights], even[1:heights+1], even[:heights])
		zq.MulAdd(even[:heights], fromOdd[:heights], odd[1:heights+1], odd[:heights])
		numbers[k] = even[0]
		done += 4 * float64(heights) / float64(last) / float64(last+4)
		progress(done)
	}
	return numbers
}
