//go:build !linux

package scratch

import "github.com/residue/residue/internal/parallel"

func useHugePages(parallel.Team, []uint64) {}
