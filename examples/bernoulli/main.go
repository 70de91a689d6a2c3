// Bernoulli prints the n-th Bernoulli number, exactly.
//
//	bernoulli [flags] N
//
// It prints numerator/denominator to standard output, and everything else to
// standard error. It exits with 0 on success, 2 for wrong usage and 1 for a
// failure. Run it with -h for the flags.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/residue/residue/bern"
	"github.com/residue/residue/internal/machine"
)

// The exit statuses.
const (
	exitSuccess = 0
	exitFailure = 1
	exitUsage   = 2
)

func main() {
	status := run(untilSignal(), os.Args[1:], os.Stdout, os.Stderr, tuneRuntime)
	os.Exit(status)
}

// run is the whole command. It calls prepare before the work, and returns the exit status.
func run(ctx context.Context, args []string, stdout, stderr io.Writer, prepare func(*bern.Options)) int {
	c, err := parseArgs(args)
	if errors.Is(err, flag.ErrHelp) {
		printHelp(stderr)
		return exitSuccess
	}
	if err != nil {
		complain(stderr, err.Error())
		return exitUsage
	}

	c.stdout = stdout
	c.stderr = stderr
	if !c.plan || c.opts.Memory == 0 { // a plan with -mem may be for another machine
		prepare(&c.opts)
	}

	err = c.execute(ctx)
	if err == nil {
		return exitSuccess
	}
	complain(stderr, c.explain(err))
	if isWrongUsage(err) {
		return exitUsage
	}
	return exitFailure
}

// isWrongUsage reports whether the library has refused what the command line asked for.
func isWrongUsage(err error) bool {
	return errors.Is(err, bern.ErrRange) || errors.Is(err, bern.ErrOptions) || errors.Is(err, bern.ErrNotPrime)
}

// explain returns what to tell the user about an error of the work.
func (c *command) explain(err error) string {
	if !errors.Is(err, context.Canceled) {
		return err.Error()
	}
	if c.opts.Checkpoint == "" {
		return "interrupted"
	}
	return "interrupted; the same command resumes from " + c.opts.Checkpoint
}

// complain prints a message as one line.
func complain(stderr io.Writer, message string) {
	message = strings.TrimPrefix(message, "bern: ")
	message = strings.ReplaceAll(message, "\n", `\n`)
	fmt.Fprintln(stderr, "bernoulli:", message)
}

// tuneRuntime holds the collector to the threads, and the heap to the slack that
// a plan allows for. The heap has few pointers, so frequent collections cost little.
func tuneRuntime(opts *bern.Options) {
	if opts.Threads > 0 && opts.Threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(opts.Threads)
	}
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(50)
	}

	budget := opts.Memory
	limit, limited := machine.TightestLimit()
	switch {
	case budget == 0:
		// Under a ulimit, the default is larger for a collector that is already held.
		if limited {
			holdCollector(limit.Resident / 4 * 3)
		}
		budget = machine.FreshBudget()

	case limited && budget > limit.Resident:
		// This is not refused: the run may need less.
		const warning = "warning: -mem is above the %dMiB that %s leaves; a run that needs more may die here"
		complain(os.Stderr, fmt.Sprintf(warning, limit.Resident>>20, limit.Name))
		budget = limit.Resident
	}

	holdCollector(heapWithin(budget))

	// A large budget would let idle buffers pile up past the predicted peak.
	opts.Planned = func(plan *bern.Plan) {
		const worthHolding = 16 << 20
		if plan.Memory() > worthHolding {
			holdCollector(heapWithin(plan.Memory()))
		}
	}
}

// heapWithin returns the limit for the collector that keeps the process within so many resident bytes.
func heapWithin(resident int64) int64 {
	const outsideTheHeap = 5 << 20 // the program's own pages
	return max(resident/2, resident/32*31-outsideTheHeap)
}

// holdCollector lowers the collector's memory limit, unless GOMEMLIMIT is lower still.
func holdCollector(bytes int64) {
	current := debug.SetMemoryLimit(-1)
	debug.SetMemoryLimit(min(current, bytes))
}
