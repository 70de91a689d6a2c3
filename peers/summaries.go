package main

import "github.com/residue/residue/peers/internal/report"

// summaries are the parts of the manual that are made from the tables' records.
var summaries = []report.Summary{
	report.Headline("headline",
		report.Pick{Label: "evaluation, 50-bit NTT prime", Table: "evaluation", Work: "`EvalMany`", Size: 1 << 16},
		report.Pick{Label: "evaluation modulo 2^61-1", Table: "evaluation", Work: "`EvalMany` mod 2^61-1", Size: 1 << 16},
		report.Pick{Label: "evaluation, 255-bit prime", Table: "long-moduli", Work: "`EvalMany`, 255 bits", Size: 1 << 16},
		report.Pick{Label: "interpolation, 50-bit NTT prime", Table: "evaluation", Work: "`Interpolate`", Size: 1 << 16},
		report.Pick{Label: "product, 50-bit NTT prime", Table: "products", Work: "`Mul`", Size: 16},
		report.Pick{Label: "product, 50-bit NTT prime", Table: "products", Work: "`Mul`", Size: 1 << 16},
		report.Pick{Label: "product over Z, 64 bits", Table: "over-z", Work: "`MulInt`, 64 bits", Size: 100},
		report.Pick{Label: "product over Z, 256 bits", Table: "over-z", Work: "`MulInt`, 256 bits", Size: 1 << 16},
		report.Pick{Label: "integer product, in words", Table: "integers", Work: "`Mul`", Size: 1e5},
		report.Pick{Label: "transform, KoalaBear", Table: "transforms-koalabear", Work: "`Forward32`", Size: 1 << 16},
		report.Pick{Label: "transform, 60-bit prime", Table: "transforms-60", Work: "`Forward`", Size: 1 << 16},
		report.Pick{Label: "transform, Goldilocks", Table: "transforms-goldilocks", Work: "`Forward`", Size: 1 << 16},
	),
	report.Headline("headline-algebra",
		report.Pick{Label: "gcd modulo 998244353", Table: "remainders", Work: "`GCD`", Size: 1 << 16},
		report.Pick{Label: "exp modulo 998244353", Table: "series", Work: "`ExpSeries`", Size: 1 << 18},
		report.Pick{Label: "roots modulo 998244353", Table: "factors", Work: "`Roots`", Size: 1 << 14},
		report.Pick{Label: "roots modulo 2^127-1", Table: "factors", Work: "`Roots` mod 2^127-1", Size: 500},
		report.Pick{Label: "factors modulo 998244353", Table: "factors", Work: "`Factor`", Size: 1000},
	),
	report.BernoulliHeadline("headline-bernoulli", "bernoulli"),
	report.BernoulliHeadline("headline-bernoulli-long", "bernoulli-long"),
	report.Crossover("crossover", report.Performance, "bernoulli", "bernoulli-long"),
	report.Crossover("crossover", report.Readme, "bernoulli", "bernoulli-long"),
	report.Plot("plot", "docs/bernoulli.svg", "bernoulli", "bernoulli-long"),
	report.Losses("losses", shortComparisons()...),
}

// shortComparisons names the tables with peers, but for the long ones.
func shortComparisons() []string {
	var names []string
	for _, t := range allTables {
		if t.layout == report.Comparison && !t.long {
			names = append(names, t.name)
		}
	}
	return names
}
