//go:build linux

package main

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/residue/residue/bern"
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

// peakKiB runs a command that prints more than a pipe holds, and returns its peak
// resident memory. It asks while the command waits to print, because the figure
// that wait4 gives would be that of this process, if that were larger.
func peakKiB(t *testing.T, cmd *exec.Cmd) (peak int64) {
	cmd.Stdout = nil
	output, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	if _, err := output.Read(make([]byte, 1)); err != nil {
		t.Fatal(cmd.Wait(), cmd.Stderr)
	}
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid))
	must(t, err)
	_, figure, _ := strings.Cut(string(status), "VmHWM:")
	_, err = fmt.Sscan(figure, &peak)
	must(t, err)

	_, err = io.Copy(io.Discard, output)
	must(t, err)
	must(t, cmd.Wait())
	return peak
}

// testPagesKiB is how much more of its own the test binary has resident than the command.
const testPagesKiB = 2 << 10

// checkPeak fails unless one of three runs stays within the limit. The collector's
// limit is soft, and on a busy machine it may fall behind in one run.
func checkPeak(t *testing.T, limitKiB int64, command func() *exec.Cmd) {
	var peaks []int64
	for len(peaks) < 3 {
		peak := peakKiB(t, command())
		if peak <= limitKiB {
			return
		}
		peaks = append(peaks, peak)
	}
	t.Errorf("the peaks were %d KiB, and the limit %d KiB", peaks, limitKiB)
}

func TestPeakMemoryIsWithinTheBudget(t *testing.T) {
	checkPeak(t, 44<<10, func() *exec.Cmd {
		cmd, _, _ := process(t, "-method", "subquadratic", "-mem", "40MiB", "100000")
		return cmd
	})
}

func TestPeakMemoryIsWithinThePrediction(t *testing.T) {
	const n = 300_000
	plan, err := bern.NewPlan(n, &bern.Options{Threads: 2})
	must(t, err)
	checkPeak(t, plan.Memory()>>10+testPagesKiB, func() *exec.Cmd {
		cmd, _, _ := process(t, "-threads", "2", fmt.Sprint(n))
		return cmd
	})
}
