package limb

import (
	"math/big"
	"slices"

	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/internal/words"
)

func init() { testkit.Seed() }

func toInt(w []uint64) *big.Int { return words.Set(new(big.Int), slices.Clone(w)) }
