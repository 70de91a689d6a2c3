package intmul

import (
	"math"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
)

// A transform is the values of a first factor: for each prime, those of each block.
type transform struct {
	layout
	values fft.Spectrum
}

// Keep returns x with its transform, for sums of a shape and a cut. If transforms would not
// pay for those, it keeps none. The factor serves any other product too, but may gain
// nothing. It is safe for concurrent use.
func (m Multiplier) Keep(x []uint64, s Shape, c Cut) Factor {
	if !m.Pays(AmongMany, min(s.SharedWords, s.OwnWords), s.SharedWords+s.OwnWords) {
		return Factor{Words: x}
	}
	return m.keep(x, s, c)
}

func (m Multiplier) keep(x []uint64, s Shape, c Cut) Factor {
	wordProducts := min(math.MaxInt/2, s.Products*float64(min(s.SharedWords, s.OwnWords)))
	t := &transform{layout: newLayout(s, c, int(wordProducts))}
	m.gather(&t.layout, func(d fft.Domain) {
		t.values = d.Get(t.allWords())
		onePrime := func(p int, modulo fft.Transformer) { t.transformBlocks(modulo, t.part(t.values, p), x) }
		if t.sharesPrimes(d.Team) {
			d.EachPrime(onePrime)
			return
		}
		for p := range t.primes {
			onePrime(p, d.Transformer(p))
		}
	})
	return Factor{Words: x, kept: t}
}

// Length returns that of the transform which f keeps, or 0.
func (f Factor) Length() int {
	if f.kept == nil {
		return 0
	}
	return f.kept.Length
}

// Release gives up the transform for reuse. No copy of f may be used again, but f itself may.
func (f *Factor) Release() {
	if f.kept != nil {
		scratch.Put(f.kept.values)
		f.kept = nil
	}
}

// gather calls work with the domain of a layout, on the threads that its length is worth.
func (m Multiplier) gather(l *layout, work func(fft.Domain)) {
	team := m.Team
	if l.Length < fft.ThreadWords() {
		team = team.Alone()
	}
	team.Gather(func(team parallel.Team) { work(fft.Auxiliary(l.primes, team)) })
}
