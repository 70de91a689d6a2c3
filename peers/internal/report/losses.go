package report

import (
	"fmt"
	"slices"
	"strings"
)

// Losses returns the summary that lists the rows of the tables in which a peer
// beats our main variant. It holds no times, so the tables may be of several runs.
func Losses(name string, tables ...string) Summary {
	return Summary{Name: name, Page: Performance, Sources: tables, Render: losses}
}

func losses(records []Record) (string, error) {
	var kernels []string
	for _, record := range records {
		for _, i := range record.mainColumns() {
			if kernel := record.Columns[i].Heading(); !slices.Contains(kernels, kernel) {
				kernels = append(kernels, kernel)
			}
		}
	}

	headings := []string{"table"}
	for _, kernel := range kernels {
		headings = append(headings, fmt.Sprintf("work and sizes at which %s loses", kernel))
	}
	g := grid{headings}
	for _, record := range records {
		line := []string{"`" + record.Name + "`"}
		loses := false
		for _, kernel := range kernels {
			ours := slices.IndexFunc(record.Columns, func(c Column) bool { return c.Heading() == kernel })
			if ours < 0 {
				line = append(line, "not timed")
				continue
			}
			lost := record.losingWorks(ours)
			line = append(line, lost)
			loses = loses || lost != ""
		}
		if loses {
			g = append(g, line)
		}
	}
	if len(g) == 1 {
		return "No peer is faster in any row.\n", nil
	}
	return g.String(), nil
}

// works returns the distinct kinds of work among the rows, in order.
func (r Record) works() []string {
	var works []string
	for _, row := range r.Rows {
		works = append(works, row.Work)
	}
	return slices.Compact(works)
}

// losingWorks lists the work, with its sizes, at which a peer beats one of our columns.
func (r Record) losingWorks(ours int) string {
	if r.lacksRival(ours) {
		return notCompared
	}
	var works []string
	for _, work := range r.works() {
		if sizes := r.losingSizes(work, ours); sizes != nil {
			works = append(works, joinParts(" at ", work, strings.Join(sizes, ", ")))
		}
	}
	return strings.Join(works, "; ")
}

// losingSizes returns the sizes of some work at which a peer beats one of our columns.
func (r Record) losingSizes(work string, ours int) []string {
	var sizes []string
	for _, row := range r.Rows {
		if ratio, ok := r.speed(row, ours); ok && row.Work == work && isLoss(ratio) {
			sizes = append(sizes, row.sizes())
		}
	}
	return sizes
}
