// Estimate prints the cycles that llvm-mca predicts for a turn of each innermost loop, in some
// functions of a program. It needs llvm-objdump-19 and llvm-mca-19.
//
//	GOARCH=arm64 go test -c -o loops ./bern/internal/voronoi
//	go run -C internal/asmgen ./estimate $PWD/loops 'sumSwappedAsm|PlainLoop' neoverse-v2 apple-m1
//
// The model takes every load to hit the first cache, and every branch to be predicted.
package main

import (
	"debug/elf"
	"fmt"
	"log"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// turns is how often the model runs a loop.
const turns = 100

// An instruction has a target if it jumps.
type instruction struct {
	address, target uint64
	text            string
}

var (
	listed = regexp.MustCompile(`(?m)^ *([0-9a-f]+):\s+(.*)$`)
	jump   = regexp.MustCompile(`0x([0-9a-f]+) <.*`)
	call   = regexp.MustCompile(`^(bl|callq)\s`)
	cycles = regexp.MustCompile(`Total Cycles: +(\d+)`)
)

func main() {
	log.SetFlags(0)
	if len(os.Args) < 4 {
		log.Fatal("usage: estimate PROGRAM REGEXP PROCESSOR...")
	}
	path, processors := os.Args[1], os.Args[3:]
	wanted := must(regexp.Compile(os.Args[2]))
	program := must(elf.Open(path))
	triple := map[elf.Machine]string{elf.EM_AARCH64: "aarch64", elf.EM_X86_64: "x86_64"}[program.Machine]

	for _, symbol := range must(program.Symbols()) {
		if elf.ST_TYPE(symbol.Info) != elf.STT_FUNC || !wanted.MatchString(symbol.Name) {
			continue
		}
		for _, loop := range innermostLoops(disassemble(path, symbol)) {
			if slices.ContainsFunc(loop, func(in instruction) bool { return strings.Contains(in.text, "%zmm") }) {
				continue // few models have AVX-512
			}
			name := symbol.Name[strings.LastIndex(symbol.Name, "/")+1:]
			fmt.Printf("%s+%d: %d instructions", name, loop[0].address-symbol.Value, len(loop))
			for _, processor := range processors {
				fmt.Printf(", %.1f on %s", estimate(loop, triple, processor), processor)
			}
			fmt.Println()
		}
	}
}

func must[T any](x T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return x
}

// run returns what a tool prints.
func run(input, tool string, arguments ...string) string {
	command := exec.Command(tool, arguments...)
	command.Stdin, command.Stderr = strings.NewReader(input), os.Stderr
	return string(must(command.Output()))
}

// disassemble returns the instructions of a function, without its calls.
func disassemble(path string, symbol elf.Symbol) (code []instruction) {
	listing := run("", "llvm-objdump-19", "-d", "--no-show-raw-insn", path,
		fmt.Sprint("--start-address=", symbol.Value), fmt.Sprint("--stop-address=", symbol.Value+symbol.Size))
	for _, line := range listed.FindAllStringSubmatch(listing, -1) {
		in := instruction{address: must(strconv.ParseUint(line[1], 16, 64)), text: line[2]}
		if target := jump.FindStringSubmatch(in.text); target != nil {
			in.target = must(strconv.ParseUint(target[1], 16, 64))
			in.text = jump.ReplaceAllString(in.text, "start")
		}
		if !call.MatchString(in.text) {
			code = append(code, in)
		}
	}
	return code
}

// innermostLoops returns the runs of code that end in a jump to their start, and hold no other.
func innermostLoops(code []instruction) (loops [][]instruction) {
	free := 1 // the first instruction after the latest loop; a jump to the entry is no loop
	for last, in := range code {
		for first := free; first < last; first++ {
			if code[first].address == in.target {
				loops = append(loops, code[first:last+1])
				free = last + 1
			}
		}
	}
	return loops
}

// estimate returns the cycles for a turn of a loop.
func estimate(loop []instruction, triple, processor string) float64 {
	text := "start:\n"
	for _, in := range loop {
		text += in.text + "\n"
	}
	report := run(text, "llvm-mca-19", "-mtriple="+triple, "-mcpu="+processor, fmt.Sprint("-iterations=", turns),
		"-all-views=false", "-summary-view")
	return must(strconv.ParseFloat(cycles.FindStringSubmatch(report)[1], 64)) / turns
}
