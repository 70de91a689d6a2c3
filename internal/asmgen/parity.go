package main

// A runKind is the variant of a routine that sums the runs of a parity.RunLoop.
type runKind struct {
	last    bool // a run may end within its blocks
	carries bool // it counts carries, and not odd terms
}

var runKinds = []runKind{{}, {last: true}, {carries: true}, {last: true, carries: true}}

// String returns a part of the name of the routine.
func (k runKind) String() string {
	name := "Whole"
	if k.last {
		name = "Last"
	}
	if k.carries {
		name += "Carry"
	}
	return name
}
