package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"runtime"
	"time"

	"github.com/residue/residue/bern"
	"github.com/residue/residue/examples/bernoulli/internal/saved"
	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/machine"
)

const (
	mebibyte       = 1 << 20
	bytesPerThread = 256 << 10 // with its share of the collector
)

// resolveToVerify fills in the budget of -verify, and the threads that it has room for.
func (c *command) resolveToVerify() {
	c.opts.Memory = cmp.Or(c.opts.Memory, machine.FreshBudget())
	wanted := cmp.Or(c.opts.Threads, runtime.GOMAXPROCS(0))
	room := max(1, (c.opts.Memory-heap.BareBytes)/bytesPerThread)
	c.opts.Threads = int(min(int64(wanted), room))
}

// target returns the number that -verify looks for. It fails if N is out of range, which is
// no fault of the file, or if the budget is too small.
func (c *command) target() (saved.Target, error) {
	index, ok := indexInDecimal(c.index)
	if !ok {
		index = c.index // too large to write out
	}
	t := saved.Target{Euler: c.euler, N: int(c.n), Index: index, ParseIndex: indexInDecimal, Multiplier: c.multiplier()}
	if _, err := t.Denominator(); err != nil {
		return t, err
	}

	if least := leastToVerify(t); least > c.opts.Memory {
		return t, fmt.Errorf("%w: verifying %s needs at least %dMiB, and the budget is %s",
			bern.ErrMemory, t.Name(), (least+mebibyte-1)/mebibyte, formatSize(c.opts.Memory))
	}
	return t, nil
}

// planToVerify describes verifyFile, and opens no file.
func (c *command) planToVerify() (string, error) {
	t, err := c.target()
	const form = "verifying %s: about %d digits; kernel: %v, threads: %d\npredicted time: %v\npredicted peak memory: %dMiB"
	mebibytes := (c.peakToVerify(t) + mebibyte - 1) / mebibyte
	return fmt.Sprintf(form, t.Name(), t.Digits()+1, isa.Best, c.opts.Threads, timeToVerify(t).Round(time.Millisecond), mebibytes), err
}

// timeToVerify predicts the conversion of the digits, and the residues that they are compared with.
func timeToVerify(t saved.Target) time.Duration {
	const residues = 20 * time.Millisecond
	return conversionTime(bitsOf(t)) + residues
}

// peakToVerify returns the resident bytes to which verifyFile keeps: the least, with room for the
// threads and the collector if the budget has it.
func (c *command) peakToVerify(t saved.Target) int64 {
	return min(c.opts.Memory, 2*leastToVerify(t)+int64(c.opts.Threads)*bytesPerThread)
}

func (c *command) verifyFile() error {
	t, err := c.target()
	if err != nil {
		return err
	}
	const lateCode = mebibyte // what becomes resident unannounced, as each step first runs
	defer heap.Within(c.peakToVerify(t) - lateCode).Release()

	file := os.Stdin
	if c.verify != "-" {
		opened, err := os.Open(c.verify)
		if err != nil {
			return err
		}
		defer opened.Close()
		file = opened
	}

	c.display.begin("verifying", timeToVerify(t))
	err = saved.Verify(file, t)
	c.display.end()
	if _, named := errors.AsType[*fs.PathError](err); named {
		return err
	}
	if err != nil {
		return fmt.Errorf("%s: %w", c.verify, err)
	}
	t.Index = c.index // as it was typed, if it is long
	c.display.printf("%s holds %s\n", c.verify, t.Name())
	return nil
}

// leastToVerify returns the resident bytes that suffice to verify B_n, from any file.
// No term is larger than its like in the least budget for computing B_n.
func leastToVerify(t saved.Target) int64 {
	const (
		// In lengths of the numerator:
		copies   = 20 // its digits, their conversion, and the collector's slack
		twiddles = 12

		mostTwiddles = 36 * mebibyte
	)
	bytes := bitsOf(t) / 8
	return heap.BareBytes + min(twiddles*bytes, mostTwiddles) + copies*bytes
}

func bitsOf(t saved.Target) int64 { return int64(float64(t.Digits()) * math.Log2(10)) }

func formatSize(bytes int64) string {
	if bytes < mebibyte {
		return fmt.Sprintf("%dB", bytes)
	}
	return fmt.Sprintf("%dMiB", bytes/mebibyte)
}

// indexInDecimal writes out an index such as 10^6.
func indexInDecimal(text string) (index string, ok bool) {
	n, _, err := parseNumber(text)
	if err != nil || n == nil {
		return "", false
	}
	return n.String(), true
}
