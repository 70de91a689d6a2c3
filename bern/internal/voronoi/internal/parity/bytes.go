package parity

import (
	"math"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/scratch"
)

// A byteLoop sums r^i over the i for which x/2^i mod q is odd. It takes 384 terms
// in each lookup of 64 bytes.
//
// The terms come in eight runs, one for each word of a vector. Term
//
//	i = 192·group + 48·step + 6·digit + bit
//
// of a block of a run has r^i = r^(192·group + 6·digit) · r^(48·step + bit). The second
// power is summed over the six bits of a digit by the table of that step. The first
// is the weight of the digit.
//
// An entry of a table is cut into planes of six bits, each in a signed byte. So one
// plane of a table fills a vector, and the four steps of a group add up within
// the bytes. Dot products of bytes then multiply those sums by their weights, one
// byte of the weights at a time.
//
// Step s of a block has the 48 parities floor(2^48·f), where f is the fractional part of
// x·y/q, and y = 2^(-48(s+1)) mod q. The kernel takes Y = floor(2^104·y/q) + 1 for
// 2^104·y/q. That raises 2^48·f by at most x/2^56, which is below 1/q since q < 2^28.
// As 2^48·f is a multiple of 1/q, its floor is the same. So no step waits for another.
// CentredOdds need a 49th parity below those. It is exact too, once x is the lesser of x and q-x.
//
// The Y and the weights of a group are its record. All blocks share their records.
type byteLoop struct {
	m           Modulus
	groups      int       // in a block
	buffer      []uint64  // the tables, and then the records
	blockRatios [4]uint64 // 2^(-192·groups) and r^(192·groups), each with its quotient for IFMA
}

// GroupTerms is the number of terms in a group. A run takes the time of whole groups.
const GroupTerms = groupSteps * byteStepTerms

const (
	// Past FourPlanesLimit, an entry has five planes, and a weight four bytes.
	mostPlanes    = 5
	byteStepTerms = 48
	groupSteps    = 4

	tableWords  = groupSteps * mostPlanes * isa.IFMALanes
	recordWords = 4 * (2 + mostPlanes) // two limbs of each Y; four bytes of each weight

	// A block has at most so many groups. A group adds at most 5·8·2^7·2^8 to the two
	// halves of a word of dot products, so their sum is below 2^28. The sum of a
	// block is below 2^7·5·8·2^7·q < 2^48.
	mostGroups = 128
	// callGroups bounds the groups in one call of assembly. Each block of a call adds a limb
	// to a word, which has room for 2^12 of them.
	callGroups = 1 << 11
)

// byteTranspose is the permutation that puts byte j of word k in byte k of word j.
var byteTranspose = func() (places [8 * isa.IFMALanes]byte) {
	for i := range places {
		places[i] = byte(i%8*8 + i/8)
	}
	return places
}()

// reset is RunLoop.Reset.
func (l *byteLoop) reset(q *Modulus, r, terms uint64) {
	// A record costs about as much as the end of a block, so take as many of each.
	allGroups := terms / (RunLanes * GroupTerms)
	l.groups = min(mostGroups, 1+int(math.Sqrt(float64(allGroups))))
	l.m = *q
	l.buffer = scratch.Get(tableWords + l.groups*recordWords)

	// The halves are the sums for the low three bits of a digit, and for the high three.
	m := &l.m
	var halves [2 * isa.IFMALanes]uint64
	byR := m.Ratio(r)
	acrossDigit := subsetSums(m, halves[isa.IFMALanes:], subsetSums(m, halves[:isa.IFMALanes], 1, byR), byR)

	var seeds [2 * isa.IFMALanes]uint64
	acrossStep := powers(m, seeds[isa.IFMALanes:], 1, m.Ratio(acrossDigit))
	l.setTables(&halves, acrossStep)
	l.setRecords(&seeds, acrossStep)
}

// setTables fills the tables.
func (l *byteLoop) setTables(halves *[2 * isa.IFMALanes]uint64, acrossStep uint64) {
	m := &l.m

	// The offset makes up for the 32 that each plane loses.
	offset := uint64(0o40404040)
	if m.q > FourPlanesLimit {
		offset = 0o4040404040
	}
	byteTablesAsm(m, &l.buffer[0], &halves[0], acrossStep, m.Reduce(offset))
}

// setRecords fills the records and the ratios across a block. The second half of the seeds
// has the weights of the first digits.
func (l *byteLoop) setRecords(seeds *[2 * isa.IFMALanes]uint64, acrossStep uint64) {
	m := &l.m

	// Y - 1 = (2^104·y - z)/q, where z = 2^104·y mod q. The lane after those of the
	// steps finds the ratio of a start across a block.
	byHalving := m.Ratio(m.halved(1, byteStepTerms))
	powers(m, seeds[:groupSteps], m.Reduce(1<<(2*limb.Bits-byteStepTerms)), byHalving)
	seeds[groupSteps] = 1

	halving := m.Times(1, m.Square(m.Square(byHalving)))
	ratio := m.Times(1, m.Square(m.Square(m.Ratio(acrossStep))))
	inverse := m.negativeInverse()
	byteRecordsAsm(m, &l.buffer[tableWords], &seeds[0], &byteTranspose[0], &inverse[0], halving, ratio, m.Reduce(1<<planeBits), l.groups)

	ofStart, ofWeight := seeds[groupSteps], seeds[isa.IFMALanes]
	l.blockRatios = [4]uint64{ofStart, m.limbQuotient(ofStart), ofWeight, m.limbQuotient(ofWeight)}
}

// sum is RunLoop.Sum.
func (l *byteLoop) sum(runs *Runs, counted Counted) uint64 {
	if counted == Carries {
		for k, x := range runs.Starts {
			runs.totals[k] = l.m.Add(x, runs.Partners[k])
		}
	}
	blockTerms := uint64(l.groups * GroupTerms)
	shortest, longest := runs.extremes()

	var sum uint64
	var done uint64 // terms of each run
	for done+blockTerms <= shortest {
		blocks := int(min((shortest-done)/blockTerms, uint64(callGroups/l.groups)))
		l.sumBlocks(runs, counted, false, l.groups, blocks)
		done += uint64(blocks) * blockTerms
		if done+blockTerms <= shortest {
			sum = l.m.Add(sum, runs.sums.take(&l.m))
		}
	}

	terms := runs.Terms
	for ; done < longest; done += blockTerms {
		for k := range terms {
			runs.Terms[k] = terms[k] - min(terms[k], done)
		}
		groups := (min(blockTerms, longest-done) + GroupTerms - 1) / GroupTerms
		l.sumBlocks(runs, counted, true, int(groups), 1)
		if done+blockTerms < longest {
			sum = l.m.Add(sum, runs.sums.take(&l.m))
		}
	}
	return l.m.Add(sum, runs.sums.take(&l.m))
}

// sumBlocks adds the next blocks of the runs to their sums, and moves their starts and
// weights on. It heeds their Terms only if these are the last blocks of some.
func (l *byteLoop) sumBlocks(runs *Runs, counted Counted, last bool, groups, blocks int) {
	m := &l.m
	tables, records := &l.buffer[0], &l.buffer[tableWords]
	bias := m.multipleBelow(50) // makes the sum of a block positive

	fifthPlane := m.q > FourPlanesLimit
	carries, centred := counted == Carries, counted == CentredOdds
	switch {
	case centred && fifthPlane && last:
		sumLastCentredBlocks5Asm(m, &runs.Starts[0], tables, records, &l.blockRatios[0], bias, groups, blocks)
	case centred && fifthPlane:
		sumWholeCentredBlocks5Asm(m, &runs.Starts[0], tables, records, &l.blockRatios[0], bias, groups, blocks)
	case centred && last:
		sumLastCentredBlocks4Asm(m, &runs.Starts[0], tables, records, &l.blockRatios[0], bias, groups, blocks)
	case centred:
		sumWholeCentredBlocks4Asm(m, &runs.Starts[0], tables, records, &l.blockRatios[0], bias, groups, blocks)
	case carries && fifthPlane && last:
		sumLastCarryBlocks5Asm(m, &runs.Starts[0], tables, records, &l.blockRatios[0], bias, groups, blocks)
	case carries && fifthPlane:
		sumWholeCarryBlocks5Asm(m, &runs.Starts[0], tables, records, &l.blockRatios[0], bias, groups, blocks)
	case carries && last:
		sumLastCarryBlocks4Asm(m, &runs.Starts[0], tables, records, &l.blockRatios[0], bias, groups, blocks)
	case carries:
		sumWholeCarryBlocks4Asm(m, &runs.Starts[0], tables, records, &l.blockRatios[0], bias, groups, blocks)
	case fifthPlane && last:
		sumLastBlocks5Asm(m, &runs.Starts[0], tables, records, &l.blockRatios[0], bias, groups, blocks)
	case fifthPlane:
		sumWholeBlocks5Asm(m, &runs.Starts[0], tables, records, &l.blockRatios[0], bias, groups, blocks)
	case last:
		sumLastBlocks4Asm(m, &runs.Starts[0], tables, records, &l.blockRatios[0], bias, groups, blocks)
	default:
		sumWholeBlocks4Asm(m, &runs.Starts[0], tables, records, &l.blockRatios[0], bias, groups, blocks)
	}
}

// limbSums are sums of the low limbs of products, and then of the high ones, for each
// word of a vector. They have room for 2^12 products.
type limbSums [2 * isa.IFMALanes]uint64

// take returns the sum of all the products modulo m, and clears s.
func (s *limbSums) take(m *Modulus) uint64 {
	// Bring the top of each low sum into the high one, so that all eight fit a word.
	var low, high uint64
	for k := range isa.IFMALanes {
		low += s[k] & (1<<limb.Bits - 1)
		high += s[k]>>limb.Bits + s[isa.IFMALanes+k]
	}
	*s = limbSums{}
	return m.Reduce(low + m.Mul(high, m.Reduce(1<<limb.Bits)))
}
