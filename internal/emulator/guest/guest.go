// Package guest runs inside a test that the command emulate has prepared. It tells
// x/sys/cpu of an emulated processor, and takes the calls of assembly.
package guest

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/sys/cpu"

	"github.com/residue/residue/internal/emulator"
)

// mostSteps ends an endless loop within seconds.
const mostSteps = 1 << 27

var (
	directory = os.Getenv("EMULATE_DIR")
	program   = load()
	processor = &emulator.CPU{Features: features(), Declines: hostRunsTheRest(), MostSteps: mostSteps, Entered: record}
)

func init() { announce(processor.Features) }

// Call runs the named routine, or reports false if the host is to run it. A fault ends
// the process, as it would on a real processor.
func Call[Arguments, Results any](name string, arguments *Arguments, results *Results) bool {
	routine := program[name]
	if routine == nil {
		check(fmt.Errorf("%s is not in the listing", name))
	}
	ran, err := emulator.Call(processor, routine, arguments, results)
	check(err)
	return ran
}

func check(err error) {
	if err != nil {
		log.New(os.Stderr, "emulator: ", 0).Fatal(err)
	}
}

func load() emulator.Program {
	listing, err := os.ReadFile(filepath.Join(directory, emulator.ListingFile))
	check(err)
	program, err := emulator.Load(string(listing))
	check(err)
	return program
}

func features() emulator.Features {
	features := emulator.AllFeatures
	for name := range strings.FieldsSeq(os.Getenv("EMULATE_WITHOUT")) {
		feature, err := emulator.FeatureNamed(name)
		check(err)
		features &^= feature
	}
	return features
}

// hostRunsTheRest reports whether the host has all that the emulated processor has, but AVX-512.
func hostRunsTheRest() bool {
	return cpu.X86.HasAVX2 && cpu.X86.HasFMA && cpu.X86.HasBMI2 && cpu.X86.HasADX
}

func announce(features emulator.Features) {
	has := func(f emulator.Features) bool { return features&f != 0 }
	x := &cpu.X86
	x.HasAVX2, x.HasFMA, x.HasBMI2, x.HasADX = true, true, true, true
	x.HasAVX512 = has(emulator.Foundation)
	x.HasAVX512F = has(emulator.Foundation)
	x.HasAVX512VL = has(emulator.Foundation)
	x.HasAVX512DQ = has(emulator.DQ)
	x.HasAVX512BW = has(emulator.BW)
	x.HasAVX512IFMA = has(emulator.IFMA)
	x.HasAVX512VBMI = has(emulator.VBMI)
	x.HasAVX512VNNI = has(emulator.VNNI)
	x.HasAVX512GFNI = has(emulator.GFNI)
}

// record notes that a block has run, in a file that all the tests share.
func record(block string) {
	file, err := os.OpenFile(filepath.Join(directory, emulator.RecordFile), os.O_WRONLY|os.O_APPEND, 0)
	check(err)
	_, err = file.WriteString(block + "\n")
	check(err)
	check(file.Close())
}
