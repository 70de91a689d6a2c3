package report

import (
	"strings"
	"testing"
)

func TestAHeadlineGivesNoRatioWithoutBothTimes(t *testing.T) {
	text, err := bernoulliHeadline([]Record{race(monday, newRow(1e5, 10, 20), newRow(1e6, 0, 100), newRow(1e7, 100, 0))})
	check(t, err)
	if !strings.Contains(text, "2.0×") || strings.Count(text, "not timed") != 2 {
		t.Errorf("got %s", text)
	}
}
