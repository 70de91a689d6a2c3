package algebra

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/internal/words"
	"github.com/residue/residue/modring"
)

// The causes of failure. Package poly exports and describes them.
var (
	ErrRepeatedNode       = errors.New("repeated node")
	ErrNodeDifference     = fmt.Errorf("difference of nodes has %w", modring.ErrNoInverse)
	ErrLengthMismatch     = errors.New("lengths do not match")
	ErrDivisionByZero     = errors.New("division by zero")
	ErrLeadingCoefficient = fmt.Errorf("leading coefficient has %w", modring.ErrNoInverse)
	ErrConstantTerm       = fmt.Errorf("constant term of series has %w", modring.ErrNoInverse)
	ErrWrongConstant      = errors.New("wrong constant term of series")
	ErrCharacteristic     = fmt.Errorf("too many terms for the characteristic, since an index has %w", modring.ErrNoInverse)
	ErrSize               = errors.New("size out of range")
	ErrZeroPolynomial     = errors.New("the zero polynomial has every root and every factor")
)

// A ZeroDivisorError reports a leading coefficient that shares a factor with q.
type ZeroDivisorError struct {
	Factor *big.Int // of q, with 1 < Factor < q
}

func (e *ZeroDivisorError) Error() string {
	return fmt.Sprintf("poly: %v: a leading coefficient shares its factor %v", modring.ErrNotPrime, e.Factor)
}

// Unwrap returns [modring.ErrNotPrime].
func (e *ZeroDivisorError) Unwrap() error { return modring.ErrNotPrime }

// zeroDivisorError reports a coefficient that is not zero, and has no inverse.
func (r Ring) zeroDivisorError(c vec.Vector) error {
	x := words.Set(new(big.Int), words.Clone(c.Words()))
	return &ZeroDivisorError{Factor: x.GCD(nil, nil, x, r.Z.Modulus())}
}

// checkConstant fails unless f(0) is want, which is 0 or 1.
func (r Ring) checkConstant(f vec.Vector, want int) error {
	isZero := f.Len() == 0 || f.IsZeroAt(0)
	if want == 0 && isZero || want == 1 && !isZero && f.IsOneAt(0) {
		return nil
	}
	constant := r.extended(f.Low(1), 1)
	return fmt.Errorf("poly: %w: it is %s modulo %v, and must be %d", ErrWrongConstant, r.Z.Format(constant), r.Z.Base, want)
}

// coefficientError reports a coefficient that has no inverse.
func (r Ring) coefficientError(cause error, c vec.Vector) error {
	return fmt.Errorf("poly: %w: %s modulo %v", cause, r.Z.Format(c), r.Z.Base)
}

// nodeError reports that two of the nodes rule out interpolation.
func (r Ring) nodeError(cause error, nodes vec.Vector, i, j int) error {
	x, y := r.Z.Format(nodes.At(i)), r.Z.Format(nodes.At(j))
	return fmt.Errorf("poly: %w: nodes %d and %d are %s and %s modulo %v", cause, i, j, x, y, r.Z.Base)
}

func checkValues(nodes, values int) error {
	if nodes != values {
		return fmt.Errorf("poly: %w: %d nodes and %d values", ErrLengthMismatch, nodes, values)
	}
	return nil
}
