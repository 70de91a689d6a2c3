package main

import "fmt"

// A form is a way to hold residues and multiply them, for one kind of modulus.
// A union of forms says which a routine serves.
type form int

const (
	narrowForm     form = 1 << iota // q < 2^50
	wideForm                        // q < 2^62
	goldilocksForm                  // q = 2^64 - 2^32 + 1
	packedForm                      // q < 2^31, with two residues to a word

	wordForms = narrowForm | wideForm | goldilocksForm
	allForms  = wordForms | packedForm
)

// A machine is one form on one instruction set.
type machine struct {
	name      string // kernel.Modulus selects it by the constant of this name followed by "Unit"
	form      form
	configure func(*function)
}

var avx2Packed31 = machine{"avx2Packed31", packedForm, func(f *function) { usePacked(f, newAVX2(f, 2), 31) }}

var amd64Machines = []machine{
	{"ifma", narrowForm, newIFMA},
	{"avx2", narrowForm, newAVX2Float},
	{"avx512Packed31", packedForm, func(f *function) { usePacked(f, newAVX512(f, 2), 31) }},
	{"avx512Packed30", packedForm, func(f *function) { usePacked(f, newAVX512(f, 2), 30) }},
	avx2Packed31,
	{"avx2Packed30", packedForm, func(f *function) { usePacked(f, newAVX2(f, 2), 30) }},
	{"avx512Wide", wideForm, func(f *function) { useWide(f, newAVX512(f, 1)) }},
	{"avx2Wide", wideForm, func(f *function) { useWide(f, newAVX2(f, 1)) }},
	{"avx512Goldilocks", goldilocksForm, func(f *function) { useGoldilocks(f, newAVX512(f, 1)) }},
	{"avx2Goldilocks", goldilocksForm, func(f *function) { useGoldilocks(f, newAVX2(f, 1)) }},
}

// NEON has no wide form, since it has no product of whole words.
var arm64Machines = []machine{
	{"neon", narrowForm, newNEONFloat},
	{"neonPacked31", packedForm, func(f *function) { usePacked(f, newNEON(f, 2), 31) }},
	{"neonPacked30", packedForm, func(f *function) { usePacked(f, newNEON(f, 2), 30) }},
}

// These jump to the label of the second operand unless m has the machine of the first.
const (
	amd64Dispatch = "\tMOVQ m+0(FP), AX\n\tCMPB Modulus_unit(AX), $const_%sUnit\n\tJNE %s\n"
	arm64Dispatch = "\tMOVD m+0(FP), R0\n\tMOVBU Modulus_unit(R0), R0\n\tCMP $const_%sUnit, R0\n\tBNE %s\n"
)

const trap = "\tUNDEF\n"

// runsOn reports whether r has a version for m, given that it has any for that processor.
func (r routine) runsOn(m machine) bool {
	var probe function
	m.configure(&probe)
	if r.processors == avx512Only && probe.lanes != avx512Lanes {
		return false
	}
	if r.processors == avx2Only && probe.lanes == avx512Lanes {
		return false
	}
	if _, onDoubles := probe.arithmetic.(float); r.processors == doublesOnly && !onDoubles {
		return false
	}
	return m.form&r.forms != 0
}

// versions returns the instructions of r on each machine that it serves. The unit
// of m chooses between them, and any other unit ends in a trap.
func (r routine) versions(machines []machine, dispatch string) string {
	var text string
	for _, m := range machines {
		if !r.runsOn(m) {
			continue
		}
		next := "not_" + m.name
		text += fmt.Sprintf(dispatch, m.name, next) + compile(r, m) + next + ":\n"
	}
	return text + trap
}

// amd64Body returns the instructions of r for amd64.
func (r routine) amd64Body() string {
	if r.processors == ifmaOnly || r.processors == anyX86 {
		return compile(r, amd64Machines[0]) // m may be nil
	}
	if r.processors == anyAVX2 {
		return compile(r, avx2Packed31)
	}
	return r.versions(amd64Machines, amd64Dispatch)
}

// arm64Body returns the instructions of r for arm64.
func (r routine) arm64Body() string {
	if r.processors != allProcessors && r.processors != doublesOnly {
		return trap
	}
	return r.versions(arm64Machines, arm64Dispatch)
}
