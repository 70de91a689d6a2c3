package bigarith

import (
	"math/big"

	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/words"
)

// A transform of more than wastefulWords is not kept for a factor that is more than
// wastefulRatio times shorter. A plain product, which cuts the other operand into pieces,
// is then about as fast, and takes no memory in advance.
const (
	wastefulWords = 1 << 20
	wastefulRatio = 256
)

// A Factor is a [intmul.Factor] with a sign.
type Factor struct {
	intmul.Factor
	negative bool
}

// Plain returns x as a factor that keeps no transform. It shares the memory of x.
func Plain(x *big.Int) Factor { return Factor{factorOf(x), x.Sign() < 0} }

// Keep is Plain, with the transform for products of up to so many bits if that pays.
func (m Multiplier) Keep(x *big.Int, productBits int) Factor {
	productWords := wordsFor(productBits)
	if productWords > wastefulWords && productWords/wastefulRatio > words.Len(x) {
		return Plain(x)
	}
	return m.keepWrapping(x, productWords-words.Len(x), productWords)
}

// keepWrapping is Keep for products by otherWords words, which may wrap round at any length
// from least on. x is no longer than that.
func (m Multiplier) keepWrapping(x *big.Int, otherWords, least int) Factor {
	shape := intmul.KeptShape(1, words.Len(x), otherWords)
	cut := intmul.Uncut(words.Len(x)+otherWords, least)
	return Factor{m.Words().Keep(words.Of(x), shape, cut), x.Sign() < 0}
}

// MulBy sets z to f·y, and returns z, which may be y.
func (m Multiplier) MulBy(z *big.Int, f *Factor, y *big.Int) *big.Int {
	m.Team.Poll()
	negative := f.negative != (y.Sign() < 0) // before z is written
	if len(f.Words) <= intmul.FewWords {     // this only saves time
		var x, magnitude big.Int
		intmul.MulShort(z, words.Set(&x, f.Words), words.Set(&magnitude, words.Of(y)))
	} else {
		words.Set(z, m.Words().Mul(words.RoomOf(z), f.Factor, words.Of(y)))
	}
	if negative {
		z.Neg(z)
	}
	return z
}

// Dot sets z to the sum of fs[i]·ys[i], and returns z, which may be one of ys.
func (m Multiplier) Dot(z *big.Int, fs []*Factor, ys []*big.Int) *big.Int {
	var positive, negative []intmul.Term
	for i, f := range fs {
		term := intmul.Term{f.Factor, factorOf(ys[i])}
		if f.negative == (ys[i].Sign() < 0) {
			positive = append(positive, term)
		} else {
			negative = append(negative, term)
		}
	}

	var subtracted big.Int // first, since z may be one of ys
	if negative != nil {
		words.Set(&subtracted, m.Words().One(nil, intmul.Sum{Terms: negative}))
	}
	words.Set(z, m.Words().One(words.RoomOf(z), intmul.Sum{Terms: positive}))
	return z.Sub(z, &subtracted)
}
