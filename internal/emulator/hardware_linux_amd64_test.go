package emulator

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"syscall"
	"testing"
	"unsafe"

	"golang.org/x/sys/cpu"
)

// A state is all that a probe can read or change. A probe has its address in DI.
type state struct {
	z      [4]vector
	memory [2]vector
	k      [2]uint64 // K1 and K2
	r      [4]uint64 // AX, CX, DX and BX
	flags  uint64
}

// onHost has the pieces of the code that runs a probe. It leaves X15 and R14 alone, as Go needs.
const onHost = `
#define EACH_GENERAL(F) F(AX, 400); F(CX, 408); F(DX, 416); F(BX, 424)
#define LOAD(R, AT) MOVQ AT(DI), R
#define STORE(R, AT) MOVQ R, AT(DI)
TEXT ·enter(SB), NOSPLIT|NOFRAME, $0
	MOVQ AX, DI; EACH_GENERAL(LOAD)
	PUSHFQ; ANDQ $~0x8c1, (SP); MOVQ 432(DI), SI; ORQ SI, (SP); POPFQ
TEXT ·leave(SB), NOSPLIT|NOFRAME, $0
	PUSHFQ; POPQ 432(DI); EACH_GENERAL(STORE); RET
TEXT ·load256(SB), NOSPLIT|NOFRAME, $0
	VMOVDQU (DI), Y0; VMOVDQU 64(DI), Y1; VMOVDQU 128(DI), Y2; VMOVDQU 192(DI), Y3
TEXT ·store256(SB), NOSPLIT|NOFRAME, $0
	VMOVDQU Y0, (DI); VMOVDQU Y1, 64(DI); VMOVDQU Y2, 128(DI); VMOVDQU Y3, 192(DI); VZEROUPPER
TEXT ·load512(SB), NOSPLIT|NOFRAME, $0
	VMOVDQU64 (DI), Z0; VMOVDQU64 64(DI), Z1; VMOVDQU64 128(DI), Z2; VMOVDQU64 192(DI), Z3
	KMOVQ 384(DI), K1; KMOVQ 392(DI), K2
TEXT ·store512(SB), NOSPLIT|NOFRAME, $0
	VMOVDQU64 Z0, (DI); VMOVDQU64 Z1, 64(DI); VMOVDQU64 Z2, 128(DI); VMOVDQU64 Z3, 192(DI)
	KMOVQ K1, 384(DI); KMOVQ K2, 392(DI); VZEROUPPER
`

// A host runs machine code on the real processor.
type host struct {
	features      Features
	vectorBytes   int
	before, after []byte
	page          []byte
}

func hostFeatures() (features Features) {
	x := cpu.X86
	if !x.HasAVX512 || !x.HasAVX512F || !x.HasAVX512VL || !x.HasAVX512DQ || !x.HasAVX512BW {
		return 0
	}
	optional := map[Features]bool{IFMA: x.HasAVX512IFMA, VBMI: x.HasAVX512VBMI, VNNI: x.HasAVX512VNNI, GFNI: x.HasAVX512GFNI}
	for feature, has := range optional {
		if has {
			features |= feature
		}
	}
	return features | Foundation | DQ | BW
}

func newHost(t *testing.T) *host {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA || !cpu.X86.HasBMI2 || !cpu.X86.HasADX {
		t.Skip("needs AVX2, FMA, BMI2 and ADX")
	}
	const anyAccess = syscall.PROT_READ | syscall.PROT_WRITE | syscall.PROT_EXEC
	page, err := syscall.Mmap(-1, 0, 4096, anyAccess, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil {
		t.Skip("cannot map memory for code: ", err)
	}
	t.Cleanup(func() { syscall.Munmap(page) })

	h := &host{features: hostFeatures(), vectorBytes: 32, page: page}
	if h.features != 0 {
		h.vectorBytes = 64
	}
	pieces := map[string][]byte{}
	for _, s := range symbolsOf(t, onHost) {
		pieces[s.name] = s.bytes
	}
	h.before = slices.Concat(pieces["p.enter"], pieces[fmt.Sprint("p.load", 8*h.vectorBytes)])
	h.after = slices.Concat(pieces[fmt.Sprint("p.store", 8*h.vectorBytes)], pieces["p.leave"])
	return h
}

// function returns a function that runs one instruction, until the next is made.
func (h *host) function(instruction []byte) func(*state) {
	copy(h.page, slices.Concat(h.before, instruction, h.after))
	entry := &h.page[0]
	closure := &entry // a func points to the address of its code
	return *(*func(*state))(unsafe.Pointer(&closure))
}

// emulated runs a step on s, and returns the flags that it leaves undefined.
func (h *host) emulated(probe step, s *state) flags {
	const di = 7
	m := &machine{flags: flags(s.flags)}
	copy(m.z[:], s.z[:])
	copy(m.k[1:], s.k[:])
	copy(m.r[:], s.r[:])
	m.r[di] = addressOf(bytesOf(s))
	probe.run(m)
	for i := range s.z {
		copy(s.z[i].b()[:h.vectorBytes], m.z[i].b()[:])
	}
	copy(s.k[:], m.k[1:])
	copy(s.r[:], m.r[:])
	s.flags = uint64(m.flags)
	return m.undefined
}

// randomWord makes lanes of a random size, many of them small or extreme.
func randomWord(random *rand.Rand) (word uint64) {
	s := size(1) << random.IntN(4)
	top := uint64(1) << (s.bits() - 1)
	for range wordBytes / s {
		lanes := []uint64{0, 1, top, top - 1, 2*top - 1, random.Uint64N(70), random.Uint64(), random.Uint64()}
		word = word<<s.bits() | s.cut(lanes[random.IntN(len(lanes))])
	}
	return word
}

// randomState has, for an instruction on doubles, only numbers near 1, since
// the emulator does not follow the rules for NaNs.
func randomState(random *rand.Rand, doubles bool) (s state) {
	words := unsafe.Slice(&s.z[0][0], unsafe.Sizeof(s)/wordBytes)
	for i := range words {
		words[i] = randomWord(random)
		if doubles {
			const exponent, one = 0x7fc << 52, 0x3fc << 52
			words[i] = words[i]&^exponent | one
		}
	}
	s.flags = random.Uint64() & uint64(allFlags)
	return s
}

// compare runs one instruction both ways.
func (h *host) compare(t *testing.T, source statement, probe step, code []byte) {
	buffer := make([]byte, unsafe.Sizeof(state{})+vectorBytes)
	s := (*state)(unsafe.Pointer(&buffer[-addressOf(buffer)%vectorBytes]))
	onHost := h.function(code)
	random := rand.New(rand.NewPCG(1, uint64(source.offset)))
	for range 20 {
		start := randomState(random, strings.Contains(source.name, "PD"))
		*s = start
		defined := uint64(allFlags &^ h.emulated(probe, s))
		got := *s
		*s = start
		onHost(s)
		got.flags &= defined
		s.flags &= defined
		if got != *s {
			t.Errorf("%s %s\nfrom %x\n got %x\nwant %x", source.name, source.operands, start, got, *s)
			return
		}
	}
}

// Each instruction, in each form that this processor can run, does what the processor does.
func TestAgainstHardware(t *testing.T) {
	h := newHost(t)
	routine := symbolsOf(t, probeText(existingForms(t, allForms())))[0]
	probes := routine.body()
	compared, beyondHost := 0, 0
	for i, source := range probes[:len(probes)-1] {
		probe, err := decoder{symbol: routine}.step(source)
		switch {
		case err != nil:
			t.Errorf("%v: %v", source, err)
		case probe.needs&^h.features != 0:
			beyondHost++
		default:
			h.compare(t, source, probe, routine.bytes[source.offset:probes[i+1].offset])
			compared++
		}
	}
	t.Logf("compared %d forms; this processor cannot run %d more", compared, beyondHost)
}
