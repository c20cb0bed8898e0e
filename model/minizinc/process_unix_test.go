//go:build unix

package minizinc_test

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"fdtui/model/minizinc"
)

func writeScript(t *testing.T, name, body string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+body+"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

func fakeMiniZinc(t *testing.T, body string) {
	t.Helper()
	t.Setenv("PATH", filepath.Dir(writeScript(t, "minizinc", body))+string(os.PathListSeparator)+os.Getenv("PATH"))
}

func TestCancellingLeavesNoProcessAndNoFile(t *testing.T) {
	pipe, temporary, paths := filepath.Join(t.TempDir(), "pipe"), t.TempDir(), saveModel(t, "solve satisfy;")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	// The child of a wrapper script holds the pipe open for as long as it lives.
	fakeMiniZinc(t, "sleep 1000 > '"+pipe+"' & wait")
	t.Setenv("TMPDIR", temporary)
	ctx, cancel := context.WithCancel(t.Context())
	childEnded := make(chan error)
	go func() {
		reader, err := os.Open(pipe)
		cancel()
		if err == nil {
			_, err = io.ReadAll(reader)
			reader.Close()
		}
		childEnded <- err
	}()
	if _, err := minizinc.Load(ctx, handedOver(paths, true)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if err := <-childEnded; err != nil {
		t.Error(err)
	}
	if left, err := os.ReadDir(temporary); err != nil || len(left) > 0 {
		t.Errorf("left behind: %v, %v", left, err)
	}
}

func TestAFailingProgramIsReported(t *testing.T) {
	paths := saveModel(t, "solve satisfy;")
	fakeMiniZinc(t, "echo 'out of memory' >&2; exit 3")
	wantFault(t, handedOver(paths, true), "m.mzn: MiniZinc failed", "out of memory")
	fakeMiniZinc(t, "echo 'Unrecognized option or bad format --json-stream' >&2; exit 1")
	wantFault(t, handedOver(paths, false), "2.6 or later")
}

func TestRegisteredSolverIsRunByMiniZinc(t *testing.T) {
	needMiniZinc(t)
	solver := writeScript(t, "fd & tui", `echo "% $*"; for last; do :; done; grep '^constraint' "$last" | sed 's/^/% /'; echo =====UNSATISFIABLE=====`)
	t.Setenv("HOME", t.TempDir())
	configuration, err := minizinc.Register("", solver, "1.2.3")
	if err != nil || configuration != filepath.Join(os.Getenv("HOME"), ".minizinc", "solvers", "fdtui.msc") {
		t.Fatalf("got %s, %v", configuration, err)
	}
	paths := saveModel(t, `include "globals.mzn"; array[1..3] of var 1..4: x; constraint alldifferent(x) :: domain;`)
	output, err := exec.Command("minizinc", "--solver", "fdtui", "--scheduler", "bcc-dynamic", "-a", "-f", paths[0]).CombinedOutput()
	for _, want := range []string{"% solve ", "--scheduler bcc-dynamic", " -a", " -f", "fdtui_all_different_int(", ":: domain", "UNSATISFIABLE"} {
		if err != nil || !strings.Contains(string(output), want) {
			t.Errorf("%q is missing from:\n%s%v", want, output, err)
		}
	}
}
