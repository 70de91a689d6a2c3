package decimal

import (
	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/table"
	"github.com/residue/residue/bern/internal/zeta"
)

// StepDigits is all that follows the value in binary: a power of ten, rounding and printing.
const StepDigits cost.Step = "decimal digits"

// DigitsTime predicts that step, on one core.
func DigitsTime(m *cost.Model, digits int) cost.Seconds {
	const products = 12 // in the power and the quotient
	bits := cost.Bits(Bits(digits))
	return m.Product(2*bits).Times(products) + m.Printing(bits)
}

// Predict returns the steps of FromEuler by the clock, and its threads.
func Predict(m *cost.Model, x source.Term, digits int, have table.Resources) (steps cost.Profile, threads int) {
	bits := Bits(digits)
	threads, have = share(digits, have)
	factorial := productCost(x.N, bits)
	if stirlingPays(x, bits, have) {
		last, _ := zeta.StirlingIndex(x, bits)
		factorial = seriesCost(last, bits)
	}

	// The first step of the source is n!, which it predicts only in full.
	shared := *m
	shared.Cores = min(m.Cores, threads)
	steps = zeta.NewPlan(x.Argument(), float64(bits)).Predict(&shared, x).Steps
	steps[0].Time = cost.Of(factorial, 1)
	steps.Add(StepDigits, DigitsTime(m, digits))
	return steps.Times(float64(cost.Elapsed(1, threads))), threads
}

// MostBytes returns the memory that FromEuler keeps live, if it may.
func MostBytes(x source.Term, digits int, have table.Resources) cost.Bytes {
	bits := Bits(digits)
	threads, have := share(digits, have)
	most := cost.Bytes(Bytes(digits)).Times(float64(threads))
	if stirlingPays(x, bits, have) {
		last, _ := zeta.StirlingIndex(x, bits)
		most += 2 * table.MostBytes(source.B(last), have)
	}
	return most
}
