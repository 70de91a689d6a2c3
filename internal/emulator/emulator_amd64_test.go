package emulator

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	preamble  = "#define NOSPLIT 4\n#define RODATA 8\n#define NOFRAME 512\n"
	firstLine = 4 // after the preamble
)

// assemble returns the listing of some text, in a package p, or else the errors.
func assemble(t *testing.T, text string) (output string, err error) {
	dir := t.TempDir()
	err = os.WriteFile(filepath.Join(dir, "p.s"), []byte(preamble+text), 0o666)
	if err != nil {
		t.Fatal(err)
	}
	assembler := exec.Command("go", "tool", "asm", "-p", "p", "-S", "-e", "p.s")
	assembler.Dir = dir
	assembler.Env = append(os.Environ(), "GODEBUG=") // or its runtime may print warnings
	printed, err := assembler.CombinedOutput()
	return string(printed), err
}

func listingOf(t *testing.T, text string) string {
	listing, err := assemble(t, text)
	if err != nil {
		t.Fatalf("%v: %.2000s", err, listing)
	}
	return listing
}

func symbolsOf(t *testing.T, text string) []*symbol {
	symbols, err := parseListing(listingOf(t, text))
	if err != nil {
		t.Fatal(err)
	}
	return symbols
}

// routineText makes "func f(p *vector, n uint64) uint64", whose body starts on line 5.
func routineText(body string) string {
	return "TEXT ·f(SB), 0, $128-24\n" + body + "\nRET\n" +
		"DATA table<>+8(SB)/8, $7\nGLOBL table<>(SB), RODATA, $64\n"
}

// A trial is a routine on a CPU that lacks IFMA.
type trial struct {
	program Program
	cpu     CPU
	entered []string
	data    vector
}

func newTrial(t *testing.T, body string) *trial {
	program, err := Load(listingOf(t, routineText(body)))
	if err != nil {
		t.Fatal(err)
	}
	tr := &trial{program: program}
	record := func(block string) { tr.entered = append(tr.entered, block) }
	tr.cpu = CPU{Features: AllFeatures &^ IFMA, MostSteps: 1000, Entered: record}
	return tr
}

func (tr *trial) call(n uint64) (result uint64, ran bool, err error) {
	arguments := &struct {
		p *vector
		n uint64
	}{&tr.data, n}
	ran, err = Call(&tr.cpu, tr.program["p.f"], arguments, &result)
	return result, ran, err
}

func TestALoopWithATableAndAFrame(t *testing.T) {
	tr := newTrial(t, `
	MOVQ p+0(FP), SI
	MOVQ n+8(FP), CX
	VPXORD Z20, Z20, Z20 // a comment
	PCALIGN $32
again:
	NOP
	VPADDQ table<>(SB), Z20, Z20
	DECQ CX; JNZ again
	VMOVUPD Z20, (SI)
	VMOVUPD Z20, local-64(SP)
	MOVQ 72(SP), AX
	MOVQ AX, ret+16(FP)`)
	result, ran, err := tr.call(6)
	if result != 42 || !ran || err != nil || tr.data != (vector{1: 42}) {
		t.Errorf("returned %d, %t, %v, and stored %d", result, ran, err, tr.data)
	}
}

func TestEachFileHasItsOwnTables(t *testing.T) {
	text := routineText("MOVQ table<>+8(SB), AX; MOVQ AX, ret+16(FP)")
	other := strings.NewReplacer("·f", "·g", "$7", "$9").Replace(text)
	program, err := Load(listingOf(t, text) + listingOf(t, other))
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]uint64{"p.f": 7, "p.g": 9} {
		var got uint64
		_, err := Call(&CPU{MostSteps: 100}, program[name], new([2]uint64), &got)
		if got != want || err != nil {
			t.Errorf("%s returned %d, %v", name, got, err)
		}
	}
}

func TestFaultsNameTheirLine(t *testing.T) {
	for body, want := range map[string]string{
		"MOVQ p+0(FP), AX; ORQ $8, AX; VMOVNTPD Z0, (AX)": "p.s:5: VMOVNTPD Z0, (AX): the address is not aligned",
		"VMOVDQA64 table<>(SB), Z0":                       "not aligned",
		"VMOVDQA X0, (SP)\nVMOVDQA X0, 8(SP)":             "not aligned",
		"VPADDQ Z0, Z0, Z0\nVPMADD52LUQ Z0, Z0, Z0":       "p.s:6: VPMADD52LUQ Z0, Z0, Z0: illegal instruction",
		"UNDEF":                      "p.s:5: UNDEF: illegal instruction",
		"again: JMP again":           "the loop does not end",
		"MOVQ $8, AX; MOVQ (AX), AX": "p.s:5: MOVQ (AX), AX: runtime error: invalid memory address",
		"MULQ BX; SETEQ AX":          "p.s:5: SETEQ AL: it reads an undefined flag",
		"VMOVUPD Z0, 72(SP)":         "the way back to the caller is overwritten",
		"MOVQ AX, 136(SP)":           "the way back to the caller is overwritten",
	} {
		_, _, err := newTrial(t, body).call(0)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", body, err, want)
		}
	}
}

func TestMaskedLanesDoNotFault(t *testing.T) {
	_, _, err := newTrial(t, "MOVQ $0, AX; KMOVW AX, K1; VMOVDQU64 8(AX), K1, Z0; VMOVDQU64 Z0, K1, 8(AX)").call(0)
	if err != nil {
		t.Error(err)
	}
}

func TestWhatIsUnknownIsRefused(t *testing.T) {
	for _, body := range []string{
		"VPCONFLICTQ Z0, Z1", "VPSRLQ X0, Z1, Z2", "VADDPD.RZ_SAE Z0, Z1, Z2", "CPUID", "SHLQ $1, AX, BX",
		"MOVB AH, BX", "BYTE $0x62", "MOVQ elsewhere(SB), AX", "again: JPS again", "CALL ·f(SB)",
	} {
		_, err := Load(listingOf(t, routineText(body)))
		if err == nil || !strings.Contains(err.Error(), "p.s:5: ") {
			t.Errorf("%s: got %v", body, err)
		}
	}
}

func TestACallStartsWithGarbage(t *testing.T) {
	for _, read := range []string{"MOVQ BX, AX", "VMOVQ X30, AX", "KMOVQ K1, AX", "MOVQ 8(SP), AX"} {
		tr := newTrial(t, read+"; MOVQ AX, ret+16(FP)")
		seen := map[uint64]bool{}
		for range 10 {
			result, _, _ := tr.call(0)
			seen[result] = true
		}
		if len(seen) == 1 {
			t.Errorf("%s always gives %v", read, seen)
		}
	}
}

// versions takes AVX-512 if n is 1, stores if n is 2, and else does neither.
const versions = `	CMPQ n+8(FP), $1
	JNE other
	VPMULLQ Y0, Y0, Y0
	JMP end
	VPADDQ Z0, Z0, Z0
other:
	CMPQ n+8(FP), $2
	JNE end
	MOVQ p+0(FP), AX
	INCQ (AX)
	JEQ last
end:
	VPADDQ Y0, Y0, Y0
	RET
last:
	KMOVW AX, K1`

func TestACPUDeclinesOnlyWhatHasHadNoEffect(t *testing.T) {
	tr := newTrial(t, versions)
	tr.cpu.Declines = true
	for n, want := range []bool{false, true, true} {
		_, ran, err := tr.call(uint64(n))
		if ran != want || err != nil {
			t.Errorf("for n = %d: ran is %t, %v", n, ran, err)
		}
	}
}

func TestEachAVX512BlockIsReportedOnce(t *testing.T) {
	tr := newTrial(t, versions)
	for _, n := range []uint64{0, 1, 1, 2} {
		tr.call(n)
	}
	blocks := tr.program.AVX512Blocks()
	if len(blocks) != 2 || !strings.HasSuffix(blocks[0], "p.s:7: p.f") || !slices.Equal(tr.entered, blocks[:1]) {
		t.Errorf("entered %q of %q", tr.entered, blocks)
	}
}
