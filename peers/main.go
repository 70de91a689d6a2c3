// Peers times residue and each installed peer on the same work, checks that their
// results agree, and prints Markdown tables. With -write it also puts them in the
// manual. docs/performance.md describes the method and the flags.
//
//	go run -C peers . [-write] [-run regexp]
//
// FLINT, NTL and Intel HEXL are found through $CC, $CXX, $CFLAGS and $LDFLAGS, and
// PARI/GP as gp on the path. It installs nothing.
//
// To add a row, add a series to a table in one of the files tables*.go. A new
// operation also needs a function of the same name in internal/worker, and in
// drivers for each peer that has it. A new table needs its two markers in
// measurements/README.md, and a place among the summaries.
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"log"
	"os"

	"github.com/residue/residue/peers/internal/worker"
)

// workerWord, as the first argument, makes the program time the one job that follows.
const workerWord = "worker"

func main() {
	log.SetFlags(0)
	log.SetPrefix("peers: ")
	if err := run(os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(args []string) error {
	if len(args) == 2 && args[0] == workerWord {
		return serveJob(args[1])
	}
	opts, err := parseFlags(args)
	if errors.Is(err, flag.ErrHelp) {
		return nil
	}
	if err != nil {
		return err
	}
	tables, err := opts.choose(allTables)
	if err != nil {
		return err
	}
	if opts.redraw {
		return redraw(opts.manual, tables)
	}

	dir, err := os.MkdirTemp("", "peers")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	c := contest{opts: opts, find: newFinder(dir).find, out: os.Stdout}
	return c.run(tables)
}

// serveJob reads a job and prints its result, both in JSON.
func serveJob(text string) error {
	var job worker.Job
	if err := json.Unmarshal([]byte(text), &job); err != nil {
		return err
	}
	result, err := worker.Run(job)
	if err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(result)
}
