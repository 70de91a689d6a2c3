// Package report keeps measurements, and writes them into the manual.
//
// A [Record] is one table as one run measured it. The records are stored as JSON,
// and every generated block of the manual, and the plot, is made from them alone.
package report

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/residue/residue/peers/internal/worker"
)

// A Record is the measurements of one table, all from one run.
type Record struct {
	Name        string
	Layout      Layout `json:",omitzero"`
	SizeHeading string
	Run         Run
	Columns     []Column
	Rows        []Row
}

// A Run is one call of the tool.
type Run struct {
	Start     time.Time
	Processor string
	Go        string
	Commit    string `json:",omitzero"`
}

// isLike reports whether two runs timed the same code on the same kind of machine.
func (r Run) isLike(other Run) bool {
	return r.Processor == other.Processor && r.Commit == other.Commit
}

// A Column is one contestant.
type Column struct {
	Name    string // of a peer; for residue, of the variant, and empty for the main one
	Kernel  string `json:",omitzero"` // empty for a peer
	Version string `json:",omitzero"` // of a peer

	// HeldTo is the kernel to whose instructions it was held, on a machine that has more.
	HeldTo string `json:",omitzero"`
	// AVX512 marks a peer that was free to run code of its own for AVX-512.
	AVX512 bool `json:",omitzero"`
}

// A Row is one job, with a cell for each column.
type Row struct {
	Work    string
	Op      string
	Size    int
	Second  int `json:",omitzero"` // a second size, in the layout Shapes
	Threads int
	Turns   int
	Cells   []Cell
}

// Label names the row in plain text, as "DivMod, 61 bits at 600x7".
func (r Row) Label() string {
	label := fmt.Sprintf("%s at %d", strings.ReplaceAll(r.Work, "`", ""), r.Size)
	if r.Second != 0 {
		label += fmt.Sprintf("x%d", r.Second)
	}
	return label
}

// sizes writes the size of a row, or its two.
func (r Row) sizes() string {
	if r.Second == 0 {
		return formatSize(r.Size)
	}
	return fmt.Sprintf("%d by %d", r.Size, r.Second)
}

// A Cell is the best turn of a contestant. Its time is zero if it was not timed.
type Cell struct {
	Time  time.Duration `json:",omitzero"`
	Facts worker.Facts  `json:",omitzero"`
}

func (c Column) isPeer() bool {
	return c.Kernel == ""
}

func (c Column) isHeld() bool {
	return c.HeldTo != ""
}

// Heading names the column, as "FLINT", "FLINT, no AVX-512", "AVX2" or "LimbRing, IFMA".
func (c Column) Heading() string {
	if c.isPeer() && c.isHeld() {
		return c.Name + ", no AVX-512"
	}
	return joinParts(", ", c.Name, kernelNames[c.Kernel])
}

var kernelNames = map[string]string{
	"avx512ifma": "IFMA",
	"avx2":       "AVX2",
	"neon":       "NEON",
	"generic":    "plain Go",
}

// ours returns the indices of residue's columns.
func (r Record) ours() []int {
	var indices []int
	for i, column := range r.Columns {
		if !column.isPeer() {
			indices = append(indices, i)
		}
	}
	return indices
}

// named returns the index of the first column with the name, or -1. Among
// residue's columns, the first is that of the best kernel.
func (r Record) named(name string) int {
	return slices.IndexFunc(r.Columns, func(c Column) bool { return c.Name == name })
}

// firstPeer returns the index of the first peer's column, or -1.
func (r Record) firstPeer() int {
	return slices.IndexFunc(r.Columns, Column.isPeer)
}

// speedOver returns how many times as fast as the other cell c is.
func (c Cell) speedOver(other Cell) float64 {
	return float64(other.Time) / float64(c.Time)
}
