package montgomery_test

import (
	"testing"

	"github.com/residue/residue/internal/algebra/basetest"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/poly/internal/longring"
	"github.com/residue/residue/poly/internal/montgomery"
)

func init() { testkit.Seed() }

func TestBase(t *testing.T) { basetest.Check(t, montgomery.Moduli(), longring.New) }

func TestBaseWithLowThresholds(t *testing.T) {
	testkit.Set(t, &montgomery.LaneProducts, 0)
	testkit.Set(t, &montgomery.LaneSingles, 1)
	testkit.Set(t, &montgomery.ColumnTerms, 1)
	basetest.Check(t, montgomery.Moduli(), longring.New)
}
