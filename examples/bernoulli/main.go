// Bernoulli prints the n-th Bernoulli or Euler number, exactly.
//
//	bernoulli [flags] N
//
// It prints numerator/denominator to standard output, and everything else to
// standard error. It exits with 0 on success, 2 for wrong usage and 1 for a
// failure. Run it with -h for the flags.
package main

import (
	"cmp"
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
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/machine"
)

// The exit statuses.
const (
	exitSuccess = 0
	exitFailure = 1
	exitUsage   = 2
)

func main() {
	status := run(untilSignal(), os.Args[1:], os.Stdout, os.Stderr, limitThreads)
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

	if c.version {
		fmt.Fprintln(stdout, version())
		return exitSuccess
	}

	c.stdout = stdout
	c.stderr = stderr
	c.warnOfLimit()
	if c.verify != "" {
		c.resolveToVerify()
	}
	prepare(&c.opts)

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

// version names the module's version, as the go command has stamped it, and the kernel.
func version() string {
	module := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok {
		module = cmp.Or(info.Main.Version, module)
	}
	return fmt.Sprintf("bernoulli %s, kernel %v, %s %s/%s", module, isa.Best, runtime.Version(), runtime.GOOS, runtime.GOARCH)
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

// limitThreads keeps the garbage collector to the threads of the work.
func limitThreads(opts *bern.Options) {
	if opts.Threads > 0 && opts.Threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(opts.Threads)
	}
}

// warnOfLimit says if -mem is more than the process may take. That is not refused, since
// the run may need less, and a plan may be for another machine.
func (c *command) warnOfLimit() {
	if c.opts.Memory == 0 || c.plan {
		return
	}
	if limit, limited := machine.TightestLimit(); limited && c.opts.Memory > limit.Resident {
		const warning = "warning: -mem is above the %dMiB that %s leaves; a run that needs more may die here"
		complain(c.stderr, fmt.Sprintf(warning, limit.Resident>>20, limit.Name))
	}
}
