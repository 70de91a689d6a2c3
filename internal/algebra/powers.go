package algebra

import (
	"math/bits"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/vec"
)

// powerWords is how many words of powers are found at once. They stay in cache.
const powerWords = 1 << 10

// setGeometric sets dst[i] = a·z^i. Each run of terms is the one before, times a power of z.
func (r Ring) setGeometric(dst, a, z vec.Vector) {
	step := r.get(1)
	vec.Copy(step, z)
	for known, run := vec.Copy(dst.Low(1), a), 1; known < dst.Len(); {
		next := dst.From(known).Low(run)
		r.Z.Scale(next, dst.From(known-run).Low(next.Len()), step)
		known += run
		if run*r.Z.Width >= powerWords {
			r.poll()
		} else if known < dst.Len() {
			r.Z.Mul(step, step, step)
			run *= 2
		}
	}
	step.Put()
}

// setPowers sets dst[i] = z^i.
func (r Ring) setPowers(dst, z vec.Vector) {
	dst.Low(1).SetOnes()
	r.setGeometric(dst, dst.Low(1), z)
}

// setChirp sets dst[i] = a^i·z^C(i, 2). Term i+m over term i is term m times (z^m)^i.
func (r Ring) setChirp(dst, a, z vec.Vector) {
	m := min(dst.Len()-1, 2<<(bits.Len(uint(dst.Len()))/2))
	if m < 0 {
		return
	}
	dst.At(0).SetOnes()
	r.setGeometric(dst.Slice(1, m+1), a, z)
	r.Z.PrefixProducts(dst.Low(m + 1))
	if m+1 == dst.Len() {
		return
	}

	step := r.get(1)
	r.raise(step, z, m)
	r.setGeometric(dst.From(m), dst.At(m), step)
	step.Put()
	for i := m; i < dst.Len(); i += m {
		r.poll()
		run := dst.From(i).Low(m)
		r.Z.Mul(run, run, dst.From(i-m).Low(run.Len()))
	}
}

// scaleVariable sets dst = f(c·x). The two are equal or disjoint.
func (r Ring) scaleVariable(dst, f, c vec.Vector) {
	n, piece := f.Len(), fft.Size(1+powerWords/r.Z.Width)
	powers := r.get(min(n, piece+1))
	defer powers.Put()
	r.setPowers(powers, c)
	if n == powers.Len() {
		r.Z.Mul(dst, f, powers)
		return
	}

	factors := r.get((n + piece - 1) / piece)
	defer factors.Put()
	r.setPowers(factors, powers.Last(1))
	if team := r.TeamFor(n / 4); team.Size() > 1 {
		team.For(factors.Len(), func(k int) { r.scalePiece(dst, f, powers.Low(piece), factors, k) })
		return
	}
	for k := range factors.Len() {
		r.poll()
		r.scalePiece(dst, f, powers.Low(piece), factors, k)
	}
}

// scalePiece multiplies piece k of f by the powers and by factor k, into dst.
func (r Ring) scalePiece(dst, f, powers, factors vec.Vector, k int) {
	first := k * powers.Len()
	to := dst.From(first).Low(powers.Len())
	r.Z.Mul(to, f.From(first).Low(to.Len()), powers.Low(to.Len()))
	r.Z.Scale(to, to, factors.At(k))
}
