package main

import (
	"errors"
	"fmt"
	"io"
	"log"
	"slices"

	"github.com/residue/residue/peers/internal/report"
)

// A contest is one run of the tool over some tables.
type contest struct {
	opts options
	find func(contestant) (entrant, error)
	out  io.Writer
}

// run measures each table, prints it, and with -write writes it. What would stop
// the writing is found before anything is timed. A table that fails is left as it
// was, and the others go on.
func (c contest) run(tables []table) error {
	entrants, absences := c.enter(tables)
	for _, absence := range absences {
		log.Print(absence)
	}
	if c.opts.write {
		if len(absences) > 0 && !c.opts.partial {
			return errors.New("nothing was measured or written, since a contestant is missing or unfit; -partial goes on all the same")
		}
		if err := c.opts.manual.Check(tableNames(tables)); err != nil {
			return err
		}
		defer logOutdated(c.opts.manual)
	}

	thisRun := describeRun()
	var failures []error
	for _, t := range tables {
		if err := c.runTable(t, entrants, thisRun); err != nil {
			log.Printf("%s failed", t.name)
			failures = append(failures, fmt.Errorf("%s: %w", t.name, err))
		}
	}
	return errors.Join(failures...)
}

func (c contest) runTable(t table, entrants map[contestant]entrant, thisRun report.Run) error {
	var present []entrant
	for _, wanted := range t.columns() {
		if e, ok := entrants[wanted]; ok {
			present = append(present, e)
		}
	}
	record, err := measureTable(t.adjusted(c.opts), present, c.opts.rows)
	if err != nil {
		return err
	}
	record.Run = thisRun
	fmt.Fprintf(c.out, "### %s\n\n%s\n", t.name, record.Markdown())
	if !c.opts.write {
		return nil
	}
	return c.opts.manual.Write(record)
}

// enter finds the contestants of the tables. It returns those that can run, and a
// reason for each that is missing or unfit.
func (c contest) enter(tables []table) (entrants map[contestant]entrant, absences []error) {
	var wanted []contestant
	for _, t := range tables {
		for _, each := range t.columns() {
			if !slices.Contains(wanted, each) {
				wanted = append(wanted, each)
			}
		}
	}

	entrants = map[contestant]entrant{}
	for _, each := range wanted {
		if c.opts.only != nil && !c.opts.only.MatchString(each.String()) {
			absences = append(absences, fmt.Errorf("%v is left out by -only", each))
			continue
		}
		e, err := c.find(each)
		if err != nil {
			absences = append(absences, fmt.Errorf("%v is missing: %w", each, err))
			continue
		}
		if e.flaw != "" {
			absences = append(absences, fmt.Errorf("%v is unfit: %s", each, e.flaw))
		}
		entrants[each] = e
	}
	return entrants, absences
}

// redraw writes the tables, and their summaries, from the stored records.
func redraw(manual report.Manual, tables []table) error {
	for _, t := range tables {
		record, err := manual.Load(t.name)
		if errors.Is(err, report.ErrNotMeasured) {
			continue
		}
		if err != nil {
			return err
		}
		if err := manual.Write(record); err != nil {
			return err
		}
	}
	logOutdated(manual)
	return nil
}

func logOutdated(manual report.Manual) {
	for _, reason := range manual.Outdated() {
		log.Print(reason)
	}
}
