package main

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// parseCount reads a number that fits an int on every platform.
func parseCount(text string) (int, error) {
	n, err := parseWord(text, math.MaxInt32)
	return int(n), err
}

// storeCount returns a setter for a flag whose value is a count.
func storeCount(count *int) func(string) error {
	return func(text string) error {
		n, err := parseCount(text)
		if err != nil {
			return err
		}
		*count = n
		return nil
	}
}

// storeName returns a setter for a flag that names a file or a directory.
func storeName(name *string) func(string) error {
	return func(text string) error {
		if text == "" {
			return errors.New("the name is empty")
		}
		*name = text
		return nil
	}
}

func (c *command) setMethod(text string) error {
	return c.opts.Method.UnmarshalText([]byte(text))
}

func (c *command) setModulus(text string) error {
	const mostBits = 1 << 25
	modulus, _, err := parseWithin(text, allowance{length: 1 << 20, powerBits: mostBits, totalBits: mostBits})
	switch {
	case err != nil:
		return fmt.Errorf("it %w", err)
	case modulus == nil:
		return errors.New("its powers pass the limit of about 2^25 bits")
	}
	c.modulus = modulus
	return nil
}

// memorySize matches a size in capitals. The groups of 8GIB are 8, G and IB.
var memorySize = regexp.MustCompile(`^\s*([0-9]+(?:\.[0-9]+)?)\s*(?:([KMGT])(I?B?)|B?)\s*$`)

// setMemory reads K, M, G and T, alone or with iB, as powers of 1024, and with B
// as powers of 1000.
func (c *command) setMemory(text string) error {
	match := memorySize.FindStringSubmatch(strings.ToUpper(text))
	if match == nil {
		return errors.New("write a size such as 8GiB, 512MiB or 2G")
	}
	number, prefix, suffix := match[1], match[2], match[3]

	base := 1024.0
	if suffix == "B" {
		base = 1000
	}
	exponent := 0
	if prefix != "" {
		exponent = 1 + strings.Index("KMGT", prefix)
	}

	// The pattern has checked the digits. Too many give infinity, which is out of range.
	units, _ := strconv.ParseFloat(number, 64)
	bytes := units * math.Pow(base, float64(exponent))
	if bytes < 1 || bytes > 1<<62 {
		return errors.New("the size is out of range")
	}
	c.opts.Memory = int64(bytes)
	return nil
}

// plainFraction keeps out the exponents and other bases that big.Rat would take.
var plainFraction = regexp.MustCompile(`^[0-9.]+(/[1-9][0-9]*)?$`)

// setAlpha reads a positive decimal or fraction. Package bern checks its range.
func (c *command) setAlpha(text string) error {
	invalid := errors.New("write a number from 1/3 to 1/2, such as 0.4")
	text = strings.TrimSpace(text)
	if !plainFraction.MatchString(text) {
		return invalid
	}
	alpha, ok := new(big.Rat).SetString(text)
	if !ok || alpha.Sign() <= 0 {
		return invalid
	}
	c.opts.Alpha, _ = alpha.Float64()
	return nil
}

func (c *command) setMultiplier(text string) error {
	if text != "auto" && text != "bigfft" {
		return errors.New("the multipliers are auto and bigfft")
	}
	c.opts.BigFFT = text == "bigfft"
	return nil
}

func (c *command) setShard(text string) error {
	invalid := errors.New("write i/k, with 0 <= i < k")
	before, after, _ := strings.Cut(text, "/")
	shard, err := parseCount(before)
	if err != nil {
		return invalid
	}
	shards, err := parseCount(after)
	if err != nil || shard >= shards {
		return invalid
	}
	c.shard = shard
	c.opts.Shards = shards
	return nil
}
