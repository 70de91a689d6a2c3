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
	width int // the characters that it has on the screen
}

const (
	gaugeWidth     = 20
	redrawInterval = 100 * time.Millisecond
)

// draw shows that a fraction of the work is done.
func (b *bar) draw(step string, done float64, elapsed time.Duration) {
	// A line that wraps could not be taken back. The margin has room for an echoed ^C.
	const margin = 3
	text := []rune(barText(step, done, elapsed))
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

// A pace says how far some work has come. Many steps can report only when they end, so
// between reports it goes on at the predicted rate.
type pace struct {
	step      string
	predicted time.Duration // for all the work, or zero

	start, reported time.Time
	done            float64 // when that was last reported
	shown           float64 // the last estimate
}

func newPace(step string, predicted time.Duration) *pace {
	now := time.Now()
	return &pace{step: step, predicted: predicted, start: now, reported: now}
}

func (p *pace) report(step string, done float64) {
	p.step = step
	p.done = done
	p.reported = time.Now()
}

// estimate returns the fraction that is done. It never falls, and no guess reaches the end.
func (p *pace) estimate() float64 {
	const mostGuessed = 0.99
	guess := 0.0
	if p.predicted > 0 {
		guess = min(mostGuessed, p.done+float64(time.Since(p.reported))/float64(p.predicted))
	}
	p.shown = max(p.shown, p.done, guess)
	return p.shown
}
