//go:build unix

package main

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
)

// TestNothingOutlastsALoad ends fdtui in each way while a stand-in for minizinc holds a pipe open and traces without end.
func TestNothingOutlastsALoad(t *testing.T) {
	for _, signal := range []syscall.Signal{
		syscall.SIGINT, syscall.SIGTERM, syscall.SIGQUIT, syscall.SIGABRT, syscall.SIGPIPE,
	} {
		t.Run(signal.String(), func(t *testing.T) {
			folder, temporary := t.TempDir(), t.TempDir()
			write(t, folder, "m.mzn", "solve satisfy;")
			write(t, folder, "minizinc", "#!/bin/sh\nexec 3>alive\nwhile :; do echo busy >&2; sleep 1; done\n")
			alive := filepath.Join(folder, "alive")
			must(t, errors.Join(os.Chmod(filepath.Join(folder, "minizinc"), 0o700), syscall.Mkfifo(alive, 0o600)))
			command := exec.Command("fdtui", "count", "m.mzn", "--reader", "minizinc")
			command.Dir = folder
			command.Env = append(os.Environ(), "TMPDIR="+temporary, "PATH="+folder+":"+os.Getenv("PATH"))
			traced, err := command.StderrPipe()
			must(t, errors.Join(err, command.Start()))
			if signal == syscall.SIGPIPE {
				traced.Close()
			}
			held, err := os.Open(alive)
			must(t, err)
			defer held.Close()
			if signal != syscall.SIGPIPE {
				must(t, command.Process.Signal(signal))
			}
			_ = command.Wait() // its status is not the point
			if left, _ := os.ReadDir(temporary); len(left) > 0 {
				t.Fatalf("left behind: %v", left)
			}
			// This returns only once the stand-in has ended.
			_, err = io.ReadAll(held)
			must(t, err)
		})
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
