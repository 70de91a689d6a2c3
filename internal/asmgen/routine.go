package main

import "strings"

// processors says which processors have a routine.
type processors int

const (
	allProcessors processors = iota
	x86Only
	avx2Only
	halfWordsOnly // it has one version for each architecture: that of NEON, and that of AVX2, which AVX-512 runs too
	ifmaOnly
	doublesOnly  // AVX2 and NEON
	anyProcessor // it works in general registers, and so has one version for each architecture
	anyX86       // it has no vector instruction, and so one version
)

// A firstParam is what a routine takes before its own parameters.
type firstParam int

const (
	aModulus   firstParam = iota // m, whose constants it reads, and which names any version
	itsVersion                   // v
	nothing                      // it has one version, and reads no modulus
)

// A routine is one assembly function.
type routine struct {
	name       string
	takes      firstParam
	params     string // "name type, name type, ...", each of 8 bytes
	frame      int    // in bytes, if it needs more than frameBytes
	body       func(f *function)
	forms      form
	processors processors
}

// only returns r, for just some forms.
func (r routine) only(forms form) routine {
	r.forms = forms
	return r
}

// paramNames returns the names of all the parameters.
func (r routine) paramNames() []string {
	names := map[firstParam][]string{aModulus: {"m"}, itsVersion: {"v"}}[r.takes]
	for param := range strings.SplitSeq(r.params, ", ") {
		if name, _, ok := strings.Cut(param, " "); ok {
			names = append(names, name)
		}
	}
	return names
}
