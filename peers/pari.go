package main

import (
	"fmt"
	"math/big"
	"os/exec"
	"strings"

	"github.com/residue/residue/peers/internal/worker"
)

// pariPrelude is given the base of the digest and its prime, and whether to time a single call.
// PARI's clock counts milliseconds, so calls come in batches that last 20 of them. A single call
// of under 10 has no time.
const pariPrelude = `
digest(v) = my(s = 0); forstep(i = #v, 1, -1, s = s * Mod(%d, %d) + v[i]); lift(s);
once = %d;
measure(work, terms) = {
  my(calls = 1, start, elapsed, result);
  until(once || elapsed >= 20,
    start = getwalltime();
    for(i = 1, calls, result = work());
    elapsed = getwalltime() - start;
    calls *= 2);
  print(if(elapsed < 10, 0, elapsed * 2 * 10^6 \ calls), " ", digest(terms(result)));
}
`

// pariOperations gives the script of each operation. PARI keeps the Bernoulli numbers that it has found.
var pariOperations = map[string]func(worker.Job) string{
	"bernoulli": func(j worker.Job) string {
		return fmt.Sprintf("once = 1; measure(() -> Str(bernfrac(%d)), Vecsmall)", j.Size)
	},
	"long-roots": func(j worker.Job) string {
		const script = "q = %s; f = lift(vecprod([x - Mod(r, q) | r <- %s])); measure(() -> polrootsmod(f, q), r -> [vecsum(lift(r))])"
		return fmt.Sprintf(script, j.Modulus, pariVector(j.Roots()))
	},
	"long-factor": func(j worker.Job) string {
		const script = "q = %s; f = Polrev(%s); measure(() -> factormod(f, q), m -> Vecrev(lift(vecsum(m[, 1]))))"
		return fmt.Sprintf(script, j.Modulus, pariVector(j.Monic()))
	},
}

func pariVector(xs []*big.Int) string { return strings.ReplaceAll(fmt.Sprint(xs), " ", ", ") }

func pariVersion() (string, error) {
	return output(exec.Command("gp", "--version-short"))
}

func runPari(job worker.Job) (worker.Result, error) {
	script, ok := pariOperations[job.Op]
	if !ok {
		return worker.Result{}, fmt.Errorf("no operation is named %s", job.Op)
	}
	cmd := exec.Command("gp", "-q", "-f",
		"-D", "parisize=256M",
		"-D", "parisizemax=8G",
		"-D", "threadsizemax=2G",
		"-D", fmt.Sprint("nbthreads=", job.Threads),
	)
	once := 0
	if job.Once {
		once = 1
	}
	prelude := fmt.Sprintf(pariPrelude, uint64(worker.DigestBase), uint64(worker.DigestPrime), once)
	cmd.Stdin = strings.NewReader(prelude + script(job) + ";\n")
	return timeAndDigest(cmd)
}
