package modring_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/modring"
)

func TestMisuseOfARingNotMadeByNew(t *testing.T) {
	const cause = "not made by New"
	a := make([]uint64, 300)
	for name, r := range map[string]*modring.Ring{"nil": nil, "zero": {}} {
		t.Run(name, func(t *testing.T) {
			testkit.CheckMisuses(t, []testkit.Misuse{
				{Name: "Modulus", Cause: cause, Call: func() { r.Modulus() }},
				{Name: "Reduce", Cause: cause, Call: func() { r.Reduce(0) }},
				{Name: "Add", Cause: cause, Call: func() { r.Add(1, 2) }},
				{Name: "Sub", Cause: cause, Call: func() { r.Sub(1, 2) }},
				{Name: "Neg", Cause: cause, Call: func() { r.Neg(1) }},
				{Name: "Mul", Cause: cause, Call: func() { r.Mul(1, 2) }},
				{Name: "Pow", Cause: cause, Call: func() { r.Pow(1, 2) }},
				{Name: "ReduceSlice", Cause: cause, Call: func() { r.ReduceSlice(a, a) }},
				{Name: "AddSlice", Cause: cause, Call: func() { r.AddSlice(a, a, a) }},
				{Name: "SubSlice", Cause: cause, Call: func() { r.SubSlice(a, a, a) }},
				{Name: "MulSlice", Cause: cause, Call: func() { r.MulSlice(a, a, a) }},
				{Name: "ScaleSlice", Cause: cause, Call: func() { r.ScaleSlice(a, a, 2) }},
				{Name: "ScaleAddSlice", Cause: cause, Call: func() { r.ScaleAddSlice(a, a, 2, a) }},
				{Name: "PrefixProducts", Cause: cause, Call: func() { r.PrefixProducts(a, a) }},
			})

			_, scalarErr := r.Inv(1)
			sliceErr := r.InvSlice(a, a)
			_, sqrtErr := r.Sqrt(1)
			_, rootErr := r.PrimitiveRoot()
			for _, err := range []error{scalarErr, sliceErr, sqrtErr, rootErr} {
				if !errors.Is(err, modring.ErrModulus) || !strings.Contains(err.Error(), cause) {
					t.Errorf("a method fails with %v, want %q", err, cause)
				}
			}
		})
	}
}

func TestMisuseOfLengths(t *testing.T) {
	const cause = "unequal lengths, from 0 to 300"
	r, err := modring.New(97)
	if err != nil {
		t.Fatal(err)
	}
	a := make([]uint64, 300)
	testkit.CheckMisuses(t, []testkit.Misuse{
		{Name: "ReduceSlice", Cause: cause, Call: func() { r.ReduceSlice(a, nil) }},
		{Name: "AddSlice", Cause: cause, Call: func() { r.AddSlice(a, a, nil) }},
		{Name: "SubSlice", Cause: cause, Call: func() { r.SubSlice(a, nil, a) }},
		{Name: "MulSlice", Cause: cause, Call: func() { r.MulSlice(nil, a, a) }},
		{Name: "ScaleSlice", Cause: cause, Call: func() { r.ScaleSlice(a, nil, 2) }},
		{Name: "ScaleAddSlice", Cause: cause, Call: func() { r.ScaleAddSlice(a, a, 2, nil) }},
		{Name: "PrefixProducts", Cause: cause, Call: func() { r.PrefixProducts(a, nil) }},
		{Name: "InvSlice", Cause: cause, Call: func() { _ = r.InvSlice(a, nil) }},
	})
}
