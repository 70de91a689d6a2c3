package report

import (
	"fmt"
	"slices"
	"time"
)

// methodLine says how some records of like runs were measured.
func methodLine(records ...Record) string {
	run := records[0].Run
	versions := []string{run.Go}
	var threads, turns []int
	for _, record := range records {
		for _, column := range record.Columns {
			if column.Version != "" && !slices.Contains(versions, column.Version) {
				versions = append(versions, column.Version)
			}
		}
		for _, row := range record.Rows {
			threads = append(threads, row.Threads)
			turns = append(turns, row.Turns)
		}
	}
	return fmt.Sprintf("<sub>%s; %s; %s; best of %s; %s.</sub>\n",
		run.Processor,
		joinParts(", ", versions...),
		formatCounts(threads, "thread"),
		formatCounts(turns, "turn"),
		joinParts(", ", run.Commit, run.Start.Format(time.DateOnly)))
}

// Machines returns the summary that says where some tables were measured. It names
// those that differ from the first in their machine or their commit.
func Machines(name string, tables ...string) Summary {
	return Summary{Name: name, Page: Performance, Sources: tables, Render: machines}
}

func machines(records []Record) (string, error) {
	var groups [][]Record
	for _, record := range records {
		i := slices.IndexFunc(groups, func(group []Record) bool { return group[0].Run.isLike(record.Run) })
		if i < 0 {
			i = len(groups)
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], record)
	}

	text := methodLine(groups[0]...)
	for _, group := range groups[1:] {
		var names []string
		for _, record := range group {
			names = append(names, "`"+record.Name+"`")
		}
		text += fmt.Sprintf("\nBut for %s: %s", joinParts(", ", names...), methodLine(group...))
	}
	return text, nil
}

// formatCounts writes the range of some counts, as "1 turn" or "1 to 3 turns".
func formatCounts(counts []int, noun string) string {
	least := slices.Min(counts)
	most := slices.Max(counts)
	if most > 1 {
		noun += "s"
	}
	if least == most {
		return fmt.Sprintf("%d %s", most, noun)
	}
	return fmt.Sprintf("%d to %d %s", least, most, noun)
}
