// Package store keeps a plan and the results of its units in a directory, which
// several processes may share. It takes no locks: every file is written whole
// or not at all, any two results of one unit are equally good, and the plan is
// chosen by a vote in which nobody waits (see election.go).
package store

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/big"
	"os"
	"regexp"
	"slices"

	"github.com/residue/residue/internal/atomicfile"
)

// ErrForeign reports a directory that belongs to another number or a newer release.
var ErrForeign = errors.New("checkpoint cannot be used")

const planName = "plan.residue"

// recordName matches the files of the plan, the units and the batches.
var recordName = regexp.MustCompile(`^(plan|(unit|batch)-[0-9]+)\.residue$`)

// A Store is a checkpoint directory for one number.
type Store struct {
	dir     string // as the user gave it; cleaning it would misread ".." after a link
	subject Subject
	warn    func(error)
	plan    []byte // nil until one is found or settled
	settled bool   // whether plan is known to be in the plan's own file
}

// Batch returns the number, in place of a unit's, under which the result of a
// whole batch of units is stored.
func Batch(index int) int {
	return planUnit - 1 - index
}

// path returns the file of a unit, of a batch or of the plan.
func (s *Store) path(unit int64) string {
	name := planName
	switch {
	case unit > planUnit:
		name = fmt.Sprintf("unit-%05d.residue", unit)
	case unit < planUnit:
		name = fmt.Sprintf("batch-%05d.residue", planUnit-1-unit)
	}
	return atomicfile.Join(s.dir, name)
}

// Open looks at a directory, which need not exist, and changes nothing. It
// calls warn for each damaged file that it, or a later call, passes over.
func Open(dir string, subject Subject, warn func(error)) (*Store, error) {
	s := &Store{dir: dir, subject: subject, warn: warn}

	names, err := s.list(recordName)
	if err != nil {
		return nil, err
	}

	// Every file repeats the plan, so any whole one will do, but the plan's own comes first.
	if i := slices.Index(names, planName); i > 0 {
		names[0], names[i] = names[i], names[0]
	}
	for _, name := range names {
		err := s.inspect(name)
		switch {
		case errors.Is(err, errDamaged) && name == planName:
			warn(fmt.Errorf("%w; it will be written again", err))
		case errors.Is(err, errDamaged):
			// Load warns of it.
		case errors.Is(err, fs.ErrNotExist):
			// It has gone since the listing.
		case err != nil:
			return nil, err
		}
	}
	return s, nil
}

// list returns the names in the directory that match a pattern, in order.
func (s *Store) list(pattern *regexp.Regexp) ([]string, error) {
	entries, err := os.ReadDir(s.dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("checkpoint: %w", err)
	}

	var names []string
	for _, entry := range entries {
		if pattern.MatchString(entry.Name()) {
			names = append(names, entry.Name())
		}
	}
	return names, nil
}

// inspect checks that a file is for the store's subject. If the store has no plan
// yet, it takes that of the file.
func (s *Store) inspect(name string) error {
	path := atomicfile.Join(s.dir, name)
	if s.plan != nil {
		return withFile(path, s.checkHeader)
	}

	r, err := s.read(path)
	if err != nil {
		return err
	}
	s.plan = r.plan
	s.settled = name == planName
	return nil
}

// checkHeader returns an error unless the header of a file is for the store's subject.
func (s *Store) checkHeader(file *os.File) error {
	subject, err := readHeader(io.NewSectionReader(file, 0, headerSize))
	if err != nil {
		return err
	}
	if subject.Letter != s.subject.Letter {
		return fmt.Errorf("%w: it is for %v, not %v", ErrForeign, subject, s.subject)
	}
	if subject.N != s.subject.N {
		return fmt.Errorf("%w: it is for n = %d, not %d", ErrForeign, subject.N, s.subject.N)
	}
	return nil
}

// read returns the record in a file, which must be for the store's subject.
func (s *Store) read(path string) (*record, error) {
	var r *record
	err := withFile(path, func(file *os.File) (err error) {
		if err := s.checkHeader(file); err != nil {
			return err
		}
		r, err = readFile(file)
		return err
	})
	return r, err
}

// readFile returns the record in an open file, whatever its subject.
func readFile(file *os.File) (*record, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	return readRecord(file, info.Size())
}

// withFile opens a file and calls use. On NFS and FUSE, a read fails if another
// process replaces the file, so after an error of the system it tries once more.
func withFile(path string, use func(*os.File) error) error {
	try := func() error {
		file, err := os.Open(path)
		if err != nil {
			return fmt.Errorf("checkpoint: %w", err)
		}
		defer file.Close()

		if err := use(file); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		return nil
	}

	err := try()
	if _, ofTheSystem := errors.AsType[*fs.PathError](err); ofTheSystem {
		return try()
	}
	return err
}

// Path returns the file of a unit, or of a batch.
func (s *Store) Path(unit int) string { return s.path(int64(unit)) }

// Has reports whether a unit has a file, whole or not.
func (s *Store) Has(unit int) bool {
	_, err := os.Stat(s.path(int64(unit)))
	return err == nil
}

// Load returns the result of a unit, or nil if it has yet to be computed.
func (s *Store) Load(unit int) ([]*big.Int, error) {
	ints, err := s.readUnit(unit)
	switch {
	case errors.Is(err, errDamaged):
		s.warn(fmt.Errorf("%w; its work will be done again", err))
		return nil, nil
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	}
	return ints, err
}

func (s *Store) readUnit(unit int) ([]*big.Int, error) {
	path := s.path(int64(unit))
	r, err := s.read(path)
	if err != nil {
		return nil, err
	}
	if r.unit != int64(unit) || !bytes.Equal(r.plan, s.plan) {
		return nil, fmt.Errorf("%s: %w: it belongs to another unit or plan", path, errDamaged)
	}
	return r.ints, nil
}

// replace writes the file of a unit. Tests make it fail.
var replace = atomicfile.Replace

// Save stores the result of a unit.
func (s *Store) Save(unit int, ints []*big.Int) error {
	path := s.path(int64(unit))
	r := &record{subject: s.subject, plan: s.plan, unit: int64(unit), ints: ints}

	err := replace(path, r.write)
	if errors.Is(err, fs.ErrNotExist) {
		// Another process has stored the unit, and swept our draft away.
		err = replace(path, r.write)
	}
	if err != nil && !s.holds(unit, ints) {
		return fmt.Errorf("checkpoint: %w (the units stored earlier are kept)", err)
	}
	atomicfile.Sweep(path)
	return nil
}

// holds reports whether the file of a unit has exactly the given result.
func (s *Store) holds(unit int, ints []*big.Int) bool {
	stored, err := s.readUnit(unit)
	return err == nil && slices.EqualFunc(stored, ints, func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
}
