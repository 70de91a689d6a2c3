package main

import "math"

// unsigned is the sums of the arithmetics whose values are integers in [0, most·q).
type unsigned struct {
	f *function
	// lower returns x - step where that is not negative, and else x, provided that
	// x - step fits a signed lane.
	lower func(x, step vec) vec
	most  float64 // 2, 4 or 5
}

// multiple returns the least of q and 2q that is at least bound·q.
func (m unsigned) multiple(bound float64) value {
	if bound <= 1 {
		return m.f.bounded(m.f.field("q"), 1)
	}
	return within(m.f.bounded(m.f.field("twoQ"), math.Ceil(bound)), m.most/2)
}

func (m unsigned) enter(x vec) value    { return m.f.bounded(m.f.reduced(x), 1) }
func (m unsigned) leave(x value) vec    { return m.shrink(x, 1).vec }
func (m unsigned) addendBound() float64 { return m.most / 2 }

func (m unsigned) pointwiseBound() float64 { return m.most }

func (m unsigned) mulLazy(x, y value) value { return m.f.mul(x, m.f.prepare(m.leave(y), false)) }

func (m unsigned) lazyBound(d direction) float64 {
	if d == forward {
		return m.most
	}
	return m.addendBound()
}

// shrink takes off 2q or q wherever that leaves a lane non-negative.
func (m unsigned) shrink(x value, limit float64) value {
	x = within(x, m.most)
	for x.bound > max(limit, 1) {
		step := m.multiple(min(x.bound/2, 2))
		x = m.f.bounded(m.lower(x.vec, step.vec), max(step.bound, x.bound-step.bound))
	}
	return within(x, limit)
}

func (m unsigned) add(x, y value) value {
	sum := m.f.addInt(x.vec, y.vec)
	return within(m.f.bounded(sum, x.bound+y.bound), m.most)
}

// sub first adds a multiple of q, so that the difference is not negative.
func (m unsigned) sub(x, y value) value {
	offset := m.multiple(y.bound)
	raised := m.f.addInt(x.vec, offset.vec)
	difference := m.f.subInt(raised, y.vec)
	return within(m.f.bounded(difference, x.bound+offset.bound), m.most)
}
