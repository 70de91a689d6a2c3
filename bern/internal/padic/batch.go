package padic

// A batch is some moduli, in increasing order, whose points are evaluated together.
// A point is a pair p, j with 0 < j < p/2. They are in order of p, and then of j.
type batch struct {
	index  int
	moduli []*modulus
	points int
	room   []uint64 // for the residues of one chunk
}

// A modulus is an odd p, with its place in a batch.
type modulus struct {
	p     int
	first int // the index of its point j = 1

	// Step 7 fills these in.
	ring    powerRing
	weights weights
}

// points returns the number of j.
func (mod *modulus) points() int { return mod.p / 2 }

// own returns the entries for the points of mod, given those for the whole batch.
func (mod *modulus) own(all []uint64) []uint64 { return all[mod.first:][:mod.points()] }

// newBatch returns the batch of the moduli, without their weights.
func newBatch(index int, moduli []int) *batch {
	b := &batch{index: index}
	for _, p := range moduli {
		mod := &modulus{p: p, first: b.points}
		b.moduli = append(b.moduli, mod)
		b.points += mod.points()
	}
	return b
}

// largestJ returns the last j of the largest modulus.
func (b *batch) largestJ() int { return b.moduli[len(b.moduli)-1].points() }

// prepareBatch returns a batch with its weights j^(n-s). The source keeps the
// latest batch, so that consecutive units of it do Step 7 only once.
func (src *Source) prepareBatch(index int) (*batch, error) {
	if src.batch != nil && src.batch.index == index {
		return src.batch, nil
	}
	src.batch = nil // frees its memory for the new one

	b := newBatch(index, src.Batches[index])
	together := src.moduliTogether(b)
	err := src.eachModulus(b, func(_ int, mod *modulus) error {
		piece := src.Begin(stepWeights, together)
		mod.ring = newPowerRing(mod.p, src.S, src.Split(together).Mul)
		mod.findWeights(src.Index() - uint64(src.S)) // Step 7
		piece.End(float64(mod.points()) / float64(src.points()))
		return nil
	})
	if err != nil {
		return nil, err
	}
	src.batch = b
	return b, nil
}

// moduliTogether returns how many moduli of a batch are worked on at once.
func (src *Source) moduliTogether(b *batch) int { return min(src.Team.Size(), len(b.moduli)) }

// eachModulus calls do on the moduli of a batch. It starts with the largest, so
// that the threads end at about the same time.
func (src *Source) eachModulus(b *batch, do func(i int, mod *modulus) error) error {
	return src.Team.Try(len(b.moduli), func(turn int) error {
		i := len(b.moduli) - 1 - turn
		err := do(i, b.moduli[i])
		b.moduli[i].ring.rest()
		return err
	})
}
