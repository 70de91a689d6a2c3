// Asmgen writes the assembly of packages kernel, limb, montgomery and parity, and its Go declarations.
//
// Each routine is described once, on an [arithmetic] that tracks the bound of
// every value and inserts the reductions that the bounds call for. A routine
// that could overflow stops the generator.
//
// Run it with "go generate ./internal/kernel".
package main

import (
	"log"
	"os"
	"path/filepath"
	"slices"
)

// root is that of the main module, from the directory of the generator.
const root = "../.."

func main() {
	for _, t := range targets() {
		for name, text := range t.files() {
			err := os.WriteFile(filepath.Join(root, t.dir, name), []byte(text), 0o666)
			if err != nil {
				log.Fatal(err)
			}
		}
	}
}

// targets returns the packages, with their routines in the order in which they are written out.
func targets() []target {
	return []target{{
		dir:         "internal/kernel",
		modulusType: "Modulus",
		versionType: "version",
		amd64Data:   zipIndexData(wordBytes) + zipIndexData(wordBytes/2),
		routines: slices.Concat(
			sliceRoutines(),
			hornerRoutines(),
			schoolbookRoutines(),
			smallRoutines(),
			splitRoutines(),
			dotRoutines(),
			transformRoutines(),
			productRoutines(),
			matrixRoutines(),
			packingRoutines(),
		),
	}, {
		dir:         "internal/limb",
		versionType: "isa.Set",
		constants:   setVersions,
		routines:    slices.Concat(limbRoutines(), carryRoutines(), scanRoutines(), columnRoutines(), planeRoutines()),
	}, {
		dir:         "poly/internal/montgomery",
		modulusType: "modulus",
		constants:   setVersions,
		routines:    slices.Concat(montgomeryRoutines(), laneRoutines()),
	}, {
		dir:         "bern/internal/voronoi/internal/parity",
		modulusType: "Modulus",
		routines:    slices.Concat(nibbleRoutines(), byteRoutines(), affineRoutines(), swapRoutines()),
	}}
}

const isaImport = `
import "github.com/residue/residue/internal/isa"
`

// setVersions serve a package that has one version for each instruction set.
const setVersions = `
// The assembly sees only the constants of its own package.
const (
	ifmaVersion = isa.IFMA
	avx2Version = isa.AVX2
	neonVersion = isa.NEON
)
`
