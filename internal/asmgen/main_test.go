package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestAssemblyIsCurrent(t *testing.T) {
	for _, target := range targets() {
		for name, want := range target.files() {
			path := filepath.Join(root, target.dir, name)
			got, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			if string(got) != want {
				t.Errorf("%s is stale: run go generate ./internal/kernel", path)
			}
		}
	}
}

// listing returns what the assembler prints of all the targets.
func listing(t *testing.T, goarch string) string {
	build := exec.Command("go", "build", "-C", root, "-asmflags=-S")
	for _, target := range targets() {
		build.Args = append(build.Args, "./"+target.dir)
	}
	build.Env = append(os.Environ(), "GOOS=linux", "GOARCH="+goarch)
	output, err := build.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %.200s", err, output)
	}
	return string(output)
}

// A loop that calls assembly back to back can be preempted only at the stack
// check on entry to a routine. The assembler's own listing shows whether it is there.
func TestEveryRoutineCanBePreemptedOnEntry(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the assembler")
	}
	routineStart := regexp.MustCompile(`(?m)^\S+\.(\w+) STEXT`)
	for _, goarch := range []string{"amd64", "arm64"} {
		text := listing(t, goarch)
		names := routineStart.FindAllStringSubmatch(text, -1)
		if len(names) == 0 {
			t.Fatal("the listing has no routine")
		}
		for i, body := range routineStart.Split(text, -1)[1:] {
			if !strings.Contains(body, "runtime.morestack") {
				t.Errorf("%s has no stack check on %s", names[i][1], goarch)
			}
		}
	}
}
