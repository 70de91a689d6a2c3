package main

import (
	"fmt"
	"math/big"

	"github.com/residue/residue/peers/internal/report"
)

// gridTable has the small and lopsided calls: every operation, modulus and pair of sizes.
var gridTable = table{
	name:        "grid",
	layout:      report.Shapes,
	sizeHeading: "sizes",
	contestants: []contestant{ours, oursAVX2, flint},
	series:      gridSeries(),
	turns:       5,
	brief:       true,
}

func gridSeries() []series {
	const leastProduct = 40 // of the two sizes
	operations := []struct {
		name, op string
		admits   func(n, m int) bool
	}{
		{"EvalMany", "shape-eval", func(n, m int) bool { return true }},
		{"Interpolate", "shape-interpolate", func(n, m int) bool { return n == m }},
		{"Mul", "shape-mul", func(n, m int) bool { return n >= m }},
		{"DivMod", "shape-div-mod", func(n, m int) bool { return n > m }},
	}
	var all []series
	for _, operation := range operations {
		for _, modulus := range []string{smallPrime, prime61, prime127, prime255} {
			q, _ := new(big.Int).SetString(modulus, 10)
			all = append(all, series{
				work:    fmt.Sprintf("`%s`, %d bits", operation.name, q.BitLen()),
				op:      operation.op,
				modulus: modulus,
				sizes:   []int{2, 7, 24, 90, 600, 9000},
				pairs:   func(n, m int) bool { return n*m >= leastProduct && operation.admits(n, m) },
			})
		}
	}
	return all
}
