// Package crt takes integers to their residues modulo many word-sized moduli,
// and back, in batches and in quasi-linear time. [Solve] takes one system of
// congruences with any moduli.
package crt

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/residue/residue/bigint"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/modtree"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/modring"
)

var (
	// ErrNotCoprime reports two moduli with a common factor.
	ErrNotCoprime = errors.New("moduli are not coprime")
	// ErrShape reports residues that do not match their moduli in number, rows
	// of unequal lengths, or a basis of no moduli.
	ErrShape = errors.New("wrong shape")
)

var errNoBasis = fmt.Errorf("crt: %w: the Basis is nil, or was not made by NewBasis", ErrShape)

// A Basis is a list of pairwise coprime moduli, with the tree that all
// conversions share. Make one with [NewBasis]. It is safe for concurrent use.
//
// The zero Basis has no moduli. A conversion on it fails with [ErrShape], or
// panics if it returns no error.
type Basis struct {
	basis *modtree.Basis
}

// NewBasis returns the basis of the given moduli, which need not be prime. Its
// methods use the threads and the products of mul. It fails with [ErrShape],
// [ErrNotCoprime] or [modring.ErrModulus].
func NewBasis(moduli []uint64, mul bigint.Multiplier) (*Basis, error) {
	if len(moduli) == 0 {
		return nil, fmt.Errorf("crt: %w: no moduli", ErrShape)
	}
	if least := slices.Min(moduli); least < 2 {
		return nil, fmt.Errorf("crt: %w, not %d", modring.ErrModulus, least)
	}
	m := bigarith.Multiplier{Team: parallel.NewTeam(mul.Threads), BigFFT: mul.BigFFT}
	basis, err := modtree.NewBasis(m, slices.Clone(moduli))
	if err != nil {
		return nil, fmt.Errorf("crt: %w: %v", ErrNotCoprime, err)
	}
	return &Basis{basis}, nil
}

// made reports whether b came from NewBasis.
func (b *Basis) made() bool { return b != nil && b.basis != nil }

// Len returns the number of moduli.
func (b *Basis) Len() int {
	if b == nil {
		panic(errNoBasis)
	}
	if b.basis == nil {
		return 0
	}
	return b.basis.Len()
}

// Product returns a copy of T, the product of the moduli.
func (b *Basis) Product() *big.Int {
	if !b.made() {
		panic(errNoBasis)
	}
	return new(big.Int).Set(b.basis.Product())
}

// Reduce returns a row for each modulus q, whose entry j is xs[j] mod q, in
// [0, q). The integers may have any size and sign. It panics if one is nil.
func (b *Basis) Reduce(xs []*big.Int) (residues [][]uint64) {
	if !b.made() {
		panic(errNoBasis)
	}
	for j, x := range xs {
		if x == nil {
			panic(fmt.Sprintf("crt: Reduce: integer %d is a nil *big.Int", j))
		}
	}
	return b.basis.Reduce(xs)
}

// Reconstruct undoes [Basis.Reduce]: for each column j it returns the integer x
// with -T/2 < x <= T/2 that is residues[i][j] modulo modulus i, where T is
// [Basis.Product]. The residues need not be reduced, and are not changed. It fails
// with [ErrShape].
func (b *Basis) Reconstruct(residues [][]uint64) ([]*big.Int, error) {
	if err := b.checkShape(residues); err != nil {
		return nil, err
	}
	return b.basis.Signed(residues), nil
}

// ReconstructUnsigned is [Basis.Reconstruct] with results in [0, T).
func (b *Basis) ReconstructUnsigned(residues [][]uint64) ([]*big.Int, error) {
	if err := b.checkShape(residues); err != nil {
		return nil, err
	}
	return b.basis.Unsigned(residues), nil
}

func (b *Basis) checkShape(residues [][]uint64) error {
	if !b.made() {
		return errNoBasis
	}
	if len(residues) != b.Len() {
		return fmt.Errorf("crt: %w: %d rows for %d moduli", ErrShape, len(residues), b.Len())
	}
	for i, row := range residues {
		if len(row) != len(residues[0]) {
			return fmt.Errorf("crt: %w: row %d has %d residues, and row 0 has %d", ErrShape, i, len(row), len(residues[0]))
		}
	}
	return nil
}
