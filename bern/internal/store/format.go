package store

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/words"
)

// The format is described in docs/long-runs.md. Its header is fixed for good,
// so that any release can tell a newer file from a damaged one.
const (
	magic = "RESIDUE\n"

	// Where the fields of the header begin.
	versionOffset = 8
	nOffset       = 12
	crcOffset     = 20
	headerSize    = 24

	planUnit = -1 // the unit number in the plan's own file
)

// letters has the sequence of each version of the format, from 1 on. They differ in nothing else,
// but a release that knows only B_n refuses version 2.
const letters = "BE"

// A Subject is the number that a checkpoint is for.
type Subject struct {
	Letter string // of its sequence
	N      int64
}

func (s Subject) String() string { return fmt.Sprintf("%s_%d", s.Letter, s.N) }

func (s Subject) version() uint32 { return uint32(1 + strings.Index(letters, s.Letter)) }

const (
	wordSize   = 8
	bufferSize = 1 << 16
	pieceWords = 512 // a long integer is converted so many words at a time
)

var order = binary.LittleEndian

// errDamaged marks a file whose work must be done again.
var errDamaged = errors.New("damaged")

// A record is the content of one file.
type record struct {
	subject Subject
	plan    []byte
	unit    int64
	ints    []*big.Int
}

// write writes the whole file of a record.
func (r *record) write(file io.Writer) error {
	sum := sha256.New()

	// A bufio.Writer keeps its first error, so only Flush needs a check.
	out := bufio.NewWriterSize(io.MultiWriter(file, sum), bufferSize)
	out.Write(header(r.subject))
	writeWords(out, uint64(len(r.plan)))
	out.Write(r.plan)
	writeWords(out, uint64(r.unit))
	writeWords(out, uint64(len(r.ints)))
	for _, x := range r.ints {
		writeInteger(out, x)
	}
	if err := out.Flush(); err != nil {
		return err
	}

	_, err := file.Write(sum.Sum(nil))
	return err
}

func header(subject Subject) []byte {
	fields := []byte(magic)
	fields = order.AppendUint32(fields, subject.version())
	fields = order.AppendUint64(fields, uint64(subject.N))
	return order.AppendUint32(fields, crc32.ChecksumIEEE(fields))
}

func writeInteger(out *bufio.Writer, x *big.Int) {
	var negative uint64
	if x.Sign() < 0 {
		negative = 1
	}
	writeWords(out, negative)
	writeWords(out, uint64(words.Len(x)))
	writeWords(out, words.Of(x)...)
}

func writeWords(out *bufio.Writer, values ...uint64) {
	for piece := range slices.Chunk(values, pieceWords) {
		buffer := out.AvailableBuffer()
		for _, value := range piece {
			buffer = order.AppendUint64(buffer, value)
		}
		out.Write(buffer)
	}
}

// readRecord reads a file of the given size.
func readRecord(file io.Reader, size int64) (*record, error) {
	in := bufio.NewReaderSize(file, bufferSize)

	// The body is all that the checksum covers.
	sum := sha256.New()
	bodySize := max(headerSize, size-sha256.Size)
	body := &io.LimitedReader{R: io.TeeReader(in, sum), N: bodySize}

	subject, err := readHeader(body)
	if err != nil {
		return nil, err
	}
	d := &decoder{body: body}
	r := d.record(subject)
	if d.err != nil {
		return nil, truncation(d.err)
	}

	storedSum := make([]byte, sha256.Size)
	if _, err := io.ReadFull(in, storedSum); err != nil {
		return nil, truncation(err)
	}
	if body.N != 0 || !bytes.Equal(storedSum, sum.Sum(nil)) {
		return nil, fmt.Errorf("%w: its checksum is wrong", errDamaged)
	}
	return r, nil
}

// readHeader returns the subject of a file in a known version of the format.
func readHeader(file io.Reader) (Subject, error) {
	var fields [headerSize]byte
	if _, err := io.ReadFull(file, fields[:]); err != nil {
		return Subject{}, truncation(err)
	}

	hasMagic := string(fields[:versionOffset]) == magic
	crcMatches := crc32.ChecksumIEEE(fields[:crcOffset]) == order.Uint32(fields[crcOffset:])
	fileVersion := order.Uint32(fields[versionOffset:])
	if !hasMagic || !crcMatches || fileVersion == 0 {
		return Subject{}, fmt.Errorf("%w: its header is wrong", errDamaged)
	}
	if fileVersion > uint32(len(letters)) {
		return Subject{}, fmt.Errorf("%w: it has format %d, and this release reads up to %d", ErrForeign, fileVersion, len(letters))
	}
	return Subject{Letter: letters[fileVersion-1 : fileVersion], N: int64(order.Uint64(fields[nOffset:]))}, nil
}

// truncation turns an early end of the file into damage, and leaves other errors alone.
func truncation(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("%w: it is truncated", errDamaged)
	}
	return err
}

// A decoder reads the fields after the header. After an error it reads zeros.
type decoder struct {
	body *io.LimitedReader
	err  error
}

func (d *decoder) record(subject Subject) *record {
	r := &record{subject: subject}
	r.plan = make([]byte, d.count(1))
	d.fill(r.plan)
	r.unit = int64(d.word())

	const leastIntegerSize = 2 * wordSize // its sign and its length
	for range d.count(leastIntegerSize) {
		if d.err != nil {
			break
		}
		r.ints = append(r.ints, d.integer())
	}
	return r
}

func (d *decoder) integer() *big.Int {
	negative := d.word() != 0
	magnitude := heap.Words(d.count(wordSize))

	buffer := make([]byte, wordSize*min(len(magnitude), pieceWords))
	for piece := range slices.Chunk(magnitude, pieceWords) {
		d.fill(buffer[:wordSize*len(piece)])
		for i := range piece {
			piece[i] = order.Uint64(buffer[wordSize*i:])
		}
	}

	x := words.Set(new(big.Int), magnitude)
	if negative {
		x.Neg(x)
	}
	return x
}

// count reads a number of items, each of at least itemSize bytes. The rest of the
// file must have room for them, so no file claims more memory than its size.
func (d *decoder) count(itemSize uint64) int {
	items := d.word()
	room := uint64(min(d.body.N, math.MaxInt))
	if items > room/itemSize {
		d.err = io.ErrUnexpectedEOF
		return 0
	}
	return int(items)
}

func (d *decoder) word() uint64 {
	var buffer [wordSize]byte
	d.fill(buffer[:])
	return order.Uint64(buffer[:])
}

func (d *decoder) fill(buffer []byte) {
	if d.err == nil {
		_, d.err = io.ReadFull(d.body, buffer)
	}
	if d.err != nil {
		clear(buffer)
	}
}
