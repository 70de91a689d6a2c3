package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"unicode/utf8"
)

var errFull = errors.New("disk full")

// writing returns a function that writes text, and then returns err.
func writing(text string, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		io.WriteString(w, text)
		return err
	}
}

// checkLifeOfAFile takes path, which lies in the empty directory dir, through every function.
func checkLifeOfAFile(t *testing.T, dir, path string) {
	expect := func(err, wantErr error, want string) {
		t.Helper()
		got, _ := os.ReadFile(filepath.Join(dir, "f"))
		entries, _ := os.ReadDir(dir)
		wantEntries := min(1, len(want))
		if !errors.Is(err, wantErr) || string(got) != want || len(entries) != wantEntries {
			t.Errorf("got %v and %q among %v; want %v and %q", err, got, entries, wantErr, want)
		}
	}

	expect(Probe(path), nil, "")
	expect(Replace(path, writing("part", errFull)), errFull, "")
	expect(Create(path, writing("first", nil)), nil, "first")
	expect(Create(path, writing("second", nil)), fs.ErrExist, "first")
	expect(Replace(path, writing("part", errFull)), errFull, "first")
	expect(Probe(path), nil, "first")

	err := os.WriteFile(filepath.Join(dir, draftPrefix(path)+"left"), nil, 0o666)
	Sweep(path)
	expect(err, nil, "first")

	expect(Replace(path, writing("third", nil)), nil, "third")
}

func TestOnlyAWholeWriteChangesTheFile(t *testing.T) {
	dir := t.TempDir()
	checkLifeOfAFile(t, dir, filepath.Join(dir, "f"))
}

func TestWithoutHardLinksOrSync(t *testing.T) {
	defer func() {
		Link = os.Link
		Fsync = (*os.File).Sync
	}()
	Fsync = func(*os.File) error { return syscall.EINVAL }

	for _, refusal := range []error{syscall.EPERM, syscall.ENOTSUP, syscall.ENOSYS, syscall.EIO} {
		Link = func(string, string) error { return refusal }
		dir := t.TempDir()
		checkLifeOfAFile(t, dir, filepath.Join(dir, "f"))
	}
}

func TestDotDotAfterALink(t *testing.T) {
	elsewhere := t.TempDir()
	for _, name := range []string{"inner", "sibling"} {
		if err := os.Mkdir(filepath.Join(elsewhere, name), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	link := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(filepath.Join(elsewhere, "inner"), link); err != nil {
		t.Skip(err)
	}

	checkLifeOfAFile(t, filepath.Join(elsewhere, "sibling"), Join(link+"/../sibling", "f"))
}

func TestALongNameIsCutBetweenCharacters(t *testing.T) {
	prefix := draftPrefix(strings.Repeat("数", 80))
	if !utf8.ValidString(prefix) || len(prefix) > 110 {
		t.Errorf("got %q", prefix)
	}
}
