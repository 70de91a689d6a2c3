package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"
	"math/big"
	"strings"
	"time"

	"github.com/residue/residue/bern"
)

// A result prints what the command has found. It is called again if a disk fails.
// That of a table, or of a range, does its work as it goes.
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

	c.attachDisplay(out)
	defer c.display.close()
	start := time.Now()

	r, err := unlessInterrupted(ctx, func() (result, error) {
		if c.plan {
			return c.planOnly(ctx)
		}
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
	numbers, n := c.sequence(), int(c.n)
	switch {
	case c.verify != "":
		return nothing, c.verifyFile()
	case c.given["shard"]:
		return nothing, numbers.shard(ctx, n, c.shard, &c.opts)
	case c.irregular:
		return c.irregularPairs(ctx)
	case c.polynomial:
		return c.coefficients(ctx)
	case c.table && c.modulus != nil:
		return c.integerRows(numbers.tableMod(ctx, n, c.modulus, &c.opts)), nil
	case c.table && c.euler:
		return c.integerRows(bern.EulerTable(ctx, n, &c.opts)), nil
	case c.table:
		return c.fractionRows(bern.Table(ctx, n, &c.opts)), nil
	case c.modulus != nil:
		return c.integer(numbers.mod(ctx, c.n, c.modulus, &c.opts))
	case c.given["digits"]:
		return c.decimal(numbers.decimal(ctx, n, c.digits, &c.opts))
	case c.euler:
		return c.integer(bern.Euler(ctx, n, &c.opts))
	case c.genocchi:
		return c.integer(bern.Genocchi(ctx, n, &c.opts))
	}
	return c.fraction(bern.Number(ctx, n, &c.opts))
}

// A sequence has those functions of package bern that are alike for each kind of number.
type sequence struct {
	plan     func(int, *bern.Options) (*bern.Plan, error)
	shard    func(context.Context, int, int, *bern.Options) error
	decimal  func(context.Context, int, int, *bern.Options) (string, error)
	mod      func(context.Context, uint64, *big.Int, *bern.Options) (*big.Int, error)
	tableMod func(context.Context, int, *big.Int, *bern.Options) iter.Seq2[*big.Int, error]
}

func (c *command) sequence() sequence {
	switch {
	case c.euler:
		return sequence{bern.EulerPlan, bern.EulerShard, bern.EulerDecimal, bern.EulerMod, bern.EulerTableMod}
	case c.genocchi:
		return sequence{plan: bern.NewPlan, shard: bern.Shard, mod: bern.GenocchiModBig}
	}
	return sequence{bern.NewPlan, bern.Shard, bern.Decimal, bern.Mod, bern.TableMod}
}

// planOnly returns the plan of what compute would do.
func (c *command) planOnly(ctx context.Context) (result, error) {
	if c.verify != "" {
		return line(c.planToVerify())
	}
	isExact := !c.irregular && !c.polynomial && !c.table && c.modulus == nil && !c.given["digits"]
	if isExact {
		plan, err := c.sequence().plan(int(c.n), &c.opts)
		if err != nil {
			return nil, err
		}
		return line(c.describe(plan), nil)
	}

	// Any other call tells its plan before it starts, and is stopped there.
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var plan *bern.Plan
	c.opts.Planned = func(p *bern.Plan) {
		plan = p
		stop()
	}
	r, err := c.compute(ctx)
	if err == nil {
		err = r(io.Discard)
	}
	if plan == nil {
		return nil, err
	}
	return line(c.describe(plan), nil)
}

// describe returns the text of a plan, with the user's index in place of largeOddN.
func (c *command) describe(plan *bern.Plan) string {
	if c.n != largeOddN {
		return plan.String()
	}
	return strings.Replace(plan.String(), fmt.Sprint(largeOddN), c.index, 1)
}

func (c *command) coefficients(ctx context.Context) (result, error) {
	coefficients, err := bern.Polynomial(ctx, int(c.n), &c.opts)
	if err != nil {
		return nil, err
	}

	return func(w io.Writer) error {
		c.display.begin(stepPrinting, 0)
		rows := c.newRows(w)
		for k, coefficient := range coefficients {
			if err := rows.print(coefficient.Num(), coefficient.Denom()); err != nil {
				return err
			}
			// The lengths fall from the longest to none.
			left := 1 - float64(k+1)/float64(len(coefficients))
			c.display.progress(stepPrinting, 1-left*left)
		}
		return nil
	}, nil
}

func (c *command) irregularPairs(ctx context.Context) (result, error) {
	if c.isRange {
		return func(w io.Writer) error { return c.printPairsOfRange(ctx, w) }, nil
	}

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

func (c *command) printPairsOfRange(ctx context.Context, w io.Writer) error {
	found := false
	for pair, err := range bern.IrregularPairs(ctx, c.first, c.n, &c.opts) {
		if err != nil {
			return err
		}
		found = true
		_, err := fmt.Fprintln(w, pair.Prime, pair.Index)
		if err := cmp.Or(err, flush(w)); err != nil {
			return err
		}
	}
	if !found {
		c.display.printf("no prime from %d to %d is irregular\n", c.first, c.n)
	}
	return nil
}
