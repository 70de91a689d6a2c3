package main

import (
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestALongNumberIsShortenedOnAScreen(t *testing.T) {
	digits := "-" + strings.Repeat("1234567890", 100)
	printed := map[int]string{
		0:    digits + "/6\n",
		2000: digits + "/6\n",
		200:  digits[:30] + "..." + digits[1:31] + "/6 (1000 digits)\n",
	}
	for screen, want := range printed {
		var out strings.Builder
		d := &display{screen: screen}
		err := d.printLong(&out, digits, "/6")
		if err != nil || out.String() != want {
			t.Errorf("on a screen of %d: %q", screen, &out)
		}
	}
}

// onScreen returns what a terminal shows after it is sent text, without spaces at the ends of lines.
func onScreen(text string) string {
	var lines []string
	for line := range strings.SplitSeq(text, "\n") {
		var shown []rune
		for pass := range strings.SplitSeq(line, "\r") {
			over := []rune(pass)
			shown = append(over, shown[min(len(over), len(shown)):]...)
		}
		lines = append(lines, strings.TrimRight(string(shown), " "))
	}
	return strings.Join(lines, "\n")
}

func TestTheBarComesLateAndLeavesNoTrace(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var terminal strings.Builder
		c := command{stderr: &terminal}
		c.attachDisplay(&output{path: "b.txt"})
		d := c.display
		expectAfter := func(wait time.Duration, want string) {
			t.Helper()
			time.Sleep(wait)
			d.draw()
			if got := onScreen(terminal.String()); got != want {
				t.Errorf("the screen shows %q, want %q", got, want)
			}
		}

		d.begin("computing", 100*time.Second)
		expectAfter(0, "")
		expectAfter(10*time.Second, "computing                 10% |██                  | [10s:1m30s]")

		d.progress("first", 0.25)
		expectAfter(0, "first                     25% |█████               | [10s:30s]")
		expectAfter(25*time.Second, "first                     50% |██████████          | [35s:35s]")

		d.progress("behind", 0.4)
		expectAfter(0, "behind                    50% |██████████          | [35s:35s]")
		expectAfter(163*time.Second, "behind                    99% |███████████████████ | [3m18s:2s]")

		// It stays off a line of the result until that has ended.
		rows := aboveBar{d, &terminal}
		fmt.Fprint(rows, "2 1")
		expectAfter(0, "2 1")
		fmt.Fprint(rows, "/6\n")
		expectAfter(0, "2 1/6\nbehind                    99% |███████████████████ | [3m18s:2s]")

		d.printf("message\n")
		d.progress("done", 1)
		d.progress("too late", 0.9)
		expectAfter(time.Second, "2 1/6\nmessage\n")
	})
}
