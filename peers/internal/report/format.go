package report

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"time"
)

// joinParts joins the parts that are not empty.
func joinParts(separator string, parts ...string) string {
	parts = slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return part == "" })
	return strings.Join(parts, separator)
}

// formatScaled writes three digits of a value that is given in the first of the
// units. Each unit is step times the one before. Zero is left blank.
func formatScaled(value, step float64, units ...string) string {
	if value == 0 {
		return ""
	}
	for value >= 999.5 && len(units) > 1 {
		value /= step
		units = units[1:]
	}
	decimals := 0
	switch {
	case value < 9.995:
		decimals = 2
	case value < 99.95:
		decimals = 1
	}
	return fmt.Sprintf("%.*f %s", decimals, value, units[0])
}

// FormatTime writes three digits and a unit, or nothing for zero.
func FormatTime(d time.Duration) string {
	return formatScaled(float64(d), 1000, "ns", "µs", "ms", "s")
}

func formatBytes(n int64) string {
	return formatScaled(float64(n)/1024, 1024, "KiB", "MiB", "GiB")
}

// isLoss reports whether a ratio of speeds is written as less than 1.
func isLoss(ratio float64) bool {
	return ratio < 0.995
}

func formatRatio(ratio float64) string {
	switch {
	case ratio < 0.095:
		return fmt.Sprintf("%.2g×", ratio)
	case ratio < 1.995:
		return fmt.Sprintf("%.2f×", ratio)
	case ratio < 9.95:
		return fmt.Sprintf("%.1f×", ratio)
	}
	return fmt.Sprintf("%.0f×", ratio)
}

// formatSpeed is formatRatio with a loss in bold.
func formatSpeed(ratio float64) string {
	if isLoss(ratio) {
		return "**" + formatRatio(ratio) + "**"
	}
	return formatRatio(ratio)
}

// formatSize writes round numbers from 1000 up as 2^16, 10^6 or 3·10^5.
func formatSize(n int) string {
	digits := strconv.Itoa(n)
	leading := strings.TrimRight(digits, "0")
	switch {
	case n < 1000:
		return digits
	case bits.OnesCount(uint(n)) == 1:
		return fmt.Sprintf("2^%d", bits.TrailingZeros(uint(n)))
	case len(leading) == 1:
		return formatRough(float64(n))
	}
	return digits
}

// formatRough writes two digits of x >= 1, as 6.1·10^6, 3·10^5 or 10^6.
func formatRough(x float64) string {
	mantissa, exponent, _ := strings.Cut(fmt.Sprintf("%.1e", x), "e+")
	mantissa = strings.TrimSuffix(mantissa, ".0")
	power := "10^" + strings.TrimPrefix(exponent, "0")
	if mantissa == "1" {
		return power
	}
	return mantissa + "·" + power
}
