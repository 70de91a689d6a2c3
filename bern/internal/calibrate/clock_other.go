//go:build !linux

package main

import "time"

var processStart = time.Now()

// processorTime returns the time by the clock, which is the same for one thread of an idle machine.
func processorTime() time.Duration { return time.Since(processStart) }
