package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The forms of files are tested in package saved. Here the indices are formulas.
func TestVerifyReadsIndicesAsTheCommandLineDoes(t *testing.T) {
	path := filepath.Join(t.TempDir(), "b.txt")
	_, table, _ := call(t.Context(), "-table|20")

	cases := []struct {
		text, n string
		status  int
		message string
	}{
		{table, "10", 0, "holds B_10"},
		{table, "2*11", 1, "none of its numbers is labelled as B_22"},
		{"? bernfrac(2^3+2)\n%1 = 5/66", "10", 0, "holds B_10"},
		{"? bernfrac(2^3)\n%1 = 5/66", "10", 1, "labelled as B_8,"},
		{">>> bernoulli(10**6)\n5/66", "10", 1, "labelled as B_1000000,"},
		{"Bernoulli number 1,000,000\n5/66", "10", 1, "labelled as B_1000000,"},
		{"Bernoulli number 1 000 000\n5/66", "10", 1, "labelled as B_1000000,"},
		{"n = 1 000\n5/66", "10", 1, "labelled as B_1000,"},
		{"B_1,000 5/66", "10", 1, "labelled as B_1000,"},
		{"B_{1,000} = 5/66", "10", 1, "labelled as B_1000,"},
		{"B_10000000001 = 0", "1e10+1", 0, "holds B_1e10+1"},
		{"B_10000000001 = 1", "1e10+1", 1, "B_10000000001 is 0"},
		{"2000000001 0", "1e10+1", 1, "labelled as B_2000000001,"},
		{"0", "3^999999999", 0, "holds B_3^999999999"},
	}
	for _, c := range cases {
		if err := os.WriteFile(path, []byte(c.text), 0o666); err != nil {
			t.Fatal(err)
		}
		status, _, stderr := call(t.Context(), "-verify|"+path+"|"+c.n)
		if status != c.status || !strings.Contains(stderr, c.message) {
			t.Errorf("%q as B_%s: status %d, %s", c.text, c.n, status, stderr)
		}
	}
}

func TestVerifyReadsWhatTheCommandWrites(t *testing.T) {
	path := filepath.Join(t.TempDir(), "b.txt")
	for _, sequence := range []string{"", "-euler|"} {
		for _, form := range []string{"", "-hex|", "-table|", "-table|-hex|", "-table|-bare|", "-table|-bare|-hex|"} {
			for _, n := range []string{"0", "1", "2", "7", "10", "12", "300"} {
				call(t.Context(), sequence+form+"-o|"+path+"|"+n)
				if status, _, stderr := call(t.Context(), sequence+"-verify|"+path+"|"+n); status != exitSuccess {
					t.Errorf("%s%s%s: %s", sequence, form, n, stderr)
				}
			}
			if status, _, _ := call(t.Context(), sequence+"-verify|"+path+"|302"); status != exitFailure {
				t.Errorf("%s%s300 passes for 302", sequence, form)
			}
		}
	}
}

func TestVerifyReadsHexadecimalAndEulerNumbers(t *testing.T) {
	path := filepath.Join(t.TempDir(), "b.txt")
	for _, c := range []struct{ text, args, message string }{
		{"B_12 = -0X2B3 / 0XAAA", "12", "holds B_12"},
		{"-0x2\nb3/0\nxa\naa\n", "12", "holds B_12"},
		{"12,-0x2b3,0xaaa", "12", "holds B_12"},
		{"-0x2b3/0xaaa # a remark", "12", "holds B_12"},
		{"-0x2b3/0xaa", "12", "numerator is right"},
		{"-0x2b3/0x", "12", "cut short"},
		{"0x2b3/0xaaa", "12", "only the sign"},
		{"-0x2b4/0xaaa", "12", "is not that of B_12"},

		{"? eulerfrac(10)\n%1 = -50521", "-euler|10", "holds E_10"},
		{"E_10 = -50,521", "-euler|10", "holds E_10"},
		{"EulerE[12]\nOut[1]= 2 702 765", "-euler|12", "holds E_12"},
		{"E_8 = -50521", "-euler|10", "labelled as E_8"},
		{"50521", "-euler|10", "only the sign"},
		{"5/66", "-euler|10", "E_10 is an integer"},
	} {
		must(t, os.WriteFile(path, []byte(c.text), 0o666))
		if _, _, stderr := call(t.Context(), "-verify|"+path+"|"+c.args); !strings.Contains(stderr, c.message) {
			t.Errorf("%q: %s", c.text, stderr)
		}
	}
}
