//go:build linux

package main

import (
	"os/exec"
	"regexp"
	"strconv"
	"testing"
)

// The zeta source has the longest products. Its plan is stored under the least
// budget that is accepted. It is then computed and printed with other products,
// which must fit that budget too.
func TestAStoredPlanFitsItsBudgetWithOtherProducts(t *testing.T) {
	const n = "60000"
	refused, _, stderr := process(t, "-method", "zeta", "-mem", "1MiB", n)
	_ = refused.Run() // it fails, and says what would do
	match := regexp.MustCompile(`at least ([0-9]+)MiB`).FindStringSubmatch(stderr.String())
	if match == nil {
		t.Fatal(stderr)
	}
	budgetMiB, _ := strconv.ParseInt(match[1], 10, 64)

	for _, other := range []struct{ flag, godebug string }{
		{flag: "-mul=bigfft"},
		{flag: "-threads=1", godebug: "cpu.avx512ifma=off,cpu.avx2=off,cpu.asimd=off"},
	} {
		t.Run(other.flag, func(t *testing.T) {
			checkPeak(t, budgetMiB<<10+testPagesKiB, func() *exec.Cmd {
				flags := []string{"-method", "zeta", "-mem", match[1] + "MiB", "-checkpoint", t.TempDir()}
				planner, _, stderr := process(t, append(flags, "-shard", "0/4", n)...)
				if err := planner.Run(); err != nil {
					t.Fatal(err, stderr)
				}

				resumed, _, _ := process(t, append(flags, other.flag, n)...)
				resumed.Env = append(resumed.Env, "GODEBUG="+other.godebug)
				return resumed
			})
		})
	}
}
