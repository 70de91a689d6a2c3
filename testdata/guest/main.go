// Guest computes and prints B_n as a user of the library would, with Go's default settings.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"

	"github.com/residue/residue/bern"
	"github.com/residue/residue/bigint"
)

func main() {
	var opts bern.Options
	n := flag.Int("n", 0, "the index")
	flag.Int64Var(&opts.Memory, "mem", 0, "the budget in bytes")
	flag.TextVar(&opts.Method, "method", bern.Auto, "the sources")
	flag.BoolVar(&opts.BigFFT, "bigfft", false, "multiply by bigfft")
	flag.Parse()

	b, err := bern.Number(context.Background(), *n, &opts)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s/%v\n", bigint.Text(b.Num()), b.Denom())
}
