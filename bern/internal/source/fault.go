package source

import (
	"errors"
	"fmt"
)

// ErrCheck reports a result that failed a check.
var ErrCheck = errors.New("check failed")

// A Fault is an ErrCheck that puts the blame on one of the units [Lo, Hi) of a source.
type Fault struct {
	Lo, Hi int
	Cause  string
}

// FaultIn returns the fault of a single unit.
func FaultIn(unit int, format string, args ...any) *Fault {
	return &Fault{Lo: unit, Hi: unit + 1, Cause: fmt.Sprintf(format, args...)}
}

func (f *Fault) Error() string { return fmt.Sprintf("%v: %s", ErrCheck, f.Cause) }
func (f *Fault) Unwrap() error { return ErrCheck }
