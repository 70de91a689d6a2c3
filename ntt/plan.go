// Package ntt has number-theoretic transforms modulo word-sized primes.
//
// Any prime below 2^64 with enough roots of unity will do. [NewPlanWith] gives the
// transform that a protocol fixes: its root, coset and order. Vector kernels serve
// primes below 2^50, and on x86 also 2^64 - 2^32 + 1 and those below 2^62. Below
// 2^31, [Plan.Forward32] is the fastest. Every kernel gives the same results.
package ntt

import (
	"fmt"
	"math/bits"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
)

// Kernel names the kernel in use: "avx512ifma", "avx2", "neon" or "generic".
// Later releases may add others. On a processor with AVX-512 but no IFMA, "avx2"
// takes AVX-512 for 32-bit words, and for the primes past 2^50 that it serves.
//
// It is the fastest that golang.org/x/sys/cpu allows. Setting GODEBUG to
// cpu.avx512ifma=off, cpu.avx512=off, cpu.avx2=off or cpu.asimd=off rules out those
// instructions, and the build tag purego rules out all but "generic".
func Kernel() string { return isa.Best.String() }

// A Plan is the transform of one length modulo one prime. Make one with
// [NewPlan] or [NewPlanWith]. It is safe for concurrent use.
type Plan struct {
	prime   *fft.Prime
	n       int
	node    int // the one that is transformed
	natural bool
	threads int
}

// NewPlan returns the transform of length n modulo q. It fails with
// [ErrNotPrime] or [ErrLength] unless q is prime and n is a power of two that
// divides q-1. The plan's tables are made on first use, and take about 16n
// bytes, up to some MiB. Nothing is cached outside it. Each call runs on one thread.
func NewPlan(q uint64, n int) (*Plan, error) { return NewPlanWith(q, n, Options{}) }

// NewPlanWith is [NewPlan] with options. It also fails with [ErrRoot] or [ErrShift].
// A root or a shift adds no pass over the data, but a shift takes twice the twiddles.
func NewPlanWith(q uint64, n int, opts Options) (*Plan, error) {
	err := check(q, n)
	if err != nil {
		return nil, err
	}
	m := kernel.NewModulus(q)
	root, err := opts.root(m, n)
	if err != nil {
		return nil, err
	}
	shift, err := opts.shift(m)
	if err != nil {
		return nil, err
	}

	levels := bits.TrailingZeros(uint(n))
	p := &Plan{
		prime:   fft.NewCoset(m, levels, root, shift),
		n:       n,
		natural: opts.Natural,
		threads: opts.Threads,
	}
	if shift != 1 {
		p.node = 1
	}
	return p, nil
}

// Len returns the length n of the transform.
func (p *Plan) Len() int {
	if p == nil {
		panic(noPlan)
	}
	return p.n
}

// Modulus returns q.
func (p *Plan) Modulus() uint64 {
	p.require()
	return p.prime.Q()
}

// Forward replaces the coefficients of a polynomial f, constant term first, by
// its values in bit-reversed order: a[k] becomes f(ω^r), where ω is
// [RootOfUnity](q, n) and r is k with its log2(n) bits reversed. [Options] can
// change the points and the order.
//
// Inputs are taken modulo q, and outputs lie in [0, q). It panics if len(a) != n.
func (p *Plan) Forward(a []uint64) {
	p.admit(len(a))
	p.reduce(a)
	run(p, a, (*Plan).forward)
}

// Inverse undoes [Plan.Forward], the division by n included. It too takes its
// inputs modulo q, and panics if len(a) != n.
func (p *Plan) Inverse(a []uint64) {
	p.admit(len(a))
	p.reduce(a)
	run(p, a, (*Plan).inverse)
}

func (p *Plan) forward(a []uint64, team parallel.Team) {
	transformer(p.prime, team).ForwardNode(a, a, p.node)
	reorder(p, a, team)
}

func (p *Plan) inverse(a []uint64, team parallel.Team) {
	reorder(p, a, team)
	transformer(p.prime, team).InverseNode(a, a, p.node)
}

func transformer(prime *fft.Prime, team parallel.Team) fft.Transformer {
	return fft.Transformer{Prime: prime, Lanes: 1, Team: team}
}

// run does a transform on as many threads as it is worth.
func run[E uint32 | uint64](p *Plan, a []E, transform func(*Plan, []E, parallel.Team)) {
	if p.threads == 0 || p.threads == 1 || p.n < fft.ParallelTerms {
		transform(p, a, parallel.Team{})
		return
	}
	team := parallel.Team{}.Resize(parallel.Threads(p.threads))
	team.Gather(func(team parallel.Team) { transform(p, a, team) })
}

// reorder moves values between bit-reversed order and that of p.
func reorder[E uint32 | uint64](p *Plan, a []E, team parallel.Team) {
	if p.natural {
		fft.ReverseBits(a, team)
	}
}

const noPlan = "ntt: the Plan is nil, or was not made by NewPlan"

// require panics unless p came from NewPlan.
func (p *Plan) require() {
	if p == nil || p.n == 0 {
		panic(noPlan)
	}
}

// admit panics unless p transforms slices of the given length.
func (p *Plan) admit(length int) {
	p.require()
	if length != p.n {
		panic(fmt.Sprintf("ntt: slice of length %d given to a plan of length %d", length, p.n))
	}
}

// reduce takes a modulo q, in place.
func (p *Plan) reduce(a []uint64) {
	if !p.prime.IsReduced(a) {
		p.prime.ReduceSlice(a, a)
	}
}
