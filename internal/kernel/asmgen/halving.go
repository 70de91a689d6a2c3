package main

// A halving is the variant of a routine that sums the runs of a kernel.RunHalver.
type halving struct {
	last    bool // a run may end within its blocks
	carries bool // it counts carries, and not odd terms
}

var halvings = []halving{{}, {last: true}, {carries: true}, {last: true, carries: true}}

// String returns a part of the name of the routine.
func (h halving) String() string {
	name := "Whole"
	if h.last {
		name = "Last"
	}
	if h.carries {
		name += "Carry"
	}
	return name
}
