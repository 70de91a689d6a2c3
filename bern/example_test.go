package bern_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/residue/residue/bern"
)

func ExampleNumber() {
	b, err := bern.Number(context.Background(), 30, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(b)
	// Output: 8615841276005/14322
}

func ExampleNumber_subquadratic() {
	b, err := bern.Number(context.Background(), 1000, &bern.Options{Method: bern.Subquadratic, Threads: 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(b.Num().BitLen(), "bits over", b.Denom())
	// Output: 5908 bits over 342999030
}

func ExampleGenocchiMod() {
	g, _ := bern.GenocchiMod(context.Background(), 12, 5, 4, nil)
	fmt.Println(g) // G_12 = 2073
	// Output: 198
}

func ExampleMod() {
	fmt.Println(bern.Mod(context.Background(), 32, big.NewInt(37*37), nil))
	fmt.Println(bern.Mod(context.Background(), 32, big.NewInt(37*17), nil))
	// Output:
	// 1184 <nil>
	// <nil> bern: prime divides the denominator: 17 divides that of B_32
}

func ExamplePolynomial() {
	fmt.Println(bern.Polynomial(context.Background(), 4, nil))
	// Output: [-1/30 0/1 1/1 -2/1 1/1] <nil>
}

func ExampleModPrime() {
	fmt.Println(bern.ModPrime(12, 691))
	fmt.Println(bern.ModPrime(12, 13))
	// Output:
	// 0 <nil>
	// 0 bern: prime divides the denominator: 13 divides that of B_12
}

func ExampleTable() {
	for b, err := range bern.Table(context.Background(), 6, nil) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Print(b.RatString(), " ")
	}
	// Output: 1 -1/2 1/6 0 -1/30 0 1/42
}

func ExampleDecimal() {
	fmt.Println(bern.Decimal(context.Background(), 1000, 10, nil))
	// Output: -5.318704469e+1769 <nil>
}

func ExampleIrregularIndices() {
	fmt.Println(bern.IrregularIndices(context.Background(), 157, nil))
	// Output: [62 110] <nil>
}
