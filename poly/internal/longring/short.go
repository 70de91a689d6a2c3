package longring

import (
	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/poly/internal/montgomery"
)

// A short is a base whose q suits Montgomery's product. What that has no part in is left to the
// general ring, which lies one level deeper so that its other methods are hidden.
type short struct {
	montgomery.Ring
	general
}

type general struct{ *base }

// newShort returns b with Montgomery's product, which then also serves its transforms.
func newShort(b *base) *short {
	s := &short{montgomery.New(b.q, isa.Best), general{b}}
	b.butterflies = s
	return s
}

func (s *short) Polling(poll func()) algebra.Base {
	return &short{s.WithPoll(poll), general{s.polling(poll)}}
}
