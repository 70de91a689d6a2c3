package algebra

import "github.com/residue/residue/internal/vec"

// Look returns the size of the coset that holds xs, and that of the cosets which make it up, or zeros.
func (r Ring) Look(xs vec.Vector) (coset, union int) {
	if c := r.findCoset(xs); c != nil {
		coset = c.size
	}
	if u := r.findUnion(xs); u != nil {
		union = u.size
	}
	return coset, union
}

// GlancesAtCoset reports whether a short interpolation would look at xs.
func (r Ring) GlancesAtCoset(xs vec.Vector) bool { return r.glancesAtCoset(xs) }

// RepaysLook reports whether an evaluation of so many terms would look at xs.
func (r Ring) RepaysLook(terms int, xs vec.Vector) bool { return r.repaysLook(terms, xs) }
