package saved

import (
	"io"
	"strings"
	"testing"
)

// BenchmarkRead times reading as many digits as B_10000000 has, without converting them.
func BenchmarkRead(b *testing.B) {
	const n = 10_000_000
	layouts := []struct{ name, piece string }{
		{"line", "1"},
		{"wrapped", strings.Repeat("1", 70) + "\\\r\n"},
		{"groups", "123 "},
	}
	for _, layout := range layouts {
		b.Run(layout.name, func(b *testing.B) {
			pieces := target(n).Digits() / int64(countDigits([]byte(layout.piece)))
			length := pieces * int64(len(layout.piece))
			b.SetBytes(length)
			b.ReportAllocs()
			for b.Loop() {
				text := io.LimitReader(repeat(layout.piece), length)
				if _, err := target(n).find(text); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
