//go:build !linux

package atomicfile

// obstacle returns nil: here, what stands in the way of a rename is found when it fails.
func obstacle(string) error { return nil }
