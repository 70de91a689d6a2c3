package main

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/residue/residue/peers/internal/report"
	"github.com/residue/residue/peers/internal/worker"
)

// A table is a block of measurements/README.md, and what to measure for it.
type table struct {
	name        string
	layout      report.Layout
	sizeHeading string
	contestants []contestant // ours, then the peer that ratios refer to, then the others
	series      []series
	turns       int  // if zero, the time of each row decides
	long        bool // measured only when -run names it
	brief       bool // its turns are short; see [worker.Job]
}

// columns returns the contestants. If we are also held to AVX2, so is each peer that has AVX-512.
func (t table) columns() []contestant {
	var columns []contestant
	for _, c := range t.contestants {
		columns = append(columns, c)
		if slices.Contains(t.contestants, oursAVX2) && slices.Contains(withAVX512, c.library) {
			columns = append(columns, c.held())
		}
	}
	return columns
}

// A series is one kind of work, with a row for each size.
type series struct {
	work    string // the label of the rows
	op      string // the name in internal/worker and in drivers
	modulus string
	detail  int
	sizes   []int
	limits  limits
	threads int // one if zero
	bern    worker.BernOptions

	// onlyPeer, unless zero, is the one peer of the table that has the operation.
	onlyPeer contestant

	// coldFrom, unless zero, is the size from which a single call is timed.
	coldFrom int

	// pairs, unless nil, gives the series a row for each two of its sizes that it
	// admits. The second is the detail of the job.
	pairs func(n, m int) bool
}

// rows returns the rows of a series, with no cells.
func (s series) rows() []report.Row {
	var rows []report.Row
	for _, n := range s.sizes {
		row := report.Row{Work: s.work, Op: s.op, Size: n, Threads: cmp.Or(s.threads, 1)}
		if s.pairs == nil {
			rows = append(rows, row)
			continue
		}
		for _, row.Second = range s.sizes {
			if s.pairs(n, row.Second) {
				rows = append(rows, row)
			}
		}
	}
	return rows
}

// limits holds the largest size for a contestant that is slow. It is 0 for one
// that lacks the operation.
type limits map[contestant]int

func (s series) admits(c contestant, size int) bool {
	c = c.free()
	isOtherPeer := s.onlyPeer != contestant{} && c != s.onlyPeer && c.library != residueLibrary
	if isOtherPeer || c == mpnMod && !s.suitsMpnMod() {
		return false
	}
	limit, limited := s.limits[c]
	return !limited || size <= limit
}

// suitsMpnMod reports whether the modulus has from 2 to 16 words.
func (s series) suitsMpnMod() bool {
	q, ok := new(big.Int).SetString(s.modulus, 10)
	return ok && 64 < q.BitLen() && q.BitLen() <= 1024
}

func (s series) job(row report.Row) worker.Job {
	return worker.Job{
		Problem: worker.Problem{Op: s.op, Size: row.Size, Detail: cmp.Or(row.Second, s.detail), Modulus: s.modulus},
		Threads: row.Threads,
		Once:    s.coldFrom != 0 && row.Size >= s.coldFrom,
		Bern:    s.bern,
	}
}

// adjusted returns the table with the sizes, threads and turns that the flags give.
func (t table) adjusted(opts options) table {
	t.turns = cmp.Or(opts.turns, t.turns)
	t.series = slices.Clone(t.series)
	for i := range t.series {
		s := &t.series[i]
		s.threads = cmp.Or(opts.threads, s.threads)
		if opts.sizes != nil {
			s.sizes = opts.sizes
		}
	}
	return t
}

func tableNames(tables []table) []string {
	var names []string
	for _, t := range tables {
		names = append(names, t.name)
	}
	return names
}
