package main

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
	name      string // Go selects it by the constant of this name followed by "Version"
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

var neonPacked31 = machine{"neonPacked31", packedForm, func(f *function) { usePacked(f, newNEON(f, 2), 31) }}

// NEON has no wide form, since it has no product of whole words.
var arm64Machines = []machine{
	{"neon", narrowForm, newNEONFloat},
	neonPacked31,
	{"neonPacked30", packedForm, func(f *function) { usePacked(f, newNEON(f, 2), 30) }},
}
