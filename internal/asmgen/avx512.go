package main

import "fmt"

// avx512 has the vector instructions of AVX-512 F and DQ.
type avx512 struct {
	x86
}

const avx512Lanes = 8 // words in a vector

// newAVX512 sets up f for so many residues to a word.
func newAVX512(f *function, packing int) avx512 {
	m := avx512{x86{f: f, bank: "Z"}}
	f.shape = shape{lanes: avx512Lanes, packing: packing, registers: 32, unroll: 2, gprs: x86Registers, stack: "SP"}
	f.scalarOps = m
	f.words = adx{f.program}
	f.vectorOps = m
	return m
}

func (m avx512) loadBytes(a addr, bytes int) vec {
	names := map[int]string{
		4: "VPBROADCASTD", 8: "VPBROADCASTQ", 16: "VBROADCASTI32X4", 32: "VBROADCASTI64X4", 64: "VMOVDQU64",
	}
	return m.from(names[bytes], x86Address(a))
}

func (m avx512) and(x, y vec) vec { return m.op("VPANDQ", x, y) }
func (m avx512) or(x, y vec) vec  { return m.op("VPORQ", x, y) }

func (m avx512) zero() vec { return m.splat(zeroWord) }

func (m avx512) liftNegative(x vec) vec {
	lifted := m.addInt(x, m.f.field("q"))
	return m.least(x, lifted) // without its sign, a negative x is the larger
}

func (m avx512) lower(x, step vec) vec { return m.least(x, m.subInt(x, step)) }

func (m avx512) lowProduct(x, y operand) vec { return m.op("VPMULL"+m.lane(), x.whole(), y.whole()) }

func (m avx512) joinHalves(low, high vec) vec {
	m.f.onEntry("MOVL $0xaaaa, AX\nKMOVW AX, K3") // the high halves
	return m.f.emit(1, func(d int, u []int) string {
		return fmt.Sprintf("VPSHUFD $0xa0, Z%d, K3, Z%d", u[1], d)
	}, low, high)
}

func (m avx512) addWhereBelow(z, x, y, c vec) vec {
	return m.f.emit(1, func(d int, u []int) string {
		const below = 1 // the predicate
		compare := fmt.Sprintf("VPCMPUQ $%d, Z%d, Z%d, K1", below, u[2], u[1])
		return compare + fmt.Sprintf("\nVPADDQ Z%d, Z%d, K1, Z%[2]d", u[3], d)
	}, z, x, y, c)
}

func (m avx512) packedHighProduct(x, y operand) vec {
	even, odd := m.evenAndOdd(x, y)
	m.f.onEntry("MOVL $0x5555, AX\nKMOVW AX, K2") // the even lanes
	return m.f.emit(1, func(d int, u []int) string {
		return fmt.Sprintf("VPSHUFD $0xf5, Z%d, K2, Z%d", u[1], d)
	}, odd, even)
}

// zipIndexData returns the four permutations of zip and unzip, on lanes of so many
// bytes. Each lists the lanes of one result, by their places in x followed by y.
func zipIndexData(laneBytes int) string {
	lanes := avx512Lanes * wordBytes / laneBytes
	var sources []int
	for i := range 2 * lanes { // zip
		sources = append(sources, i/2+(i%2)*lanes)
	}
	for i := range 2 * lanes { // unzip
		sources = append(sources, (i%lanes)*2+i/lanes)
	}

	text := "\n"
	for i, source := range sources {
		text += fmt.Sprintf("DATA zipIndex%d<>+%d(SB)/%[1]d, $%[3]d\n", laneBytes, laneBytes*i, source)
	}
	return text + fmt.Sprintf("GLOBL zipIndex%d<>(SB), RODATA|NOPTR, $%d\n", laneBytes, laneBytes*len(sources))
}

// permute picks lanes of x and y by one of the permutations of zipIndexData.
func (m avx512) permute(x, y vec, index int) vec {
	operand := fmt.Sprintf("zipIndex%d<>+%d(SB)", m.f.laneBytes(), index*avx512Lanes*wordBytes)
	sources := m.f.once(operand, func() vec { return m.from("VMOVDQU64", operand) })
	return m.accumulate("VPERMT2"+m.lane(), x, sources, y)
}

func (m avx512) zip(x, y vec) (vec, vec)   { return m.permute(x, y, 0), m.permute(x, y, 1) }
func (m avx512) unzip(x, y vec) (vec, vec) { return m.permute(x, y, 2), m.permute(x, y, 3) }
