package report

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// The measures of a heat map, in pixels.
const (
	tileWidth  = 33
	tileHeight = 20
	panelGap   = 14
)

// HeatMap returns the summary that draws a table of shapes on the best kernel, as a whole SVG file.
func HeatMap(name string, page Page, table string) Summary {
	return Summary{Name: name, Page: page, WholePage: true, Sources: []string{table}, Render: drawHeatMap}
}

// A heatMap has a panel for each operation and modulus, and in it a tile for each shape.
type heatMap struct {
	strings.Builder
	record Record
	ours   int   // the column that is drawn
	sizes  []int // the first sizes, which go across each panel
}

func drawHeatMap(records []Record) (string, error) {
	r := records[0]
	if len(r.ours()) == 0 || r.firstPeer() < 0 {
		return "", errors.New("it needs our times and a peer's")
	}
	h := &heatMap{record: r, ours: r.ours()[0], sizes: distinct(r.Rows, func(row Row) int { return row.Size })}
	slices.Sort(h.sizes)
	moduli := distinct(r.Rows, Row.modulus)
	panelWidth := (len(h.sizes)+1)*tileWidth + panelGap
	width := len(moduli) * panelWidth

	const title = "Our speed on %s as a multiple of %s's. Red is a loss. n goes across, and m down."
	h.text(width/2, 0, fmt.Sprintf(title, r.Columns[h.ours].Heading(), r.Columns[r.firstPeer()].Name))
	top := tileHeight + panelGap
	for _, operation := range distinct(r.Rows, Row.operation) {
		rows := having(r.Rows, Row.operation, operation)
		height := 0
		for _, modulus := range distinct(rows, Row.modulus) {
			left := slices.Index(moduli, modulus) * panelWidth
			height = max(height, h.panel(left, top, having(rows, Row.modulus, modulus)))
		}
		top += height + panelGap
	}

	const page = `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="11" text-anchor="middle">
<rect width="100%%" height="100%%" fill="white"/>
%s</svg>
`
	return fmt.Sprintf(page, width, top, h.String()), nil
}

// panel draws the rows of one work, and returns its height. If the two sizes are always
// equal, it has a single line.
func (h *heatMap) panel(left, top int, rows []Row) int {
	lineOf := func(row Row) int { return row.Second }
	if !slices.ContainsFunc(rows, func(row Row) bool { return row.Size != row.Second }) {
		lineOf = func(Row) int { return 0 }
	}
	lines := distinct(rows, lineOf)
	slices.Sort(lines)
	x := func(column int) int { return left + (column+1)*tileWidth }
	y := func(line int) int { return top + (line+2)*tileHeight }

	h.text(x(0)+len(h.sizes)*tileWidth/2, top, strings.ReplaceAll(rows[0].Work, "`", ""))
	for i, size := range h.sizes {
		h.text(x(i)+tileWidth/2, y(-1), fmt.Sprint(size))
	}
	for i, size := range lines {
		if size != 0 {
			h.text(x(-1)+tileWidth/2, y(i), fmt.Sprint(size))
		}
	}
	for _, row := range rows {
		for _, ratio := range h.record.ratios([]Row{row}, h.ours) {
			h.tile(x(slices.Index(h.sizes, row.Size)), y(slices.Index(lines, lineOf(row))), ratio)
		}
	}
	return y(len(lines)) - top
}

// tile is red for a loss and blue for a win. Its colour is full at a factor of 8.
func (h *heatMap) tile(left, top int, ratio float64) {
	hue := 210
	if isLoss(ratio) {
		hue = 5
	}
	lightness := 92 - 32*min(1, math.Abs(math.Log2(ratio))/3)
	fmt.Fprintf(h, `<rect x="%d" y="%d" width="%d" height="%d" fill="hsl(%d,85%%,%.0f%%)"/>`,
		left, top, tileWidth-1, tileHeight-1, hue, lightness)
	h.text(left+tileWidth/2, top, strings.TrimSuffix(formatRatio(ratio), "×"))
}

// text writes a line as high as a tile.
func (h *heatMap) text(middle, top int, text string) {
	const baseline = 14
	fmt.Fprintf(h, "<text x=\"%d\" y=\"%d\">%s</text>\n", middle, top+baseline, text)
}
