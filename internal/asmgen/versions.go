package main

import (
	"fmt"
	"slices"
)

// An architecture has the instructions that choose between the versions of a routine.
type architecture struct {
	machines []machine
	// jumpUnless jumps to a label unless the first parameter names a machine. It is a
	// format for the name of the machine, the label, and the type of the modulus.
	jumpUnless map[firstParam]string
}

var amd64 = architecture{amd64Machines, map[firstParam]string{
	aModulus:   "\tMOVQ m+0(FP), AX\n\tCMPB %[3]s_version(AX), $const_%[1]sVersion\n\tJNE %[2]s\n",
	itsVersion: "\tCMPB v+0(FP), $const_%[1]sVersion\n\tJNE %[2]s\n",
}}

var arm64 = architecture{arm64Machines, map[firstParam]string{
	aModulus:   "\tMOVD m+0(FP), R0\n\tMOVBU %[3]s_version(R0), R0\n\tCMP $const_%[1]sVersion, R0\n\tBNE %[2]s\n",
	itsVersion: "\tMOVBU v+0(FP), R0\n\tCMP $const_%[1]sVersion, R0\n\tBNE %[2]s\n",
}}

const trap = "\tUNDEF\n"

// runsOn reports whether r has a version for m, given that it has any for that processor.
func (r routine) runsOn(m machine) bool {
	var probe function
	m.configure(&probe)
	if r.processors == avx2Only && probe.lanes == avx512Lanes {
		return false
	}
	if _, onDoubles := probe.arithmetic.(float); r.processors == doublesOnly && !onDoubles {
		return false
	}
	return m.form&r.forms != 0
}

// runsOnARM64 reports whether r has a version for arm64. Every routine has one for amd64.
func (r routine) runsOnARM64() bool {
	portable := r.processors == allProcessors || r.processors == doublesOnly
	return r.processors == anyProcessor || r.processors == halfWordsOnly || portable && slices.ContainsFunc(arm64Machines, r.runsOn)
}

// versions returns the instructions of r on each machine that it serves. The first
// parameter chooses between them, and any other choice ends in a trap.
func (r routine) versions(a architecture, modulusType string) string {
	var text string
	for _, m := range a.machines {
		if !r.runsOn(m) {
			continue
		}
		next := "not_" + m.name
		text += fmt.Sprintf(a.jumpUnless[r.takes], m.name, next, modulusType)
		text += compile(r, m, modulusType) + next + ":\n"
	}
	return text + trap
}

// amd64Body returns the instructions of r for amd64.
func (r routine) amd64Body(modulusType string) string {
	switch r.processors {
	case ifmaOnly, anyX86, anyProcessor:
		return compile(r, amd64Machines[0], modulusType)
	case halfWordsOnly:
		return compile(r, avx2Packed31, modulusType)
	}
	return r.versions(amd64, modulusType)
}

// arm64Body returns the instructions of r for arm64.
func (r routine) arm64Body(modulusType string) string {
	switch r.processors {
	case anyProcessor:
		return compile(r, arm64Machines[0], modulusType)
	case halfWordsOnly:
		return compile(r, neonPacked31, modulusType)
	}
	return r.versions(arm64, modulusType)
}
