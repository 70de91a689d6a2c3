package main

import (
	"os"
	"path/filepath"
	"strings"
)

// followLinks returns the end of the chain of symbolic links that starts at path,
// which need not exist. It stops at the name of a descriptor. It cleans no path,
// so that the kernel resolves each ".." after a link.
func followLinks(path string) string {
	const mostLinks = 255 // more than any kernel follows

	for range mostLinks {
		target, err := os.Readlink(path)
		if err != nil || isDescriptor(path) {
			break
		}

		dir, _ := filepath.Split(path)
		switch {
		case filepath.IsAbs(target):
			path = target
		case target != "" && os.IsPathSeparator(target[0]): // on Windows, the root of the same drive
			path = filepath.VolumeName(dir) + target
		default:
			path = dir + target
		}
	}
	return path
}

// isDescriptor reports whether path lies in /dev/fd or /proc/PID/fd. It then stands
// for a file that some process has open, such as a log.
func isDescriptor(path string) bool {
	dir, _ := filepath.Split(path)
	dir, err := filepath.EvalSymlinks(dir + ".")
	if err != nil {
		return false
	}
	dir, _ = filepath.Abs(dir)
	return dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") && strings.HasSuffix(dir, "/fd")
}
