// Package worker times one job in Go: on residue, or on a peer that is a Go module.
//
// Its inputs, timing and digests match those of the C drivers; see drivers/driver.h.
// Each file has the operations of one family, and lists them by name at its head.
package worker

import (
	"fmt"
	"time"

	"github.com/residue/residue/bern"
	"github.com/residue/residue/ntt"
)

// A Problem fixes the inputs of a job, and so its result.
type Problem struct {
	Op      string
	Size    int    // terms, points, words, moduli or an index
	Detail  int    // a second size, for the operations that say so
	Modulus string // in decimal
}

// A Job is a problem, and how to solve it.
type Job struct {
	Problem
	Variant Variant
	Threads int
	Once    bool // time a single call, from a cold start
	Brief   bool // time it for about a tenth as long, since it gets more turns
	Bern    BernOptions
}

// BernOptions are the options of B_n that the tables vary; see [bern.Options].
type BernOptions struct {
	Method     bern.Method
	Alpha      float64
	Memory     int64
	BigFFT     bool
	Checkpoint bool
	Shards     int // run one after another, before the call that combines them
}

// A Variant chooses among the implementations in one program. The zero value is
// the main one.
type Variant string

const (
	Limbs   Variant = "limbs"    // poly.LimbRing in place of poly.BigRing
	Paper   Variant = "paper"    // the subquadratic method alone
	Lattigo Variant = "lattigo"  // a peer for transforms
	Gnark   Variant = "gnark"    // a peer for transforms and jobs
	Loops   Variant = "loops"    // a peer for jobs on words: plain Go
	Plan    Variant = "plan"     // a peer for jobs on words: an ntt.Plan
	BigFFT  Variant = "bigfft"   // a peer for integer products
	MathBig Variant = "math/big" // a peer for integers
	MpnMod  Variant = "mpn_mod"  // in the FLINT driver, mpn_mod in place of fmpz_mod
)

// A Result is the best time of a job, and a digest of its output.
type Result struct {
	Time   time.Duration
	Digest uint64
	Kernel string
	Facts  Facts
}

// Facts is what a job for B_n tells besides its time.
type Facts struct {
	PeakBytes       int64   `json:",omitzero"`
	PredictedBytes  int64   `json:",omitzero"`
	CheckpointBytes int64   `json:",omitzero"`
	PaperPercent    float64 `json:",omitzero"` // of the bits, from the subquadratic source
	Steps           []Step  `json:",omitzero"`
}

// A Step is one step of B_n, as [bern.Options].Timing tells it.
type Step struct {
	Name      string
	Measured  time.Duration
	Predicted time.Duration
}

// operations maps the name of an operation to the function that times it.
type operations map[string]func(Job) Result

var families = []operations{
	transformOperations,
	residueOperations,
	polynomialOperations,
	pointOperations,
	algebraOperations,
	longOperations,
	longFactorOperations,
	shapeOperations,
	jobOperations,
	batchOperations,
	integerPolynomialOperations,
	integerOperations,
	crtOperations,
	bernoulliOperations,
}

// Run does a job. It panics if the library returns an error.
func Run(j Job) (Result, error) {
	for _, family := range families {
		if operation, ok := family[j.Op]; ok {
			result := operation(j)
			result.Kernel = ntt.Kernel()
			return result, nil
		}
	}
	return Result{}, fmt.Errorf("no operation is named %q", j.Op)
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func must[T any](x T, err error) T {
	check(err)
	return x
}
