package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const (
	guestPath = "github.com/residue/residue/internal/emulator/guest"
	cpuPath   = "golang.org/x/sys/cpu"
)

// An overlay has the new text of some files, by their paths.
type overlay map[string]string

func writeOverlay(dir string, packages []goPackage) error {
	o := overlay{}
	for _, p := range packages {
		err := o.add(p)
		if err != nil {
			return err
		}
	}
	return o.write(dir)
}

func (o overlay) add(p goPackage) error {
	// The import makes the guest announce its processor before p asks about it.
	if slices.Contains(p.Imports, cpuPath) && p.ImportPath != guestPath {
		o[filepath.Join(p.Dir, "emulated.go")] = fmt.Sprintf("package %s\n\nimport _ %q\n", p.Name, guestPath)
	}
	if len(p.SFiles) == 0 {
		return nil
	}

	var renamings []string
	for _, name := range p.GoFiles {
		path := filepath.Join(p.Dir, name)
		text, routines, err := wrapRoutines(path, p.ImportPath)
		if err != nil {
			return err
		}
		for _, routine := range routines {
			o[path] = text
			renamings = append(renamings, "·"+routine+"(SB)", "·"+routine+nativeSuffix+"(SB)")
		}
	}
	for _, name := range p.SFiles {
		path := filepath.Join(p.Dir, name)
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		o[path] = strings.NewReplacer(renamings...).Replace(string(text))
	}
	return nil
}

// write puts the files in dir, with the index that "go test -overlay" takes.
func (o overlay) write(dir string) error {
	index := struct{ Replace map[string]string }{map[string]string{}}
	for path, text := range o {
		standIn := filepath.Join(dir, fmt.Sprint(len(index.Replace), "_", filepath.Base(path)))
		index.Replace[path] = standIn
		err := os.WriteFile(standIn, []byte(text), 0o666)
		if err != nil {
			return err
		}
	}
	encoded, err := json.Marshal(index)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, "overlay.json"), encoded, 0o666)
}
