package main

import (
	"time"

	"golang.org/x/sys/unix"
)

// processorTime returns that of the whole process, which leaves out other programs.
func processorTime() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_PROCESS_CPUTIME_ID, &now) // every Linux has this clock
	return time.Duration(now.Nano())
}
