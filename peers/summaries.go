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
		report.Pick{Label: "gcd modulo 998244353", Table: "remainders", Work: "`GCD`", Size: 1 << 16},
		report.Pick{Label: "roots modulo 998244353", Table: "factors", Work: "`Roots`", Size: 1 << 14},
		report.Pick{Label: "integer product, in words", Table: "integers", Work: "`Mul`", Size: 1e5},
		report.Pick{Label: "transform, KoalaBear", Table: "transforms-koalabear", Work: "`Forward32`, KoalaBear", Size: 1 << 16},
		report.Pick{Label: "B_n", Table: "bernoulli", Size: 1e3},
		report.Pick{Label: "B_n", Table: "bernoulli", Size: 1e6},
		report.Pick{Label: "B_n by the paper's algorithm alone", Table: "bernoulli", Size: 1e6, Variant: report.PaperName},
	),
	report.Machines("machine", tableNames(allTables)...),
	report.Brief("transforms", "transforms-koalabear", "transforms-50", "transforms-60", "transforms-goldilocks"),
	report.GridTotals("grid"),
	report.HeatMap("heat-map", "docs/grid.svg", "grid"),
	report.Brief("jobs", "jobs"),
	report.Brief("words", "residues", "products", "evaluation", "points"),
	report.Brief("algebra", "remainders", "series", "factors", "long-factors"),
	report.Brief("long", "long-moduli", "over-z", "integers", "crt"),
	report.Whole("bernoulli"),
	report.Brief("bernoulli-more", "bernoulli-long", "bernoulli-two-threads", "bernoulli-other"),
	report.Whole("euler"),
	report.Whole("euler-long"),
	report.Whole("options"),
	report.Whole("sources"),
	report.Whole("threads"),
	report.Crossover("crossover", report.Performance, "bernoulli", "bernoulli-long"),
	report.Plot("plot", "docs/bernoulli.svg", "bernoulli", "bernoulli-long"),
	report.Losses("losses", shortComparisons()...),
}

// shortComparisons names the tables with peers, but for the long ones.
func shortComparisons() []string {
	var names []string
	for _, t := range allTables {
		if (t.layout == report.Comparison || t.layout == report.Shapes) && !t.long {
			names = append(names, t.name)
		}
	}
	return names
}
