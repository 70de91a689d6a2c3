package main

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/residue/residue/bern"
)

// A display is standard error, with a progress bar if that is a terminal.
type display struct {
	mu      sync.Mutex // held while writing to w
	w       io.Writer
	bar     bar
	work    *pace  // that the bar shows, or nil
	midLine bool   // whether the result has left the cursor within a line
	stop    func() // ends the ticks

	screen    int  // the characters that fit, if the result goes to a terminal, and else 0
	shortened bool // whether a number did not fit
}

// barDelay keeps the bar from flashing up in a short run.
const barDelay = time.Second / 4

// attachDisplay sets the callbacks of the options, and keeps the bar out of the output's way.
func (c *command) attachDisplay(out *output) {
	d := &display{w: c.stderr, bar: bar{w: c.stderr}, stop: func() {}}
	if out.isStdout() {
		d.screen = screenCapacity(c.stdout)
	}
	if d.screen > 0 {
		out.stream = aboveBar{d, out.stream}
	}
	c.display = d

	c.opts.Warn = func(err error) {
		d.printf("bernoulli: warning: %v\n", err)
	}
	c.opts.Planned = func(plan *bern.Plan) {
		if c.verbose {
			d.printf("%s\n", c.describe(plan))
		}
		d.begin("computing", plan.Time())
	}
	if c.verbose {
		c.opts.Timing = func(step string, measured, predicted time.Duration) {
			d.printf("%-26s %9.3f s   predicted %9.3f s\n", step, measured.Seconds(), predicted.Seconds())
		}
	}

	// The bar would cross the screen of a pager.
	mayBePaged := out.isStdout() && isPipe(c.stdout)
	if isTerminal(c.stderr) && !mayBePaged {
		c.opts.Progress = d.progress
		d.startTicks()
	}
}

// startTicks draws the bar from time to time, until the display is closed.
func (d *display) startTicks() {
	stopped := make(chan struct{})
	var ticking sync.WaitGroup
	ticking.Go(func() {
		ticks := time.Tick(redrawInterval)
		for {
			select {
			case <-ticks:
				d.draw()
			case <-stopped:
				return
			}
		}
	})
	d.stop = func() {
		close(stopped)
		ticking.Wait()
	}
}

func (d *display) draw() {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.work != nil && !d.midLine && time.Since(d.work.start) >= barDelay {
		d.bar.draw(d.work.step, d.work.estimate(), time.Since(d.work.start))
	}
}

// begin starts a bar for some work. Its predicted time may be zero, if progress will be told often.
func (d *display) begin(step string, predicted time.Duration) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.bar.clear()
	d.work = newPace(step, predicted)
}

// progress notes that a fraction of the work is done.
func (d *display) progress(step string, done float64) {
	if done == 1 {
		d.end()
		return
	}

	d.mu.Lock()
	defer d.mu.Unlock()
	if d.work != nil {
		d.work.report(step, done)
	}
}

// end removes the bar.
func (d *display) end() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.bar.clear()
	d.work = nil
}

// close removes it for good.
func (d *display) close() {
	d.stop()
	d.end()
}

// An aboveBar writes a result to the terminal that has the bar.
type aboveBar struct {
	*display
	terminal io.Writer
}

func (a aboveBar) Write(text []byte) (int, error) {
	a.setMidLine(true)
	defer a.setMidLine(!bytes.HasSuffix(text, []byte("\n")))
	return a.terminal.Write(text)
}

func (d *display) setMidLine(midLine bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.bar.clear()
	d.midLine = midLine
}

// printf prints a message where the bar was.
func (d *display) printf(format string, args ...any) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.bar.clear()
	fmt.Fprintf(d.w, format, args...)
}

// printLong writes a line of digits and a suffix. On a terminal that it would
// overflow, it writes only the first and last digits, and their number.
func (d *display) printLong(w io.Writer, digits, suffix string) error {
	const shown = 30 // characters at each end

	overflows := d.screen > 0 && len(digits)+len(suffix) > d.screen
	if overflows && len(digits) > 3*shown {
		suffix += fmt.Sprintf(" (%d digits)", countDigits(digits))
		digits = digits[:shown] + "..." + digits[len(digits)-shown:]
		d.shortened = true
	}

	// Joining the two would copy all the digits.
	if _, err := io.WriteString(w, digits); err != nil {
		return err
	}
	_, err := io.WriteString(w, suffix+"\n")
	return err
}

// countDigits returns the length of a long number, less its sign, its prefix and its point.
func countDigits(number string) int {
	digits := strings.TrimPrefix(strings.TrimPrefix(number, "-"), "0x")
	return len(digits) - strings.Count(digits[:len("1.")], ".")
}

// screenCapacity returns the characters that w shows at once, or 0 if it is no terminal.
func screenCapacity(w io.Writer) int {
	const (
		promptRows    = 2 // for the command and the next prompt
		leastCapacity = 200
	)
	if !isTerminal(w) {
		return 0
	}

	columns, rows := terminalSize(w)
	if columns <= 0 || rows <= promptRows {
		columns, rows = 80, 24
	}
	return max(leastCapacity, columns*(rows-promptRows))
}

// terminalSize returns the size of the terminal w, or zeros if it is not known.
func terminalSize(w io.Writer) (columns, rows int) {
	file, ok := w.(*os.File)
	if !ok {
		return 0, 0
	}
	columns, rows, err := term.GetSize(int(file.Fd()))
	if err != nil {
		return 0, 0
	}
	return columns, rows
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

func isPipe(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&fs.ModeNamedPipe != 0
}
