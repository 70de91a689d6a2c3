package report

import (
	"errors"
	"fmt"
	"slices"
)

// A Pick is a row of a table, to be shown in a headline table.
type Pick struct {
	Label   string
	Table   string
	Work    string
	Size    int
	Variant string // the name of our columns; empty for the main ones
}

// Headline returns the summary that compares the picked rows, on each kernel, with
// their fastest peer. Its tables must come from one machine and commit.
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
		if !record.Run.isLike(records[0].Run) {
			return "", errors.New("its tables come from different machines or commits")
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
		for _, i := range record.variantColumns(pick.Variant) {
			line = append(line, record.headlineSpeed(row, i))
		}
		g = append(g, line)
	}
	return g.String() + "\n" + methodLine(records...), nil
}

// headlineSpeed returns the speed of one of our columns over its fastest rival, or says why it has none.
func (r Record) headlineSpeed(row Row, ours int) string {
	if ratio, ok := r.speed(row, ours); ok {
		return formatSpeed(ratio)
	}
	if r.lacksRival(ours) {
		return notCompared
	}
	return "not timed"
}

// mainColumns returns the indices of residue's main variant, one for each kernel.
func (r Record) mainColumns() []int { return r.variantColumns("") }

// variantColumns is the same for a named variant.
func (r Record) variantColumns(name string) []int {
	return slices.DeleteFunc(r.ours(), func(i int) bool { return r.Columns[i].Name != name })
}

// find returns the picked row, and the column of its fastest peer.
func (r Record) find(pick Pick) (row Row, peer int, err error) {
	for _, row := range r.Rows {
		peer := r.fastestRival(row, r.named(""))
		if row.Work == pick.Work && row.Size == pick.Size && peer >= 0 {
			return row, peer, nil
		}
	}
	return Row{}, 0, fmt.Errorf("%s has no peer's time for %s at %d", r.Name, pick.Work, pick.Size)
}
