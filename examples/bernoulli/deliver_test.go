//go:build unix

package main

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/residue/residue/internal/atomicfile"
)

// longText is longer than any buffer on its way.
var longText = strings.Repeat("1234567890", 50_000) + "\n"

// resultThen returns a result of longText. When it has first been printed, it calls event.
func resultThen(event func()) result {
	once := sync.OnceFunc(event)
	return func(w io.Writer) error {
		_, err := io.WriteString(w, longText)
		once()
		return err
	}
}

// places are the directories that a delivery may write to.
type places struct {
	output, working, temporary string
}

func newPlaces(t *testing.T) places {
	p := places{output: t.TempDir(), working: t.TempDir(), temporary: t.TempDir()}
	t.Chdir(p.working)
	t.Setenv("TMPDIR", p.temporary)
	return p
}

// checkKept checks that an error names a visible file in dir, which has the result.
func checkKept(t *testing.T, err error, dir string) {
	t.Helper()
	if err == nil {
		t.Fatal("there is no error")
	}
	_, kept, _ := strings.Cut(err.Error(), "; the result is kept in ")
	isVisible := strings.HasPrefix(filepath.Base(kept), "b.txt.saved-")
	if filepath.Dir(kept) != dir || !isVisible || textOf(kept) != longText {
		t.Errorf("the result is not in %s: %v", dir, err)
	}
}

// failSyncs makes the next so many syncs fail.
func failSyncs(t *testing.T, count int) {
	t.Cleanup(func() { atomicfile.Fsync = (*os.File).Sync })
	atomicfile.Fsync = func(file *os.File) error {
		if count == 0 {
			return file.Sync()
		}
		count--
		return &os.PathError{Op: "sync", Path: file.Name(), Err: syscall.EIO}
	}
}

func TestAResultThatCannotBeDeliveredIsKept(t *testing.T) {
	// Each mishap comes while the result is written, and returns where it must be kept.
	mishaps := map[string]func(t *testing.T, p places) string{
		"the name is taken by a directory": func(t *testing.T, p places) string {
			os.Mkdir(filepath.Join(p.output, "b.txt"), 0o777)
			return p.output
		},
		"the directory vanishes": func(t *testing.T, p places) string {
			os.RemoveAll(p.output)
			return p.working
		},
		"the working directory vanishes too": func(t *testing.T, p places) string {
			os.RemoveAll(p.output)
			os.RemoveAll(p.working)
			return p.temporary
		},
		"a sync fails": func(t *testing.T, p places) string {
			failSyncs(t, 1)
			return p.output
		},
		"two syncs fail": func(t *testing.T, p places) string {
			failSyncs(t, 2)
			return p.working
		},
	}
	for name, mishap := range mishaps {
		t.Run(name, func(t *testing.T) {
			p := newPlaces(t)
			path := filepath.Join(p.output, "b.txt")
			var wantDir string
			r := resultThen(func() { wantDir = mishap(t, p) })

			err := deliver(r, path)
			for _, dir := range []string{p.output, p.working, p.temporary} {
				if hidden, _ := filepath.Glob(filepath.Join(dir, ".*")); len(hidden) > 0 {
					t.Errorf("%v are left", hidden)
				}
			}
			atomicfile.Sweep(path)
			checkKept(t, err, wantDir)
		})
	}
}

func TestTheDirectoryVanishesDuringTheWork(t *testing.T) {
	p := newPlaces(t)
	out, err := openOutput(filepath.Join(p.output, "b.txt"), nil)
	must(t, err)
	must(t, os.Remove(p.output))

	err = out.write(t.Context(), resultThen(func() {}))
	checkKept(t, err, p.working)
}

func TestAnUnfinishedResultLeavesTheOldFileAndNothingElse(t *testing.T) {
	errBroken := errors.New("the work broke off")
	endings := map[string]func(t *testing.T, interrupt func()) error{
		"the work broke off": func(*testing.T, func()) error {
			return errBroken
		},
		"canceled": func(_ *testing.T, interrupt func()) error {
			interrupt()
			return nil // the work does not notice
		},
		"could not be kept": func(t *testing.T, _ func()) error {
			failSyncs(t, 100)
			return nil
		},
	}
	for cause, ending := range endings {
		t.Run(cause, func(t *testing.T) {
			p := newPlaces(t)
			path := filepath.Join(p.output, "b.txt")
			must(t, os.WriteFile(path, []byte("old"), 0o666))

			ctx, interrupt := context.WithCancel(t.Context())
			defer interrupt()
			r := func(w io.Writer) error {
				io.WriteString(w, longText)
				return ending(t, interrupt)
			}

			out := output{path: path}
			err := out.write(ctx, r)
			files := len(namesIn(p.output)) + len(namesIn(p.working)) + len(namesIn(p.temporary))
			if err == nil || !strings.Contains(err.Error(), cause) || textOf(path) != "old" || files != 1 {
				t.Errorf("got %v, and %d files", err, files)
			}
		})
	}
}

// A table does its work as it prints, and that can take hours.
func TestAFailureOfTheWorkIsNotTriedAgain(t *testing.T) {
	tries := 0
	err := deliver(func(io.Writer) error {
		tries++
		return errors.New("the work broke off")
	}, filepath.Join(newPlaces(t).output, "b.txt"))
	if err == nil || tries != 1 {
		t.Errorf("got %v after %d tries", err, tries)
	}
}
