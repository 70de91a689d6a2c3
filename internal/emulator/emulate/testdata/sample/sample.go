// Package sample has assembly with the kinds of parameters that the kernels lack.
package sample

import "golang.org/x/sys/cpu"

var hasIFMA = cpu.X86.HasAVX512IFMA

// product returns x[0]·y, by IFMA if that is asked for, and a copy of y.
//
//go:noescape
func product(x []uint64, y uint32, byIFMA, _ bool) (uint64, uint32)
