package main

// These functions turn what the library returns into a result. They pass its error on.

import (
	"fmt"
	"io"
	"iter"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/residue/residue/bigint"
	"github.com/residue/residue/internal/heap"
)

const stepPrinting = "printing"

var one = big.NewInt(1)

// nothing is the result that prints nothing.
func nothing(io.Writer) error { return nil }

// line returns the result that prints a text, such as a plan.
func line(text string, err error) (result, error) {
	if err != nil {
		return nil, err
	}
	return func(w io.Writer) error {
		_, err := fmt.Fprintln(w, text)
		return err
	}, nil
}

// long returns the result that prints a line of digits and a suffix.
func (c *command) long(digits, suffix string) result {
	c.display.end()
	return func(w io.Writer) error {
		return c.display.printLong(w, digits, suffix)
	}
}

func (c *command) integer(x *big.Int, err error) (result, error) {
	if err != nil {
		return nil, err
	}
	c.display.begin(stepPrinting, conversionTime(x.BitLen()))
	return c.long(c.text(x, one)), nil
}

func (c *command) fraction(x *big.Rat, err error) (result, error) {
	if err != nil {
		return nil, err
	}
	c.display.begin(stepPrinting, conversionTime(x.Num().BitLen()))
	return c.long(c.text(x.Num(), x.Denom())), nil
}

func (c *command) decimal(text string, err error) (result, error) {
	if err != nil {
		return nil, err
	}
	exponent := strings.LastIndexByte(text, 'e')
	return c.long(text[:exponent], text[exponent:]), nil
}

// conversionTime returns about how long a number of so many bits takes to or from decimal.
func conversionTime[T int | int64](bits T) time.Duration {
	const nanoseconds = 0.025 // for each bit, and each pair of levels of halving
	levels := math.Log2(float64(bits) + 1)
	return time.Duration(nanoseconds * float64(bits) * levels * levels)
}

// text returns the digits of a numerator, and what follows them unless the denominator is 1.
func (c *command) text(numerator, denominator *big.Int) (digits, suffix string) {
	if denominator.BitLen() > 1 {
		suffix = "/" + c.digitsOf(denominator)
	}
	return c.digitsOf(numerator), suffix
}

func (c *command) digitsOf(x *big.Int) string {
	if !c.hex {
		return c.multiplier().Text(x)
	}
	const copies = 3 // two in Text, and one for the prefix
	heap.Expect(copies * int64(x.BitLen()/4))
	digits, negative := strings.CutPrefix(x.Text(16), "-")
	if negative {
		return "-0x" + digits
	}
	return "0x" + digits
}

func (c *command) multiplier() bigint.Multiplier {
	return bigint.Multiplier{Threads: c.opts.Threads, BigFFT: c.opts.BigFFT}
}

// rows print the lines of a table or a polynomial.
type rows struct {
	*command
	w     io.Writer
	next  int64  // the index
	start []byte // of the line in hand; Fprint would leave garbage for each
}

func (c *command) newRows(w io.Writer) *rows { return &rows{command: c, w: w} }

// print writes the next row. On a terminal, it shows at once.
func (r *rows) print(numerator, denominator *big.Int) error {
	r.start = r.start[:0]
	if !r.bare {
		r.start = append(strconv.AppendInt(r.start, r.next, 10), ' ')
	}
	r.next++

	isWord := !r.hex && numerator.IsUint64() && denominator.BitLen() == 1
	if isWord {
		r.start = append(strconv.AppendUint(r.start, numerator.Uint64(), 10), '\n')
	}
	_, err := r.w.Write(r.start)
	if err == nil && !isWord {
		digits, suffix := r.text(numerator, denominator)
		err = r.display.printLong(r.w, digits, suffix)
	}
	if err == nil && r.display.screen > 0 {
		err = flush(r.w)
	}
	return err
}

func (c *command) integerRows(table iter.Seq2[*big.Int, error]) result {
	return func(w io.Writer) error {
		rows := c.newRows(w)
		for x, err := range table {
			if err == nil {
				err = rows.print(x, one)
			}
			if err != nil {
				return err
			}
		}
		return nil
	}
}

func (c *command) fractionRows(table iter.Seq2[*big.Rat, error]) result {
	return func(w io.Writer) error {
		rows := c.newRows(w)
		for x, err := range table {
			if err == nil {
				err = rows.print(x.Num(), x.Denom())
			}
			if err != nil {
				return err
			}
		}
		return nil
	}
}
