package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/residue/residue/peers/internal/worker"
)

// A Layout is a way to show a record.
type Layout string

const (
	// Comparison, the default, shows each time, and our speed as a multiple of the peers'.
	Comparison Layout = ""
	// Study has no peers. It compares rows of the same operation and size with the
	// first of them, and shows their facts.
	Study Layout = "study"
	// Steps shows the measured and the predicted steps of the first row.
	Steps Layout = "steps"
	// Shapes is a comparison with one peer, whose works are named "operation, modulus".
	// It has a column for each modulus, and ends with totals.
	Shapes Layout = "shapes"
)

// Markdown returns the table and the line with its method.
func (r Record) Markdown() string {
	text := r.grid().String()
	if r.Layout == Shapes {
		text += "\n" + r.totals().String()
	}
	return text + "\n" + methodLine(r)
}

// Whole returns the summary that shows one table in full.
func Whole(table string) Summary {
	render := func(records []Record) (string, error) { return records[0].grid().String(), nil }
	return Summary{Name: table, Page: Performance, Sources: []string{table}, Render: render}
}

func (r Record) grid() grid {
	switch r.Layout {
	case Study:
		return r.study()
	case Steps:
		return r.steps()
	case Shapes:
		return r.shapes()
	}
	return r.comparison()
}

func (r Record) comparison() grid {
	headings := []string{"work", r.SizeHeading}
	for _, column := range r.Columns {
		headings = append(headings, column.Heading())
	}
	g := grid{headings}
	for i, row := range r.Rows {
		line := []string{row.Work, formatSize(row.Size)}
		if i > 0 && row.Work == r.Rows[i-1].Work {
			line[0] = ""
		}
		for column, cell := range row.Cells {
			text := FormatTime(cell.Time)
			if !r.Columns[column].isPeer() {
				text = withRemark(text, r.speeds(row, column))
			}
			line = append(line, text)
		}
		g = append(g, line)
	}
	return g
}

// speeds compares one of our cells with its first rival, and by name with the fastest if that is another.
func (r Record) speeds(row Row, column int) string {
	ours := row.Cells[column]
	fastest := r.fastestRival(row, column)
	switch {
	case ours.Time != 0 && r.lacksRival(column):
		return notCompared
	case ours.Time == 0 || fastest < 0:
		return ""
	}
	first := r.rivals(column)[0]
	var overFirst, overFastest string
	if row.Cells[first].Time != 0 {
		overFirst = formatSpeed(ours.speedOver(row.Cells[first]))
	}
	if fastest != first {
		overFastest = formatSpeed(ours.speedOver(row.Cells[fastest])) + " " + r.Columns[fastest].Name
	}
	return joinParts("; ", overFirst, overFastest)
}

func withRemark(text, remark string) string {
	if remark == "" {
		return text
	}
	return text + " (" + remark + ")"
}

// study shows the facts of the first column, which is that of the best kernel.
func (r Record) study() grid {
	headings := []string{"run", r.SizeHeading}
	for _, column := range r.Columns {
		headings = append(headings, column.Heading())
	}
	headings = append(headings, "subquadratic bits", "peak memory", "predicted peak", "checkpoint")

	rows := slices.Clone(r.Rows)
	slices.SortStableFunc(rows, func(a, b Row) int {
		return cmp.Or(cmp.Compare(a.Op, b.Op), cmp.Compare(a.Size, b.Size))
	})
	g := grid{headings}
	var baseline Row
	for _, row := range rows {
		isBaseline := row.Op != baseline.Op || row.Size != baseline.Size
		if isBaseline {
			baseline = row
		}
		line := []string{row.Work, formatSize(row.Size)}
		for column, cell := range row.Cells {
			text := FormatTime(cell.Time)
			if base := baseline.Cells[column]; !isBaseline && cell.Time != 0 && base.Time != 0 {
				text = withRemark(text, formatRatio(cell.speedOver(base)))
			}
			line = append(line, text)
		}
		g = append(g, append(line, formatFacts(row.Cells[0].Facts)...))
	}
	return g
}

func formatFacts(facts worker.Facts) []string {
	percent := ""
	if facts.PaperPercent != 0 {
		percent = fmt.Sprintf("%.0f%%", facts.PaperPercent)
	}
	return []string{
		percent,
		formatBytes(facts.PeakBytes),
		formatBytes(facts.PredictedBytes),
		formatBytes(facts.CheckpointBytes),
	}
}

func (r Record) steps() grid {
	row := r.Rows[0]
	headings := []string{"step, at n = " + formatSize(row.Size)}
	var names []string
	for i, column := range r.Columns {
		headings = append(headings, column.Heading(), "predicted")
		for _, step := range row.Cells[i].Facts.Steps {
			if !slices.Contains(names, step.Name) {
				names = append(names, step.Name)
			}
		}
	}

	g := grid{headings}
	totals := make([]worker.Step, len(r.Columns))
	for _, name := range names {
		line := []string{name}
		for i, cell := range row.Cells {
			step := cell.step(name)
			totals[i].Measured += step.Measured
			totals[i].Predicted += step.Predicted
			line = append(line, FormatTime(step.Measured), FormatTime(step.Predicted))
		}
		g = append(g, line)
	}
	line := []string{"all steps"}
	for _, total := range totals {
		line = append(line, FormatTime(total.Measured), FormatTime(total.Predicted))
	}
	return append(g, line)
}

// step returns the step with the name, or the zero step.
func (c Cell) step(name string) worker.Step {
	for _, step := range c.Facts.Steps {
		if step.Name == name {
			return step
		}
	}
	return worker.Step{}
}
