package main

import (
	"cmp"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/residue/residue/ntt"
	"github.com/residue/residue/peers/internal/report"
	"github.com/residue/residue/peers/internal/worker"
)

// A contestant is a column that a table asks for.
type contestant struct {
	library library
	variant worker.Variant
	name    string // see [report.Column]
	heldTo  kernel // unless empty, it runs with only the instructions of this kernel
}

// A kernel is a value of [ntt.Kernel].
type kernel string

const (
	ifmaKernel    kernel = "avx512ifma"
	avx2Kernel    kernel = "avx2"
	genericKernel kernel = "generic"
)

// holds has the environment that holds Go code to a kernel.
var holds = map[kernel][]string{
	avx2Kernel:    {"GODEBUG=cpu.avx512=off"},
	genericKernel: {"GODEBUG=cpu.avx512=off,cpu.avx2=off,cpu.asimd=off"},
}

// A library is residue or one of its peers.
type library string

const (
	residueLibrary library = "residue"
	flintLibrary   library = "FLINT"
	ntlLibrary     library = "NTL"
	pariLibrary    library = "PARI/GP"
	lattigoLibrary library = "Lattigo"
	gnarkLibrary   library = "gnark-crypto"
	hexlLibrary    library = "HEXL"
	bigfftLibrary  library = "bigfft"
	mathBigLibrary library = "math/big"
	loopsLibrary   library = "plain loops"
	planLibrary    library = "ntt.Plan"
)

// withAVX512 lists the peers that have code for AVX-512, and can be held to less.
var withAVX512 = []library{flintLibrary, gnarkLibrary, hexlLibrary, planLibrary}

var (
	ours      = contestant{library: residueLibrary}
	oursAVX2  = contestant{library: residueLibrary, heldTo: avx2Kernel}
	scalar    = contestant{library: residueLibrary, name: "scalar", heldTo: genericKernel}
	limbs     = contestant{library: residueLibrary, variant: worker.Limbs, name: "limbs"}
	limbsAVX2 = contestant{library: residueLibrary, variant: worker.Limbs, name: "limbs", heldTo: avx2Kernel}
	paper     = contestant{library: residueLibrary, variant: worker.Paper, name: report.PaperName}
	paperAVX2 = contestant{library: residueLibrary, variant: worker.Paper, name: report.PaperName, heldTo: avx2Kernel}

	flint   = contestant{library: flintLibrary, name: "FLINT"}
	mpnMod  = contestant{library: flintLibrary, variant: worker.MpnMod, name: "mpn_mod"}
	ntl     = contestant{library: ntlLibrary, name: "NTL"}
	pari    = contestant{library: pariLibrary, name: "PARI/GP"}
	lattigo = contestant{library: lattigoLibrary, variant: worker.Lattigo, name: "Lattigo"}
	bigfft  = contestant{library: bigfftLibrary, variant: worker.BigFFT, name: "bigfft"}
	mathBig = contestant{library: mathBigLibrary, variant: worker.MathBig, name: "math/big"}
	hexl    = contestant{library: hexlLibrary, name: "HEXL"}

	gnark      = contestant{library: gnarkLibrary, variant: worker.Gnark, name: "gnark-crypto"}
	plainLoops = contestant{library: loopsLibrary, variant: worker.Loops, name: "plain loops"}
	ownPlan    = contestant{library: planLibrary, variant: worker.Plan, name: "ntt.Plan"}
)

// held returns the same peer without AVX-512.
func (c contestant) held() contestant {
	c.heldTo = avx2Kernel
	return c
}

// free undoes held. Our own columns stay as they are.
func (c contestant) free() contestant {
	if c.library != residueLibrary {
		c.heldTo = ""
	}
	return c
}

// String is the text that -only matches, such as "residue limbs AVX2".
func (c contestant) String() string {
	text := string(c.library)
	if c.name != "" && c.name != text {
		text += " " + c.name
	}
	if c.heldTo == avx2Kernel {
		text += " AVX2"
	}
	return text
}

// An entrant is a contestant that can run here.
type entrant struct {
	contestant
	column report.Column
	flaw   string // why its times would mislead, if they would
	runner runner
}

// A runner does a job in a process of its own.
type runner func(worker.Job) (worker.Result, error)

func (e entrant) run(job worker.Job) (worker.Result, error) {
	job.Variant = e.variant
	return e.runner(job)
}

// A finder finds contestants, and compiles each driver at most once.
type finder struct {
	dir     string
	drivers map[contestant]driver
}

func newFinder(dir string) *finder {
	return &finder{dir: dir, drivers: map[contestant]driver{}}
}

func (f *finder) find(c contestant) (entrant, error) {
	if best := kernel(ntt.Kernel()); c.heldTo == avx2Kernel && best != ifmaKernel {
		return entrant{}, fmt.Errorf("it needs IFMA to stand beside, and the best kernel here is %s", best)
	}
	e := entrant{contestant: c, column: report.Column{Name: c.name, HeldTo: string(c.heldTo)}, runner: goRunner(holds[c.heldTo]...)}
	e.column.AVX512 = c.heldTo == "" && slices.Contains(withAVX512, c.library)
	var version string
	var err error
	switch c.library {
	case residueLibrary:
		return findResidue(e)
	case flintLibrary, ntlLibrary, hexlLibrary:
		var d driver
		d, err = f.driverOf(contestant{library: c.library, heldTo: c.heldTo})
		version = d.version
		e.runner = d.run
		e.flaw = d.flaw()
		e.column.AVX512 = e.column.AVX512 || d.hasAVX512()
	case pariLibrary:
		version, err = pariVersion()
		e.runner = runPari
	case lattigoLibrary, gnarkLibrary, bigfftLibrary:
		version = moduleVersion(c.library)
	}
	if version != "" {
		e.column.Version = string(c.library) + " " + version
	}
	return e, err
}

func (f *finder) driverOf(c contestant) (driver, error) {
	if d, ok := f.drivers[c]; ok {
		return d, nil
	}
	d, err := compileDriver(f.dir, c)
	if err == nil {
		f.drivers[c] = d
	}
	return d, err
}

// findResidue checks that each result comes from the kernel that heads the column.
func findResidue(e entrant) (entrant, error) {
	e.column.Kernel = cmp.Or(string(e.heldTo), ntt.Kernel())
	if ntt.Kernel() != string(ifmaKernel) {
		e.column.HeldTo = "" // no peer is held to stand beside it
	}
	run := e.runner
	e.runner = func(job worker.Job) (worker.Result, error) {
		result, err := run(job)
		if err == nil && result.Kernel != e.column.Kernel {
			err = fmt.Errorf("it ran on the kernel %s, not on %s", result.Kernel, e.column.Kernel)
		}
		return result, err
	}
	return e, nil
}

// moduleVersion returns the version of a peer that is a Go module. Of a
// pseudo-version, such as v0.0.0-20230129092748-24d4a6f8daec, it keeps the commit.
func moduleVersion(l library) string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return ""
	}
	for _, module := range info.Deps {
		if strings.Contains(module.Path, strings.ToLower(string(l))) {
			parts := strings.Split(module.Version, "-")
			return strings.TrimPrefix(parts[len(parts)-1], "v")
		}
	}
	return ""
}
