//go:build linux && amd64 && !race

// The limits in this file suit the runtime's own mappings on amd64. The race
// detector maps far more.

package main

import (
	"errors"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/residue/residue/bern"
)

// underLimit runs the command under a limit of the shell's ulimit, in KiB.
func underLimit(t *testing.T, limit string, args ...string) (status int, stdout, stderr string) {
	cmd, out, messages := process(t)
	cmd.Path = "/bin/sh"
	cmd.Args = append([]string{"sh", "-c", "ulimit " + limit + ` && exec "$@"`, "sh", os.Args[0]}, args...)
	cmd.Env = append(cmd.Env, "GOMAXPROCS=2")
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return cmd.ProcessState.ExitCode(), out.String(), messages.String()
}

func TestARunFitsAResourceLimitOrIsRefusedAtOnce(t *testing.T) {
	for _, limit := range []string{"-v 2400000", "-d 240000"} {
		status, _, stderr := underLimit(t, limit, "-plan", "1e8")
		if status != 1 || !strings.Contains(stderr, "too little memory") {
			t.Errorf("ulimit %s, B_100000000: status %d, errors %q", limit, status, stderr)
		}

		for _, mode := range []string{"-irregular 33554393", "-table -mod 2^61-1 2^25", "-mod 2^61-1 2^25", "-verify - 1e8"} {
			status, _, stderr := underLimit(t, limit, strings.Fields(mode)...)
			if status != 1 || !strings.Contains(stderr, "needs at least") {
				t.Errorf("ulimit %s, %s: status %d, errors %.200q", limit, mode, status, stderr)
			}
		}

		_, want, _ := call(t.Context(), "50000")
		status, got, stderr := underLimit(t, limit, "-method", "subquadratic", "50000")
		if status != 0 || got != want || stderr != "" {
			t.Errorf("ulimit %s, B_50000: status %d, errors %q", limit, status, stderr)
		}
	}
}

// The zeta method leaves much garbage, and this size is near the default budget.
func TestALibraryCallFitsAResourceLimitOrIsRefused(t *testing.T) {
	if os.Getenv("BERNOULLI_HOST") != "" {
		_, err := bern.Number(t.Context(), 600000, &bern.Options{Method: bern.Zeta})
		if err != nil && !errors.Is(err, bern.ErrMemory) {
			t.Fatal(err)
		}
		return
	}
	if testing.Short() {
		t.Skip("starts a process")
	}

	host := exec.Command("/bin/sh", "-c", `ulimit -d 255000 && exec "$@"`, "sh", os.Args[0], "-test.run=^"+t.Name()+"$")
	host.Env = append(os.Environ(), "BERNOULLI_HOST=1", "GOMAXPROCS=2")
	if output, err := host.CombinedOutput(); err != nil {
		t.Errorf("%v: %.200s", err, output)
	}
}

func TestMemAboveALimitIsWarnedOf(t *testing.T) {
	const limit = "-d 400000"

	status, plan, stderr := underLimit(t, limit, "-plan", "-mem", "1T", "1e8")
	if status != 0 || !strings.Contains(plan, "GiB") {
		t.Errorf("a plan for another machine: status %d, plan %q, errors %q", status, plan, stderr)
	}

	status, number, stderr := underLimit(t, limit, "-mem", "1T", "10")
	if status != 0 || number != "5/66\n" || !strings.Contains(stderr, "ulimit -d") {
		t.Errorf("above the limit: status %d, output %q, errors %q", status, number, stderr)
	}

	status, _, stderr = underLimit(t, limit, "-mem", "50M", "10")
	if status != 0 || stderr != "" {
		t.Errorf("within the limit: status %d, errors %q", status, stderr)
	}
}
