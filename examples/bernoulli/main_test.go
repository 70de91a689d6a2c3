package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/residue/residue/bern"
	"github.com/residue/residue/internal/isa"
)

func leaveRuntime(*bern.Options) {}

// call runs the command in this process. Arguments are split at |.
func call(ctx context.Context, args string) (status int, stdout, stderr string) {
	var out, errs bytes.Buffer
	split := strings.FieldsFunc(args, func(c rune) bool { return c == '|' })
	status = run(ctx, split, &out, &errs, leaveRuntime)
	return status, out.String(), errs.String()
}

// must ends the test if a step of its preparation has failed.
func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// textOf returns the text of a file, or nothing if it cannot be read.
func textOf(path string) string {
	text, _ := os.ReadFile(path)
	return string(text)
}

// namesIn returns the names in a directory, hidden ones too.
func namesIn(dir string) []string {
	var names []string
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

func TestResults(t *testing.T) {
	const b12 = "-691/2730"
	results := map[string]string{
		"0":       "1",
		"1":       "-1/2",
		"2":       "1/6",
		"3":       "0",
		"010":     "5/66",
		" 1.2e1 ": b12,

		"100000000000000000000000000001": "0",
		"3^999999999999":                 "0",

		"-method|subquadratic|12":                  b12,
		"12|--threads=1|-method|zeta+multimodular": b12,
		"-alpha|1/2|-mul|bigfft|12|-mem|2G":        b12,
		"-o|-|--|12":                               b12,
		"-o|/dev/stdout|12":                        b12,
		"-table=false|12":                          b12,

		"-genocchi|12":       "2073",
		"-genocchi|1":        "1",
		"12|-digits|3":       "-2.53e-01",
		"-mod|691|12":        "0",
		"10^18|-mod|23":      "19",
		"-mod|2^64-2^32+1|1": "9223372034707292160",
		"-irregular|157":     "157 62\n157 110",
		"-table|2":           "0 1\n1 -1/2\n2 1/6",
		"-table|-mod|7|2":    "0 1\n1 3\n2 6",

		"-mod|37^2|32":             "1184",
		"-mod|2^127-1|1000":        "52579544765701127414157236757022518168",
		"-mod|1|12":                "0",
		"-genocchi|-mod|1000|12":   "73",
		"-table|-bare|-mod|7^30|1": "1\n11269670145346129043931624",
		"-irregular|600..617":      "607 592\n613 522\n617 20\n617 174\n617 338",
		"-polynomial|2":            "0 1/6\n1 -1\n2 1",
		"-polynomial|-bare|1":      "-1/2\n1",
		"-table|-bare|3":           "1\n-1/2\n1/6\n0",

		"-hex|12":           "-0x2b3/0xaaa",
		"-hex|-table|3":     "0 0x1\n1 -0x1/0x2\n2 0x1/0x6\n3 0x0",
		"-hex|-mod|37^2|32": "0x4a0",

		"-euler|10":              "-50521",
		"-euler|-hex|6":          "-0x3d",
		"-euler|-digits|2|10":    "-5.1e+04",
		"-euler|-mod|1000|10":    "479",
		"-euler|-table|2":        "0 1\n1 0\n2 -1",
		"-euler|-table|-mod|6|2": "0 1\n1 0\n2 5",
	}
	for args, want := range results {
		status, stdout, stderr := call(t.Context(), args)
		if status != exitSuccess || stdout != want+"\n" || stderr != "" {
			t.Errorf("%s: status %d, output %q, errors %q", args, status, stdout, stderr)
		}
	}
}

// checkError checks that the command prints nothing but one line with the cause.
func checkError(t *testing.T, args string, wantStatus int, cause string) {
	t.Helper()
	status, stdout, stderr := call(t.Context(), args)
	isOneLine := strings.Count(stderr, "\n") == 1
	if status != wantStatus || stdout != "" || !isOneLine || !strings.Contains(stderr, cause) {
		t.Errorf("%s: status %d, output %q, errors %q", args, status, stdout, stderr)
	}
}

func TestErrorsAreOneLineThatNamesTheCause(t *testing.T) {
	wrongUsage := map[string]string{
		"":                "N is missing",
		"-5":              "negative",
		"-threads|1|-1e3": "negative",
		"2.5":             "not a whole number",
		"ten":             "not a number",
		"1\n2":            "not a number",
		"1.000":           "ambiguous",
		"2000000002":      "limit of 2000000000",
		"10^999999999":    "limit",
		"1|2":             "one N",

		"-x|2":           "not defined",
		"2|-o":           "needs an argument",
		"-o=|2":          "empty",
		"-method|fast|2": "methods are",
		"-threads|-1|2":  "negative",
		"-mem|lots|2":    "such as 8GiB",
		"-mem|0|2":       "out of range",
		"-alpha|0.7|2":   "between 1/3 and 1/2",
		"-mul|gmp|2":     "bigfft",

		"-shard|0/2|2":               "needs -checkpoint",
		"-shard|2/2|-checkpoint|x|2": "0 <= i < k",
		"-table|-digits|3|2":         "cannot go with",

		"-bare|2":             "needs -table",
		"-hex|-digits|3|2":    "cannot go with",
		"-euler|-genocchi|2":  "cannot go with",
		"600..700":            "only -irregular",
		"-irregular|700..600": "above the last",
		"-irregular|600-700":  "write a range",
		"-irregular|600..":    "both its ends",
		"-irregular|9":        "not prime",

		"-mod|0|2":          "at least 1",
		"-mod|2^99999999|2": "limit",
		"-mod|2^127-1|1e18": "out of reach",
		"-polynomial|1e9":   "2^22",
		"-digits|0|2":       "digits",
		"-table|1e9":        "2^22",
		"-table|3e9":        "2^22",
		"-irregular|3e9":    "2^25",
	}
	for args, cause := range wrongUsage {
		checkError(t, args, exitUsage, cause)
	}

	dir := t.TempDir()
	checkError(t, "-mod|7*9|2", exitFailure, "3 divides")
	checkError(t, "-mem|1MiB|1e6", exitFailure, "needs at least")
	checkError(t, "-mem|20MiB|-verify|-|1e6", exitFailure, "needs at least 73MiB, and the budget is 20MiB")
	checkError(t, "-verify|"+dir+"/none|2", exitFailure, "none")
	checkError(t, "-o|"+dir+"|1e9", exitFailure, "cannot write")
	checkError(t, "-o|"+dir+"/no/|1e9", exitFailure, "cannot write")
	checkError(t, "-o|"+dir+"/no/b.txt|1e9", exitFailure, "cannot write")
	checkError(t, "-o|"+dir+"/b.txt|-table|1e9", exitUsage, "2^22")
	if names := namesIn(dir); len(names) > 0 {
		t.Errorf("%v are left", names)
	}
}

func TestOutputFileThenVerify(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "b.txt")
	_, want, _ := call(t.Context(), "5000")

	status, stdout, _ := call(t.Context(), "5000|-o|"+path)
	if status != exitSuccess || stdout != "" {
		t.Fatalf("status %d, output %q", status, stdout)
	}

	// Neither an interrupt nor a plan touches the file.
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if status, _, _ := call(cancelled, "6000|-o|"+path); status != exitFailure {
		t.Errorf("status %d after an interrupt", status)
	}
	status, plan, _ := call(t.Context(), "1e6|-plan|-o|"+path)
	if status != exitSuccess || !strings.Contains(plan, "predicted peak memory") {
		t.Errorf("status %d, and the plan is %q", status, plan)
	}
	if names := namesIn(dir); textOf(path) != want || len(names) != 1 {
		t.Fatalf("the file is wrong, or not alone in %v", names)
	}

	if status, _, stderr := call(t.Context(), "-verify|"+path+"|5000"); status != exitSuccess {
		t.Error(stderr)
	}
	wrong := []byte(want)
	wrong[5000] ^= 1
	must(t, os.WriteFile(path, wrong, 0o666))
	checkError(t, "-verify|"+path+"|5000", exitFailure, "is not that of B_5000")
}

// Each of these would take seconds at least.
func TestEveryModeAnswersPlan(t *testing.T) {
	for _, args := range []string{
		"-euler|1e7", "-genocchi|1e7", "-mod|37^99999|1e18", "-euler|-mod|2^127-1|1e7", "-genocchi|-mod|10^9999|1e18",
		"-table|1e5", "-table|-euler|1e5", "-table|-mod|2^61-1|2^24", "-table|-euler|-mod|10|1e6", "-polynomial|50000",
		"-irregular|16777259", "-irregular|0..1e6", "-digits|1e7|1e9", "-euler|-digits|1e7|1e6", "-verify|none|1e7",
	} {
		status, plan, stderr := call(t.Context(), "-plan|-mem|16G|"+args)
		if status != exitSuccess || !strings.Contains(plan, "predicted time") || !strings.Contains(plan, "predicted peak memory") {
			t.Errorf("%s: status %d, plan %q, errors %q", args, status, plan, stderr)
		}
	}
}

func TestThePlanNamesAnOddIndexPastTheLimit(t *testing.T) {
	if _, plan, stderr := call(t.Context(), "-plan|-mod|7|10^30+1"); !strings.HasPrefix(plan, "B_10^30+1") {
		t.Errorf("plan %q, errors %q", plan, stderr)
	}
}

func TestVersion(t *testing.T) {
	status, stdout, _ := call(t.Context(), "-version")
	if status != exitSuccess || !strings.Contains(stdout, fmt.Sprint("kernel ", isa.Best)) {
		t.Errorf("status %d, output %q", status, stdout)
	}
}

func TestTheCommandsInTheHelpAreValid(t *testing.T) {
	_, _, help := call(t.Context(), "-help")
	commands, _, _ := strings.Cut(help, "\n\n")
	for line := range strings.SplitSeq(commands, "\n") {
		words, _, _ := strings.Cut(line, "#")
		args := append(strings.Fields(words)[1:], "-plan")
		if status, _, stderr := call(t.Context(), strings.Join(args, "|")); status != exitSuccess {
			t.Errorf("%s: %s", line, stderr)
		}
	}
}

type brokenWriter struct{}

func (brokenWriter) Write([]byte) (int, error) {
	return 0, errors.New("disk full")
}

func TestAFailedWriteIsAnError(t *testing.T) {
	var stderr bytes.Buffer
	status := run(t.Context(), []string{"12"}, brokenWriter{}, &stderr, leaveRuntime)
	if status != exitFailure || !strings.Contains(stderr.String(), "disk full") {
		t.Errorf("status %d, errors %q", status, &stderr)
	}
}

// A blockedWriter interrupts the command, and never returns.
type blockedWriter struct{ interrupt func() }

func (w blockedWriter) Write([]byte) (int, error) {
	w.interrupt()
	select {}
}

func TestABlockedWriteCanBeInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	status := run(ctx, []string{"12"}, blockedWriter{cancel}, new(bytes.Buffer), leaveRuntime)
	if status != exitFailure {
		t.Errorf("status %d", status)
	}
}

func TestMemorySizes(t *testing.T) {
	sizes := map[string]int64{
		"8GiB":   8 << 30,
		"512MiB": 512 << 20,
		"2G":     2 << 30,
		"1.5 gb": 15e8,
		"4000m":  4000 << 20,
		"77":     77,
	}
	for text, want := range sizes {
		var c command
		err := c.setMemory(text)
		if err != nil || c.opts.Memory != want {
			t.Errorf("%s is %d, %v", text, c.opts.Memory, err)
		}
	}
}

// Packages such as net and os/user bring in cgo, and with it the C library.
func TestAPlainBuildIsStatic(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip(err)
	}
	list := exec.Command("go", "list", "-deps", ".")
	list.Env = append(os.Environ(), "CGO_ENABLED=1", "GOOS=linux", "GOARCH=amd64")
	text, err := list.Output()
	must(t, err)

	packages := strings.Fields(string(text))
	if !slices.Contains(packages, "runtime") || slices.Contains(packages, "runtime/cgo") {
		t.Errorf("the command depends on %v", packages)
	}
}
