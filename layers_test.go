package residue_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/residue/residue/"

// layers lists the packages from the bottom up, as docs/architecture.md does from
// the top down. A package may import only those of earlier layers. A name that
// ends in a slash stands for every package below it that is not listed itself.
var layers = [][]string{
	{"internal/heap", "internal/isa", "internal/asmgen", "internal/asmgen/"},
	{"internal/atomicfile", "internal/testkit", "internal/machine", "internal/parallel"},
	{"internal/scratch"},
	{"internal/words"},
	{"internal/limb", "internal/vec"},
	{"internal/kernel"},
	{"internal/fft", "internal/primes"},
	{"modring", "ntt", "internal/intmul"},
	{"internal/bigarith"},
	{"bigint", "internal/modtree"},
	{"crt"},
	{"internal/algebra", "poly/internal/limbvec"},
	{"internal/wordring", "internal/algebra/basetest", "poly/internal/rns", "poly/internal/montgomery"},
	{"poly/internal/longring", "poly/internal/zpoly"},
	{"poly"},
	{"bern/internal/cost", "bern/internal/oracle", "bern/internal/store"},
	{"bern/internal/source", "bern/internal/voronoi/internal/parity"},
	{"bern/internal/"}, // the sources
	{"bern/internal/table", "bern/internal/plan"},
	{"bern/internal/decimal", "bern/internal/modular"},
	{"bern/internal/run"},
	{"bern/internal/modulo"},
	{"bern", "bern/internal/calibrate"},
	{"examples/bernoulli/internal/"},
	{"examples/", "peers", "peers/", "testdata/", "."},
	{"internal/emulator"}, // on top, so that no program can import it
	{"internal/emulator/"},
}

// layerOf returns the layer of the package in a directory, or -1.
func layerOf(dir string) int {
	for name := dir; name != "./"; name = path.Dir(strings.TrimSuffix(name, "/")) + "/" {
		layer := slices.IndexFunc(layers, func(names []string) bool { return slices.Contains(names, name) })
		if layer >= 0 {
			return layer
		}
	}
	return -1
}

// importsOf returns the packages of this module that a file imports, on any platform.
func importsOf(t *testing.T, file string) (dirs []string) {
	parsed, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.ImportsOnly)
	if err != nil {
		t.Fatal(err)
	}
	for _, spec := range parsed.Imports {
		if dir, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module); ours {
			dirs = append(dirs, dir)
		}
	}
	return dirs
}

// mayImport reports whether a file may import a package. A test may look upwards,
// but none under the top-level internal may leave it.
func mayImport(file, imported string) bool {
	if strings.HasSuffix(file, "_test.go") {
		return !strings.HasPrefix(file, "internal/") || strings.HasPrefix(imported, "internal/")
	}
	dir := path.Dir(file)
	return layerOf(imported) < layerOf(dir) || strings.HasPrefix(imported, "peers/")
}

func TestImportsPointDown(t *testing.T) {
	imports := 0
	err := fs.WalkDir(os.DirFS("."), ".", func(file string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(file) != ".go" {
			return err
		}
		if layerOf(path.Dir(file)) < 0 {
			t.Errorf("%s is in no layer", file)
		}
		for _, imported := range importsOf(t, file) {
			imports++
			if !mayImport(file, imported) {
				t.Errorf("%s imports %s, which is not below it", file, imported)
			}
		}
		return nil
	})
	if err != nil || imports == 0 {
		t.Errorf("read %d imports: %v", imports, err)
	}
}
