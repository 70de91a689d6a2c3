package crt

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/residue/residue/bigint"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/parallel"
)

var (
	// ErrInconsistent reports two congruences that no integer satisfies together.
	ErrInconsistent = errors.New("congruences are inconsistent")
	// ErrInteger reports a nil integer, or a modulus below 1, given to [Solve].
	ErrInteger = errors.New("invalid integer")
)

// Solve returns the least common multiple of the moduli, and the x with
// 0 <= x < lcm that is residues[i] modulo moduli[i] for each i. The moduli may have
// any size from 1 up, and may share factors. The residues may have any size and
// sign. With no congruences, x is 0 and lcm is 1.
//
// Its time is quasi-linear in the size of all the moduli. Naming two that clash
// takes less than as long again. It fails with [ErrInconsistent], [ErrInteger] or [ErrShape].
func Solve(residues, moduli []*big.Int) (x, lcm *big.Int, err error) {
	if err := checkSystem(residues, moduli); err != nil {
		return nil, nil, err
	}
	all := class{first: big.NewInt(0), step: big.NewInt(1)}
	if len(moduli) == 0 {
		return all.first, all.step, nil
	}
	s := system{residues: residues, moduli: moduli}
	s.root = s.group(0, len(moduli))
	solutions, err := s.refine(s.root, all)
	return solutions.first, solutions.step, err
}

func checkSystem(residues, moduli []*big.Int) error {
	if len(residues) != len(moduli) {
		return fmt.Errorf("crt: %w: %d residues for %d moduli", ErrShape, len(residues), len(moduli))
	}
	for i, m := range moduli {
		switch {
		case residues[i] == nil:
			return fmt.Errorf("crt: %w: residue %d is nil", ErrInteger, i)
		case m == nil:
			return fmt.Errorf("crt: %w: modulus %d is nil", ErrInteger, i)
		case m.Sign() <= 0:
			return fmt.Errorf("crt: %w: modulus %d is %s, and must be at least 1", ErrInteger, i, brief(m))
		}
	}
	return nil
}

// A class is the integers first + step·t, for all t.
type class struct {
	first, step *big.Int
}

// restrict returns the members of c whose t lies in another class.
func (c class) restrict(t class) class {
	first := bigint.Mul(c.step, t.first)
	return class{first: first.Add(first, c.first), step: bigint.Mul(c.step, t.step)}
}

// mod returns c with both its numbers reduced modulo m. They keep their signs.
func (c class) mod(m *big.Int) class {
	_, first := bigint.QuoRem(c.first, m)
	_, step := bigint.QuoRem(c.step, m)
	return class{first: first, step: step}
}

// A system is the congruences of one call of Solve.
type system struct {
	residues, moduli []*big.Int
	root             *group // of them all
}

// A group is some consecutive congruences: one, or else two smaller groups.
type group struct {
	index       int      // of the first
	product     *big.Int // of their moduli
	left, right *group
	implied     bool // it is a single one, which follows from those before it
}

func (s system) group(lo, hi int) *group {
	if hi-lo == 1 {
		return &group{index: lo, product: s.moduli[lo]}
	}
	middle := lo + (hi-lo)/2
	left, right := s.group(lo, middle), s.group(middle, hi)
	return &group{index: lo, product: bigint.Mul(left.product, right.product), left: left, right: right}
}

// refine returns the class of those t for which c.first + c.step·t satisfies the
// congruences of g. That depends on c only modulo their moduli, so no number here
// is much longer than the product of those.
func (s system) refine(g *group, c class) (class, error) {
	c = c.mod(g.product)
	if g.left == nil {
		return s.refineByOne(g, c)
	}
	left, err := s.refine(g.left, c)
	if err != nil {
		return class{}, err
	}
	right, err := s.refine(g.right, c.mod(g.right.product).restrict(left))
	if err != nil {
		return class{}, err
	}
	return left.restrict(right), nil
}

// refineByOne solves step·t = residue - first modulo m. With d = gcd(step, m), that
// needs d to divide the right side, and then fixes t modulo m/d.
func (s system) refineByOne(g *group, c class) (class, error) {
	i, m := g.index, g.product
	mul := bigarith.Multiplier{Team: parallel.NewTeam(0)}
	d, inverse := mul.GCDAndCofactor(c.step, m) // the inverse of step/d, modulo m/d

	_, difference := bigint.QuoRem(new(big.Int).Sub(s.residues[i], c.first), m)
	multiple, rest := bigint.QuoRem(difference, d)
	if rest.Sign() != 0 {
		return class{}, s.clash(i, d)
	}
	g.implied = d.Cmp(m) == 0
	step, _ := bigint.QuoRem(m, d)
	_, first := bigint.QuoRem(bigint.Mul(multiple, inverse), step)
	if first.Sign() < 0 {
		first.Add(first, step)
	}
	return class{first: first, step: step}, nil
}

// clash names the first congruence that contradicts congruence j. There is one before j,
// because congruences that agree in pairs have a common solution. Only d matters of modulus j,
// where d is its gcd with the lcm of those before it.
func (s system) clash(j int, d *big.Int) error {
	_, residue := bigint.QuoRem(s.residues[j], d)
	i, shared := s.firstAgainst(s.root, class{first: residue, step: d})
	return fmt.Errorf("crt: %w: numbers %d and %d, %s and %s, differ modulo %s",
		ErrInconsistent, i, j, s.format(i), s.format(j), brief(shared))
}

// firstAgainst returns the first congruence of g that no member of c satisfies, and the gcd
// of its modulus and the step. That is nil if there is none. Like refine, it reduces c on its way
// down, so it takes less time than refine took to come as far.
func (s system) firstAgainst(g *group, c class) (i int, shared *big.Int) {
	if g.implied {
		return 0, nil
	}
	c = c.mod(g.product)
	if g.left != nil {
		if i, shared = s.firstAgainst(g.left, c); shared != nil {
			return i, shared
		}
		return s.firstAgainst(g.right, c)
	}
	shared = bigint.GCD(c.step, g.product)
	_, rest := bigint.QuoRem(new(big.Int).Sub(s.residues[g.index], c.first), shared)
	if rest.Sign() == 0 {
		return 0, nil
	}
	return g.index, shared
}

func (s system) format(i int) string { return brief(s.residues[i]) + " mod " + brief(s.moduli[i]) }

// brief returns x in decimal, or only its size if it is very long.
func brief(x *big.Int) string {
	const mostBits = 400
	if x.BitLen() > mostBits {
		return fmt.Sprintf("(a number of %d bits)", x.BitLen())
	}
	return x.String()
}
