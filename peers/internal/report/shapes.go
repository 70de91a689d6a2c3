package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// badRatio is the speed, over the peer's, under which a loss is counted apart.
const badRatio = 0.7

// GridTotals returns the summary that counts the losses of a table of shapes.
func GridTotals(table string) Summary {
	render := func(records []Record) (string, error) { return records[0].totals().String(), nil }
	return Summary{Name: table, Page: Performance, Sources: []string{table}, Render: render}
}

func (r Row) operation() string {
	operation, _, _ := strings.Cut(r.Work, ", ")
	return operation
}

func (r Row) modulus() string {
	_, modulus, _ := strings.Cut(r.Work, ", ")
	return modulus
}

// distinct returns the values of a key among some rows, in the order of their first use.
func distinct[K comparable](rows []Row, key func(Row) K) []K {
	var keys []K
	for _, row := range rows {
		if k := key(row); !slices.Contains(keys, k) {
			keys = append(keys, k)
		}
	}
	return keys
}

// having returns the rows whose key has a value.
func having(rows []Row, key func(Row) string, value string) []Row {
	return slices.DeleteFunc(slices.Clone(rows), func(row Row) bool { return key(row) != value })
}

// shapes has a line for each operation and pair of sizes, and a column for each kernel and modulus.
func (r Record) shapes() grid {
	moduli := distinct(r.Rows, Row.modulus)
	g := grid{{"work", r.SizeHeading}}
	for _, column := range r.ours() {
		for _, modulus := range moduli {
			g[0] = append(g[0], joinParts(", ", modulus, r.Columns[column].Heading()))
		}
	}
	for _, operation := range distinct(r.Rows, Row.operation) {
		rows := having(r.Rows, Row.operation, operation)
		for _, sizes := range distinct(rows, Row.sizes) {
			line := make([]string, len(g[0]))
			line[0], line[1] = operation, sizes
			for _, row := range having(rows, Row.sizes, sizes) {
				for i, column := range r.ours() {
					place := 2 + i*len(moduli) + slices.Index(moduli, row.modulus())
					line[place] = withRemark(FormatTime(row.Cells[column].Time), r.speeds(row, column))
				}
			}
			g = append(g, line)
		}
	}
	return g
}

// totals has a line for all the shapes, and one for those of each modulus and each operation.
func (r Record) totals() grid {
	g := grid{{"shapes", "count"}}
	for _, column := range r.ours() {
		kernel := r.Columns[column].Heading()
		g[0] = append(g[0], kernel+" loses", fmt.Sprintf("under %v×", badRatio), "geometric mean")
	}
	add := func(name string, rows []Row) {
		line := []string{name, strconv.Itoa(len(rows))}
		for _, column := range r.ours() {
			totals := formatTotals(r.ratios(rows, column))
			if r.lacksRival(column) {
				totals[0] = notCompared
			}
			line = append(line, totals...)
		}
		g = append(g, line)
	}
	add("all", r.Rows)
	for _, key := range []func(Row) string{Row.modulus, Row.operation} {
		for _, value := range distinct(r.Rows, key) {
			add(value, having(r.Rows, key, value))
		}
	}
	return g
}

// ratios returns the speeds of a column over its fastest rival, in the rows that have both.
func (r Record) ratios(rows []Row, column int) []float64 {
	var ratios []float64
	for _, row := range rows {
		if ratio, ok := r.speed(row, column); ok {
			ratios = append(ratios, ratio)
		}
	}
	return ratios
}

// formatTotals writes how many ratios are losses, how many are bad, and their geometric mean.
func formatTotals(ratios []float64) []string {
	if len(ratios) == 0 {
		return []string{"", "", ""}
	}
	var lost, bad int
	var logs float64
	for _, ratio := range ratios {
		if isLoss(ratio) {
			lost++
		}
		if ratio < badRatio {
			bad++
		}
		logs += math.Log(ratio)
	}
	return []string{strconv.Itoa(lost), strconv.Itoa(bad), formatSpeed(math.Exp(logs / float64(len(ratios))))}
}
