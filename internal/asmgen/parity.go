package main

// A counted is a parity.Counted, as a part of the name of a routine.
type counted string

const (
	odds        counted = ""
	carries     counted = "Carry"
	centredOdds counted = "Centred"

	// pairedRows are centredOdds, in rows that have partners.
	pairedRows counted = "Paired"
)

// A runKind is the variant of a routine that sums the runs of a parity.RunLoop.
type runKind struct {
	last bool // a run may end within its blocks
	counted
}

var runKinds = []runKind{{false, odds}, {true, odds}, {false, carries}, {true, carries}, {false, centredOdds}, {true, centredOdds}}

// rowKinds are the variants of a routine of a parity.RowLoop.
var rowKinds = []counted{odds, centredOdds, pairedRows}

// String returns a part of the name of the routine.
func (k runKind) String() string {
	if k.last {
		return "Last" + string(k.counted)
	}
	return "Whole" + string(k.counted)
}
