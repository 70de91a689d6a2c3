package emulator

import (
	"math/rand/v2"
	"unsafe"
)

// registers is the state of a processor.
type registers struct {
	z [32]vector
	k [8]uint64
	r [none + 1]uint64
}

// A machine runs one call at a time.
type machine struct {
	registers
	flags     flags
	undefined flags // those that may have any value, and so must not be read

	next    int   // the block after this one, or returned
	current *step // for the report of a fault
	stack   []byte
	// arguments keeps what they point to on the heap, where it does not move.
	arguments unsafe.Pointer
	// loaded holds a source that is no vector register, and result what is bound for a destination.
	loaded, result vector
}

const returned = -1

// garbage is what a routine finds in its registers and its frame.
var garbage = func() []byte {
	b := make([]byte, 1<<14)
	rand.NewChaCha8([32]byte{}).Read(b)
	return b
}()

// spoil fills b with garbage, which differs from call to call.
func spoil(b []byte) {
	for len(b) > 0 {
		n := copy(b, garbage[rand.IntN(len(garbage)/2):])
		b = b[n:]
	}
}

func bytesOf[T any](p *T) []byte { return unsafe.Slice((*byte)(unsafe.Pointer(p)), unsafe.Sizeof(*p)) }

func (m *machine) address(o *operand) uint64 {
	return m.r[o.register] + m.r[o.index]*uint64(o.scale) + o.value
}

func pointerTo(address uint64) unsafe.Pointer { return unsafe.Add(nil, address) }

func bytesAt(address uint64, n int) []byte { return unsafe.Slice((*byte)(pointerTo(address)), n) }

// A size is that of a scalar, in bytes.
type size uint8

func (s size) bits() uint            { return 8 * uint(s) }
func (s size) cut(x uint64) uint64   { return x & (1<<s.bits() - 1) }
func (s size) sign(x uint64) bool    { return x>>(s.bits()-1)&1 != 0 }
func (s size) signed(x uint64) int64 { return int64(x<<(64-s.bits())) >> (64 - s.bits()) }

// get reads a scalar.
func (m *machine) get(o *operand, s size) (x uint64) {
	switch o.kind {
	case immediate:
		x = o.value
	case general:
		x = m.r[o.register]
	case opmask:
		x = m.k[o.register]
	default:
		copy(bytesOf(&x), bytesAt(m.address(o), int(s)))
	}
	return s.cut(x)
}

// set writes a scalar. Only one of 8 or 16 bits leaves the rest of its register as it was.
func (m *machine) set(o *operand, s size, x uint64) {
	x = s.cut(x)
	switch {
	case o.kind == opmask:
		m.k[o.register] = x
	case o.kind == general && s < 4:
		m.r[o.register] = m.r[o.register]>>s.bits()<<s.bits() | x
	case o.kind == general:
		m.r[o.register] = x
	default:
		copy(bytesAt(m.address(o), int(s)), bytesOf(&x))
	}
}
