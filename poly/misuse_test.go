package poly

import (
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"strings"
	"testing"

	"github.com/residue/residue/modring"
)

// outcome calls a method on zero arguments, and returns its error or its panic.
func outcome(method reflect.Value) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = cause.(error)
			if returnsError(method.Type()) {
				err = fmt.Errorf("a panic in place of an error: %v", cause)
			}
		}
	}()
	var args []reflect.Value
	for in := range method.Type().Ins() {
		args = append(args, reflect.Zero(in))
	}
	results := method.Call(args)
	err, _ = results[len(results)-1].Interface().(error)
	return err
}

func returnsError(method reflect.Type) bool {
	return method.Out(method.NumOut()-1) == reflect.TypeFor[error]()
}

func TestEveryMethodOfAZeroValueNamesTheCause(t *testing.T) {
	harmless := map[string]bool{"Ring.WithThreads": true, "Points.Len": true, "BigPoints.Len": true, "LimbPoints.Len": true, "MontgomeryPoints.Len": true}
	for _, kind := range []reflect.Type{
		reflect.TypeFor[Ring](), reflect.TypeFor[BigRing](), reflect.TypeFor[LimbRing](),
		reflect.TypeFor[Points](), reflect.TypeFor[BigPoints](), reflect.TypeFor[LimbPoints](),
		reflect.TypeFor[Modulus](), reflect.TypeFor[BigModulus](),
		reflect.TypeFor[MontgomeryRing[[2]uint64]](), reflect.TypeFor[MontgomeryPoints[[2]uint64]](), reflect.TypeFor[MontgomeryModulus[[2]uint64]](),
	} {
		zero, null := reflect.New(kind), reflect.Zero(reflect.PointerTo(kind))
		for _, receiver := range []reflect.Value{zero, null} {
			for method, bound := range receiver.Methods() {
				name := strings.TrimSuffix(kind.Name(), "[[2]uint64]") + "." + method.Name
				err := outcome(bound)
				if harmless[name] && !receiver.IsNil() && err == nil {
					continue
				}
				if !errors.Is(err, modring.ErrModulus) || !strings.Contains(err.Error(), "was not made by") {
					t.Errorf("%s: %v", name, err)
				}
			}
		}
	}
}

func TestANilContextIsAnError(t *testing.T) {
	r, _ := NewRing(7)
	long, _ := NewBigRing(big.NewInt(7))
	montgomery, _ := NewMontgomeryRing[[1]uint64](big.NewInt(7))
	functions := []reflect.Value{reflect.ValueOf(MulInt), reflect.ValueOf(EvalInt)}
	for _, name := range []string{"Roots", "Factor", "IsIrreducible"} {
		for _, ring := range []reflect.Value{reflect.ValueOf(r), reflect.ValueOf(long), reflect.ValueOf(montgomery)} {
			functions = append(functions, ring.MethodByName(name))
		}
	}
	for _, function := range functions {
		if err := outcome(function); err != errNilContext {
			t.Errorf("got %v", err)
		}
	}
}
