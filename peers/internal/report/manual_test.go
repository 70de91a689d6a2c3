package report

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

var (
	monday  = Run{Start: time.Date(2026, 1, 5, 9, 0, 0, 0, time.UTC), Processor: "Abacus", Go: "Go 1"}
	tuesday = Run{Start: monday.Start.Add(24 * time.Hour), Processor: "Abacus", Go: "Go 1", Commit: "later"}
)

// newRow has a time in milliseconds for each column.
func newRow(size int, milliseconds ...time.Duration) Row {
	row := Row{Work: "product", Size: size, Threads: 1, Turns: 3}
	for _, ms := range milliseconds {
		row.Cells = append(row.Cells, Cell{Time: ms * time.Millisecond})
	}
	return row
}

// newRecord has the columns IFMA, AVX2, FLINT and NTL.
func newRecord(name string, run Run, rows ...Row) Record {
	columns := []Column{
		{Kernel: "avx512ifma"},
		{Kernel: "avx2"},
		{Name: "FLINT", Version: "FLINT 3"},
		{Name: "NTL", Version: "NTL 11"},
	}
	return Record{Name: name, SizeHeading: "terms", Run: run, Columns: columns, Rows: rows}
}

func block(name, body string) string {
	return "<!-- begin " + name + " -->\n\n" + body + "\n<!-- end " + name + " -->\n"
}

// newManual has the tables a and b, and a headline that draws on both.
func newManual(t *testing.T) Manual {
	top := Headline("top",
		Pick{Label: "from a", Table: "a", Work: "product", Size: 16},
		Pick{Label: "from b", Table: "b", Work: "product", Size: 16},
	)
	m := Manual{Root: t.TempDir(), Summaries: []Summary{top}}
	check(t, os.MkdirAll(filepath.Join(m.Root, recordsDir), 0o777))
	check(t, m.writePage(Details, "before\n"+block("a", "old a\n")+"between\n"+block("b", "old b\n")+"after\n"))
	check(t, m.writePage(Readme, block("top", "old top\n")))
	return m
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, m Manual, page Page) string {
	t.Helper()
	text, err := os.ReadFile(m.path(page))
	check(t, err)
	return string(text)
}

func wantText(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestWriteChangesOneBlock(t *testing.T) {
	m := newManual(t)
	record := newRecord("a", monday, newRow(16, 1, 4, 2, 0))
	for range 2 {
		check(t, m.Write(record))
		want := "before\n" + block("a", record.Markdown()) + "between\n" + block("b", "old b\n") + "after\n"
		wantText(t, read(t, m, Details), want)
	}
	stored, err := m.Load("a")
	check(t, err)
	wantText(t, stored.Markdown(), record.Markdown())
}

func TestHeadlineNeverMixesRuns(t *testing.T) {
	m := newManual(t)
	wantOutdated := func(page, reason string) {
		t.Helper()
		wantText(t, read(t, m, Readme), page)
		if reasons := m.Outdated(); len(reasons) != 1 || !strings.Contains(reasons[0].Error(), reason) {
			t.Errorf("got %v, want %q", reasons, reason)
		}
	}

	check(t, m.Write(newRecord("a", monday, newRow(16, 1, 4, 2, 0))))
	wantOutdated(block("top", "old top\n"), "b has not been measured")

	check(t, m.Write(newRecord("b", monday, newRow(16, 1, 2, 9, 6))))
	written := block("top", `| work | size | fastest peer | IFMA | AVX2 |
| --- | --: | --: | --: | --: |
| from a | 16 | FLINT | 2.0× | **0.50×** |
| from b | 16 | NTL | 6.0× | 3.0× |

<sub>Abacus; Go 1, FLINT 3, NTL 11; 1 thread; best of 3 turns; 2026-01-05.</sub>
`)
	wantText(t, read(t, m, Readme), written)
	if reasons := m.Outdated(); reasons != nil {
		t.Error(reasons)
	}

	check(t, m.Write(newRecord("a", tuesday, newRow(16, 1, 1, 7, 0))))
	wantOutdated(written, "different machines or commits")

	check(t, m.Write(newRecord("b", tuesday, newRow(32, 1, 1, 7, 0))))
	wantOutdated(written, "no peer's time for product at 16")
}

func TestBadMarkersLeaveThePage(t *testing.T) {
	pages := map[string]string{
		"none":     "text\n",
		"no end":   "<!-- begin a -->\ntext\n",
		"reversed": "<!-- end a -->\n<!-- begin a -->\n",
		"twice":    block("a", "") + block("a", ""),
		"nested":   block("a", block("b", "")),
	}
	for name, page := range pages {
		t.Run(name, func(t *testing.T) {
			m := newManual(t)
			check(t, m.writePage(Details, page))
			if m.Check([]string{"a"}) == nil || m.Write(newRecord("a", monday, newRow(16, 1, 1, 1, 1))) == nil {
				t.Error("the markers were accepted")
			}
			wantText(t, read(t, m, Details), page)
		})
	}
}
