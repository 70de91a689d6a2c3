package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"runtime"

	"github.com/residue/residue/bern"
	"github.com/residue/residue/examples/bernoulli/internal/saved"
	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/machine"
)

const mebibyte = 1 << 20

// resolveToVerify fills in the budget of -verify, and the threads that it has room for.
func (c *command) resolveToVerify() {
	const bytesPerThread = 256 << 10 // with its share of the collector

	c.opts.Memory = cmp.Or(c.opts.Memory, machine.FreshBudget())
	wanted := cmp.Or(c.opts.Threads, runtime.GOMAXPROCS(0))
	room := max(1, (c.opts.Memory-heap.BareBytes)/bytesPerThread)
	c.opts.Threads = int(min(int64(wanted), room))
}

func (c *command) verifyFile() error {
	// An index out of range is wrong usage, and no fault of the file.
	if _, err := bern.Denominator(int(c.n)); err != nil {
		return err
	}

	budget := c.opts.Memory
	if least := leastToVerify(int(c.n)); least > budget {
		return fmt.Errorf("%w: verifying B_%s needs at least %dMiB, and the budget is %s",
			bern.ErrMemory, c.index, (least+mebibyte-1)/mebibyte, formatSize(budget))
	}
	const lateCode = mebibyte // what becomes resident unannounced, as each step first runs
	defer heap.Within(budget - lateCode).Release()

	file := os.Stdin
	if c.verify != "-" {
		opened, err := os.Open(c.verify)
		if err != nil {
			return err
		}
		defer opened.Close()
		file = opened
	}

	index, ok := indexInDecimal(c.index)
	if !ok {
		index = c.index // too large to write out
	}
	err := saved.Verify(file, saved.Target{
		N:          int(c.n),
		Index:      index,
		ParseIndex: indexInDecimal,
		Multiplier: c.multiplier(),
	})
	if _, named := errors.AsType[*fs.PathError](err); named {
		return err
	}
	if err != nil {
		return fmt.Errorf("%s: %w", c.verify, err)
	}
	c.display.printf("%s holds B_%s\n", c.verify, c.index)
	return nil
}

// leastToVerify returns the resident bytes that suffice to verify B_n, from any file.
// No term is larger than its like in the least budget for computing B_n.
func leastToVerify(n int) int64 {
	const (
		// In lengths of the numerator:
		copies   = 20 // its digits, their conversion, and the collector's slack
		twiddles = 12

		mostTwiddles = 36 * mebibyte
	)
	bytes := int64(float64(saved.Digits(n)) * math.Log2(10) / 8)
	return heap.BareBytes + min(twiddles*bytes, mostTwiddles) + copies*bytes
}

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
