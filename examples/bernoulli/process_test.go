//go:build linux

package main

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// The test binary stands in for the command.
func TestMain(m *testing.M) {
	if os.Getenv("BERNOULLI_MAIN") != "" {
		main()
	}
	os.Exit(m.Run())
}

// process prepares to run the command as a process of its own.
func process(t *testing.T, args ...string) (cmd *exec.Cmd, stdout, stderr *bytes.Buffer) {
	if testing.Short() {
		t.Skip("starts processes")
	}
	self, err := os.Executable()
	must(t, err)

	stdout = new(bytes.Buffer)
	stderr = new(bytes.Buffer)
	cmd = exec.Command(self, args...)
	cmd.Env = append(os.Environ(), "BERNOULLI_MAIN=1")
	cmd.Stdout = stdout
	cmd.Stderr = stderr
	return cmd, stdout, stderr
}

// shell prepares to run a script in dir. It has the command as the function bernoulli.
func shell(t *testing.T, dir, script string) (cmd *exec.Cmd, stdout, stderr *bytes.Buffer) {
	cmd, stdout, stderr = process(t)
	cmd.Args = []string{"sh", "-c", `bernoulli() { "$0" "$@"; }; ` + script, cmd.Path}
	cmd.Path = "/bin/sh"
	cmd.Dir = dir
	return cmd, stdout, stderr
}

// stored returns the number of files in a checkpoint.
func stored(dir string) int {
	files, _ := filepath.Glob(filepath.Join(dir, "*.residue"))
	return len(files)
}

func TestASignalEndsARunCleanly(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		checkpoint := t.TempDir()
		outputDir := t.TempDir()
		cmd, _, stderr := process(t, "-checkpoint", checkpoint, "-o", filepath.Join(outputDir, "b.txt"), "2e6")
		must(t, cmd.Start())
		for stored(checkpoint) == 0 {
			time.Sleep(time.Millisecond)
		}
		cmd.Process.Signal(signal)
		cmd.Wait()

		left := namesIn(outputDir)
		saysSo := strings.Contains(stderr.String(), "interrupted; the same command resumes")
		if cmd.ProcessState.ExitCode() != exitFailure || len(left) > 0 || !saysSo {
			t.Errorf("%v: %v, files %v, errors %q", signal, cmd.ProcessState, left, stderr)
		}
	}
}

// Each run resumes the last. One that gets to the end is checked, and a new
// checkpoint begins, until there have been enough kills.
func TestKilledAtRandomMoments(t *testing.T) {
	const (
		n           = "60000"
		enoughKills = 50
	)
	methods := []string{"subquadratic", "auto"}

	cmd, want, _ := process(t, n, "-method", "subquadratic")
	start := time.Now()
	must(t, cmd.Run())
	longestLife := time.Since(start) / 2

	checkpoint := t.TempDir()
	kills := 0
	for runs := 0; ; runs++ {
		cmd, stdout, stderr := process(t, n, "-checkpoint", checkpoint, "-method", methods[runs%2])
		must(t, cmd.Start())
		if kills < enoughKills {
			time.Sleep(rand.N(longestLife))
			cmd.Process.Kill()
		}
		cmd.Wait()
		if !cmd.ProcessState.Exited() {
			kills++
			continue
		}

		complains := strings.Contains(stderr.String(), "bernoulli:")
		if !cmd.ProcessState.Success() || stdout.String() != want.String() || complains {
			t.Fatalf("after %d kills: %v, errors %q", kills, cmd.ProcessState, stderr)
		}
		if kills == enoughKills {
			return
		}
		checkpoint = t.TempDir()
	}
}

// A limit on the size of files stands in for a full disk.
func TestAFullDiskKeepsTheEarlierWork(t *testing.T) {
	dir := t.TempDir()
	args := "-checkpoint|" + dir + "|-method|subquadratic|20000"
	if status, _, stderr := call(t.Context(), args+"|-shard|0/2"); status != exitSuccess {
		t.Fatal(stderr)
	}
	before := stored(dir)

	cmd, stdout, stderr := shell(t, dir, "ulimit -f 2; bernoulli -checkpoint . -method subquadratic 20000")
	cmd.Run()
	after := len(namesIn(dir))
	saysSo := strings.Contains(stderr.String(), "stored earlier are kept")
	if cmd.ProcessState.ExitCode() != exitFailure || stdout.Len() > 0 || after != before || !saysSo {
		t.Fatalf("%v, %d files of %d, errors %q", cmd.ProcessState, after, before, stderr)
	}

	_, want, _ := call(t.Context(), "20000")
	if _, got, stderr := call(t.Context(), args); got != want || stderr != "" {
		t.Errorf("the resumed run is wrong: %s", stderr)
	}
}
