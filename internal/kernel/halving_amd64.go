//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// hasBytePermutes says that the processor has what a byteHalver needs beside IFMA.
var hasBytePermutes = cpu.X86.HasAVX512BW && cpu.X86.HasAVX512VBMI && cpu.X86.HasAVX512VNNI

// hasBitMatrices says that it also has what a RowHalver needs.
var hasBitMatrices = cpu.X86.HasAVX512GFNI
