//go:build linux

package residue_test

// These tests hold real programs to the promise of a budget, with no allowance.

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// programs is the directory of the command, and of the two programs in testdata.
type programs string

func buildPrograms(t *testing.T) programs {
	if testing.Short() {
		t.Skip("starts processes")
	}
	dir := t.TempDir()
	build := exec.Command("go", "build", "-o", dir, "./examples/bernoulli", "./testdata/guest", "./testdata/peak")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return programs(dir)
}

// command returns a line such as "GOMAXPROCS=8 bernoulli 10", with no setting for the collector.
func (p programs) command(line string) *exec.Cmd {
	cmd := exec.Command("env", strings.Fields("-u GOGC -u GOMEMLIMIT "+line)...)
	cmd.Env = append(os.Environ(), "PATH="+string(p)+":"+os.Getenv("PATH"))
	cmd.Dir = string(p)
	return cmd
}

// shell runs a script among the programs.
func (p programs) shell(t *testing.T, script string) {
	cmd := p.command("sh -c")
	cmd.Args = append(cmd.Args, script)
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v: %s", script, err, output)
	}
}

// figure returns the bytes that a command gives after some words.
func (p programs) figure(t *testing.T, line, words string) int64 {
	output, _ := p.command(line).CombinedOutput()
	match := regexp.MustCompile(words + ` ([0-9]+)MiB`).FindSubmatch(output)
	if match == nil {
		t.Fatalf("%s: %.300s", line, output)
	}
	mebibytes, _ := strconv.ParseInt(string(match[1]), 10, 64)
	return mebibytes << 20
}

// least returns the least budget that a command asks for.
func (p programs) least(t *testing.T, line string) int64 {
	return p.figure(t, line+" -mem 1", "needs at least")
}

// expectPeak runs a command, which must succeed within so many resident bytes.
func (p programs) expectPeak(t *testing.T, line string, most int64) {
	t.Helper()
	var messages strings.Builder
	cmd := p.command("peak env " + line)
	cmd.Stderr = &messages
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v: %.300s", line, err, &messages)
	}
	if peak, err := strconv.ParseInt(strings.TrimSpace(string(output)), 10, 64); err != nil || peak > most {
		t.Errorf("%s: the peak was %s bytes, and the limit %d", line, output, most)
	}
}

func (p programs) expectWithin(t *testing.T, line string, budget int64) {
	t.Helper()
	p.expectPeak(t, fmt.Sprint(line, " -mem ", budget), budget)
}

const plainGo = "GODEBUG=cpu.avx512=off,cpu.avx512ifma=off,cpu.avx2=off,cpu.asimd=off "

func TestBudgets(t *testing.T) {
	p := buildPrograms(t)

	t.Run("the least is enough", func(t *testing.T) {
		for _, line := range []string{
			"guest -n 10000",
			"guest -n 250000",
			"guest -n 100000 -method zeta",
			"guest -n 100000 -method multimodular",
			"guest -n 100000 -method subquadratic",
			plainGo + "guest -n 80000",
			"bernoulli 10",
			"bernoulli 1e4",
			"bernoulli 1e5",
			"bernoulli -genocchi -o g.txt 1e5",
			"bernoulli -table 5000",
			"bernoulli -digits 3e5 1e6",
			"bernoulli -digits 5e5 1e5",
			"bernoulli -irregular 1000003",
			"bernoulli -table -mod 2^61-1 1e6",
			"bernoulli -mod 2^64-59 1e6",
			"bernoulli -mod 1e9+7 1e18",
			"bernoulli -euler -mod 10^1500 1e18",
			"bernoulli -table -mod 2^127-1 1e5",
			"bernoulli -table -euler 1000",
			"bernoulli -polynomial 5000",
			"bernoulli -irregular 300000..300100",
		} {
			p.expectWithin(t, line, p.least(t, line))
		}
	})

	t.Run("what computes a number verifies it", func(t *testing.T) {
		p.shell(t, "bernoulli -o b 3e5 && gzip -k b && bernoulli -o table -table 3000 && gzip -k table && mkfifo pipe")
		for n, lines := range map[string][]string{
			"3e5":  {"bernoulli -verify b", "bernoulli -verify b.gz -mul bigfft", plainGo + "bernoulli -verify b"},
			"2998": {"bernoulli -verify table", "GOMAXPROCS=64 bernoulli -verify table.gz"},
		} {
			for _, line := range lines {
				least := p.least(t, line+" "+n)
				if toCompute := p.least(t, "bernoulli "+n); least > toCompute {
					t.Errorf("%s %s needs %d bytes, and computing only %d", line, n, least, toCompute)
				}
				p.expectWithin(t, line+" "+n, least)
			}
		}

		const fromPipe = "bernoulli -verify pipe 3e5"
		p.shell(t, "timeout 60 cp b pipe >/dev/null 2>&1 &")
		p.expectWithin(t, fromPipe, p.least(t, fromPipe))
	})

	t.Run("many threads give way", func(t *testing.T) {
		p.expectWithin(t, "GOMAXPROCS=64 bernoulli -table 4000", 24<<20)
		p.expectWithin(t, "GOMAXPROCS=64 guest -n 100000", 40<<20)
	})

	t.Run("the plan is never under the peak", func(t *testing.T) {
		for _, flags := range []string{"1e4", "3e5", "-mem 36M 3e5", "-method subquadratic 1e5", "-method zeta 1e5", "-table 4000", "-digits 3e4 1e9", "-mod 2^127-1 1e5"} {
			line := "bernoulli " + flags
			p.expectPeak(t, line, p.figure(t, line+" -plan", "predicted peak memory:"))
		}
		for _, line := range []string{"GOMAXPROCS=4 bernoulli 1e5", "GOMAXPROCS=64 bernoulli 3e5"} { // the sources overlap
			p.expectPeak(t, line, p.figure(t, line+" -plan", "predicted peak memory:"))
		}
	})

	// The zeta source has the longest products.
	t.Run("a stored plan fits with other products", func(t *testing.T) {
		const flags = "-method zeta 60000"
		budget := p.least(t, "bernoulli "+flags)
		for _, resume := range []string{"bernoulli -mul bigfft", plainGo + "bernoulli -threads 1"} {
			stored := " " + flags + " -checkpoint " + filepath.Join(t.TempDir(), "checkpoint")
			p.expectWithin(t, "bernoulli -shard 0/4"+stored, budget)
			p.expectWithin(t, resume+stored, budget)
		}
	})

	// These figures are those of the releases. A checkpoint of theirs must find its budget enough.
	t.Run("the least does not rise", func(t *testing.T) {
		for flags, mebibytes := range map[string]int64{"1e3": 13, "1e6": 73, "1e7": 505, "-method zeta 1e6": 108} {
			if least := p.least(t, "bernoulli -threads 2 "+flags); least > mebibytes<<20 {
				t.Errorf("%s needs %d bytes", flags, least)
			}
		}
	})
}
