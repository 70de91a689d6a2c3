package emulator

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// vectorShapes are the operands of the forms to try. V stands for X, Y or Z, and M for memory.
var vectorShapes = []string{
	"V1, V0", "V0, V0", "M, V0", "V1, M", "X1, V0", "V1, X0", "V1, Y0", "AX, V0", "V1, AX",
	"V2, V1, V0", "V0, V1, V0", "V1, V0, V0", "V1, V1, V0", "M, V1, V0", "V2, V1, K2", "M, V1, K2",
}

var scalarShapes = []string{
	"AX", "BX", "M", "BX, AX", "AX, AX", "CX, BX", "M, AX", "AX, M", "M, BX, AX", "CX, AX, AX",
	"$0, AX", "$1, AX", "$-3, M", "$37, BX", "AX, $5", "M, $-1", "$-7, BX, AX",
	"AX, K1", "K1, AX", "K1, K2", "M, K1", "K1, M",
}

// vectorForms returns the ways to write an instruction, many of which do not exist.
func vectorForms(key string, random *rand.Rand) (forms []string) {
	name, hasImmediate := strings.CutSuffix(key, " $")
	shapes := vectorShapes
	if !hasImmediate {
		shapes = append(slices.Clip(shapes), "V3, V2, V1, V0")
	}
	for _, shape := range shapes {
		last := strings.LastIndex(shape, ", ")
		masked := shape[:last] + ", K1" + shape[last:]
		variants := [][2]string{{"", shape}, {"", masked}}
		if strings.HasSuffix(shape, "0") {
			variants = append(variants, [2]string{".Z", masked})
		}
		if shape[0] == 'M' {
			variants = append(variants, [2]string{".BCST", shape}, [2]string{".BCST", masked})
		}
		for _, variant := range variants {
			for _, bank := range []string{"X", "Y", "Z"} {
				operands := strings.NewReplacer("V", bank, "M", "256(DI)").Replace(variant[1])
				if hasImmediate {
					operands = fmt.Sprintf("$%d, %s", randomImmediate(name, random), operands)
				}
				forms = append(forms, name+variant[0]+" "+operands)
			}
		}
	}
	return forms
}

func randomImmediate(name string, random *rand.Rand) int {
	switch {
	case strings.HasPrefix(name, "VPCMP"):
		return random.IntN(8) // the other bits are reserved
	case strings.HasPrefix(name, "VPSL"), strings.HasPrefix(name, "VPSR"):
		return random.IntN(16 << random.IntN(5))
	}
	return random.IntN(256)
}

func scalarForms(name string) (forms []string) {
	if strings.HasPrefix(name, "LEA") {
		return []string{name + " -8(BX)(CX*4), AX", name + " (AX*8), DX"}
	}
	for _, shape := range scalarShapes {
		if strings.Count(shape, ",")+1 == sizedInstructions[name].operands {
			forms = append(forms, name+" "+strings.ReplaceAll(shape, "M", "256(DI)"))
		}
	}
	return forms
}

// allForms returns those of each instruction that a probe can run. The rest need a stack.
func allForms() (forms [][]string) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, key := range slices.Sorted(maps.Keys(vectorInstructions)) {
		forms = append(forms, vectorForms(key, random))
	}
	for _, name := range slices.Sorted(maps.Keys(sizedInstructions)) {
		if name != "PUSHQ" && name != "POPQ" && sizedInstructions[name].operands > 0 {
			forms = append(forms, scalarForms(name))
		}
	}
	return append(forms, []string{"VZEROUPPER"})
}

func probeText(forms []string) string {
	return "TEXT ·probes(SB), NOSPLIT|NOFRAME, $0\n" + strings.Join(forms, "\n") + "\nRET\n"
}

// existingForms returns those that the assembler takes, which must include one of each instruction.
func existingForms(t *testing.T, instructions [][]string) (existing []string) {
	output, _ := assemble(t, probeText(slices.Concat(instructions...)))
	refused := map[int]bool{}
	for _, match := range regexp.MustCompile(`(?m)^asm: .*\.s:(\d+)\)`).FindAllStringSubmatch(output, -1) {
		line, _ := strconv.Atoi(match[1])
		refused[line] = true
	}

	line := firstLine
	for _, forms := range instructions {
		before := len(existing)
		for _, form := range forms {
			line++
			if !refused[line] {
				existing = append(existing, form)
			}
		}
		if len(existing) == before {
			t.Errorf("the assembler takes no form of %s", forms[0])
		}
	}
	return existing
}
