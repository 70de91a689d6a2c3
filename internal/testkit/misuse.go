package testkit

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
)

// A Misuse is a call that must panic with a message that names the cause.
type Misuse struct {
	Name  string
	Call  func()
	Cause string // part of the message
}

// CheckMisuses checks that each call panics with its cause, and not with an error
// of the runtime.
func CheckMisuses(t *testing.T, misuses []Misuse) {
	for _, misuse := range misuses {
		t.Run(misuse.Name, func(t *testing.T) {
			defer func() {
				value := recover()
				_, bare := value.(runtime.Error)
				if value == nil || bare || !strings.Contains(fmt.Sprint(value), misuse.Cause) {
					t.Errorf("the panic is %T(%[1]v), want a message with %q", value, misuse.Cause)
				}
			}()
			misuse.Call()
		})
	}
}
