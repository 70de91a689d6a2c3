package main

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/internal/isa"
)

// The files in which the constants stand, from the root of the module.
const (
	productsHome = "internal/intmul/cost.go"
	costsHome    = "bern/internal/cost/fitted.go"
)

// declaration returns the Go source for some costs of a kernel, as gofmt has it.
func declaration(kernel isa.Set, list []constant) string {
	width := 0
	for _, c := range list {
		width = max(width, len(c.name))
	}

	var text strings.Builder
	fmt.Fprintf(&text, "var %sCosts = Costs{\n", kernel)
	for _, c := range list {
		fmt.Fprintf(&text, "\t%-*s %s,\n", width+1, c.name+":", threeDigits(c.value.Float()))
	}
	text.WriteString("}\n")
	return text.String()
}

// threeDigits rounds x, and writes it without an exponent.
func threeDigits(x float64) string {
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.3g", x), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// printSamples lists each measurement beside its prediction.
func printSamples(w io.Writer, samples []sample, costs *cost.Costs) {
	eachStep(samples, costs, func(s sample, measured cost.StepTime, logRatio float64) {
		fmt.Fprintf(w, "%-26s %-26s %10.3g s, predicted %.2f times that\n", s.name, measured.Step, measured.Time, math.Exp(logRatio))
	})
}

// printErrors tells, for each step, how far off the predictions typically are.
func printErrors(w io.Writer, samples []sample, current, fitted *cost.Costs) {
	steps, before := typicalErrors(samples, current)
	_, after := typicalErrors(samples, fitted)
	fmt.Fprintf(w, "%-26s %8s %8s\n", "typical error", "current", "fitted")
	for _, step := range steps {
		fmt.Fprintf(w, "%-26s %7.0f%% %7.0f%%\n", step, 100*before[step], 100*after[step])
	}
}

// typicalErrors returns the steps in order, and the weighted root mean square of
// the relative error of each.
func typicalErrors(samples []sample, costs *cost.Costs) ([]cost.Step, map[cost.Step]float64) {
	var steps []cost.Step
	squares, weights := map[cost.Step]float64{}, map[cost.Step]float64{}
	eachStep(samples, costs, func(_ sample, measured cost.StepTime, logRatio float64) {
		step := measured.Step
		if weights[step] == 0 {
			steps = append(steps, step)
		}
		weights[step] += weight(measured.Time)
		squares[step] += weight(measured.Time) * logRatio * logRatio
	})

	errors := map[cost.Step]float64{}
	for _, step := range steps {
		errors[step] = math.Expm1(math.Sqrt(squares[step] / weights[step]))
	}
	return steps, errors
}
