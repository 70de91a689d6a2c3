//go:build !unix

package main

import "os"

// openStream returns a file that appends to path.
func openStream(path string) (*os.File, error) {
	return os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
}
