package basetest

import (
	"math/big"
	"slices"

	"github.com/residue/residue/internal/words"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/internal/vec"
)

var zero, one, minusOne = big.NewInt(0), big.NewInt(1), big.NewInt(-1)

func integer(k int) *big.Int { return big.NewInt(int64(k)) }

func (r ring) facts() {
	r.z.Modulus().SetInt64(0) // which is a copy
	r.require(r.z.Modulus().Cmp(r.q) == 0 && r.z.Bits == r.q.BitLen(), "Modulus")
	r.require(r.z.Polling(func() {}).IsField() == r.isPrime, "IsField")
	r.require(r.z.HornerTile() > 0, "HornerTile")
	x, v := r.draw(1)
	r.require(r.q.BitLen() > 400 || r.z.String() == r.q.String() && r.z.Format(v) == x[0].String(), "String or Format")

	n, least := 1+r.length(300), 2
	for least < n && new(big.Int).Mod(r.q, integer(least)).Sign() != 0 {
		least++
	}
	r.require(r.z.LeastFactor(n) == least, "LeastFactor")

	// Random has no seed. These fail by chance with a probability below 2^-60.
	random := vec.New(128, r.z.Width)
	r.z.Random(random)
	random.Sort(func() {})
	half, largest := r.vector(new(big.Int).Rsh(r.q, 1)), r.vector(r.mod(minusOne))
	r.require(vec.Compare(random.At(0), half) <= 0 && vec.Compare(half, random.Last(1)) <= 0, "the spread of Random")
	r.require(vec.Compare(random.Last(1), largest) <= 0, "the range of Random")
}

func (r ring) scalars() {
	x, v := r.draw(1)
	e, dst := r.draw(1)
	k := testkit.Residues(r.t, 1, 0)[0]
	r.z.Set(dst, k)
	r.expect("Set", dst, func(int) *big.Int { return new(big.Int).SetUint64(k) })
	for _, e := range []*big.Int{e[0], new(big.Int).SetUint64(k)} {
		r.z.Pow(dst, v, e)
		r.expect("Pow", dst, func(int) *big.Int { return new(big.Int).Exp(x[0], e, r.q) })
	}
	if !r.isPrime {
		return
	}
	r.require(r.z.Sqrt(dst, v) == (r.q.Bit(0) == 0 || big.Jacobi(x[0], r.q) >= 0), "whether Sqrt can")
	r.require(r.z.Sqrt(dst, r.vector(r.mod(MulAdd(x[0], x[0], zero)))), "Sqrt of a square")
	roots := []*big.Int{x[0], r.mod(new(big.Int).Neg(x[0]))}
	r.expect("Sqrt", dst, func(int) *big.Int { return slices.MinFunc(roots, (*big.Int).Cmp) })
}

func (r ring) termwise() {
	n := r.length(300)
	x, _ := r.draw(n)
	y, vy := r.draw(n)
	row, vrow := r.draw(algebra.Lanes)
	c, vc := row[0], vrow.At(0)

	r.require(r.z.IsReduced(vy), "IsReduced")
	stray := vy.Clone()
	vec.Copy(stray.From(r.length(n)-1), r.vector(r.q))
	r.require(!r.z.IsReduced(stray), "IsReduced of q")

	// The destination is x, or starts before it, or lies apart.
	gap := rapid.SampledFrom([]int{0, 1, n}).Draw(r.t, "gap")
	check := func(method string, call func(dst, x vec.Vector), term func(i int) *big.Int) {
		room := r.vector(slices.Concat(y[:gap], x)...)
		call(room.Low(n), room.From(gap))
		r.expect(method, room.Low(n), term)
		r.expect("what follows "+method, room.From(n), func(i int) *big.Int { return x[n-gap+i] })
	}
	check("Add", func(dst, x vec.Vector) { r.z.Add(dst, x, vy) }, func(i int) *big.Int { return MulAdd(y[i], one, x[i]) })
	check("Sub", func(dst, x vec.Vector) { r.z.Sub(dst, x, vy) }, func(i int) *big.Int { return MulAdd(y[i], minusOne, x[i]) })
	check("Neg", r.z.Neg, func(i int) *big.Int { return new(big.Int).Neg(x[i]) })
	check("Mul", func(dst, x vec.Vector) { r.z.Mul(dst, x, vy) }, func(i int) *big.Int { return MulAdd(x[i], y[i], zero) })
	check("Scale", func(dst, x vec.Vector) { r.z.Scale(dst, x, vc) }, func(i int) *big.Int { return MulAdd(x[i], c, zero) })
	check("ScaleAdd", func(dst, x vec.Vector) { r.z.ScaleAdd(dst, x, vc, vy) }, func(i int) *big.Int { return MulAdd(x[i], c, y[i]) })

	rows := vy.Low(n &^ (algebra.Lanes - 1))
	r.z.AddMulRow(rows, r.vector(x[:rows.Len()]...), vrow)
	r.expect("AddMulRow", rows, func(i int) *big.Int { return MulAdd(x[i], row[i%algebra.Lanes], y[i]) })
}

func (r ring) sequences() {
	x, v := r.draw(r.length(300))
	dst, k := v.Clone(), int(rapid.Int32Min(-1<<31+1).Draw(r.t, "k"))
	r.z.AddInt(dst, k)
	r.expect("AddInt", dst, func(i int) *big.Int { return MulAdd(x[i], one, integer(k)) })

	// The last two starts are on either side of a count that wraps round.
	for _, c := range []*big.Int{x[0], r.mod(integer(-len(x))), r.mod(integer(1 - len(x)))} {
		for _, step := range []int{1, -1} {
			vec.Copy(dst, r.vector(c))
			r.z.Count(dst, dst.At(0), step)
			r.expect("Count", dst, func(i int) *big.Int { return MulAdd(integer(i), integer(step), c) })
		}
	}

	r.z.PrefixProducts(v)
	product := one
	r.expect("PrefixProducts", v, func(i int) *big.Int {
		product = r.mod(MulAdd(product, x[i], zero))
		return product
	})
}

func (r ring) inverses() {
	x, _ := r.draw(r.length(40))
	spared := rapid.IntRange(-len(x), len(x)-1).Draw(r.t, "the term that may have no inverse")
	want := List(len(x), func(i int) *big.Int {
		if i != spared && new(big.Int).ModInverse(x[i], r.q) == nil {
			x[i] = r.mod(minusOne)
		}
		return new(big.Int).ModInverse(x[i], r.q)
	})
	v, can := r.vector(x...), !slices.Contains(want, nil)
	if !can {
		want = x
	}
	r.require(r.z.Invert(v, v) == can, "whether Invert can")
	r.expect("Invert", v, func(i int) *big.Int { return want[i] })
}

// productTerm returns coefficient k of f·g.
func productTerm(f, g []*big.Int, k int) *big.Int {
	sum := zero
	for j := max(0, k-len(f)+1); j <= min(k, len(g)-1); j++ {
		sum = MulAdd(f[k-j], g[j], sum)
	}
	return sum
}

func (r ring) schoolbook() {
	f, vf := r.draw(r.length(100))
	g, vg := r.draw(r.length(min(20, len(f))))
	terms := len(f) + len(g) - 1
	lo := r.length(terms) - 1
	sums, vsums := r.draw(r.length(terms - lo))
	dst := vsums.Clone()
	r.z.AddProduct(dst, vf, vg, lo)
	r.expect("AddProduct", dst, func(i int) *big.Int { return MulAdd(sums[i], one, productTerm(f, g, lo+i)) })

	// A few sums may take more terms than a kernel can add without reducing.
	if len(sums) < 4 && r.z.Width <= 2 {
		g, vg = r.draw(4100)
	}
	stride := rapid.IntRange(0, 3).Draw(r.t, "stride")
	x, vx := r.draw(len(sums) + r.z.Tile + len(g)*stride)
	r.z.AddCombination(vsums, vx, stride, vg)
	r.expect("AddCombination", vsums, func(i int) *big.Int {
		sum := sums[i]
		for j, c := range g {
			sum = MulAdd(c, x[i+j*stride], sum)
		}
		return sum
	})

	y, vy := r.draw(len(f))
	k := lo % len(f)
	r.z.Cancel(vf, vy, k)
	r.expect("Cancel", vf, func(i int) *big.Int { return MulAdd(MulAdd(f[k], y[i], zero), minusOne, MulAdd(y[k], f[i], zero)) })
}

func (r ring) recurrences() {
	x, vx := r.draw(r.length(40))
	taps, vtaps := r.draw(testkit.Length(r.t, 40))
	scales, vscales := r.draw(len(x) * rapid.IntRange(0, 1).Draw(r.t, "scaled"))
	r.z.Recur(vx, vtaps, vscales)
	r.expect("Recur", vx, func(i int) *big.Int {
		x[i] = MulAdd(x[i], one, productTerm(x, taps, i-1))
		if len(scales) > 0 {
			x[i].Mul(x[i], scales[i])
		}
		return x[i].Mod(x[i], r.q)
	})
}

func (r ring) division() {
	g, vg := r.draw(testkit.Length(r.t, 70))
	x, vx := r.draw(len(g) + r.length(70))
	r.z.Divide(vx, vg)
	for top := len(x) - 1; top >= len(g); top-- {
		negated := new(big.Int).Neg(r.mod(x[top]))
		for k, term := range g {
			x[top-len(g)+k] = MulAdd(negated, term, x[top-len(g)+k])
		}
	}
	r.expect("Divide", vx, func(i int) *big.Int { return x[i] })
}

func (r ring) matrices() {
	in, out, count := r.length(70), r.length(40), testkit.Length(r.t, 20)
	entries, ventries := r.draw(in * out)
	src, vsrc := r.draw(count * in)
	_, dst := r.draw(count * out)
	r.z.NewMatrix(ventries, in, out).Apply(dst, vsrc)
	r.expect("Apply", dst, func(i int) *big.Int {
		sum := zero
		for j := range in {
			sum = MulAdd(src[i/out*in+j], entries[j*out+i%out], sum)
		}
		return sum
	})
}

func (r ring) roots() {
	levels := 0
	if r.isPrime {
		levels = int(MulAdd(r.q, one, minusOne).TrailingZeroBits())
	}
	r.require(r.z.RootLevels() == levels, "RootLevels")
	if levels == 0 {
		return
	}
	n := 1 << rapid.IntRange(0, min(levels, 7)).Draw(r.t, "log length")
	_, vroots := r.draw(n)
	r.z.RootsOfUnity(vroots)
	roots := List(n, func(i int) *big.Int { return words.Set(new(big.Int), slices.Clone(vroots.WordsAt(i))) })
	r.require(roots[0].Cmp(one) == 0, "the first root")
	for j := range n / 2 {
		r.require(r.mod(MulAdd(roots[2*j], roots[2*j], zero)).Cmp(roots[j]) == 0, "the square of a root")
		r.require(MulAdd(roots[2*j], one, roots[2*j+1]).Cmp(r.q) == 0, "the opposite of a root")
	}

	testkit.Set(r.t, &fft.ParallelWords, 256)
	team := parallel.NewTeam(rapid.IntRange(1, 2).Draw(r.t, "threads"))
	lanes := 1
	if n <= 32 && rapid.Bool().Draw(r.t, "interleaved") {
		lanes = algebra.Lanes
	}
	f, vf := r.draw(lanes * testkit.Length(r.t, n))
	_, values := r.draw(lanes * n)
	if rapid.Bool().Draw(r.t, "in place") {
		vf = values.Low(vec.Copy(values, vf))
	}
	r.z.ToValues(values, vf, lanes, team)
	r.expect("ToValues", values, func(i int) *big.Int { return r.eval(f, zero, roots[i/lanes], i%lanes, lanes) })
	r.z.ToTerms(values, lanes, team)
	f = append(f, slices.Repeat([]*big.Int{zero}, values.Len()-len(f))...)
	r.expect("ToTerms", values, func(i int) *big.Int { return f[i] })
}

// eval is Horner's rule from y, on the terms first, first + step, ... of f.
func (r ring) eval(f []*big.Int, y, x *big.Int, first, step int) *big.Int {
	for k := len(f) - step + first; k >= 0; k -= step {
		y = r.mod(MulAdd(y, x, f[k]))
	}
	return y
}

func (r ring) horner() {
	rows := testkit.Length(r.t, 3)
	f, vf := r.draw(rows * algebra.Lanes)
	xs, vxs := r.draw(algebra.Lanes * r.length(9))
	ys, vys := r.draw(r.length(len(xs)))

	r.z.Horner(vys, vxs.Low(len(ys)), vf)
	r.expect("Horner", vys, func(i int) *big.Int { return r.eval(f, zero, xs[i], 0, 1) })
	long, vlong := r.draw(testkit.Length(r.t, 300))
	few, vfew := r.draw(r.length(3))
	r.z.Horner(vfew, vfew, vlong)
	r.expect("Horner at few points", vfew, func(i int) *big.Int { return r.eval(long, zero, few[i], 0, 1) })
	r.z.HornerRows(vxs, vxs, vf)
	r.expect("HornerRows", vxs, func(i int) *big.Int { return r.eval(f, zero, xs[i], i%algebra.Lanes, algebra.Lanes) })
}

func (r ring) transforms() {
	testkit.Set(r.t, &fft.ParallelWords, 256)
	m := 8 << rapid.IntRange(0, 3).Draw(r.t, "log length")
	n := 2 * m
	d := r.z.Domain(n, parallel.NewTeam(rapid.IntRange(1, 2).Draw(r.t, "threads")))
	r.require(r.z.TransformCost(n) > 0, "TransformCost")

	f, vf := r.draw(m)
	g, vg := r.draw(r.length(n))
	lo := r.length(n) - 1
	_, dst := r.draw(r.length(n - lo))
	cyclic := func(f, g []*big.Int) func(int) *big.Int {
		return func(i int) *big.Int { return MulAdd(productTerm(f, g, lo+i), one, productTerm(f, g, lo+i+n)) }
	}
	r.z.Convolve(d, dst, vf, vg, lo, n)
	r.expect("Convolve", dst, cyclic(f, g))
	r.z.Convolve(d, dst, vg, vg, lo, n)
	r.expect("Convolve of a square", dst, cyclic(g, g))

	values, other := d.Get(n), d.Get(n)
	r.z.Forward(d, other, vg)
	r.z.Coefficients(d, dst, slices.Clone(other), lo)
	r.expect("Forward and Coefficients", dst, cyclic([]*big.Int{one}, g))
	r.z.ForwardMonic(d, values, vf)
	d.Mul(values, values, other)
	r.z.Coefficients(d, dst, values, lo)
	r.expect("ForwardMonic", dst, cyclic(append(f, one), g))
}
