package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func testEmulated(t *testing.T, dir, without string) {
	t.Setenv("EMULATE_DIR", dir)
	t.Setenv("EMULATE_WITHOUT", without)
	output, err := exec.Command("go", "test", "-count=1", "-overlay", filepath.Join(dir, "overlay.json")).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, output)
	}
}

func TestCheckPassesOnlyOnceTheAVX512HasRun(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	dir := t.TempDir()
	t.Chdir("testdata/sample")
	err := prepare(dir)
	if err != nil {
		t.Fatal(err)
	}

	testEmulated(t, dir, "IFMA")
	err = check(dir)
	if err == nil || !strings.Contains(err.Error(), "sample.s:7: ") {
		t.Errorf("without IFMA: %v", err)
	}

	testEmulated(t, dir, "")
	err = check(dir)
	if err != nil {
		t.Error(err)
	}
}

func TestAModuleWithNoAVX512FailsTheCheck(t *testing.T) {
	if checkRecord(nil, nil) == nil {
		t.Error("it passed")
	}
}
