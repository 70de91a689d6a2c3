package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/residue/residue/bern"
	"github.com/residue/residue/bigint"
)

// A result prints what the command has found. It is called again if a disk fails.
// That of an exact table does its work as it goes.
type result func(w io.Writer) error

// execute checks the output, does the work, and writes the result.
func (c *command) execute(ctx context.Context) error {
	path := c.output
	if c.plan {
		path = "" // a plan must not replace a result
	}

	// Opening a named pipe blocks until it has a reader.
	out, err := unlessInterrupted(ctx, func() (*output, error) {
		return openOutput(path, c.stdout)
	})
	if err != nil {
		return err
	}

	c.attachDisplay(out.isStdout())
	defer c.display.close()
	start := time.Now()

	r, err := unlessInterrupted(ctx, func() (result, error) {
		return c.compute(ctx)
	})
	if err == nil {
		err = out.write(ctx, r)
	}
	closeErr := out.close()
	if err := cmp.Or(err, closeErr); err != nil {
		return err
	}

	if c.display.shortened {
		c.display.printf("For every digit, use -o FILE or a pipe.\n")
	}
	if c.verbose && !c.plan {
		c.display.printf("%-26s %9.3f s\n", "total, with the output", time.Since(start).Seconds())
	}
	return nil
}

// compute does what the flags ask for.
func (c *command) compute(ctx context.Context) (result, error) {
	switch {
	case c.plan:
		return line(bern.NewPlan(int(c.n), &c.opts))
	case c.verify != "":
		return nothing, c.verifyFile()
	case c.given["shard"]:
		return nothing, bern.Shard(ctx, int(c.n), c.shard, &c.opts)
	case c.irregular:
		return c.irregularPairs(ctx)
	case c.table && c.given["mod"]:
		return c.tableModPrime(ctx)
	case c.table:
		return func(w io.Writer) error { return c.printTable(ctx, w) }, nil
	case c.given["mod"]:
		return line(bern.Mod(ctx, c.n, new(big.Int).SetUint64(c.modulus), &c.opts))
	case c.given["digits"]:
		return c.decimal(ctx)
	case c.genocchi:
		return c.genocchiNumber(ctx)
	}
	return c.bernoulliNumber(ctx)
}

// nothing is the result that prints nothing.
func nothing(io.Writer) error { return nil }

// line returns the result that prints a value on a line. It passes an error on.
func line[T *bern.Plan | *big.Int](value T, err error) (result, error) {
	if err != nil {
		return nil, err
	}
	return func(w io.Writer) error {
		_, err := fmt.Fprintln(w, value)
		return err
	}, nil
}

// long returns the result that prints a line of digits and a suffix.
func (c *command) long(digits, suffix string) result {
	return func(w io.Writer) error {
		return c.display.printLong(w, digits, suffix)
	}
}

// fraction returns the result that prints a fraction, or an integer if the denominator is 1.
func (c *command) fraction(numerator, denominator *big.Int) result {
	suffix := ""
	if denominator.BitLen() > 1 {
		suffix = "/" + denominator.String()
	}
	return c.long(c.multiplier().Text(numerator), suffix)
}

func (c *command) multiplier() bigint.Multiplier {
	return bigint.Multiplier{Threads: c.opts.Threads, BigFFT: c.opts.BigFFT}
}

func (c *command) bernoulliNumber(ctx context.Context) (result, error) {
	b, err := bern.Number(ctx, int(c.n), &c.opts)
	if err != nil {
		return nil, err
	}
	return c.fraction(b.Num(), b.Denom()), nil
}

func (c *command) genocchiNumber(ctx context.Context) (result, error) {
	g, err := bern.Genocchi(ctx, int(c.n), &c.opts)
	if err != nil {
		return nil, err
	}
	return c.fraction(g, big.NewInt(1)), nil
}

func (c *command) decimal(ctx context.Context) (result, error) {
	text, err := bern.Decimal(ctx, int(c.n), c.digits, &c.opts)
	if err != nil {
		return nil, err
	}
	exponent := strings.LastIndexByte(text, 'e')
	return c.long(text[:exponent], text[exponent:]), nil
}

func (c *command) printTable(ctx context.Context, w io.Writer) error {
	k := 0
	for b, err := range bern.Table(ctx, int(c.n), &c.opts) {
		if err != nil {
			return err
		}
		if _, err := fmt.Fprint(w, k, " "); err != nil {
			return err
		}
		if err := c.fraction(b.Num(), b.Denom())(w); err != nil {
			return err
		}
		k++
	}
	return nil
}

func (c *command) tableModPrime(ctx context.Context) (result, error) {
	table, err := bern.TableModPrime(ctx, int(c.n), c.modulus, &c.opts)
	if err != nil {
		return nil, err
	}

	return func(w io.Writer) error {
		var row []byte // Fprintln would leave garbage for each
		for k, b := range table {
			row = strconv.AppendInt(row[:0], int64(k), 10)
			row = append(row, ' ')
			row = strconv.AppendUint(row, b, 10)
			row = append(row, '\n')
			if _, err := w.Write(row); err != nil {
				return err
			}
		}
		return nil
	}, nil
}

func (c *command) irregularPairs(ctx context.Context) (result, error) {
	indices, err := bern.IrregularIndices(ctx, c.n, &c.opts)
	if err != nil {
		return nil, err
	}
	if len(indices) == 0 {
		c.display.printf("%d is regular\n", c.n)
	}

	return func(w io.Writer) error {
		for _, index := range indices {
			if _, err := fmt.Fprintln(w, c.n, index); err != nil {
				return err
			}
		}
		return nil
	}, nil
}
