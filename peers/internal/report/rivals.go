package report

import "slices"

// A ratio compares like with like. Our best kernel meets each peer at its best. A kernel that
// we are held to stands for a machine without AVX-512, so it meets only peers that use none.

// notCompared stands in place of a ratio that would compare unlike things.
const notCompared = "not compared"

// rivals returns the columns of the peers that one of ours is set against.
func (r Record) rivals(ours int) []int {
	if r.lacksRival(ours) {
		return nil
	}
	var rivals []int
	for i, column := range r.Columns {
		isLike := !column.isHeld()
		if r.Columns[ours].isHeld() {
			isLike = !column.AVX512
		}
		if column.isPeer() && isLike {
			rivals = append(rivals, i)
		}
	}
	return rivals
}

// lacksRival reports whether one of our columns is held, and a peer was timed only with AVX-512.
func (r Record) lacksRival(ours int) bool {
	lacksTwin := func(peer Column) bool {
		isTwin := func(c Column) bool { return c.Name == peer.Name && c.isHeld() }
		return peer.AVX512 && !slices.ContainsFunc(r.Columns, isTwin)
	}
	return r.Columns[ours].isHeld() && slices.ContainsFunc(r.Columns, lacksTwin)
}

// fastestRival returns the column of the rival with the least time in a row, or -1.
func (r Record) fastestRival(row Row, ours int) int {
	fastest := -1
	for _, i := range r.rivals(ours) {
		if time := row.Cells[i].Time; time != 0 && (fastest < 0 || time < row.Cells[fastest].Time) {
			fastest = i
		}
	}
	return fastest
}

// speed returns that of one of our columns over its fastest rival, if the row has both.
func (r Record) speed(row Row, ours int) (ratio float64, ok bool) {
	rival := r.fastestRival(row, ours)
	if rival < 0 || row.Cells[ours].Time == 0 {
		return 0, false
	}
	return row.Cells[ours].speedOver(row.Cells[rival]), true
}
