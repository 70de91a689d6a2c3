// Package atomicfile writes files that are either whole or absent, even after a crash.
//
// It hands paths to the system as they were given. filepath.Join, Dir and Clean
// drop "link/.." as text, whereas the kernel goes to the parent of the link's
// target, so this package uses only filepath.Split and [Join].
package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Join returns the path of name in dir, without cleaning dir.
// An empty dir is the working directory.
func Join(dir, name string) string {
	if dir == "" || os.IsPathSeparator(dir[len(dir)-1]) {
		return dir + name
	}
	if dir == filepath.VolumeName(dir) {
		return filepath.Join(dir, name) // on Windows, C: takes no separator
	}
	return dir + string(filepath.Separator) + name
}

// directoryOf returns the directory that holds path, without cleaning it.
func directoryOf(path string) string {
	dir, _ := filepath.Split(path)
	if dir == "" {
		return "."
	}
	return dir
}

// Replace writes path, in place of any file there, whose permissions it keeps.
// On a mount point, such as a file bound into a container, it fails with syscall.EBUSY.
func Replace(path string, write func(io.Writer) error) error {
	if err := obstacle(path); err != nil {
		return &fs.PathError{Op: "replace", Path: path, Err: err}
	}
	name, err := writeDraft(path, write)
	if err != nil {
		return err
	}
	defer os.Remove(name)

	return publish(name, path)
}

// Link makes the hard links of [Create]. Tests replace it, to stand for a file
// system that has none.
var Link = os.Link

// Create writes path unless it exists, in which case the error is fs.ErrExist.
//
// Where the file system has hard links, exactly one of several processes
// succeeds. Where it has none, several may, each replacing the file of the one
// before, so they must first agree on what to write.
func Create(path string, write func(io.Writer) error) error {
	name, err := writeDraft(path, write)
	if err != nil {
		return err
	}
	defer os.Remove(name)

	if err := Link(name, path); err == nil {
		syncDirectoryOf(path)
		return nil
	}

	// File systems refuse a link with all kinds of errors, so the error tells nothing.
	_, err = os.Lstat(path)
	if err == nil {
		return &fs.PathError{Op: "create", Path: path, Err: fs.ErrExist}
	}
	if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return publish(name, path)
}

// Probe returns an error if it can tell that [Replace] would fail. It changes nothing.
func Probe(path string) error {
	if err := obstacle(path); err != nil {
		return &fs.PathError{Op: "replace", Path: path, Err: err}
	}
	first, err := writeDraft(path, func(io.Writer) error { return nil })
	if err != nil {
		return err
	}
	defer os.Remove(first)

	// Some file systems refuse only the rename, so try that too.
	second := newDraftName(path)
	defer os.Remove(second)
	return named(path, os.Rename(first, second))
}

// Sweep removes the drafts that killed processes left for path. A process that
// is still writing one fails with fs.ErrNotExist.
func Sweep(path string) {
	dir := directoryOf(path)
	prefix := draftPrefix(path)

	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), prefix) {
			os.Remove(Join(dir, entry.Name()))
		}
	}
}
