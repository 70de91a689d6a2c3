package saved

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"slices"
	"strings"
)

// formatOf names the packing that in starts with, or returns "".
func formatOf(in *bufio.Reader) string {
	const tarOffset = 257
	peeked, _ := in.Peek(2 * tarOffset) // an error comes again at the next read
	start := string(peeked)

	for magic, format := range map[string]string{
		"\x1f\x8b": "gzip", "BZh": "bzip2", "PK\x03\x04": "zip", "PK\x05\x06": "zip",
		"\xfd7zXZ": "xz", "\x28\xb5\x2f\xfd": "zstd",
	} {
		if strings.HasPrefix(start, magic) {
			return format
		}
	}
	if len(start) > tarOffset && strings.HasPrefix(start[tarOffset:], "ustar") {
		return "tar"
	}
	return ""
}

// find returns the number in a file that stands for B_N.
func (t Target) find(file io.Reader) (*number, error) {
	in := bufio.NewReader(file)
	format := formatOf(in)
	if format == "" {
		return t.findInText(in)
	}

	u := &unpacker{format: format}
	if err := u.open(file, in, t.Digits()+spareBytes); err != nil {
		return nil, err
	}
	text := bufio.NewReader(u)
	if inner := formatOf(text); inner != "" {
		return nil, fmt.Errorf("it has %s inside %s; unpack it first", inner, format)
	}
	return t.findInText(text)
}

// An unpacker reads the text in a packed file. It stops one that reads on and gives nothing.
type unpacker struct {
	format string
	text   io.Reader
	err    error // that ended the text

	stream  io.Reader   // the packed bytes, of gzip and bzip2
	archive io.ReaderAt // those of zip
	credit  int64       // how many more of them may be read
}

// open starts on a file, whose unread bytes in gives. It holds at most mostHeld of them.
func (u *unpacker) open(file, in io.Reader, mostHeld int64) (err error) {
	u.stream = in
	u.credit = 2 * spareBytes // for a block of bzip2
	switch u.format {
	case "gzip":
		u.text, err = gzip.NewReader(packed{u})
		return u.explain(err)
	case "bzip2":
		u.text = bzip2.NewReader(packed{u})
		return nil
	case "zip":
		return u.openZip(file, mostHeld)
	case "tar":
		return errors.New("it is a tar archive; unpack it first, or pipe it from tar -xOf")
	}
	return fmt.Errorf("it is packed with %[1]s; unpack it first, or pipe it from %[1]s -dc", u.format)
}

func (u *unpacker) openZip(file io.Reader, mostHeld int64) error {
	whole, err := randomAccess(file, u.stream, mostHeld)
	if err != nil {
		return err
	}
	u.archive = whole
	u.credit = spareBytes / 8 // the directory is held in memory

	archive, err := zip.NewReader(packed{u}, whole.Size())
	if errors.Is(err, errTooLong) {
		return errors.New("the zip archive holds many files; unpack the one to verify")
	}
	if err != nil {
		return u.explain(err)
	}
	members := slices.DeleteFunc(archive.File, isClutter)
	if len(members) != 1 {
		return fmt.Errorf("the zip archive holds %d files; unpack the one to verify, or save it as text", len(members))
	}
	const encrypted = 1 // a bit of the flags
	if members[0].Flags&encrypted != 0 {
		return errors.New("the zip archive is encrypted; unpack it first")
	}
	u.text, err = members[0].Open()
	return u.explain(err)
}

// randomAccess returns a regular file as it is, and any other as a copy of what in gives.
func randomAccess(file, in io.Reader, mostHeld int64) (*io.SectionReader, error) {
	if f, ok := file.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			return io.NewSectionReader(f, 0, info.Size()), nil
		}
	}
	data, err := io.ReadAll(io.LimitReader(in, mostHeld+1))
	if int64(len(data)) > mostHeld {
		return nil, fmt.Errorf("%w: a zip archive in a pipe passes the limit of %d bytes; give it as a file", errTooLong, mostHeld)
	}
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), err
}

// isClutter reports whether a member is a directory, or a file that a Mac adds.
func isClutter(member *zip.File) bool {
	name := path.Base(member.Name)
	return member.Mode().IsDir() || strings.HasPrefix(name, "._") || name == ".DS_Store"
}

func (u *unpacker) Read(p []byte) (n int, err error) {
	if u.err == nil {
		n, err = u.text.Read(p)
		u.credit += 2 * int64(n)
		u.err = u.explain(err)
	}
	return n, u.err
}

// explain names the format in an error.
func (u *unpacker) explain(err error) error {
	if err == nil || err == io.EOF {
		return err
	}
	return fmt.Errorf("the %s data is cut short, damaged or of an unknown kind: %w", u.format, err)
}

// A packed reads the packed bytes of an unpacker, as far as its credit goes.
type packed struct{ *unpacker }

func (p packed) Read(data []byte) (int, error) {
	return p.spend(p.stream.Read(data))
}

func (p packed) ReadAt(data []byte, offset int64) (int, error) {
	return p.spend(p.archive.ReadAt(data, offset))
}

func (p packed) spend(n int, err error) (int, error) {
	p.credit -= int64(n)
	if p.credit < 0 {
		return 0, fmt.Errorf("%w: it passes the limit of twice what it unpacks to", errTooLong)
	}
	return n, err
}
