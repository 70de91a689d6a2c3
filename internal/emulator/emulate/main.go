// Emulate sets up the tests of this module to run on an emulated processor with AVX-512.
//
//	emulate prepare DIR
//	EMULATE_DIR=DIR go test -count=1 -overlay DIR/overlay.json ...
//	emulate check DIR
//
// The first command finds all the assembly below the current directory. Its overlay
// sends each call of that assembly to package guest. EMULATE_WITHOUT may list
// extensions for the processor to lack, such as "IFMA VBMI". The last command fails
// unless all the AVX-512 code has run since the first.
package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/residue/residue/internal/emulator"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("emulate: ")
	commands := map[string]func(dir string) error{"prepare": prepare, "check": check}
	if len(os.Args) != 3 || commands[os.Args[1]] == nil {
		log.Fatal("usage: emulate prepare|check DIR")
	}
	err := commands[os.Args[1]](os.Args[2])
	if err != nil {
		log.Fatal(err)
	}
}

func prepare(dir string) error {
	packages, err := listPackages()
	if err != nil {
		return err
	}
	listing, err := assemble(packages)
	if err != nil {
		return err
	}
	_, err = emulator.Load(string(listing))
	if err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(filepath.Join(dir, emulator.ListingFile), listing, 0o666),
		os.WriteFile(filepath.Join(dir, emulator.RecordFile), nil, 0o666),
		writeOverlay(dir, packages),
	)
}

func check(dir string) error {
	listing, err := os.ReadFile(filepath.Join(dir, emulator.ListingFile))
	if err != nil {
		return err
	}
	record, err := os.ReadFile(filepath.Join(dir, emulator.RecordFile))
	if err != nil {
		return err
	}
	program, err := emulator.Load(string(listing))
	if err != nil {
		return err
	}
	blocks := program.AVX512Blocks()
	err = checkRecord(blocks, strings.Split(string(record), "\n"))
	if err == nil {
		fmt.Printf("all %d blocks of AVX-512 code have run\n", len(blocks))
	}
	return err
}

func checkRecord(blocks, record []string) error {
	if len(blocks) == 0 {
		return errors.New("found no AVX-512 code")
	}
	hasRun := func(block string) bool { return slices.Contains(record, block) }
	missed := slices.DeleteFunc(slices.Clone(blocks), hasRun)
	if len(missed) > 0 {
		return fmt.Errorf("no test ran the AVX-512 code at\n%s", strings.Join(missed, "\n"))
	}
	return nil
}
