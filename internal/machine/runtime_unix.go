//go:build unix

package machine

import "runtime/metrics"

// runtimeBytes returns what the Go runtime has mapped for use, and how much of
// that is heap in which the last collection found nothing live.
func runtimeBytes() (mapped, idleHeap int64) {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/gc/heap/live:bytes"},
	}
	metrics.Read(samples)

	mapped = int64(samples[0].Value.Uint64())
	free := int64(samples[1].Value.Uint64())
	released := int64(samples[2].Value.Uint64())
	objects := int64(samples[3].Value.Uint64())
	live := int64(samples[4].Value.Uint64())

	garbage := max(0, objects-live)
	return mapped, free + released + garbage
}
