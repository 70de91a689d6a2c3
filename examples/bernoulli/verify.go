package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/residue/residue/bern"
	"github.com/residue/residue/examples/bernoulli/internal/saved"
)

func (c *command) verifyFile() error {
	// An index out of range is wrong usage, and no fault of the file.
	if _, err := bern.Denominator(int(c.n)); err != nil {
		return err
	}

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

// indexInDecimal writes out an index such as 10^6.
func indexInDecimal(text string) (index string, ok bool) {
	n, _, err := parseNumber(text)
	if err != nil || n == nil {
		return "", false
	}
	return n.String(), true
}
