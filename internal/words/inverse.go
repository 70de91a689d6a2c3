package words

// Inverse returns 1/q mod 2^64, for odd q.
func Inverse(q uint64) uint64 {
	// This is right to 5 bits, and each of Newton's steps doubles them.
	inverse := 3*q ^ 2
	excess := 1 - q*inverse
	for range 4 {
		inverse *= 1 + excess
		excess *= excess
	}
	return inverse
}

// InverseMod returns 1/x mod q, for x < q and q > 1, or false if there is none.
func InverseMod(x, q uint64) (inverse uint64, ok bool) {
	// Euclid's algorithm, with a = -u·x and b = v·x (mod q). Each step swaps the
	// two signs, so u and v stay unsigned.
	a, b := q, x
	u, v := uint64(0), uint64(1)
	negative := false // whether b = -v·x
	for b > 1 {
		quotient := a / b
		a, b = b, a%b
		u, v = v, u+quotient*v
		negative = !negative
	}

	if b == 0 {
		return 0, false
	}
	if negative {
		return q - v, true
	}
	return v, true
}
