package atomicfile

import (
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/unix"
)

var (
	errAppendOnly = errors.New("the directory is append-only")
	errSticky     = errors.New("it is another user's file in a sticky directory")
)

// obstacle returns why a draft could be written, but not renamed to path, if that is known.
func obstacle(path string) error {
	switch {
	case hasAttribute(path, unix.STATX_ATTR_MOUNT_ROOT):
		return unix.EBUSY
	case hasAttribute(directoryOf(path), unix.STATX_ATTR_APPEND):
		return errAppendOnly
	case isProtectedBySticky(path):
		return errSticky
	}
	return nil
}

func hasAttribute(path string, attribute uint64) bool {
	var status unix.Statx_t
	err := unix.Statx(unix.AT_FDCWD, path, 0, 0, &status)
	return err == nil && status.Attributes&attribute != 0
}

// isProtectedBySticky reports whether the sticky bit of its directory keeps this
// process from replacing the file at path.
func isProtectedBySticky(path string) bool {
	dir, err := os.Stat(directoryOf(path))
	if err != nil || dir.Mode()&fs.ModeSticky == 0 {
		return false
	}
	file, err := os.Lstat(path)
	if err != nil || file.IsDir() {
		return false
	}

	// The answer depends on owners, capabilities and user namespaces, so ask the
	// kernel. rmdir cannot remove a file, but it checks the right to remove the
	// name (EPERM) before it sees that this is no directory (ENOTDIR).
	err = unix.Rmdir(path)
	return errors.Is(err, unix.EPERM)
}
