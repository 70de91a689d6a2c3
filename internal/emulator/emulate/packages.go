package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
)

// A goPackage is part of what "go list" says of a package.
type goPackage struct {
	Dir, ImportPath, Name    string
	GoFiles, SFiles, Imports []string
}

func listPackages() (packages []goPackage, err error) {
	list := exec.Command("go", "list", "-json", "./...")
	list.Stderr = os.Stderr
	output, err := list.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w", err)
	}
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		var p goPackage
		err = decoder.Decode(&p)
		if err != nil {
			return nil, err
		}
		packages = append(packages, p)
	}
	return packages, nil
}

// assemble returns the listing of all the assembly in the packages.
func assemble(packages []goPackage) (listing []byte, err error) {
	for _, p := range packages {
		if len(p.SFiles) == 0 {
			continue
		}
		output, err := exec.Command("go", "build", "-asmflags=-S", p.ImportPath).CombinedOutput()
		if err != nil {
			const shown = 2000 // the errors come after any listing
			return nil, fmt.Errorf("go build: %w\n%s", err, output[max(0, len(output)-shown):])
		}
		listing = append(listing, output...)
	}
	return listing, nil
}
