// Calibrate fits the constants of bern's cost model to this machine.
//
//	go run ./bern/internal/calibrate
//
// It times integer products, and the steps of real computations of B_n, on one
// thread. It then finds the constants with which the model best predicts those
// times. It prints them as they stand in internal/intmul/cost.go and in
// bern/internal/cost/fitted.go, and says on standard error how well they fit.
// It takes about a minute on an idle machine.
//
// It calibrates the kernel in use. For the others on x86, set
//
//	GODEBUG=cpu.avx512=off
//	GODEBUG=cpu.avx512=off,cpu.avx2=off
//
// With -floors n it fits nothing, and prints each step of B_n beside its floor.
//
// With -cores k it fits nothing, and prints the time that B_n would take on k cores; see
// schedule.go. With -check too, it sets that simulation beside real runs on one and two cores.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"runtime"
	"time"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/internal/isa"
)

func main() {
	log.SetFlags(0)
	length := flag.Duration("time", time.Minute, "about how long to measure; longer reaches larger n")
	verbose := flag.Bool("v", false, "list every measurement beside its prediction")
	floors := flag.Int("floors", 0, "print the steps of B_`n` beside their floors")
	paper := flag.Bool("paper", false, "with -floors or -cores, take the subquadratic source alone")
	cores := flag.Int("cores", 0, "simulate B_n on `k` cores")
	n := flag.Int("n", 1e6, "with -cores, the index")
	check := flag.Bool("check", false, "with -cores, compare the simulation with real runs on one and two cores")
	flag.Parse()

	runtime.GOMAXPROCS(1)
	sources := plan.All()
	if *paper {
		sources = subquadratic
	}

	if *cores > 0 {
		report := printGain
		if *check {
			report = printCheck
		}
		if err := report(os.Stdout, trial{*n, sources, *length}, *cores); err != nil {
			log.Fatal(err)
		}
		return
	}
	if *floors > 0 {
		if err := printFloors(os.Stdout, *floors, sources); err != nil {
			log.Fatal(err)
		}
		return
	}

	samples, err := measure(*length)
	if err != nil {
		log.Fatal(err)
	}
	current := *cost.NewModel(1, false).Costs
	fitted := fit(samples, current)

	if *verbose {
		printSamples(os.Stderr, samples, &fitted)
	}
	printErrors(os.Stderr, samples, &current, &fitted)
	fmt.Printf("// %s\n%s\n", productsHome, declaration(isa.Best, constantsOf(&fitted.Products)))
	fmt.Printf("// %s\n%s", costsHome, declaration(isa.Best, constantsOf(&fitted)))
}
