package atomicfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// A draft is a hidden file that is to become a visible one. Its errors speak of that one.
type draft struct {
	target string // what it is to become
	file   *os.File
}

// writeDraft puts all that write writes on the disk, in a draft beside path with the
// permissions of any file there. It returns the name of the draft, or leaves none.
func writeDraft(path string, write func(io.Writer) error) (string, error) {
	name := newDraftName(path)
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return "", named(path, err)
	}
	if old, err := os.Stat(path); err == nil && old.Mode().IsRegular() {
		_ = file.Chmod(old.Mode().Perm()) // not every file system has permissions
	}

	err = write(draft{target: path, file: file})
	if err == nil {
		err = named(path, Sync(file))
	}
	closeErr := named(path, file.Close())
	if err := cmp.Or(err, closeErr); err != nil {
		os.Remove(name)
		return "", err
	}
	return name, nil
}

func (d draft) Write(data []byte) (int, error) {
	count, err := d.file.Write(data)
	return count, named(d.target, err)
}

// publish renames a draft to path, in place of any file there.
func publish(name, path string) error {
	if err := os.Rename(name, path); err != nil {
		return named(path, err)
	}
	syncDirectoryOf(path)
	return nil
}

// Fsync does the work of [Sync]. Tests replace it, to stand for a failing disk.
var Fsync = (*os.File).Sync

// Sync flushes a file to the disk, if its file system has a way to do so.
func Sync(file *os.File) error {
	err := Fsync(file)
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}

// syncDirectoryOf makes the name of path outlast a crash.
func syncDirectoryOf(path string) {
	dir, err := os.Open(directoryOf(path))
	if err != nil {
		return
	}
	_ = dir.Sync() // not every system can sync a directory
	dir.Close()
}

// ShortName returns the last element of path, cut so that a suffix fits in a
// file name. It splits no character, because some file systems insist on UTF-8.
func ShortName(path string) string {
	const mostBytes = 100

	_, name := filepath.Split(path)
	if len(name) <= mostBytes {
		return name
	}
	return strings.ToValidUTF8(name[:mostBytes], "")
}

// draftPrefix returns how the drafts for path begin, within its directory.
func draftPrefix(path string) string {
	return "." + ShortName(path) + ".tmp-"
}

// newDraftName returns a path beside the given one that no other process will pick.
func newDraftName(path string) string {
	dir, _ := filepath.Split(path)
	return dir + draftPrefix(path) + rand.Text()[:12]
}

// named makes an error about a draft speak of path. It leaves nil as it is.
func named(path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return &fs.PathError{Op: "write", Path: path, Err: e.Err}
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return &fs.PathError{Op: e.Op, Path: path, Err: e.Err}
	}
	return err
}
