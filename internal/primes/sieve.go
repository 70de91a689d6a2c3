package primes

import "iter"

// A segment of the sieve is a run of odd numbers. Each is twice as long as the
// last, up to a limit, so that a short walk is cheap.
const (
	shortestSegment = 64
	longestSegment  = 1 << 17
)

// From yields the primes p >= first, in order, by a sieve in segments. It is
// meant for p < 2^50.
func From(first uint64) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		if first <= 2 {
			if !yield(2) {
				return
			}
		}

		start := max(3, first|1)
		length := uint64(shortestSegment)
		for {
			for i, composite := range sieve(start, length) {
				if composite {
					continue
				}
				if !yield(start + 2*uint64(i)) {
					return
				}
			}
			start += 2 * length
			length = min(2*length, longestSegment)
		}
	}
}

// OddBetween returns the odd primes in [lo, hi), in order, from one segment.
func OddBetween(lo, hi uint64) []uint64 {
	start := max(3, lo|1)
	composite := sieve(start, (max(hi, start)-start+1)/2)

	// Every number is written, and only a prime moves the place on. A branch would be hard to predict.
	count := 0
	for _, is := range composite {
		count += oneUnless(is)
	}
	list := make([]uint64, count+1)
	place := 0
	for i, is := range composite {
		list[place] = start + 2*uint64(i)
		place += oneUnless(is)
	}
	return list[:count]
}

func oneUnless(condition bool) int {
	if condition {
		return 0
	}
	return 1
}

// sieve returns whether start + 2i is composite, for each i < length. start is odd
// and at least 3.
func sieve(start, length uint64) []bool {
	composite := make([]bool, length)
	end := start + 2*length

	for divisor := uint64(3); divisor*divisor < end; divisor += 2 {
		// Only prime divisors are needed. Leaving out the multiples of 3 and 5 is
		// cheap, and the other composites do no harm.
		if divisor > 5 && (divisor%3 == 0 || divisor%5 == 0) {
			continue
		}

		// Begin at the first odd multiple in the segment, but not below divisor²:
		// a smaller multiple is the divisor itself, or has a smaller factor.
		cofactor := (start + divisor - 1) / divisor
		cofactor = max(cofactor|1, divisor)
		first := (cofactor*divisor - start) / 2
		for i := first; i < length; i += divisor {
			composite[i] = true
		}
	}
	return composite
}

// UpTo returns the primes p <= n, in order.
func UpTo(n int) []int {
	list := make([]int, 0, 32)
	for p := range From(2) {
		if int64(p) > int64(n) {
			break
		}
		list = append(list, int(p))
	}
	return list
}
