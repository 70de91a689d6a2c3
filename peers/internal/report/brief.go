package report

import "slices"

// Brief returns the summary that gives each kind of work in some tables one line, on the best
// kernel. It shows the least size, the greatest, and one between them.
func Brief(name string, tables ...string) Summary {
	return Summary{Name: name, Page: Performance, Sources: tables, Render: brief}
}

func brief(records []Record) (string, error) {
	g := grid{{"work", "small", "medium", "large"}}
	for _, record := range records {
		for _, work := range record.works() {
			rows := slices.DeleteFunc(slices.Clone(record.Rows), func(row Row) bool { return row.Work != work })
			line := []string{work, "", "", record.briefCell(rows[len(rows)-1])}
			if len(rows) > 1 {
				line[1] = record.briefCell(rows[0])
			}
			if len(rows) > 2 {
				line[2] = record.briefCell(rows[len(rows)/2])
			}
			g = append(g, line)
		}
	}
	return g.String(), nil
}

// briefCell has the size, our time, and our speed over the fastest peer, which it names unless that is FLINT.
func (r Record) briefCell(row Row) string {
	ours := row.Cells[r.named("")]
	text := formatSize(row.Size) + ": " + FormatTime(ours.Time)
	peer := r.fastestRival(row, r.named(""))
	if peer < 0 {
		return text
	}
	speed := formatSpeed(ours.speedOver(row.Cells[peer]))
	if name := r.Columns[peer].Name; name != "FLINT" {
		speed += " " + name
	}
	return withRemark(text, speed)
}
