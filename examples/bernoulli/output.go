package main

// The name of a regular file, or a new name, is replaced: see deliver.go.
// Anything else is opened before the work, and written to as it is.

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// An output is where the result goes: a regular file that is to be replaced, or a stream.
type output struct {
	path   string    // the file, after its links; empty for a stream
	stream io.Writer // the stream
	opened *os.File  // the stream again, if it must be closed
}

// openOutput checks, before any work, that the result can be written to path.
func openOutput(path string, stdout io.Writer) (*output, error) {
	if path == "" || path == "-" || path == "/dev/stdout" {
		return &output{stream: stdout}, nil
	}

	out, err := openPath(path)
	if err != nil {
		return nil, fmt.Errorf("cannot write the output: %w", err)
	}
	return out, nil
}

func openPath(path string) (*output, error) {
	// The kernel goes first, since it may refuse to follow a link.
	info, err := os.Stat(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	isSpecial := err == nil && !info.Mode().IsRegular()

	end := followLinks(path)
	if !isSpecial && !isDescriptor(end) {
		return &output{path: end}, checkFile(end)
	}
	file, err := openStream(end)
	return &output{stream: file, opened: file}, err
}

// isStdout reports whether the output is standard output, under any name.
func (o *output) isStdout() bool {
	if o.opened == nil {
		return o.stream != nil
	}
	opened, _ := o.opened.Stat()
	stdout, _ := os.Stdout.Stat()
	return os.SameFile(opened, stdout)
}

// write prints a result to the output.
func (o *output) write(ctx context.Context, r result) error {
	r = r.buffered(ctx)
	if o.path != "" {
		return deliver(r, o.path)
	}

	// A write to a pipe blocks for as long as its reader likes.
	_, err := unlessInterrupted(ctx, func() (struct{}, error) {
		return struct{}{}, r(o.stream)
	})
	return err
}

func (o *output) close() error {
	if o.opened == nil {
		return nil
	}
	return o.opened.Close()
}

// buffered returns r with a buffer, and ends it at the first write after an interrupt.
func (r result) buffered(ctx context.Context) result {
	const bufferSize = 1 << 16
	return func(w io.Writer) error {
		buffer := bufio.NewWriterSize(interruptible{ctx, w}, bufferSize)
		return cmp.Or(r(buffer), buffer.Flush())
	}
}

// flush passes on what a result has printed so far.
func flush(w io.Writer) error {
	if buffer, ok := w.(*bufio.Writer); ok {
		return buffer.Flush()
	}
	return nil
}
