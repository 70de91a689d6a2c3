package main

import (
	"cmp"
	"embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/residue/residue/peers/internal/worker"
)

//go:embed drivers
var driverFiles embed.FS

// A driver is our program in C or C++, linked to an installed peer.
type driver struct {
	program string
	version string // of the peer
}

// A linkage says how to compile a driver.
type linkage struct {
	compiler  string
	sources   string // a pattern, under drivers
	libraries []string
}

var linkages = map[library]linkage{
	flintLibrary: {
		compiler:  cmp.Or(os.Getenv("CC"), "cc"),
		sources:   "flint/*.c",
		libraries: []string{"-lflint", "-lgmp"},
	},
	ntlLibrary: {
		compiler:  cmp.Or(os.Getenv("CXX"), "c++"),
		sources:   "ntl/*.cc",
		libraries: []string{"-lntl", "-lgmp", "-pthread"},
	},
	hexlLibrary: {
		compiler:  cmp.Or(os.Getenv("CXX"), "c++"),
		sources:   "hexl/*.cc",
		libraries: []string{"-lhexl"},
	},
}

// compileDriver works in a new directory under dir.
func compileDriver(dir string, l library) (driver, error) {
	dir, err := os.MkdirTemp(dir, "driver")
	if err != nil {
		return driver{}, err
	}
	if err := os.CopyFS(dir, driverFiles); err != nil {
		return driver{}, err
	}
	link := linkages[l]
	sources, err := filepath.Glob(filepath.Join(dir, "drivers", link.sources))
	if err != nil {
		return driver{}, err
	}

	// FLINT's headers need the vector instructions that the library was built for.
	program := filepath.Join(dir, "driver")
	args := slices.Concat(
		[]string{"-O2", "-march=native", "-o", program, filepath.Join(dir, "drivers", "driver.c")},
		sources,
		strings.Fields(os.Getenv("CFLAGS")),
		strings.Fields(os.Getenv("LDFLAGS")),
		link.libraries,
	)
	if _, err := output(exec.Command(link.compiler, args...)); err != nil {
		return driver{}, err
	}
	if l == hexlLibrary {
		// Only pkg-config knows the version. The times are good without it.
		version, _ := output(exec.Command("pkg-config", "--modversion", "hexl"))
		return driver{program: program, version: version}, nil
	}
	version, err := output(exec.Command(program))
	return driver{program: program, version: version}, err
}

// flaw says why the peer is far from its best, if it is. FLINT's configure step
// drops fft_small in silence when it does not know the processor.
func (d driver) flaw() string {
	if strings.Contains(d.version, "WITHOUT fft_small") {
		return "it was built without fft_small"
	}
	return ""
}

func (d driver) run(job worker.Job) (worker.Result, error) {
	return timeAndDigest(exec.Command(d.program,
		job.Op,
		fmt.Sprint(job.Size),
		fmt.Sprint(job.Detail),
		job.Modulus,
		fmt.Sprint(job.Threads),
		fmt.Sprint(job.Once),
		fmt.Sprint(job.Brief),
		string(job.Variant),
	))
}
