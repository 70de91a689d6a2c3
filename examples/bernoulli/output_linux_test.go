package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// tooLong is an N that would take days, so an error for it has come before the work.
const tooLong = "-method multimodular 1e8"

// A script is a shell script, and all that it must print.
type script struct {
	name, text, want string
}

// check runs the script in an empty directory. Status 77 means that the machine lacks what it needs.
func (s script) check(t *testing.T, attributes *syscall.SysProcAttr) {
	t.Run(s.name, func(t *testing.T) {
		cmd, stdout, stderr := shell(t, t.TempDir(), s.text)
		cmd.Env = append(cmd.Env, "TMPDIR="+t.TempDir())
		cmd.SysProcAttr = attributes

		err := cmd.Run()
		if cmd.ProcessState == nil || cmd.ProcessState.ExitCode() == 77 {
			t.Skip(err, stderr)
		}
		if stdout.String() != s.want {
			t.Errorf("got %q, want %q; errors %q", stdout, s.want, stderr)
		}
	})
}

func TestLinksAndDots(t *testing.T) {
	scripts := []script{{
		name: "a link to a new file, and then to an old one",
		text: `ln -s target link; bernoulli -o link 2; cat target; bernoulli -o link 4; cat target; readlink link`,
		want: "1/6\n-1/30\ntarget\n",
	}, {
		name: "dots after a link",
		text: `mkdir -p far/in far/out; ln -s far/in link; bernoulli -o link/../out/b 2; cat far/out/b; ls -A`,
		want: "1/6\nfar\nlink\n",
	}, {
		name: "dots after a link in a link",
		text: `mkdir -p far/in; ln -s far/in dir; ln -s dir/../b link; bernoulli -o link 2; cat far/b; ls -A`,
		want: "1/6\ndir\nfar\nlink\n",
	}, {
		name: "dots in a link in a linked directory",
		text: `mkdir -p far/in; ln -s far/in dir; ln -s ../b dir/link; bernoulli -o dir/link 2; cat far/b`,
		want: "1/6\n",
	}, {
		name: "dots in a checkpoint",
		text: `mkdir -p far/in; ln -s far/in link; bernoulli -checkpoint link/../c 1000 >/dev/null; ls -A . far/c/plan*`,
		want: "far/c/plan.residue\n\n.:\nfar\nlink\n",
	}, {
		name: "dots after no directory",
		text: `bernoulli -o none/../b ` + tooLong + ` 2>&1; ls -A`,
		want: "bernoulli: cannot write the output: write none/../b: no such file or directory\n",
	}, {
		name: "a loop",
		text: `ln -s a b; ln -s b a; bernoulli -o a ` + tooLong + ` 2>&1`,
		want: "bernoulli: cannot write the output: stat a: too many levels of symbolic links\n",
	}}
	for _, s := range scripts {
		s.check(t, nil)
	}
}

func TestALogIsWrittenToAndNeverReplaced(t *testing.T) {
	descriptors := map[string]int{
		"/dev/stdout":            1,
		"/dev/stderr":            2,
		"/dev//./stdout":         1,
		"/dev/fd/1":              1,
		"/dev/fd/7":              7,
		"/proc/self/fd/7":        7,
		"/proc/thread-self/fd/7": 7,
		"fds/7":                  7,
		"fds/../fd/7":            7,
	}
	for name, number := range descriptors {
		// The log is not opened to append, so "after" lands at the offset that the result leaves.
		text := fmt.Sprintf(`ln -s /dev/fd fds; ln -s %[1]s near; ln -s near far
			{ echo before >&%[2]d; bernoulli -o %[1]s 2; bernoulli -o far 4; echo after >&%[2]d; } %[2]d>log
			cat log`, name, number)
		script{name, text, "before\n1/6\n-1/30\nafter\n"}.check(t, nil)
	}

	script{
		name: "of another process",
		text: `exec 7>>log; echo before >&7; ln -s /proc/$$/fd/7 link; bernoulli -o link 2; echo after >&7; cat log`,
		want: "before\n1/6\nafter\n",
	}.check(t, nil)

	script{
		name: "of another process, and not inherited",
		text: `exec 7>>log; echo before >&7; (exec 7>other; bernoulli -o /proc/$$/fd/7 2); echo after >&7; cat other log`,
		want: "before\n1/6\nafter\n",
	}.check(t, nil)
}

func TestADescriptorThatCannotBeWrittenIsRefused(t *testing.T) {
	script{
		name: "open for reading",
		text: `echo old >file; bernoulli -o /dev/stdin ` + tooLong + ` <file 2>&1 | grep -c 'not open for writing'; cat file`,
		want: "1\nold\n",
	}.check(t, nil)

	// The Go runtime takes some of these for itself.
	script{
		name: "not open",
		text: `for fd in 3 4 5 6 7; do bernoulli -o /dev/fd/$fd 2 2>&1; done 3>&- 4>&- 5>&- 6>&- 7>&- | grep -c 'cannot write the output'`,
		want: "5\n",
	}.check(t, nil)
}

// A socket, as under systemd, cannot be opened again by its name.
func TestOutputToASocket(t *testing.T) {
	ends, err := syscall.Socketpair(syscall.AF_UNIX, syscall.SOCK_STREAM|syscall.SOCK_CLOEXEC, 0)
	must(t, err)
	reader := os.NewFile(uintptr(ends[0]), "reader")
	defer reader.Close()

	_, _, stderr := call(t.Context(), fmt.Sprint("2|-o|/dev/fd/", ends[1]))
	syscall.Close(ends[1])
	if got, _ := io.ReadAll(reader); string(got) != "1/6\n" {
		t.Errorf("got %q, errors %q", got, stderr)
	}
}

func TestOutputToAFullDevice(t *testing.T) {
	checkError(t, "2|-o|/dev/full", exitFailure, "no space")
}

// Each script has mounts of its own, which vanish with it.
func TestMountsAndAttributes(t *testing.T) {
	const (
		disk    = `mkdir disk; mount -t tmpfs -o size=16k none disk || exit 77; `
		bind    = `mkdir in; echo a long old text >host; touch in/b; mount --bind host in/b || exit 77; `
		lockDir = `mount --rbind in in && mount -o remount,bind,ro in || exit 77; `
		refused = `bernoulli -o $file ` + tooLong + ` 2>&1 | grep -c 'cannot write the output'; `
	)
	scripts := []script{{
		name: "a bound file",
		text: bind + `bernoulli -o in/b 2 && cat host; ls -A in`,
		want: "1/6\nb\n",
	}, {
		name: "a bound file in a read-only directory",
		text: bind + lockDir + `bernoulli -o in/b -table 1 && cat host; ls -A`,
		want: "0 1\n1 -1/2\nhost\nin\n",
	}, {
		name: "a bound file and nowhere else to write",
		text: bind + lockDir + `cd in; TMPDIR=.; bernoulli -o b -table 1e9; cat b; bernoulli -o b 2 && cat b`,
		want: "a long old text\n1/6\n",
	}, {
		name: "a bound file on a full disk",
		text: disk + `touch disk/b b; mount --bind disk/b b; bernoulli -o b 10000 2>&1 | grep -c 'no space.*kept in b.saved-'
			bernoulli 10000 | cmp - b.saved-* && wc -c <b`,
		want: "1\n0\n",
	}, {
		name: "a read-only bound file",
		text: bind + `mount -o remount,bind,ro in/b; file=in/b; ` + refused,
		want: "1\n",
	}, {
		name: "a full disk",
		text: disk + `echo old >disk/b; bernoulli -o disk/b 10000 2>&1 | grep -c 'no space.*kept in .*/b.saved-'
			bernoulli 10000 | cmp - b.saved-* && cat disk/b; ls -A disk`,
		want: "1\nold\nb\n",
	}}
	for _, attribute := range []string{"+i disk/b", "+a disk/b", "+i disk", "+a disk"} {
		scripts = append(scripts, script{
			name: "chattr " + attribute,
			text: disk + `echo old >disk/b; chattr ` + attribute + ` || exit 77; file=disk/b; ` + refused + `cat disk/b; ls -A disk`,
			want: "1\nold\nb\n",
		})
	}

	for _, s := range scripts {
		s.check(t, &syscall.SysProcAttr{Unshareflags: syscall.CLONE_NEWNS})
	}
}

func TestAsAnOrdinaryUser(t *testing.T) {
	const nobody = 65534
	if os.Geteuid() != 0 {
		t.Skip("only root can make the files of two users")
	}

	// The parent of t.TempDir is closed to other users.
	dir, err := os.MkdirTemp("", "sticky")
	must(t, err)
	defer os.RemoveAll(dir)
	must(t, os.Chmod(dir, 0o777|os.ModeSticky))

	cases := []struct {
		name  string
		owner int
		mode  os.FileMode
		n     string
		cause string
		want  string
	}{
		{name: "own", owner: nobody, mode: 0o644, n: "2", want: "1/6\n"},
		{name: "read-only", owner: nobody, mode: 0o444, n: tooLong, cause: "permission denied", want: "old"},
		{name: "another's", owner: 0, mode: 0o666, n: tooLong, cause: "sticky directory", want: "old"},
	}
	for _, c := range cases {
		path := filepath.Join(dir, c.name)
		must(t, os.WriteFile(path, []byte("old"), 0))
		must(t, os.Chmod(path, c.mode))
		if err := os.Chown(path, c.owner, c.owner); err != nil {
			t.Skip(err)
		}

		cmd, _, stderr := process(t, append(strings.Fields(c.n), "-o", path)...)
		cmd.Path = "/proc/self/exe" // the directory of the test binary is closed too
		cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
		if err := cmd.Start(); err != nil {
			t.Skip(err)
		}
		err := cmd.Wait()

		wantsError := c.cause != ""
		if (err != nil) != wantsError || !strings.Contains(stderr.String(), c.cause) || textOf(path) != c.want {
			t.Errorf("%s: %v, errors %q, text %q", c.name, err, stderr, textOf(path))
		}
	}
	if names := namesIn(dir); len(names) != len(cases) {
		t.Errorf("the directory has %v", names)
	}
}

// The directory is locked when the draft is already in it, and can be neither renamed nor removed.
func TestTheDirectoryBecomesImmutable(t *testing.T) {
	p := newPlaces(t)
	chattr := func(change string) error {
		return exec.Command("chattr", change, p.output).Run()
	}
	if err := chattr("+i"); err != nil {
		t.Skip(err)
	}
	must(t, chattr("-i"))
	defer chattr("-i")

	r := resultThen(func() { chattr("+i") })
	err := deliver(r, filepath.Join(p.output, "b.txt"))
	checkKept(t, err, p.working)
}
