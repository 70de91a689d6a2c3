package store

import (
	"errors"
	"hash/crc32"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/residue/residue/internal/atomicfile"
)

// open opens dir for B_600, and ignores warnings.
func open(t *testing.T, dir string) *Store {
	t.Helper()
	s, err := Open(dir, Subject{Letter: "B", N: 600}, func(error) {})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func writeFile(t *testing.T, path string, content []byte) {
	t.Helper()
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestANewerFormatIsRefused(t *testing.T) {
	file := sample()
	order.PutUint32(file[versionOffset:], uint32(len(letters))+1)
	order.PutUint32(file[crcOffset:], crc32.ChecksumIEEE(file[:crcOffset]))
	dir := t.TempDir()
	writeFile(t, filepath.Join(dir, "unit-00007.residue"), file)

	_, err := Open(dir, Subject{Letter: "B", N: 600}, nil)
	if !errors.Is(err, ErrForeign) || !strings.Contains(err.Error(), "format 3") {
		t.Errorf("got %v", err)
	}
}

func TestAUnitInTheWrongPlaceIsNotUsed(t *testing.T) {
	s := open(t, t.TempDir())
	warnings := 0
	s.warn = func(error) { warnings++ }
	writeFile(t, s.path(3), sample())
	writeFile(t, s.path(4), sample())

	cases := []struct {
		plan string
		unit int
		ints int
	}{
		{plan: "plan", unit: 3, ints: 3},
		{plan: "plan", unit: 4, ints: 0},
		{plan: "other", unit: 3, ints: 0},
	}
	for _, c := range cases {
		s.plan = []byte(c.plan)
		ints, err := s.Load(c.unit)
		if err != nil || len(ints) != c.ints {
			t.Errorf("%+v: %v, %v", c, ints, err)
		}
	}
	if warnings != 2 {
		t.Errorf("%d warnings", warnings)
	}
}

func TestDotDotAfterALinkIsTheParentOfItsTarget(t *testing.T) {
	parent := t.TempDir()
	target := filepath.Join(parent, "target")
	if err := os.Mkdir(target, 0o777); err != nil {
		t.Fatal(err)
	}
	link := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(target, link); err != nil {
		t.Skip(err)
	}

	s := open(t, link+"/../checkpoint")
	settle(t, s, "plan")
	if err := s.Save(0, []*big.Int{big.NewInt(7)}); err != nil {
		t.Fatal(err)
	}

	for _, dir := range []string{s.dir, filepath.Join(parent, "checkpoint")} {
		again := open(t, dir)
		ints, err := again.Load(0)
		if err != nil || len(ints) != 1 || !again.Has(0) || string(again.Plan()) != "plan" {
			t.Errorf("%s has the plan %q and the unit %v, %v", dir, again.Plan(), ints, err)
		}
	}
}

// A write can fail because another process has stored the unit, and swept the draft away.
func TestAFailedWriteCountsOnlyIfTheSameUnitIsStored(t *testing.T) {
	s := open(t, t.TempDir())
	settle(t, s, "plan")
	old := []*big.Int{big.NewInt(7)}
	if err := s.Save(0, old); err != nil {
		t.Fatal(err)
	}

	defer func() { replace = atomicfile.Replace }()
	full := errors.New("the disk is full")
	replace = func(string, func(io.Writer) error) error { return full }
	if err := s.Save(0, old); err != nil {
		t.Errorf("with the same unit stored: %v", err)
	}
	if err := s.Save(0, []*big.Int{big.NewInt(8)}); !errors.Is(err, full) {
		t.Errorf("with another unit stored: %v", err)
	}
}
