package fft

// A Holder lets another package of the library share the twiddles of a value of a public
// type, such as a ring. The type embeds a Holder under an unexported name. Its method is
// unexported too, so users see nothing of it.
type Holder struct {
	prime *Prime
}

// Hold returns the holder of p, which may be nil.
func Hold(p *Prime) Holder { return Holder{p} }

func (h Holder) held() *Prime { return h.prime }

// PrimeOf returns what h holds.
func PrimeOf[H interface{ held() *Prime }](h H) *Prime { return h.held() }
