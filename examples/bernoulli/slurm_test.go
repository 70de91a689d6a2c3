//go:build linux

package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

// fakeCommands stand in for Slurm and the program. The sbatch keeps the arguments
// of job 101, and then 102. It runs the job at once, with $ALLOCATION added to its
// environment.
var fakeCommands = map[string]string{
	"sbatch": `
		id=101
		if [ -e 101.options ]; then id=102; fi
		if [ "$id" = "$REFUSED_JOB" ]; then echo "sbatch: error: refused" >&2; exit 1; fi
		printf '%s\n' "$@" $SBATCH_ARRAY_INX $SBATCH_ERROR >$id.options
		env SLURM_ARRAY_TASK_ID=1 SLURM_CPUS_ON_NODE=3 $ALLOCATION bash >$id.command
		echo "Welcome to the cluster"
		echo "$id$ID_SUFFIX"`,
	"scontrol":  `echo "$@" >scontrol.options; echo "$CONFIG"`,
	"scancel":   `echo "$@" >scancel.options`,
	"bernoulli": `printf '%s\n' "$*"`,
}

// A fakeCluster is a directory in which slurm.sh runs against fakeCommands.
type fakeCluster struct {
	t    *testing.T
	dir  string
	env  []string
	user *syscall.Credential // nil for the user of the test
}

func newFakeCluster(t *testing.T, env ...string) *fakeCluster {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip(err)
	}
	c := &fakeCluster{t: t, env: env}
	dir, err := filepath.EvalSymlinks(t.TempDir())
	c.must(err)
	c.dir = dir

	script, err := os.ReadFile("slurm.sh")
	c.must(err)
	c.must(os.WriteFile(c.path("slurm.sh"), script, 0o755))
	for name, body := range fakeCommands {
		c.must(os.WriteFile(c.path(name), []byte("#!/bin/sh\n"+body+"\n"), 0o755))
	}
	return c
}

func (c *fakeCluster) must(err error) {
	c.t.Helper()
	if err != nil {
		c.t.Fatal(err)
	}
}

func (c *fakeCluster) path(name string) string {
	return filepath.Join(c.dir, name)
}

// read returns the content of a file that a fake command has left, or "".
func (c *fakeCluster) read(name string) string {
	content, _ := os.ReadFile(c.path(name))
	return strings.TrimSpace(string(content))
}

// lastOption returns the value of an option of a job. As in sbatch, the last one wins.
func (c *fakeCluster) lastOption(job, name string) string {
	for _, option := range slices.Backward(strings.Split(c.read(job+".options"), "\n")) {
		if value, found := strings.CutPrefix(option, name+"="); found {
			return value
		}
	}
	return ""
}

func (c *fakeCluster) run(args ...string) (status int, stdout, stderr string) {
	var out, messages bytes.Buffer
	cmd := exec.Command("bash", append([]string{"slurm.sh"}, args...)...)
	cmd.Dir = c.dir
	cmd.Env = append([]string{"PATH=" + c.dir + ":" + os.Getenv("PATH")}, c.env...)
	cmd.Stdout = &out
	cmd.Stderr = &messages
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: c.user}
	if err := cmd.Run(); cmd.ProcessState == nil {
		c.t.Skip("cannot start the script:", err)
	}
	return cmd.ProcessState.ExitCode(), out.String(), messages.String()
}

// submit runs the script, which must print the two ids. It returns the messages.
func (c *fakeCluster) submit(args ...string) string {
	c.t.Helper()
	status, stdout, stderr := c.run(args...)
	if status != 0 || stdout != "101 102\n" {
		c.t.Fatalf("%q: status %d, output %q, errors %q", args, status, stdout, stderr)
	}
	return stderr
}

// expectRefusal runs the script, which must name the cause and submit nothing.
func (c *fakeCluster) expectRefusal(cause string, args ...string) {
	c.t.Helper()
	status, stdout, stderr := c.run(args...)
	if status == 0 || stdout != "" || !strings.Contains(stderr, cause) || c.read("101.options") != "" {
		c.t.Fatalf("%q: status %d, output %q, errors %q; want a refusal with %q", args, status, stdout, stderr, cause)
	}
}

func (c *fakeCluster) expect(what, got, want string) {
	c.t.Helper()
	if got != want {
		c.t.Errorf("%s is %q, want %q", what, got, want)
	}
}

// fourShards returns the arguments for an array of four, and then options.
func fourShards(options ...string) []string {
	return append([]string{"10", "4", "ckpt", "b.txt"}, options...)
}

func TestSlurmTasksUseTheirOwnAllocation(t *testing.T) {
	inherited := []string{"SLURM_MEM_PER_NODE=9999", "SLURM_MEM_PER_CPU=9999", "SLURM_CPUS_PER_TASK=99"}
	for allocation, flags := range map[string]string{
		"SLURM_MEM_PER_NODE=1000":                     "-threads 3 -mem 900MiB",
		"SLURM_MEM_PER_CPU=100":                       "-threads 3 -mem 270MiB",
		"SLURM_MEM_PER_CPU=100 SLURM_CPUS_PER_TASK=2": "-threads 2 -mem 180MiB",
		"SLURM_MEM_PER_GPU=500 SLURM_GPUS_ON_NODE=2":  "-threads 3 -mem 900MiB",
		"SLURM_MEM_PER_NODE=0":                        "-threads 3",
		"":                                            "-threads 3",
	} {
		c := newFakeCluster(t, append(inherited, "ALLOCATION="+allocation, "BERNOULLI_FLAGS=-method\nzeta")...)
		c.submit(fourShards()...)

		common := "-v " + flags + " -method zeta -checkpoint " + c.path("ckpt") + " 10"
		c.expect("a shard", c.read("101.command"), common+" -shard 1/4")
		c.expect("the combining job", c.read("102.command"), common+" -o "+c.path("b.txt"))
	}
}

// The node shows four cores of two threads each, and the job may use one thread of each.
func TestSlurmClaimsNoMemoryForIdleThreads(t *testing.T) {
	const allocation = "ALLOCATION=SLURM_JOB_ID=7 SLURM_MEM_PER_CPU=100 SLURM_CPUS_ON_NODE=8 "
	for _, option := range []string{"SLURM_THREADS_PER_CORE=1", "SLURM_HINT=nomultithread"} {
		for answer, flags := range map[string]string{
			"Nodes=n1 CPU_IDs=0-7 Mem=400 GRES=": "-threads 4 -mem 360MiB",
			"":                                   "-threads 8 -mem 90MiB",
		} {
			c := newFakeCluster(t, allocation+option, "CONFIG="+answer)
			c.submit(fourShards()...)
			c.expect("a shard", c.read("101.command"), "-v "+flags+" -checkpoint "+c.path("ckpt")+" 10 -shard 1/4")
		}
	}
}

func TestSlurmKeepsTheThrottleForTheArrayAlone(t *testing.T) {
	for _, options := range []string{
		"--array=0-3%2", "--array 0-3%2", "--arr=%2", "-a 0-99%2", "-a0-3%2", "-Qa %2", "-a%7 -a%2", "",
	} {
		c := newFakeCluster(t, "SBATCH_ERROR=elsewhere")
		if options == "" {
			c.env = append(c.env, "SBATCH_ARRAY_INX=1-9%2")
		}
		c.submit(fourShards(strings.Fields(options)...)...)

		c.expect("the array for "+options, c.lastOption("101", "--array"), "0-3%2")
		for _, option := range strings.Fields(c.read("102.options")) {
			if !strings.HasPrefix(option, "--") || strings.HasPrefix(option, "--ar") {
				t.Errorf("with %q the combining job has %q", options, option)
			}
		}
	}
}

func TestSlurmPassesOtherOptionsOn(t *testing.T) {
	c := newFakeCluster(t)
	c.submit(fourShards("-c", "8", "--time", "2:00", "-vHa%2", "--comment", "-a%9", "-pa", "--exclusive")...)
	for _, job := range []string{"101", "102"} {
		options := strings.ReplaceAll(c.read(job+".options"), "\n", " ")
		if !strings.Contains(options, " -c 8 --time 2:00 -vH --comment=-a%9 -pa --exclusive ") {
			t.Errorf("job %s has the options %q", job, options)
		}
	}
}

func TestSlurmRefusesOptionsThatBreakTheJobs(t *testing.T) {
	c := newFakeCluster(t)
	c.expectRefusal("--wrap", fourShards("--wrap=true")...)
	c.expectRefusal("not an option", fourShards("--mem=1G", "job.sh")...)
	c.expectRefusal("not an option", fourShards("--exclusive", ":")...)
	c.expectRefusal("needs a value", fourShards("-a")...)
	c.expectRefusal("not a number", fourShards("-a%x")...)
}

func TestSlurmLogsGoToTheDirectory(t *testing.T) {
	for dir, pattern := range map[string]string{
		"it's 5%j": "it's 5%%j/shard-%a.log",
		`a\b%j`:    `a\\b%j/shards.log`,
	} {
		c := newFakeCluster(t)
		c.submit("10", "4", dir, "b.txt")
		c.expect("the log", c.lastOption("101", "--output"), c.path(pattern))
		if command := c.read("101.command"); !strings.Contains(command, c.path(dir)+" 10") {
			t.Errorf("for %q a shard runs %q", dir, command)
		}
	}
}

func TestSlurmCombinesOnTheClusterOfTheArray(t *testing.T) {
	c := newFakeCluster(t, "ID_SUFFIX=;west")
	messages := c.submit(fourShards("-M", "east,west", "--dependency=afterok:7")...)

	c.expect("the array's clusters", c.lastOption("101", "--clusters"), "east,west")
	c.expect("the array's dependency", c.lastOption("101", "--dependency"), "afterok:7")
	c.expect("the combining job's cluster", c.lastOption("102", "--clusters"), "west")
	c.expect("its dependency", c.lastOption("102", "--dependency"), "afterok:101")
	c.expect("its --kill-on-invalid-dep", c.lastOption("102", "--kill-on-invalid-dep"), "yes")
	c.expect("the message", messages, "slurm.sh: to cancel: scancel --clusters=west 101 102\n")
}

func TestSlurmLeavesNoOrphanArray(t *testing.T) {
	c := newFakeCluster(t, "ID_SUFFIX=;west", "REFUSED_JOB=102")
	status, stdout, stderr := c.run(fourShards()...)
	if status != 1 || stdout != "" || !strings.Contains(stderr, "array 101 is cancelled") {
		t.Errorf("status %d, output %q, errors %q", status, stdout, stderr)
	}
	c.expect("what was cancelled", c.read("scancel.options"), "--clusters=west 101")
}

func TestSlurmNamesTheLimitOnShards(t *testing.T) {
	for setting, config := range map[string]string{
		"MaxArraySize":    "MaxArraySize            = 4\nMaxJobCount             = 100",
		"MaxJobCount":     "MaxArraySize            = 100\nMaxJobCount             = 5",
		"max_array_tasks": "MaxArraySize            = 100\nSchedulerParameters     = defer,max_array_tasks=4",
	} {
		c := newFakeCluster(t, "CONFIG="+config)
		c.expectRefusal(setting+" allows at most 4", "10", "5", "ckpt", "b.txt", "-Mwest")
		c.expect("the question to scontrol", c.read("scontrol.options"), "--clusters=west show config")
		c.submit(fourShards()...)
	}
}

func TestSlurmChecksTheOutputFirst(t *testing.T) {
	c := newFakeCluster(t)
	c.must(os.MkdirAll(c.path("far/inner"), 0o755))
	c.must(os.Symlink("far/inner", c.path("link")))
	c.must(os.Symlink("loop", c.path("loop")))

	c.expectRefusal("is a directory", "10", "4", "ckpt", "link/../inner")
	c.expectRefusal("no directory", "10", "4", "ckpt", "missing/b.txt")
	c.expectRefusal("no directory", "10", "4", "ckpt", "sbatch/b.txt")
	c.expectRefusal("form a loop", "10", "4", "ckpt", "loop")
	c.expectRefusal("too long", "10", "4", "ckpt", strings.Repeat("b", 2000))

	c.submit("10", "4", "ckpt", "link/../b.txt")
	if command := c.read("102.command"); !strings.HasSuffix(command, "-o "+c.path("far/b.txt")) {
		t.Errorf("the combining job runs %q", command)
	}
}

func TestSlurmChecksPermissionsFirst(t *testing.T) {
	c := newFakeCluster(t)
	c.must(os.WriteFile(c.path("read-only.txt"), nil, 0o444))
	c.must(os.Mkdir(c.path("closed"), 0o555))

	// Root may write anything, so it runs the script as another user.
	isRoot := os.Geteuid() == 0
	if isRoot {
		const nobody = 65534
		c.user = &syscall.Credential{Uid: nobody, Gid: nobody}
		c.must(os.Chmod(filepath.Dir(c.dir), 0o755))
		c.must(os.Chmod(c.dir, 0o777|os.ModeSticky))
	}

	c.expectRefusal("it is read-only", "10", "4", "ckpt", "read-only.txt")
	c.expectRefusal("directory is read-only", "10", "4", "ckpt", "closed/b.txt")
	c.expectRefusal("cannot write in", "10", "4", "closed", "b.txt")
	if isRoot {
		c.must(os.Chmod(c.path("read-only.txt"), 0o666))
		c.expectRefusal("sticky directory", "10", "4", "ckpt", "read-only.txt")
	}
}
