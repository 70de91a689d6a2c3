// Package emulator interprets amd64 assembly, so that the tests can run the AVX-512
// routines on a processor that lacks them. No package of the library imports it:
// the command emulate puts it in place for one run of "go test".
//
// It reads the listing that Go's assembler prints under -S. There the macros, names
// and labels are resolved, and the encoding shows which instructions are AVX-512.
//
// To add an instruction, give it a line in vectorInstructions or scalarInstructions.
// TestAgainstHardware then compares it with the processor, in every form.
package emulator

import (
	"fmt"
	"maps"
	"slices"
)

// A Program is the routines of a listing, by their full names.
type Program map[string]*Routine

// Load decodes a listing. Any instruction that it cannot run is an error.
func Load(listing string) (Program, error) {
	symbols, err := parseListing(listing)
	if err != nil {
		return nil, err
	}
	program := Program{}
	for _, s := range symbols {
		if len(s.statements) == 0 {
			continue
		}
		program[s.name], err = newRoutine(s, symbols)
		if err != nil {
			return nil, err
		}
	}
	return program, nil
}

// AVX512Blocks names each stretch of AVX-512 code that has no branch, and can be reached.
func (p Program) AVX512Blocks() (names []string) {
	for _, name := range slices.Sorted(maps.Keys(p)) {
		r := p[name]
		for _, b := range r.reachableFrom(0) {
			if b.needs != 0 {
				names = append(names, r.nameOf(b))
			}
		}
	}
	return names
}

// Features is a set of extensions of AVX-512.
type Features uint8

const (
	Foundation Features = 1 << iota
	DQ
	BW
	IFMA
	VBMI
	VNNI
	GFNI

	AllFeatures Features = 1<<iota - 1
)

// FeatureNamed returns the extension with a name such as "IFMA".
func FeatureNamed(name string) (Features, error) {
	i := slices.Index([]string{"F", "DQ", "BW", "IFMA", "VBMI", "VNNI", "GFNI"}, name)
	if i < 0 {
		return 0, fmt.Errorf("no extension of AVX-512 is named %q", name)
	}
	return 1 << i, nil
}

// These are the files by which the command emulate and package guest communicate.
const (
	ListingFile = "listing"
	RecordFile  = "record" // a line for each of the AVX512Blocks that has run
)
