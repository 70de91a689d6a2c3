package main

import (
	"math"
	"reflect"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/internal/intmul"
)

// The fit is by least squares on logarithms, so that being twice too slow is as bad
// as being twice too quick. It minimises
//
//	the sum over steps of      weight·ln²(predicted/measured)
//	+ the sum over constants of  stiffness·ln²(fitted/current).
//
// The second sum is small. It only holds a constant in place if the measurements
// cannot tell it from another.
const stiffness = 0.02

// weight makes a long step count for more, since it is timed better and matters
// more. One of a second has ten times the weight of one of a millisecond.
func weight(measured cost.Seconds) float64 {
	const shortest = 1e-3
	return math.Cbrt(max(shortest, float64(measured)))
}

// eachStep visits every step that was timed, with the natural logarithm of its
// predicted time over its measured one.
func eachStep(samples []sample, costs *cost.Costs, visit func(s sample, measured cost.StepTime, logRatio float64)) {
	for _, s := range samples {
		predicted := s.predict(costs)
		for _, measured := range s.measured {
			if measured.Time > 0 { // a coarse clock may have missed it
				visit(s, measured, math.Log(predicted.Of(measured.Step).Over(measured.Time)))
			}
		}
	}
}

// misfit returns the first of the two sums.
func misfit(samples []sample, costs *cost.Costs) float64 {
	sum := 0.0
	eachStep(samples, costs, func(_ sample, measured cost.StepTime, logRatio float64) {
		sum += weight(measured.Time) * logRatio * logRatio
	})
	return sum
}

// A constant is one number among the costs.
type constant struct {
	name  string
	value reflect.Value
}

// constantsOf returns the fields that are numbers, and not zero. Through them, costs can be changed.
func constantsOf[C cost.Costs | intmul.Costs](costs *C) []constant {
	var list []constant
	for field, value := range reflect.ValueOf(costs).Elem().Fields() {
		if value.CanFloat() && value.Float() != 0 {
			list = append(list, constant{field.Name, value})
		}
	}
	return list
}

// constants returns those of the products, and then the rest.
func constants(costs *cost.Costs) []constant {
	return append(constantsOf(&costs.Products), constantsOf(costs)...)
}

// fit returns the best costs that it finds, starting from the current ones. It
// multiplies or divides one constant at a time by a factor, for as long as that
// helps, and then does the same with a smaller factor.
func fit(samples []sample, current cost.Costs) cost.Costs {
	fitted := current
	knobs, origins := constants(&fitted), constants(&current)

	objective := func() float64 {
		sum := misfit(samples, &fitted)
		for i, knob := range knobs {
			drift := math.Log(knob.value.Float() / origins[i].value.Float())
			sum += stiffness * drift * drift
		}
		return sum
	}

	least := objective()
	try := func(knob constant, factor float64) bool {
		old := knob.value.Float()
		knob.value.SetFloat(old * factor)
		trial := objective()
		if trial < least {
			least = trial
			return true
		}
		knob.value.SetFloat(old)
		return false
	}

	for factor := 1.5; factor > 1.002; factor = math.Sqrt(factor) {
		for improved := true; improved; {
			improved = false
			for _, knob := range knobs {
				if try(knob, factor) || try(knob, 1/factor) {
					improved = true
				}
			}
		}
	}
	return fitted
}
