package report

import (
	"slices"
	"testing"
	"time"

	"github.com/residue/residue/peers/internal/worker"
)

func TestComparisonAndLosses(t *testing.T) {
	record := newRecord("a", monday, newRow(1024, 10, 40, 20, 0), newRow(3e5, 1000, 2000, 12000, 1500))
	record.Rows[1].Turns = 1
	wantText(t, record.Markdown(), `| work | terms | IFMA | AVX2 | FLINT | NTL |
| --- | --: | --: | --: | --: | --: |
| product | 2^10 | 10.0 ms (2.0×) | 40.0 ms (**0.50×**) | 20.0 ms |  |
|  | 3·10^5 | 1.00 s (12×; 1.50× NTL) | 2.00 s (6.0×; **0.75×** NTL) | 12.0 s | 1.50 s |

<sub>Abacus; Go 1, FLINT 3, NTL 11; 1 thread; best of 1 to 3 turns; 2026-01-05.</sub>
`)

	text, err := losses([]Record{record, newRecord("b", tuesday, newRow(16, 1, 1, 2, 2))})
	check(t, err)
	wantText(t, text, "| table | work and sizes at which AVX2 loses |\n| --- | --: |\n| `a` | product at 2^10, 3·10^5 |\n")
}

func TestAKernelThatWasNotTimedIsNotShownAsWinning(t *testing.T) {
	both := newRecord("a", monday, newRow(16, 1, 1, 2, 2))
	onlyAVX2 := newRecord("b", tuesday, newRow(16, 3, 2, 2))
	onlyAVX2.Columns = onlyAVX2.Columns[1:]
	text, err := losses([]Record{both, onlyAVX2})
	check(t, err)
	wantText(t, text, `| table | work and sizes at which IFMA loses | work and sizes at which AVX2 loses |
| --- | --: | --: |
`+"| `b` | not timed | product at 16 |\n")
}

func TestStudyComparesRowsOfOneSize(t *testing.T) {
	record := newRecord("a", monday, newRow(10, 4, 6), newRow(20, 8, 9), newRow(10, 8, 0))
	record.Columns = record.Columns[:2]
	record.Rows[2].Work = "thrifty"
	record.Rows[2].Cells[0].Facts.PeakBytes = 35 << 20
	wantText(t, record.study().String(), `| run | terms | IFMA | AVX2 | peak memory |
| --- | --: | --: | --: | --: |
| product | 10 | 4.00 ms | 6.00 ms |  |
| thrifty | 10 | 8.00 ms (0.50×) |  | 35.0 MiB |
| product | 20 | 8.00 ms | 9.00 ms |  |
`)
}

func TestStepsAreSummed(t *testing.T) {
	record := newRecord("a", monday, newRow(1e6, 1))
	record.Columns = record.Columns[:1]
	record.Rows[0].Cells[0].Facts.Steps = []worker.Step{
		{Name: "powers", Measured: time.Second, Predicted: 2 * time.Second},
		{Name: "sums", Measured: 3 * time.Second, Predicted: 5 * time.Second},
	}
	wantText(t, record.steps().String(), `| step, at n = 10^6 | IFMA | predicted |
| --- | --: | --: |
| powers | 1.00 s | 2.00 s |
| sums | 3.00 s | 5.00 s |
| all steps | 4.00 s | 7.00 s |
`)
}

func TestFormatTime(t *testing.T) {
	times := map[time.Duration]string{0: "", 171: "171 ns", 9996: "10.0 µs", 999_600: "1.00 ms", 1373 * time.Second: "1373 s"}
	for d, want := range times {
		wantText(t, FormatTime(d), want)
	}
}

// withHeldPeer has the columns IFMA, AVX2, FLINT, FLINT without AVX-512, and NTL.
func withHeldPeer() Record {
	record := newRecord("a", monday, newRow(16, 10, 20, 15, 30, 90))
	record.Columns[1].HeldTo = "avx2"
	record.Columns[2].AVX512 = true
	record.Columns = slices.Insert(record.Columns, 3, Column{Name: "FLINT", HeldTo: "avx2"})
	return record
}

func TestLikeMeetsLike(t *testing.T) {
	record := withHeldPeer()
	wantText(t, record.comparison().String(), `| work | terms | IFMA | AVX2 | FLINT | FLINT, no AVX-512 | NTL |
| --- | --: | --: | --: | --: | --: | --: |
| product | 16 | 10.0 ms (1.50×) | 20.0 ms (1.50×) | 15.0 ms | 30.0 ms | 90.0 ms |
`)
	text, err := losses([]Record{record})
	check(t, err)
	wantText(t, text, "No peer is faster in any row.\n")
}

func TestUnlikeThingsAreNotCompared(t *testing.T) {
	record := withHeldPeer()
	record.Columns = slices.Delete(record.Columns, 3, 4)
	record.Rows[0].Cells = slices.Delete(record.Rows[0].Cells, 3, 4)
	row := record.Rows[0]
	wantText(t, record.speeds(row, 0), "1.50×")
	for _, text := range []string{record.speeds(row, 1), record.losingWorks(1), record.headlineSpeed(row, 1), record.totals()[1][5]} {
		wantText(t, text, notCompared)
	}
}
