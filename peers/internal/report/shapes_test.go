package report

import (
	"encoding/xml"
	"slices"
	"testing"
	"time"
)

func newShapes() Record {
	shape := func(work string, n, m int, ours, peer time.Duration) Row {
		row := newRow(n, ours, peer)
		row.Work, row.Second = work, m
		return row
	}
	return Record{
		Name: "grid", Layout: Shapes, SizeHeading: "sizes", Run: monday,
		Columns: []Column{{Kernel: "avx2"}, {Name: "FLINT"}},
		Rows: []Row{
			shape("Mul, short", 9, 2, 1, 8),
			shape("Mul, short", 9, 9, 5, 4),
			shape("Mul, long", 9, 9, 2, 1),
			shape("Div, long", 9, 2, 1, 5),
		},
	}
}

func TestShapesAndTheirTotals(t *testing.T) {
	r := newShapes()
	wantText(t, r.grid().String(), `| work | sizes | short, AVX2 | long, AVX2 |
| --- | --: | --: | --: |
| Mul | 9 by 2 | 1.00 ms (8.0×) |  |
| Mul | 9 by 9 | 5.00 ms (**0.80×**) | 2.00 ms (**0.50×**) |
| Div | 9 by 2 |  | 1.00 ms (5.0×) |
`)
	wantText(t, r.totals().String(), `| shapes | count | AVX2 loses | under 0.7× | geometric mean |
| --- | --: | --: | --: | --: |
| all | 4 | 2 | 1 | 2.0× |
| short | 2 | 1 | 0 | 2.5× |
| long | 2 | 1 | 1 | 1.58× |
| Mul | 3 | 2 | 1 | 1.47× |
| Div | 1 | 0 | 0 | 5.0× |
`)
	wantText(t, r.losingWorks(0), "Mul, short at 9 by 9; Mul, long at 9 by 9")
}

func TestHeatMapHasATileForEachShape(t *testing.T) {
	text, err := drawHeatMap([]Record{newShapes()})
	check(t, err)
	var svg struct {
		Rects []struct {
			Fill string `xml:"fill,attr"`
		} `xml:"rect"`
	}
	check(t, xml.Unmarshal([]byte(text), &svg))
	var fills []string
	for _, rect := range svg.Rects {
		fills = append(fills, rect.Fill)
	}
	want := []string{"white", "hsl(210,85%,60%)", "hsl(5,85%,89%)", "hsl(5,85%,81%)", "hsl(210,85%,67%)"}
	if !slices.Equal(fills, want) {
		t.Errorf("got %v, want %v", fills, want)
	}
}
