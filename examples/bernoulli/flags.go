package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"math/big"
	"regexp"
	"strings"

	"github.com/residue/residue/bern"
)

// A command is a parsed command line.
type command struct {
	n       uint64
	index   string // N for messages
	first   uint64 // of a range, which ends at n
	isRange bool
	opts    bern.Options

	output  string // the file of -o
	verify  string // the file of -verify
	digits  int
	shard   int // i in -shard i/k
	modulus *big.Int

	plan       bool
	verbose    bool
	table      bool
	genocchi   bool
	euler      bool
	polynomial bool
	irregular  bool
	bare       bool
	hex        bool
	version    bool

	given map[string]bool // the flags on the command line, by name

	stdout, stderr io.Writer
	display        *display
}

// flags returns the flags, which store into c.
func (c *command) flags() *flag.FlagSet {
	f := flag.NewFlagSet("bernoulli", flag.ContinueOnError)
	f.SetOutput(io.Discard)

	// How to compute.
	f.Func("method", "`name`: auto (the default), or any of subquadratic, multimodular and zeta joined by +", c.setMethod)
	f.Func("threads", "use at most `k` threads (default: all cores)", storeCount(&c.opts.Threads))
	f.Func("o", "write the result to `file`, atomically", storeName(&c.output))
	f.Func("mem", "keep within `size` of memory, such as 8GiB, 512MiB or 2G (default: 3/4 of the machine's)", c.setMemory)
	f.Func("alpha", "run the subquadratic method with Theorem 1's `α`, from 1/3 to 1/2 (the least memory)", c.setAlpha)
	f.Func("mul", "multiply large integers by `name`: auto (the default) or bigfft", c.setMultiplier)
	f.BoolVar(&c.plan, "plan", false, "print the parameters and the predicted time and memory, and compute and write nothing")
	f.BoolVar(&c.verbose, "v", false, "print the plan, and the time of each step")
	f.Func("checkpoint", "store finished work in `dir`, and resume from it", storeName(&c.opts.Checkpoint))
	f.Func("shard", "with -checkpoint, do only share `i/k` of the work, 0 <= i < k, and print no number", c.setShard)

	// What to compute.
	f.BoolVar(&c.euler, "euler", false, "take the Euler numbers E_N, of 1/cosh t, in place of B_N")
	f.BoolVar(&c.genocchi, "genocchi", false, "print the Genocchi number G_N")
	f.Func("verify", "check that `file` holds B_N (- for standard input)", storeName(&c.verify))
	f.BoolVar(&c.table, "table", false, "print B_0 to B_N, one on a line after its index")
	f.Func("mod", "print the number, or the table, modulo any `M` that is coprime to its denominators", c.setModulus)
	f.BoolVar(&c.polynomial, "polynomial", false, "print the coefficients of B_N(x), one on a line after its power of x")
	f.BoolVar(&c.irregular, "irregular", false, "print the irregular pairs of the prime N, or of each prime in a range such as 600..700")
	f.Func("digits", "print B_N rounded to `k` significant digits", storeCount(&c.digits))
	f.BoolVar(&c.version, "version", false, "print the version, and the kernel in use")

	// How to print.
	f.BoolVar(&c.bare, "bare", false, "leave the index off each line of a table or a polynomial")
	f.BoolVar(&c.hex, "hex", false, "print in hexadecimal, as in -0x2b3/0xaaa, which other programs read quickly")
	return f
}

const helpText = `bernoulli -o b.txt 1e6           # B_1000000, exactly, into a file
bernoulli -digits 20 1e9         # B_1000000000, rounded
bernoulli -mod 37^5 1e18         # a residue, modulo anything
bernoulli -table -bare 1000      # B_0 to B_1000, one on a line
bernoulli -euler 100             # the Euler number E_100
bernoulli -irregular 600..700    # the irregular pairs of these primes

usage: bernoulli [flags] N

Prints the Bernoulli number B_N as numerator/denominator, with B_1 = -1/2.
Write N as 1000000, 1_000_000, 1,000,000, 1e6, 10^6, 2*10^6 or 2^20+2. An even N
may be at most %d, or 2^64-2 with -mod. Flags may come before or after it.

`

func printHelp(w io.Writer) {
	fmt.Fprintf(w, helpText, bern.MaxN)
	f := new(command).flags()
	f.SetOutput(w)
	f.PrintDefaults()
}

// conflicts lists, for each flag that picks what to do, those that cannot go with it.
var conflicts = []struct {
	flag     string
	excludes []string
}{
	{"verify", []string{"table", "mod", "polynomial", "irregular", "genocchi", "digits", "hex", "shard", "o", "checkpoint", "method", "alpha"}},
	{"irregular", []string{"table", "mod", "polynomial", "euler", "genocchi", "digits", "hex", "shard", "checkpoint", "method", "alpha", "mul"}},
	{"polynomial", []string{"table", "mod", "euler", "genocchi", "digits", "shard", "checkpoint", "method", "alpha"}},
	{"table", []string{"genocchi", "digits", "shard", "checkpoint", "method", "alpha"}},
	{"mod", []string{"digits", "shard", "checkpoint", "method", "alpha"}},
	{"digits", []string{"genocchi", "hex", "shard", "checkpoint", "method", "alpha"}},
	{"euler", []string{"genocchi"}},
	{"shard", []string{"o"}},
}

func parseArgs(args []string) (*command, error) {
	c := &command{given: map[string]bool{}}
	f := c.flags()
	operands, err := parseFlags(f, args)
	if err != nil {
		return nil, err
	}

	if c.version {
		return c, nil
	}

	// A switch that is turned off, as by -table=false, counts as not given.
	f.Visit(func(given *flag.Flag) {
		c.given[given.Name] = given.Value.String() != "false"
	})
	if err := c.checkFlags(); err != nil {
		return nil, err
	}

	switch len(operands) {
	case 0:
		return nil, errors.New("the number N is missing; usage: bernoulli [flags] N, or -h for help")
	case 1:
		return c, c.setOperand(operands[0])
	}
	return nil, fmt.Errorf("expected one N, but got %q", operands)
}

// parseFlags sets the flags, wherever they stand, and returns the other arguments.
// Package flag stops at the first operand, so it is given one flag at a time.
func parseFlags(f *flag.FlagSet, args []string) (operands []string, err error) {
	for len(args) > 0 {
		arg := args[0]
		if arg == "--" {
			return append(operands, args[1:]...), nil
		}
		if isOperand(arg) {
			operands = append(operands, arg)
			args = args[1:]
			continue
		}

		length := 1
		if takesNextArgument(f, arg) && len(args) > 1 {
			length = 2
		}
		if err := f.Parse(args[:length]); err != nil {
			return nil, err
		}
		args = args[length:]
	}
	return operands, nil
}

var negativeNumber = regexp.MustCompile(`^-[0-9.]`)

// isOperand reports whether an argument is not a flag. It takes -5 for a number,
// so that the error can say that N is negative.
func isOperand(arg string) bool {
	return !strings.HasPrefix(arg, "-") || arg == "-" || negativeNumber.MatchString(arg)
}

// takesNextArgument reports whether a flag's value follows it: true for -o, and
// false for -o=file and for a switch such as -v.
func takesNextArgument(f *flag.FlagSet, arg string) bool {
	known := f.Lookup(strings.TrimLeft(arg, "-"))
	return known != nil && known.DefValue != "false"
}

// checkFlags refuses flags that make no sense together.
func (c *command) checkFlags() error {
	for _, conflict := range conflicts {
		for _, other := range conflict.excludes {
			if c.given[conflict.flag] && c.given[other] {
				return fmt.Errorf("-%s cannot go with -%s", conflict.flag, other)
			}
		}
	}
	if c.given["shard"] && c.opts.Checkpoint == "" {
		return errors.New("-shard needs -checkpoint")
	}
	if c.bare && !c.table && !c.polynomial {
		return errors.New("-bare needs -table or -polynomial")
	}
	return nil
}

// largeOddN stands in for every odd N above the limit. They all give zero.
const largeOddN = bern.MaxN + 1

// setOperand reads N, or a range.
func (c *command) setOperand(text string) error {
	first, last, isRange := strings.Cut(strings.ReplaceAll(text, "…", ".."), "..")
	if !isRange {
		return c.setN(text)
	}
	if !c.irregular {
		return fmt.Errorf("only -irregular takes a range such as %s", quote(text))
	}

	last = strings.TrimPrefix(last, ".") // as in 600...700
	if first == "" || last == "" {
		return fmt.Errorf("the range %s needs both its ends, as in 600..700", quote(text))
	}
	if err := c.setN(first); err != nil {
		return err
	}
	c.first = c.n
	c.isRange = true
	return c.setN(last)
}

func (c *command) setN(text string) error {
	n, odd, err := parseNumber(text)
	if errors.Is(err, errNegative) && c.irregular {
		return fmt.Errorf("the number N %w: %s; write a range as 600..700", err, quote(text))
	}
	if err != nil {
		return fmt.Errorf("the number N %w: %s", err, quote(text))
	}

	limit := uint64(bern.MaxN)
	if c.given["mod"] && !c.table {
		limit = math.MaxUint64
	}
	switch {
	case isAtMost(n, limit):
		c.n = n.Uint64()
		c.index = n.String()
	case c.table || c.polynomial || c.irregular:
		return fmt.Errorf("the number N is too large: %s is above the limit of 2^22 for a table or a polynomial, or 2^25 for residues", quote(text))
	case odd:
		c.n = largeOddN
		c.index = strings.TrimSpace(text)
	default:
		return fmt.Errorf("the number N is too large: %s is above the limit of %d", quote(text), limit)
	}
	return nil
}
