package main

import (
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
	mu       sync.Mutex // held while writing to w
	w        io.Writer
	bar      bar
	finished bool // whether the bar is gone for good

	screen    int  // the characters that fit, if the result goes to a terminal, and else 0
	shortened bool // whether a number did not fit
}

// barDelay keeps the bar from flashing up in a short run.
const barDelay = time.Second / 4

// attachDisplay sets the callbacks of the options.
func (c *command) attachDisplay(resultToStdout bool) {
	d := &display{w: c.stderr, bar: bar{w: c.stderr, start: time.Now()}}
	if resultToStdout {
		d.screen = screenCapacity(c.stdout)
	}
	c.display = d

	c.opts.Warn = func(err error) {
		d.printf("bernoulli: warning: %v\n", err)
	}
	if c.verbose {
		c.opts.Planned = func(plan *bern.Plan) { d.printf("%v\n", plan) }
		c.opts.Timing = func(step string, measured, predicted time.Duration) {
			d.printf("%-26s %9.3f s   predicted %9.3f s\n", step, measured.Seconds(), predicted.Seconds())
		}
	}

	// The bar would cross the rows of a table, or the screen of a pager.
	tableOnScreen := c.table && d.screen > 0
	mayBePaged := resultToStdout && isPipe(c.stdout)
	if isTerminal(c.stderr) && !tableOnScreen && !mayBePaged {
		c.opts.Progress = d.progress
	}
}

// progress shows that a fraction of the work is done.
func (d *display) progress(step string, done float64) {
	if done == 1 {
		d.close()
		return
	}

	d.mu.Lock()
	defer d.mu.Unlock()
	if !d.finished && time.Since(d.bar.start) >= barDelay {
		d.bar.draw(step, done)
	}
}

// close removes the bar for good.
func (d *display) close() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.bar.clear()
	d.finished = true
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

// countDigits returns the length of a long number, less its sign and its point.
func countDigits(number string) int {
	head := number[:len("-1.")]
	return len(number) - strings.Count(head, "-") - strings.Count(head, ".")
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
