package intmul

import (
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
)

// allWords returns the values of all the blocks, modulo one prime.
func (l *layout) allWords() int { return l.Blocks * l.Length }

// part returns the values modulo prime p, given those modulo all.
func (l *layout) part(s fft.Spectrum, p int) []uint64 { return s[p*l.allWords():][:l.allWords()] }

// block returns the values of block b, given those of all the blocks.
func (l *layout) block(values []uint64, b int) []uint64 { return values[b*l.Length:][:l.Length] }

// newConvolution returns a convolution with no work yet. Blocks overlap, so they must be whole before they are carried.
func (l *layout) newConvolution(t fft.Transformer) fft.Convolution {
	return fft.Convolution{Length: l.Length, Size: fft.AnyWords, InStrips: l.Blocks == 1 && t.InStrips(l.Length)}
}

// sharesPrimes reports whether the threads of a team take a prime each. Only a long transform
// has enough work for them all, and two would share three primes unevenly.
func (l *layout) sharesPrimes(team parallel.Team) bool {
	if threads := team.Size(); threads > 2 {
		return l.Length < fft.StripWords || l.Length/threads < fft.ParallelWords
	}
	return team.Size() == 2 && l.Length < fft.ParallelWords
}

// byTransforms is Compute in a layout. A thread takes one prime at a time, which spares the cache.
func (m Multiplier) byTransforms(l *layout, results [][]uint64, sums []Sum) {
	m.gather(l, func(d fft.Domain) {
		residues := make([]fft.Spectrum, 0, fft.MostInputs)
		for range sums {
			residues = append(residues, scratch.GetBriefly(d.Team, l.primes*l.allWords()))
		}

		if l.byColumns {
			l.sumByColumns(d, residues, sums)
		} else {
			l.sumInOneGo(d, residues, sums)
		}

		for i := range sums {
			results[i] = l.carry(d, results[i], &sums[i], residues[i])
			scratch.Put(residues[i])
		}
	})
}

// sumInOneGo sets the residues of a few sums. The first inputs take the rooms of those.
func (l *layout) sumInOneGo(d fft.Domain, residues []fft.Spectrum, sums []Sum) {
	var list inputList
	list.addAll(sums)
	var inputs [fft.MostInputs]fft.Input
	for i, factor := range list.factors[:list.count] {
		inputs[i].Terms = factor
	}
	values := func(x []uint64) []uint64 { return inputs[list.index(x)].Values }

	room := make([]fft.Sum, 1)
	if len(sums) > 1 { // a short product would notice the time to clear so many
		room = make([]fft.Sum, fft.MostInputs)
	}
	together := l.sharesPrimes(d.Team)
	var waiting []fft.Convolution // of each prime, if they run together
	spares := make([][]uint64, 0, fft.MostInputs)
	for p := range l.primes {
		for i := range list.count {
			if i < len(sums) {
				inputs[i].Values = l.part(residues[i], p)
			} else if p == 0 || together {
				inputs[i].Values = scratch.GetBriefly(d.Team, l.Length)
				spares = append(spares, inputs[i].Values)
			}
		}
		for i := range sums {
			sum := &room[i]
			sum.Dst, sum.Pairs = l.part(residues[i], p), 0
			for k := range sums[i].Terms {
				switch term := &sums[i].Terms[k]; {
				case term.isZero():
				case term[0].kept != nil:
					sum.Add(l.part(term[0].kept.values, p), values(term[1].Words))
				default:
					sum.Add(values(term[0].Words), values(term[1].Words))
				}
			}
		}

		t := d.Transformer(p)
		if together { // on copies, so that a short product stays on the stack
			convolution := l.newConvolution(t)
			convolution.Inputs = append(convolution.Inputs, inputs[:list.count]...)
			convolution.Sums, convolution.InPlace = append(convolution.Sums, room[:len(sums)]...), true
			waiting = append(waiting, convolution)
			continue
		}
		convolution := l.newConvolution(t)
		convolution.Inputs, convolution.Sums, convolution.InPlace = inputs[:list.count], room[:len(sums)], true
		t.Run(&convolution)
	}

	if together {
		all := waiting // only this escapes
		d.EachPrime(func(p int, t fft.Transformer) { t.Run(&all[p]) })
	}
	scratch.Put(spares...)
}

// ColumnsTogether is how many shared factors, and how many own ones, are held transformed at once.
const ColumnsTogether = fft.MostPairs

// sumByColumns sets the residues of sums whose first factors stand in columns. It takes a
// few columns at a time, so only the sums take much memory.
func (l *layout) sumByColumns(d fft.Domain, residues []fft.Spectrum, sums []Sum) {
	shared := columns(sums)
	held := min(len(shared), ColumnsTogether)
	c := columnSums{layout: *l, blocks: make([]fft.Sum, l.Blocks), own: scratch.GetFor(d.Team, held*l.Length)}
	var rooms [ColumnsTogether][]uint64

	for p := range l.primes {
		c.Transformer = d.Transformer(p)
		for first := 0; first < len(shared); first += held {
			end := min(len(shared), first+held)
			for k := range end - first {
				column := &shared[first+k][0]
				if column.kept != nil {
					c.columns[k] = l.part(column.kept.values, p)
					continue
				}
				if rooms[k] == nil {
					rooms[k] = scratch.GetFor(d.Team, l.allWords())
				}
				c.columns[k] = rooms[k]
				l.transformBlocks(c.Transformer, rooms[k], column.Words)
			}
			for i := range sums {
				c.add(l.part(residues[i], p), sums[i].Terms, first, end)
			}
		}
	}
	scratch.Put(c.own)
	scratch.Put(rooms[:]...)
}

// transformBlocks sets the values of the blocks of x, modulo one prime.
func (l *layout) transformBlocks(t fft.Transformer, values, x []uint64) {
	for b := range l.Blocks {
		t.Team.Poll()
		size := len(x)
		if l.Blocks > 1 {
			size = min(size, l.blockWords)
		}
		convolution := l.newConvolution(t)
		convolution.Inputs = []fft.Input{{Terms: x[:size], Values: l.block(values, b)}}
		t.Run(&convolution)
		x = x[size:]
	}
}

// columnSums is the state of sumByColumns, modulo one prime.
type columnSums struct {
	layout
	fft.Transformer
	columns [ColumnsTogether][]uint64 // the values of those in hand
	own     []uint64                  // room for the values of as many second factors
	blocks  []fft.Sum
}

// add adds the terms [first, end) of a sum to the values of its blocks. After the last term,
// those become its residues.
func (c *columnSums) add(values []uint64, terms []Term, first, end int) {
	start, stop := span(terms)
	if end <= start || first >= stop {
		return
	}
	c.Team.Poll()

	for b := range c.blocks {
		c.blocks[b] = fft.Sum{Dst: c.block(values, b), Continued: first > start, Unfinished: end < stop}
	}
	inputs := make([]fft.Input, 0, ColumnsTogether)
	for k := first; k < min(end, stop); k++ {
		if terms[k].isZero() {
			continue
		}
		own := fft.Input{Terms: terms[k][1].Words, Values: c.block(c.own, len(inputs))}
		inputs = append(inputs, own)
		for b := range c.blocks {
			c.blocks[b].Add(c.block(c.columns[k-first], b), own.Values)
		}
	}
	if len(inputs) == 0 {
		return
	}

	convolution := c.newConvolution(c.Transformer)
	convolution.Inputs, convolution.Sums = inputs, c.blocks
	c.Run(&convolution)
	if end >= stop {
		c.joinBlocks(values)
	}
}

// span returns the least range that has all the terms which are not zero.
func span(terms []Term) (start, stop int) {
	stop = len(terms)
	for stop > 0 && terms[stop-1].isZero() {
		stop--
	}
	for start < stop && terms[start].isZero() {
		start++
	}
	return start, stop
}

// joinBlocks moves the residues of each block down to their place, where the block before overlaps them.
func (c *columnSums) joinBlocks(residues []uint64) {
	overlap := c.Length - c.blockWords
	for b := 1; b < c.Blocks; b++ {
		block, place := c.block(residues, b), residues[b*c.blockWords:]
		c.AddSlice(place[:overlap], place[:overlap], block[:overlap])
		scratch.Copy(place[overlap:], block[overlap:])
	}
}
