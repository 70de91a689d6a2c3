package main

import (
	"fmt"
	"slices"
)

// A gpr is a general-purpose register.
type gpr string

// An addr is base + index<<shift + offset, in bytes. The index is optional.
type addr struct {
	base, index gpr
	shift       int
	offset      int
	field       string // the name of a further offset: that of a field of the modulus
}

// wordAt returns the address of word i from base.
func wordAt(base gpr, i int) addr { return addr{base: base}.plus(i) }

// plus returns a, moved on by so many words.
func (a addr) plus(words int) addr {
	a.offset += wordBytes * words
	return a
}

// String returns the operand for an address that has no index.
func (a addr) String() string {
	if a.field != "" {
		return fmt.Sprintf("(%s+%d)(%s)", a.field, a.offset, a.base)
	}
	return fmt.Sprintf("%d(%s)", a.offset, a.base)
}

// A shape gives the size of a machine and how far to unroll on it.
type shape struct {
	lanes     int   // words in a vector
	packing   int   // residues in a word, each in a lane of its own: 1 or 2
	registers int   // for vectors
	unroll    int   // vectors of each stream that one iteration of a pass takes
	scheduled bool  // whether function.overlap mixes its groups
	gprs      []gpr // those that are still free
	stack     gpr   // points to the frame
	fillsWord bool  // q > 2^63, so a lane has no room for a sign
}

// hasFewRegisters reports whether multipliers are better loaded at each use than held.
func (s shape) hasFewRegisters() bool { return s.registers <= 16 }

// hasFourLanes reports whether a vector is four residues, as whole words are on AVX2.
func (s shape) hasFourLanes() bool { return s.lanes == 4 && s.packing == 1 }

func (s shape) laneBytes() int { return wordBytes / s.packing }
func (s shape) laneBits() int  { return 8 * s.laneBytes() }

// entryAt returns the address of residue i from base.
func (s shape) entryAt(base gpr, i int) addr { return addr{base: base, offset: i * s.laneBytes()} }

// scalarOps has the instructions on pointers and counts.
type scalarOps interface {
	loadWord(dst gpr, operand string) string
	addImmediate(dst gpr, n int) string
	addShifted(dst, a, b gpr, shift int) string // dst = a + b<<shift
	shiftLeft(dst gpr, shift int) string
	repeat(counter gpr, step int, label string) string // counter -= step; jump if > 0
	prefetch(a addr) string                            // into the second cache; any address will do
	jumpUnlessByte(operand string, value int, label string) string
	alignedFrame(dst gpr) string // dst = a line of the cache that starts within the first two of the frame
	ret() string
}

// vectorOps has the moves and integer instructions on vectors.
type vectorOps interface {
	move(dst, src int) string
	loadBytes(a addr, bytes int) vec // a power of two, from 4, repeated to fill the vector
	store(a addr, x vec)
	splat(operand string) vec // a word in memory, or an immediate
	addInt(x, y vec) vec
	subInt(x, y vec) vec
	and(x, y vec) vec
	or(x, y vec) vec
	shiftRight(x vec, n int) vec
	shiftLanesLeft(x vec, n int) vec
	highHalf(x vec) vec        // of each word, in its low half; the rest is undefined
	liftNegative(x vec) vec    // [-q, q) to [0, q)
	zip(x, y vec) (vec, vec)   // x0 y0 x1 y1 ...
	unzip(x, y vec) (vec, vec) // undoes zip
}

// A function is a routine being compiled for one machine.
type function struct {
	*program
	shape
	scalarOps
	vectorOps
	arithmetic
	words       wordOps
	machine     machine
	params      []string
	modulus     gpr // holds m, if the routine takes it
	modulusType string
	labels      int // how many have been made
	// inMemory has the addresses from which some vectors can be loaded again.
	inMemory map[vec]addr
	bounds   map[vec]float64 // of the vectors that are values
}

// compile returns the body of r on one machine.
func compile(r routine, m machine, modulusType string) string {
	f := &function{
		program:     &program{constants: map[string]vec{}},
		machine:     m,
		modulusType: modulusType,
		params:      r.paramNames(),
		inMemory:    map[vec]addr{},
		bounds:      map[vec]float64{},
	}
	m.configure(f)
	defer func() {
		cause := recover()
		if cause != nil {
			panic(fmt.Sprintf("%s on %s: %v", r.name, m.name, cause))
		}
	}()
	if r.processors == anyProcessor {
		f.gprs = f.words.registers()
	}
	if r.takes == aModulus {
		f.entry = f.capture(func() { f.modulus = f.arg("m") })
	}
	r.body(f)
	f.text(f.ret())
	code := withoutUnused(slices.Concat(f.entry, f.code))
	for mostLive := f.registers; mostLive >= 0; mostLive-- {
		if text, fits := allocate(schedule(code, mostLive), f.registers, f.move); fits {
			return text
		}
	}
	panic("out of vector registers")
}

// newGPR takes a register for the rest of the function.
func (f *function) newGPR() gpr {
	r := f.gprs[0]
	f.gprs = f.gprs[1:]
	return r
}

// param returns the operand that names a parameter.
func (f *function) param(name string) string {
	offset := wordBytes * slices.Index(f.params, name)
	return fmt.Sprintf("%s+%d(FP)", name, offset)
}

// arg loads a parameter into a new register.
func (f *function) arg(name string) gpr {
	r := f.newGPR()
	f.text(f.loadWord(r, f.param(name)))
	return r
}

// byteCount loads a parameter that counts words, as a count of bytes.
func (f *function) byteCount(name string) gpr {
	r := f.arg(name)
	f.text(f.shiftLeft(r, wordShift))
	return r
}

// cacheLineWords is the size of a line of the cache.
const cacheLineWords = 8

// advance moves each pointer on by so many words.
func (f *function) advance(words int, pointers ...gpr) {
	for _, p := range pointers {
		f.text(f.addImmediate(p, wordBytes*words))
	}
}

// field returns a field of the modulus in every lane.
func (f *function) field(name string) vec {
	return f.once(name, func() vec { return f.splat(f.fieldAddress(name)) })
}

// fieldAddress returns the operand that names a field of the modulus.
func (f *function) fieldAddress(name string) string {
	return fmt.Sprintf("%s(%s)", f.fieldOffset(name), f.modulus)
}

// fieldOffset returns the assembler's name for the offset of a field of the modulus.
func (f *function) fieldOffset(name string) string {
	if f.modulus == "" {
		panic("the routine takes no modulus")
	}
	return f.modulusType + "_" + name
}

// immediate returns x in every lane.
func (f *function) immediate(x uint64) vec {
	operand := fmt.Sprintf("$%#x", x)
	return f.once(operand, func() vec { return f.splat(operand) })
}

// load returns a power of two of residues, repeated to fill the vector.
func (f *function) load(a addr, residues int) vec { return f.loadBytes(a, residues*f.laneBytes()) }

func (f *function) loadVector(a addr) vec { return f.loadBytes(a, f.lanes*wordBytes) }

// broadcast returns the residue at a in every lane.
func (f *function) broadcast(a addr) vec { return f.load(a, 1) }

// lowBits returns x mod 2^n in each lane.
func (f *function) lowBits(x vec, n int) vec { return f.and(x, f.immediate(1<<n-1)) }

func (f *function) newLabel() string {
	f.labels++
	return fmt.Sprintf("%s_loop%d", f.machine.name, f.labels)
}

// loop emits body, to run counter/step times, which must be at least once.
func (f *function) loop(counter gpr, step int, body func()) {
	label := f.newLabel()
	f.text(label + ":")
	f.code[len(f.code)-1].loopStart = true
	body()
	f.text(f.repeat(counter, step, label))
	f.code[len(f.code)-1].loopStop = true
}

// loopBeforeLast emits body, to run counter - 1 times, which may be never.
func (f *function) loopBeforeLast(counter gpr, body func()) {
	test := f.newLabel()
	f.text("JMP " + test)
	f.loop(counter, 1, func() {
		body()
		f.text(test + ":")
	})
}
