package main

import (
	"errors"
	"fmt"
	"log"
	"regexp"
	"slices"
	"time"

	"github.com/residue/residue/peers/internal/report"
	"github.com/residue/residue/peers/internal/worker"
)

// Unless its table fixes their number, a row gets up to mostTurns turns, and no
// further one once it has taken rowTime. All its contestants get as many.
const (
	mostTurns = 3
	rowTime   = 5 * time.Second
)

// A heat is the measuring of one row.
type heat struct {
	series series
	job    worker.Job
	row    report.Row
	spent  time.Duration
}

// A referee has the first answer to each problem, and holds the later ones to it.
type referee map[worker.Problem]answer

type answer struct {
	by     contestant
	digest uint64
}

// measureTable goes over the whole table once for each turn, so that a slow minute
// of the machine does not spoil all the turns of a row. Unless rows is nil, it takes
// only the rows whose labels match.
func measureTable(t table, entrants []entrant, rows *regexp.Regexp) (report.Record, error) {
	heats := newHeats(t, len(entrants))
	if rows != nil {
		heats = slices.DeleteFunc(heats, func(h *heat) bool { return !rows.MatchString(h.row.Label()) })
	}
	if len(entrants) == 0 || len(heats) == 0 {
		return report.Record{}, errors.New("there is nothing to time")
	}
	answers := referee{}
	for range max(t.turns, mostTurns) {
		for _, h := range heats {
			if !h.wantsTurn(t.turns) {
				continue
			}
			if err := h.takeTurn(entrants, answers); err != nil {
				return report.Record{}, fmt.Errorf("%s: %w", h.row.Label(), err)
			}
		}
	}

	record := report.Record{Name: t.name, Layout: t.layout, SizeHeading: t.sizeHeading}
	for _, e := range entrants {
		record.Columns = append(record.Columns, e.column)
	}
	for _, h := range heats {
		record.Rows = append(record.Rows, h.row)
	}
	return record, nil
}

func newHeats(t table, columns int) []*heat {
	var heats []*heat
	for _, s := range t.series {
		for _, row := range s.rows() {
			row.Cells = make([]report.Cell, columns)
			job := s.job(row)
			job.Brief = t.brief
			heats = append(heats, &heat{series: s, job: job, row: row})
		}
	}
	return heats
}

func (h *heat) wantsTurn(fixedTurns int) bool {
	if fixedTurns > 0 {
		return h.row.Turns < fixedTurns
	}
	return h.spent < rowTime
}

// takeTurn runs each contestant once, and keeps its best time.
func (h *heat) takeTurn(entrants []entrant, answers referee) error {
	start := time.Now()
	for i, e := range entrants {
		if !h.series.admits(e.contestant, h.job.Size) {
			continue
		}
		result, err := e.run(h.job)
		if err != nil {
			return fmt.Errorf("%v: %w", e.contestant, err)
		}
		if err := answers.judge(h.job.Problem, answer{by: e.contestant, digest: result.Digest}); err != nil {
			return err
		}
		if result.Time > time.Minute {
			log.Printf("%s at %d: %v took %s", h.job.Op, h.job.Size, e.contestant, report.FormatTime(result.Time))
		}
		best := &h.row.Cells[i]
		if result.Time > 0 && (best.Time == 0 || result.Time < best.Time) {
			*best = report.Cell{Time: result.Time, Facts: result.Facts}
		}
	}
	h.row.Turns++
	h.spent += time.Since(start)
	return nil
}

func (r referee) judge(problem worker.Problem, given answer) error {
	first, ok := r[problem]
	if !ok {
		r[problem] = given
		return nil
	}
	if given.digest != first.digest {
		return fmt.Errorf("%v and %v disagree", first.by, given.by)
	}
	return nil
}
