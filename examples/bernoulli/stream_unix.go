//go:build unix

package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
)

var errNotWritable = errors.New("the descriptor is not open for writing")

// openStream returns a file that appends to path. A descriptor of this process is
// shared instead. Opening it again would fail on a socket, and would not move its
// offset, so that the next writer would overwrite the result.
func openStream(path string) (*os.File, error) {
	number, isOwn := ownDescriptor(path)
	if !isOwn {
		return os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	}

	if _, err := syscall.Write(number, nil); err != nil {
		return nil, &fs.PathError{Op: "open", Path: path, Err: errNotWritable}
	}
	second, err := syscall.Dup(number)
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	return os.NewFile(uintptr(second), path), nil
}

// ownDescriptor returns the descriptor of this process that path names, if it names one.
func ownDescriptor(path string) (number int, ok bool) {
	name := filepath.Base(path)
	number, err := strconv.Atoi(name)
	named, _ := os.Stat(path)
	own, _ := os.Stat("/dev/fd/" + name)
	return number, err == nil && isDescriptor(path) && os.SameFile(named, own)
}
