package main

import (
	"fmt"
	"io"
	"math"
	"strings"
	"time"
)

// A bar shows the step, the progress, the time so far and the time left, on one line
// of a terminal.
type bar struct {
	w     io.Writer
	start time.Time // of the work
	drawn time.Time // when the line was last drawn
	width int       // the characters that it has on the screen
}

const (
	gaugeWidth     = 20
	redrawInterval = 100 * time.Millisecond
)

// draw shows that a fraction of the work is done, unless it has drawn a moment ago.
func (b *bar) draw(step string, done float64) {
	if time.Since(b.drawn) < redrawInterval {
		return
	}
	b.drawn = time.Now()

	// A line that wraps could not be taken back. The margin has room for an echoed ^C.
	const margin = 3
	text := []rune(barText(step, done, time.Since(b.start)))
	if columns, _ := terminalSize(b.w); columns > margin {
		text = text[:min(len(text), columns-margin)]
	}

	// Spaces cover the end of a longer line.
	b.width = max(b.width, len(text))
	fmt.Fprintf(b.w, "\r%-*s", b.width, string(text))
}

func barText(step string, done float64, elapsed time.Duration) string {
	gauge := strings.Repeat("█", int(done*gaugeWidth))
	left := "?"
	if nanoseconds := float64(elapsed) * (1 - done) / done; nanoseconds < math.MaxInt64 {
		left = time.Duration(nanoseconds).Round(time.Second).String()
	}
	return fmt.Sprintf("%-24s %3d%% |%-*s| [%v:%s]", step, int(100*done), gaugeWidth, gauge, elapsed.Round(time.Second), left)
}

// clear blanks the line, and leaves the cursor at its start.
func (b *bar) clear() {
	if b.width > 0 {
		fmt.Fprintf(b.w, "\r%s\r", strings.Repeat(" ", b.width))
		b.width = 0
	}
}
