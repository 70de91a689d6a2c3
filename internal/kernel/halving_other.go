//go:build !amd64 || purego

package kernel

const (
	hasBytePermutes = false
	hasBitMatrices  = false
)
