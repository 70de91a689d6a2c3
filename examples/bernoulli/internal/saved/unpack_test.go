package saved

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// bzipped is "B_10 = 5/66\n" from bzip2, which Go can only unpack.
const bzipped = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\xec\xe8\xfb\x8e\x00\x00\x05\x5e\x00\x00\x10\x40\x00\xe3\x02" +
	"\x10\x00\x00\x00\xa0\x00\x31\x00\x30\x20\x0c\x20\x3c\x4b\x21\x5a\x7e\x2e\xe4\x8a\x70\xa1\x21\xd9\xd1\xf7\x1c"

func gzipped(t testing.TB, text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := io.WriteString(w, text); err != nil {
		t.Fatal(err)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

// zipped makes an archive from names and contents in turn.
func zipped(t testing.TB, members ...string) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for i := 0; i < len(members); i += 2 {
		w, err := archive.Create(members[i])
		if err != nil {
			t.Fatal(err)
		}
		if _, err := io.WriteString(w, members[i+1]); err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

// packings returns B_10, packed in various ways.
func packings(t testing.TB) map[string]string {
	return map[string]string{
		"gzip":              gzipped(t, "10 5/66\n"),
		"gzip in two parts": gzipped(t, "5/6") + gzipped(t, "6"),
		"gzip of UTF-16":    gzipped(t, encode(t, encodings[2], "Title\r\n5/66")),
		"bzip2":             bzipped,
		"bzip2 twice":       bzipped + bzipped,
		"zip":               zipped(t, "b.txt", "5/66"),
		"zip from a Mac":    zipped(t, "d/", "", "d/b.txt", "5/66", "__MACOSX/d/._b.txt", "7", "d/.DS_Store", "7"),
	}
}

func TestPackedFilesAndPipes(t *testing.T) {
	path := filepath.Join(t.TempDir(), "b")
	for name, packed := range packings(t) {
		if err := verifyText(packed, 10); err != nil {
			t.Errorf("%s as a stream: %v", name, err)
		}
		if verifyText(packed, 14) == nil {
			t.Errorf("%s passes as B_14", name)
		}

		if err := os.WriteFile(path, []byte(packed), 0o666); err != nil {
			t.Fatal(err)
		}
		file, err := os.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		if err := Verify(file, target(10)); err != nil {
			t.Errorf("%s as a file: %v", name, err)
		}
		file.Close()

		expectCause(t, strings.NewReader(packed[:len(packed)-3]), 10, "cut short")
	}
}

func TestPackingsThatAreRefused(t *testing.T) {
	wrongSum := []byte(gzipped(t, "5/66"))
	wrongSum[len(wrongSum)-5] ^= 1
	var manyMembers []string
	for i := range 5000 {
		manyMembers = append(manyMembers, strconv.Itoa(i), "5/66")
	}

	for cause, packed := range map[string]string{
		"packed with xz":          "\xfd7zXZ\x00\x00\x04",
		"packed with zstd":        "\x28\xb5\x2f\xfd\x24\x05",
		"tar archive":             strings.Repeat("\x00", 257) + "ustar\x00",
		"tar inside gzip":         gzipped(t, strings.Repeat("\x00", 257)+"ustar\x00"),
		"not text":                "\x7fELF\x02\x01\x01",
		"invalid checksum":        string(wrongSum),
		"gzip inside zip; unpack": zipped(t, "b.gz", gzipped(t, "5/66")),
		"zip inside gzip; unpack": gzipped(t, zipped(t, "b.txt", "5/66")),
		"holds 0 files":           zipped(t),
		"holds 2 files; unpack":   zipped(t, "a", "5/66", "b", "7/66"),
		"holds many files":        zipped(t, manyMembers...),
	} {
		expectCause(t, strings.NewReader(packed), 10, cause)
	}
}
