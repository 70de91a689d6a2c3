package main

import (
	"cmp"
	"embed"
	"errors"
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
	program     string
	version     string   // of the peer
	environment []string // more variables for it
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

// findingFlags returns the compiler's flags that find a peer. FLINT takes its instructions when
// it is built, so only a second build can be held to AVX2.
func findingFlags(c contestant) ([]string, error) {
	if c != (contestant{library: flintLibrary}).held() {
		return strings.Fields(os.Getenv("CFLAGS") + " " + os.Getenv("LDFLAGS")), nil
	}
	flags := strings.Fields(os.Getenv("FLINT_AVX2_CFLAGS") + " " + os.Getenv("FLINT_AVX2_LDFLAGS"))
	if len(flags) == 0 {
		return nil, errors.New("$FLINT_AVX2_CFLAGS and $FLINT_AVX2_LDFLAGS must find a build without AVX-512")
	}
	return append(flags, "-mno-avx512f"), nil
}

// compileDriver works in a new directory under dir.
func compileDriver(dir string, c contestant) (driver, error) {
	flags, err := findingFlags(c)
	if err != nil {
		return driver{}, err
	}
	dir, err = os.MkdirTemp(dir, "driver")
	if err != nil {
		return driver{}, err
	}
	if err := os.CopyFS(dir, driverFiles); err != nil {
		return driver{}, err
	}
	link := linkages[c.library]
	sources, err := filepath.Glob(filepath.Join(dir, "drivers", link.sources))
	if err != nil {
		return driver{}, err
	}

	// FLINT's headers need the vector instructions that the library was built for.
	program := filepath.Join(dir, "driver")
	args := slices.Concat(
		[]string{"-O2", "-march=native", "-o", program, filepath.Join(dir, "drivers", "driver.c")},
		sources,
		flags,
		link.libraries,
	)
	if _, err := output(exec.Command(link.compiler, args...)); err != nil {
		return driver{}, err
	}
	if c.library == hexlLibrary {
		// Only pkg-config knows the version. The times are good without it.
		version, _ := output(exec.Command("pkg-config", "--modversion", "hexl"))
		d := driver{program: program, version: version}
		if c.heldTo != "" {
			d.environment = []string{"HEXL_DISABLE_AVX512DQ=1"} // which also rules out its IFMA
		}
		return d, nil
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

// hasAVX512 reports whether the peer says that it was built for AVX-512, as NTL may be.
func (d driver) hasAVX512() bool { return strings.Contains(d.version, "with AVX-512") }

func (d driver) run(job worker.Job) (worker.Result, error) {
	cmd := exec.Command(d.program,
		job.Op,
		fmt.Sprint(job.Size),
		fmt.Sprint(job.Detail),
		job.Modulus,
		fmt.Sprint(job.Threads),
		fmt.Sprint(job.Once),
		fmt.Sprint(job.Brief),
		string(job.Variant),
	)
	cmd.Env = append(os.Environ(), d.environment...)
	return timeAndDigest(cmd)
}
