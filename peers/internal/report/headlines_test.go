package report

import (
	"strings"
	"testing"
)

func TestAHeadlineGivesNoRatioWithoutBothTimes(t *testing.T) {
	picks := []Pick{{Table: "a", Work: "product", Size: 16}}
	text, err := headline(picks, []Record{newRecord("a", monday, newRow(16, 10, 0, 20, 0))})
	check(t, err)
	if !strings.Contains(text, "| 2.0× | not timed |") {
		t.Errorf("got %s", text)
	}
}

func TestBriefShowsThreeSizesAgainstTheFastestPeer(t *testing.T) {
	rows := []Row{newRow(1, 2, 0, 1, 0), newRow(2, 1, 0, 1, 1), newRow(3, 1, 0, 9, 3), newRow(4, 1, 0, 5, 7)}
	text, err := brief([]Record{newRecord("a", monday, rows...)})
	check(t, err)
	wantText(t, text, `| work | small | medium | large |
| --- | --: | --: | --: |
| product | 1: 2.00 ms (**0.50×**) | 3: 1.00 ms (3.0× NTL) | 4: 1.00 ms (5.0×) |
`)
}

func TestTablesOfAnotherCommitAreNamed(t *testing.T) {
	row := newRow(1, 1, 1, 1, 1)
	text, err := machines([]Record{newRecord("a", monday, row), newRecord("b", tuesday, row), newRecord("c", monday, row)})
	check(t, err)
	if strings.Count(text, "<sub>") != 2 || !strings.Contains(text, "But for `b`: ") {
		t.Errorf("got %s", text)
	}
}
