package main

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"time"

	"github.com/residue/residue/peers/internal/report"
)

func describeRun() report.Run {
	cpuinfo, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	return report.Run{
		Start:     time.Now().UTC(),
		Processor: fmt.Sprintf("%s, %d cores", processorName(string(cpuinfo)), runtime.NumCPU()),
		Go:        "Go " + strings.TrimPrefix(runtime.Version(), "go"),
		Commit:    commit(),
	}
}

// commit names the code that is timed. It is empty outside a repository.
func commit() string {
	hash, _ := output(exec.Command("git", "rev-parse", "--short", "HEAD"))
	return hash
}

// processorName gives the family and the model too, since a virtual machine may
// show little of the name.
func processorName(cpuinfo string) string {
	fields := map[string]string{}
	for line := range strings.Lines(cpuinfo) {
		key, value, _ := strings.Cut(line, ":")
		fields[strings.TrimSpace(key)] = strings.TrimSpace(value)
	}
	name := strings.NewReplacer("(R)", "", "(TM)", "", " Processor", "").Replace(fields["model name"])
	if name == "" || fields["cpu family"] == "" {
		return runtime.GOOS + "/" + runtime.GOARCH
	}
	return fmt.Sprintf("%s (family %s, model %s)", name, fields["cpu family"], fields["model"])
}
