package run

import (
	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
)

// A Watch tells an observer how some work goes that is no Run. The zero Watch tells nobody.
type Watch struct {
	Meter    *source.Meter
	steps    cost.Profile
	observer *Observer
}

// Watch starts to watch work whose steps are predicted by the clock.
func (o *Observer) Watch(steps cost.Profile) Watch {
	if !o.measures() {
		return Watch{}
	}
	report := func(step cost.Step, done float64) { o.progress(string(step), done) }
	return Watch{Meter: source.NewMeter(steps, steps, report), steps: steps, observer: o}
}

// Track starts a part of a step, which is predicted to take so long. It returns the function
// that is told what fraction of that part is done.
func (w Watch) Track(step cost.Step, predicted cost.Seconds) (progress func(done float64)) {
	if w.Meter == nil {
		return func(float64) {}
	}
	share := 0.0
	if predicted > 0 {
		share = predicted.Over(w.steps.Of(step))
	}

	piece, before := w.Meter.Begin(step, 1), 0.0
	return func(done float64) {
		piece.End(share * max(0, done-before))
		piece, before = w.Meter.Begin(step, 1), max(before, done)
	}
}

// TrackAll is Track for a whole step.
func (w Watch) TrackAll(step cost.Step) (progress func(done float64)) {
	return w.Track(step, w.steps.Of(step))
}

// Finish says that the work is done, and how long each step took.
func (w Watch) Finish() {
	if w.Meter == nil {
		return
	}
	w.observer.progress("done", 1)
	for _, spent := range w.Meter.Spent() {
		w.observer.timing(string(spent.Step), spent.Time.Duration(), w.steps.Of(spent.Step).Duration())
	}
}
