package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/residue/residue/peers/internal/report"
)

type options struct {
	names   *regexp.Regexp // of tables and summaries; nil means the short tables
	only    *regexp.Regexp // of contestants; nil means all
	rows    *regexp.Regexp // of the labels of rows; nil means all
	sizes   []int
	threads int
	turns   int
	write   bool
	partial bool
	redraw  bool
	manual  report.Manual
}

func parseFlags(args []string) (options, error) {
	opts := options{manual: report.Manual{Summaries: summaries}}
	flags := flag.NewFlagSet("peers", flag.ContinueOnError)
	flags.Func("run", "measure the tables, and those behind the summaries, whose whole names match this `regexp`", func(text string) (err error) {
		opts.names, err = regexp.Compile("^(?:" + text + ")$")
		return err
	})
	flags.Func("only", "time only the contestants that match this `regexp`, such as 'residue|FLINT'", func(text string) (err error) {
		opts.only, err = regexp.Compile(text)
		return err
	})
	flags.Func("rows", "time only the rows whose work and sizes match this `regexp`, such as 'DivMod, 61 bits at 600x'", func(text string) (err error) {
		opts.rows, err = regexp.Compile(text)
		return err
	})
	flags.Func("sizes", "use this comma-separated `list` of sizes", func(text string) (err error) {
		opts.sizes, err = parseSizes(text)
		return err
	})
	flags.IntVar(&opts.threads, "threads", 0, "give every contestant so many threads")
	flags.IntVar(&opts.turns, "rounds", 0, "give every contestant so many turns, however long they take")
	flags.BoolVar(&opts.write, "write", false, "write each table into the manual as soon as it is done")
	flags.BoolVar(&opts.partial, "partial", false, "let -write go on though a contestant is missing or unfit")
	flags.BoolVar(&opts.redraw, "redraw", false, "measure nothing, and write the manual from the stored measurements")
	flags.StringVar(&opts.manual.Root, "root", "..", "the `directory` of the repository")

	flags.SetOutput(io.Discard) // the caller prints an error
	if err := flags.Parse(args); err != nil {
		if errors.Is(err, flag.ErrHelp) {
			flags.SetOutput(os.Stdout)
			flags.Usage()
		}
		return options{}, err
	}

	switch {
	case flags.NArg() > 0:
		return options{}, fmt.Errorf("%q is not a flag", flags.Arg(0))
	case opts.threads < 0 || opts.turns < 0:
		return options{}, errors.New("-threads and -rounds cannot be negative")
	case opts.write && opts.threads != 0:
		return options{}, errors.New("-write cannot go with -threads, since the manual states the threads of each table")
	case opts.write && opts.rows != nil:
		return options{}, errors.New("-write cannot go with -rows, since it replaces whole tables")
	}
	return opts, nil
}

// parseSizes returns the distinct sizes of a list, in increasing order.
func parseSizes(list string) ([]int, error) {
	var sizes []int
	for field := range strings.SplitSeq(list, ",") {
		size, err := strconv.ParseFloat(field, 64)
		if err != nil || size < 1 || size > math.MaxInt32 || size != math.Trunc(size) {
			return nil, fmt.Errorf("%q is not a size", field)
		}
		sizes = append(sizes, int(size))
	}
	slices.Sort(sizes)
	return slices.Compact(sizes), nil
}

// choose returns the tables that the flags ask for.
func (o options) choose(tables []table) ([]table, error) {
	var chosen []table
	var names []string
	for _, t := range tables {
		names = append(names, t.name)
		if o.wants(t) {
			chosen = append(chosen, t)
		}
	}
	if len(chosen) == 0 {
		return nil, fmt.Errorf("-run matches none of the tables, which are %s", strings.Join(names, ", "))
	}
	return chosen, nil
}

func (o options) wants(t table) bool {
	if o.names == nil {
		return !t.long || o.redraw
	}
	for _, summary := range o.manual.Summaries {
		if o.names.MatchString(summary.Name) && slices.Contains(summary.Sources, t.name) {
			return true
		}
	}
	return o.names.MatchString(t.name)
}
