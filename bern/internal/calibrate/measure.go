package main

import (
	"context"
	"crypto/rand"
	"fmt"
	"math/big"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/run"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/parallel"
)

// A sample is some work that was timed, with the model's view of it.
type sample struct {
	name     string
	measured cost.Profile
	predict  func(*cost.Costs) cost.Profile
}

// A series is one kind of work at growing sizes.
type series struct {
	first, most int
	weight      float64 // its part of the time for measuring
	take        func(size int) (sample, error)
}

// subquadratic is the set of the first source alone.
const subquadratic plan.Set = 1

// allSeries covers every constant: each source by itself, and all together.
func allSeries() []series {
	list := []series{
		{first: 32, most: 1 << 24, weight: 1, take: product(false)},
		{first: 32, most: 1 << 24, weight: 1, take: product(true)},
		{first: 64 << 20, most: 64 << 20, take: freshMemory},
		{first: 20000, most: 1e8, weight: 8, take: number("auto", plan.Request{Sources: plan.All()})},
	}
	for bit, kind := range plan.All().Kinds() {
		list = append(list, series{first: 3000, most: 1e8, weight: 3, take: number(kind.Name, plan.Request{Sources: bit})})
	}

	// The paper's own parameters give shapes that the planner would not choose.
	for _, alpha := range []float64{1.0 / 3, 0.5} {
		request := plan.Request{Sources: subquadratic, Alpha: alpha}
		name := fmt.Sprintf("alpha %.2f", alpha)
		list = append(list, series{first: 4000, most: 1e8, weight: 1, take: number(name, request)})
	}
	return append(list, series{first: 50, most: 1e5, weight: 1, take: congruence})
}

// measure takes samples for about so long. Each series doubles its size for as long
// as the next one should end within its part of that time.
func measure(length time.Duration) ([]sample, error) {
	const slowdown = 3 // about, when a size is doubled

	list := allSeries()
	weights := 0.0
	for _, s := range list {
		weights += s.weight
	}

	var samples []sample
	deadline := time.Now()
	for _, s := range list {
		deadline = deadline.Add(time.Duration(float64(length) * s.weight / weights))
		for size := s.first; size <= s.most; size *= 2 {
			next, err := s.take(size)
			if err != nil {
				return nil, err
			}
			samples = append(samples, next)

			expected := slowdown * float64(next.measured.Total())
			if time.Until(deadline).Seconds() < expected {
				break
			}
		}
	}
	return samples, nil
}

// quickest returns the least time of each step, over the runs of some work that fit
// in a moment. Whatever else the machine does can only add to a time.
func quickest(work func() (cost.Profile, error)) (cost.Profile, error) {
	const moment = 50 * time.Millisecond
	start := time.Now()
	best, err := work()
	for err == nil && time.Since(start) < moment {
		var again cost.Profile
		again, err = work()
		for i, entry := range best {
			best[i].Time = min(entry.Time, again.Of(entry.Step))
		}
	}
	return best, err
}

// timed returns the time of a function, as the one step of a profile.
func timed(step cost.Step, f func()) cost.Profile {
	start := time.Now()
	f()
	return cost.Profile{{Step: step, Time: cost.Seconds(time.Since(start).Seconds())}}
}

// onOneThread completes a request.
func onOneThread(request plan.Request, n int) plan.Request {
	request.Term = source.B(n)
	request.Threads = 1
	request.Budget = 2 << 30
	return request
}

// number times the steps of B_n.
func number(name string, request plan.Request) func(n int) (sample, error) {
	return func(n int) (sample, error) {
		p, err := plan.New(onOneThread(request, n))
		if err != nil {
			return sample{}, err
		}
		return timePlan(fmt.Sprintf("B_%d, %s", n, name), p)
	}
}

// congruence times G_n mod p^s for a p far above s, where most points come by shifting.
func congruence(s int) (sample, error) {
	modulus := uint64(16*s + 1)
	p, err := plan.Congruence(onOneThread(plan.Request{}, 1e6), modulus, s)
	if err != nil {
		return sample{}, err
	}
	return timePlan(fmt.Sprintf("G_n mod %d^%d", modulus, s), p)
}

func timePlan(name string, p *plan.Plan) (sample, error) {
	measured, err := quickest(func() (cost.Profile, error) {
		var steps cost.Profile
		record := func(step string, spent, _ time.Duration) {
			steps.Add(cost.Step(step), cost.Seconds(spent.Seconds()))
		}
		r := run.Run{Plan: p, Observer: &run.Observer{Timing: record}}
		_, err := r.Result(context.Background())
		return steps, err
	})

	predict := func(costs *cost.Costs) cost.Profile {
		trial := *p
		trial.Model.Costs = costs
		return trial.Profile()
	}
	return sample{name, measured, predict}, err
}

// product times a product whose result has so many words.
func product(bigFFT bool) func(words int) (sample, error) {
	step := cost.Step("integer product")
	if bigFFT {
		step = "integer product by bigfft"
	}
	return func(words int) (sample, error) {
		x, y, z := randomInteger(words/2), randomInteger(words/2), new(big.Int)
		mul := bigarith.Multiplier{Team: parallel.NewTeam(1), BigFFT: bigFFT}
		mul.MulInto(z, x, y) // makes the twiddles and the buffers

		// Short products are timed many at once.
		count := 1 + 4096/words
		all, err := quickest(func() (cost.Profile, error) {
			return timed(step, func() {
				for range count {
					mul.MulInto(z, x, y)
				}
			}), nil
		})

		predict := func(costs *cost.Costs) cost.Profile {
			m := cost.NewModel(1, bigFFT)
			m.Costs = costs
			return cost.Profile{{Step: step, Time: m.Product(cost.Bits(64 * words))}}
		}
		return sample{fmt.Sprintf("%d words", words), all.Times(1 / float64(count)), predict}, err
	}
}

func randomInteger(words int) *big.Int {
	bytes := make([]byte, 8*words)
	rand.Read(bytes)
	return new(big.Int).SetBytes(bytes)
}

// freshMemory times the first touch of so many bytes.
func freshMemory(size int) (sample, error) {
	const (
		step = "first touch of memory"
		page = 4096
	)
	debug.FreeOSMemory()
	measured := timed(step, func() {
		memory := make([]byte, size)
		for i := 0; i < size; i += page {
			memory[i] = 1
		}
		runtime.KeepAlive(memory)
	})

	predict := func(costs *cost.Costs) cost.Profile {
		return cost.Profile{{Step: step, Time: cost.Of(float64(size), costs.FreshByte)}}
	}
	return sample{cost.Bytes(size).String(), measured, predict}, nil
}
