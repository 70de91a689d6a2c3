package main

// A result may have taken days, so it must reach the file of -o or else be kept.
// It is printed whole to one name after another, until one takes it: first the file,
// and then a spare name in each of saveDirectories.

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/residue/residue/internal/atomicfile"
)

// checkFile returns an error if it can tell that a result would not reach the
// regular file at path, which need not exist.
func checkFile(path string) error {
	// A rename could replace a read-only file, but its owner wants it kept. Without
	// O_APPEND, this also fails on a file that is append-only or immutable.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	_, name := filepath.Split(path)
	isNewFile := errors.Is(err, fs.ErrNotExist) && name != ""
	if err != nil && !isNewFile {
		return err
	}
	if err == nil {
		file.Close()
	}

	if err := atomicfile.Probe(path); !isMounted(err) {
		return err
	}
	return nil
}

// isMounted reports whether a file could not be replaced because it is a mount point.
func isMounted(err error) bool {
	return errors.Is(err, syscall.EBUSY)
}

// isFileError reports whether a file has failed, and not the work.
func isFileError(err error) bool {
	_, ok := errors.AsType[*fs.PathError](err)
	return ok
}

// deliver replaces the file at path by a result, or else keeps the result and
// returns an error that says where.
func deliver(r result, path string) error {
	cause := atomicfile.Replace(path, r)
	if !isFileError(cause) {
		return cause
	}

	kept, err := save(r, path)
	if err != nil && !isFileError(err) {
		return err
	}
	if isMounted(cause) {
		cause = moveInto(path, kept, r)
	}

	switch {
	case !isFileError(cause):
		return cause
	case kept == "":
		return fmt.Errorf("%w; the result could not be kept elsewhere either", cause)
	}
	return fmt.Errorf("%w; the result is kept in %s", cause, kept)
}

// save prints a result that cannot be put at path to a spare name, and returns that.
func save(r result, path string) (kept string, err error) {
	name := atomicfile.ShortName(path) + ".saved-" + rand.Text()[:6]
	name = strings.TrimLeft(name, ".")

	for _, dir := range saveDirectories(path) {
		spare := atomicfile.Join(dir, name)
		err = atomicfile.Replace(spare, r)
		if err == nil {
			return spare, nil
		}
		if !isFileError(err) {
			break
		}
	}
	return "", err
}

// saveDirectories returns that of path, the working directory, and that of temporary files.
func saveDirectories(path string) []string {
	beside, _ := filepath.Split(path)
	dirs := []string{beside}
	if working, err := os.Getwd(); err == nil && beside != "" {
		dirs = append(dirs, working)
	}
	return append(dirs, os.TempDir())
}

// moveInto moves the text of the file kept into the one at path. If none was kept, it prints r there.
func moveInto(path, kept string, r result) error {
	if kept == "" {
		return overwrite(path, r)
	}

	source, err := os.Open(kept)
	if err != nil {
		return err
	}
	err = overwrite(path, func(w io.Writer) error {
		_, err := io.Copy(w, source)
		return err
	})
	source.Close()
	if err == nil {
		os.Remove(kept)
	}
	return err
}

// overwrite prints a result over the text of a file. If that breaks off, it
// empties the file, because the first digits of a number look like a number.
func overwrite(path string, r result) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}

	printErr := r(file)
	length, seekErr := file.Seek(0, io.SeekCurrent)
	err = cmp.Or(printErr, seekErr)
	if err == nil {
		err = cmp.Or(file.Truncate(length), atomicfile.Sync(file))
	}
	err = cmp.Or(err, file.Close())
	if err != nil && length > 0 {
		os.Truncate(path, 0)
	}
	return err
}
