package isa

import (
	"runtime"

	"golang.org/x/sys/cpu"
)

const (
	onAMD64 = runtime.GOARCH == "amd64" && hasAssembly
	onARM64 = runtime.GOARCH == "arm64" && hasAssembly
)

// These are the parts of AVX-512 that some loops ask for by themselves.
var (
	// HasAVX512 stands for F and DQ, which a processor may have without IFMA.
	HasAVX512 = onAMD64 && cpu.X86.HasAVX512 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ
	// HasBytePermutes stands for BW, VBMI and VNNI.
	HasBytePermutes = HasAVX512 && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512VBMI && cpu.X86.HasAVX512VNNI
	// HasBitMatrices stands for GFNI.
	HasBitMatrices = HasAVX512 && cpu.X86.HasAVX512GFNI
)

// HasWordProducts says that products of long numbers can be assembly in general registers.
var HasWordProducts = onARM64 || onAMD64 && cpu.X86.HasADX && cpu.X86.HasBMI2

// Best is the fastest set that can run here.
var Best = Available()[0]

// Available lists the sets that can run here, fastest first.
func Available() []Set {
	var sets []Set
	if HasAVX512 && cpu.X86.HasAVX512IFMA {
		sets = append(sets, IFMA)
	}
	if onAMD64 && cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		sets = append(sets, AVX2)
	}
	if onARM64 && cpu.ARM64.HasASIMD {
		sets = append(sets, NEON)
	}
	return append(sets, Generic)
}
