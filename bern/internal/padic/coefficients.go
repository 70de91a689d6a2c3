package padic

import "github.com/residue/residue/bern/internal/source"

// Coefficient d-1-i of H is C(n, k)·G_k, where k = 2i+2. Step 1 finds G_k/k!, and
// Step 2 finds k!·C(n, k), so that neither need divide by k!. Step 3 multiplies them.

// factors are the integers whose running products give the factorials in H.
// They are the same for every q. Each sequence is dealt out into four sections of
// equal length (see sectioned.go), so it may have up to three terms more than H needs.
type factors struct {
	lead       int           // of the congruence: 1 for G_n, and 0 for E_n
	length     int           // of a section
	odd        []uint64      // 2i+1, for the i of section 0
	descending multipliers   // 1, and then (2i+lead)(2i+lead-1) for i from the last down to 1
	falling    []multipliers // one or two, whose product is (n-2i)(n-2i-1)
}

func newFactors(x source.Term, d int) *factors {
	// With no lead, the series of Step 1 has a constant term before those of H.
	length := (d + 1 - x.Lead + sections - 1) / sections
	terms := uint64(sections * length)

	odd := newSectioned(length, func(i uint64) uint64 { return 2*i + 1 })
	descending := newMultipliers(length, func(fromEnd uint64) uint64 {
		if fromEnd == 0 {
			return 1
		}
		last := 2*(terms-fromEnd) + uint64(x.Lead)
		return last * (last - 1)
	})

	return &factors{
		lead:       x.Lead,
		length:     length,
		odd:        odd[0],
		descending: descending,
		falling:    fallingFactors(x.Index(), length),
	}
}

// fallingFactors returns (n-2i)(n-2i-1) as one sequence if that fits in words, or else as two.
func fallingFactors(n uint64, length int) []multipliers {
	even := func(i uint64) uint64 { return n - 2*i }
	odd := func(i uint64) uint64 { return n - 2*i - 1 }
	if n > 1<<32 {
		return []multipliers{newMultipliers(length, even), newMultipliers(length, odd)}
	}
	both := func(i uint64) uint64 { return even(i) * odd(i) }
	return []multipliers{newMultipliers(length, both)}
}

// buildH sets h, of d terms, to H, by Steps 1 to 3.
func (zq field) buildH(h []uint64, f *factors) error {
	genocchi := borrowSectioned(f.length)
	defer genocchi.release()
	if err := zq.genocchiNumbers(genocchi, f); err != nil {
		return err
	}

	binomials := borrowSectioned(f.length)
	defer binomials.release()
	zq.binomials(binomials, f)

	zq.coefficientsOfH(h, genocchi, binomials)
	return nil
}

// binomials is Step 2. It sets term i of dst to k!·C(n, k) = n(n-1)···(n-k+1),
// where k = 2i+2.
func (zq field) binomials(dst sectioned, f *factors) {
	zq.runningProducts(dst, f.falling[0])
	for _, more := range f.falling[1:] {
		products := borrowSectioned(f.length)
		zq.runningProducts(products, more)
		zq.mulTerms(dst, products)
		products.release()
	}
}

// coefficientsOfH is Step 3. It sets h to H, given the results of Steps 1 and 2.
// It overwrites the first of them.
func (zq field) coefficientsOfH(h []uint64, genocchi, binomials sectioned) {
	products := genocchi
	zq.mulTerms(products, binomials)

	whole := len(h) / sections
	s0, s1, s2, s3 := products[0][:whole], products[1][:whole], products[2][:whole], products[3][:whole]
	for k := range whole {
		column := (*[sections]uint64)(h[len(h)-sections*(k+1):])
		column[3], column[2], column[1], column[0] = s0[k], s1[k], s2[k], s3[k]
	}
	for c := range len(h) % sections {
		h[len(h)%sections-1-c] = products[c][whole]
	}
}
