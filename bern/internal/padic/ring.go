package padic

import (
	"math/big"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// A powerRing is Z/p^s. Its results lie in [0, p^s).
type powerRing struct {
	p        *big.Int
	s        int
	power    *big.Int // p^s
	prepared *prepared
	mul      bigarith.Multiplier
}

// prepared is p^s with its reciprocal, which is found and transformed when a reduction needs
// that. So a ring serves one goroutine at a time.
type prepared struct {
	divisor *bigarith.Divisor
	resting bool // it has no transforms
}

func newPowerRing(p, s int, mul bigarith.Multiplier) powerRing {
	ring := powerRing{p: big.NewInt(int64(p)), s: s, mul: mul}
	ring.power = ring.powerOfP(s)
	ring.prepared = new(prepared)
	return ring
}

// poll unwinds the stack if the call has been stopped.
func (ring powerRing) poll() { ring.mul.Team.Poll() }

// powerOfP returns the integer p^e.
func (ring powerRing) powerOfP(e int) *big.Int {
	return source.Power(big.NewInt(1), ring.p, e, ring.mul.Mul)
}

// reduce returns x mod p^s.
func (ring powerRing) reduce(x *big.Int) *big.Int {
	switch prepared := ring.prepared; {
	case prepared.divisor == nil:
		prepared.divisor = ring.mul.NewDivisor(ring.power)
	case prepared.resting:
		prepared.divisor.Keep()
		prepared.resting = false
	}
	return ring.prepared.divisor.Mod(x)
}

// rest frees the transforms of the reciprocal, which take as much memory as many weights.
func (ring powerRing) rest() {
	if ring.prepared.divisor != nil {
		ring.prepared.divisor.Release()
		ring.prepared.resting = true
	}
}

// times returns x·y.
func (ring powerRing) times(x, y *big.Int) *big.Int {
	if x.Sign()*y.Sign() >= 0 && x.BitLen()+y.BitLen() < ring.power.BitLen() {
		return ring.mul.Mul(x, y)
	}
	room := scratch.Get(words.Len(x) + words.Len(y))
	defer scratch.Put(room)
	product := ring.mul.MulInto(words.InRoom(room), x, y)
	return ring.reduce(product)
}

// pow returns x^e, for e > 0. For a small x only the last few squares are of full size.
func (ring powerRing) pow(x *big.Int, e uint64) *big.Int {
	return source.Power(nil, ring.reduce(x), e, ring.times)
}

// inverse returns 1/x, for x coprime to p.
func (ring powerRing) inverse(x *big.Int) *big.Int {
	return ring.reduce(ring.inverseModPower(ring.reduce(x), ring.s, ring.power))
}

// inverseModPower returns 1/x modulo power = p^e, in (-p^e, p^e). It takes Newton's
// step v·(2 - x·v) from the inverse v modulo p^(e/2).
func (ring powerRing) inverseModPower(x *big.Int, e int, power *big.Int) *big.Int {
	if e == 1 {
		return new(big.Int).ModInverse(x, power)
	}
	half := (e + 1) / 2
	halfPower := ring.powerOfP(half)
	_, short := ring.mul.QuoRem(x, halfPower)
	v := ring.inverseModPower(short, half, halfPower)

	step := ring.mul.Mul(x, v)
	step.Sub(big.NewInt(2), step)
	_, inverse := ring.mul.QuoRem(ring.mul.Mul(v, step), power)
	return inverse
}
