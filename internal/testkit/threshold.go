package testkit

// Set changes a threshold for the length of a test. Thresholds affect speed only. They are
// variables so that tests can force them low and high; nothing else writes to them.
func Set[T int | [2]int | [4]int](t interface{ Cleanup(func()) }, threshold *T, value T) {
	old := *threshold
	*threshold = value
	t.Cleanup(func() { *threshold = old })
}
