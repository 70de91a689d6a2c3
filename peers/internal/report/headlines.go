package report

import (
	"errors"
	"fmt"
	"slices"
)

// A Pick is a row of a table, to be shown in a headline table.
type Pick struct {
	Label string
	Table string
	Work  string
	Size  int
}

// Headline returns the summary that compares the picked rows, on each kernel, with
// their fastest peer. Its tables must come from one run.
func Headline(name string, picks ...Pick) Summary {
	var sources []string
	for _, pick := range picks {
		if !slices.Contains(sources, pick.Table) {
			sources = append(sources, pick.Table)
		}
	}
	render := func(records []Record) (string, error) { return headline(picks, records) }
	return Summary{Name: name, Page: Readme, Sources: sources, Render: render}
}

func headline(picks []Pick, records []Record) (string, error) {
	byName := map[string]Record{}
	for _, record := range records {
		if !record.Run.Start.Equal(records[0].Run.Start) {
			return "", errors.New("its tables come from different runs")
		}
		byName[record.Name] = record
	}

	headings := []string{"work", "size", "fastest peer"}
	for _, i := range records[0].mainColumns() {
		headings = append(headings, records[0].Columns[i].Heading())
	}
	g := grid{headings}
	for _, pick := range picks {
		record := byName[pick.Table]
		row, peer, err := record.find(pick)
		if err != nil {
			return "", err
		}
		line := []string{pick.Label, formatSize(row.Size), record.Columns[peer].Name}
		for _, i := range record.mainColumns() {
			line = append(line, headlineSpeed(row.Cells[i], row.Cells[peer]))
		}
		g = append(g, line)
	}
	return g.String() + "\n" + methodLine(records...), nil
}

// headlineSpeed returns the speed of one cell over another, or says that one has no time.
func headlineSpeed(ours, peer Cell) string {
	if ours.Time == 0 || peer.Time == 0 {
		return "not timed"
	}
	return formatSpeed(ours.speedOver(peer))
}

// mainColumns returns the indices of residue's main variant, one for each kernel.
func (r Record) mainColumns() []int {
	return slices.DeleteFunc(r.ours(), func(i int) bool { return r.Columns[i].Name != "" })
}

// find returns the picked row, and the column of its fastest peer.
func (r Record) find(pick Pick) (row Row, peer int, err error) {
	for _, row := range r.Rows {
		peer := r.fastestPeer(row)
		if row.Work == pick.Work && row.Size == pick.Size && peer >= 0 {
			return row, peer, nil
		}
	}
	return Row{}, 0, fmt.Errorf("%s has no peer's time for %s at %d", r.Name, pick.Work, pick.Size)
}

// BernoulliHeadline returns the summary that compares each of our columns in a
// table of B_n with the first peer, at the powers of ten.
func BernoulliHeadline(name, table string) Summary {
	return Summary{Name: name, Page: Readme, Sources: []string{table}, Render: bernoulliHeadline}
}

func bernoulliHeadline(records []Record) (string, error) {
	record := records[0]
	peer := record.firstPeer()
	if peer < 0 {
		return "", fmt.Errorf("%s has no peer", record.Name)
	}
	headings := []string{"B_n against " + record.Columns[peer].Name}
	for _, i := range record.ours() {
		headings = append(headings, record.Columns[i].Heading())
	}

	g := grid{headings}
	for i, row := range record.Rows {
		isLast := i == len(record.Rows)-1
		if !isPowerOfTen(row.Size) && !isLast {
			continue
		}
		line := []string{"n = " + formatSize(row.Size)}
		for _, column := range record.ours() {
			line = append(line, headlineSpeed(row.Cells[column], row.Cells[peer]))
		}
		g = append(g, line)
	}
	return g.String() + "\n" + methodLine(record), nil
}
