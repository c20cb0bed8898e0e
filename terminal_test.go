//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// terminal is a shell in a tmux server of the test's own.
type terminal struct {
	t      *testing.T
	folder string
}

func openTerminal(t *testing.T, width, height int) terminal {
	need(t, "tmux")
	folder := t.TempDir()
	term := terminal{t, folder}
	t.Cleanup(func() { term.tmux("kill-server") })
	term.tmux("-f", os.DevNull, "new-session", "-d", "-c", folder, "-x", strconv.Itoa(width), "-y", strconv.Itoa(height),
		"env LC_ALL=C.UTF-8 PS1=ready: EDITOR=./editor PATH='"+os.Getenv("PATH")+"' sh -i")
	return term.await("ready:")
}

func (term terminal) tmux(arguments ...string) string {
	term.t.Helper()
	// A socket's path has to be short, so it is a relative one.
	command := exec.Command("tmux", append([]string{"-u", "-S", "socket"}, arguments...)...)
	command.Dir = term.folder
	output, err := command.CombinedOutput()
	if err != nil {
		term.t.Fatalf("tmux %v: %v\n%s", arguments, err, output)
	}
	return string(output)
}

func (term terminal) keys(keys ...string) terminal {
	term.tmux(append([]string{"send-keys"}, keys...)...)
	return term
}

// await waits for text to show. The deadline only ends a hang.
func (term terminal) await(text string) terminal {
	term.t.Helper()
	for deadline := time.Now().Add(time.Minute); !strings.Contains(term.tmux("capture-pane", "-p"), text); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			term.t.Fatalf("%q never showed:\n%s", text, term.tmux("capture-pane", "-p"))
		}
	}
	return term
}

func (term terminal) checkRestored() {
	term.t.Helper()
	if modes := term.tmux("display-message", "-p", "#{alternate_on} #{cursor_flag} #{mouse_any_flag}"); modes != "0 1 0\n" {
		term.t.Errorf("the alternate screen, the cursor and the mouse are %q", modes)
	}
}

func TestLabellingInARealTerminal(t *testing.T) {
	for _, size := range [][2]int{{80, 24}, {160, 45}} {
		term := openTerminal(t, size[0], size[1]).keys("fdtui samples/sendmoney; echo status $?", "Enter").await("Domains")
		term.keys("j", "j", "Enter", "5", "Enter").await("b3 lost E and split")
		term.keys("p").await("✓ solution").keys("q").await("status 0").checkRestored()
	}
}

func TestSignalsRestoreTheTerminal(t *testing.T) {
	term := openTerminal(t, 80, 24).keys("fdtui sendmoney", "Enter").await("Domains")
	term.keys("C-z").await("Stopped").checkRestored()
	term.keys("fg; echo status $?", "Enter").await("Domains").keys("s").await("1 run ").keys("C-c").await("status 0").checkRestored()

	term.keys("clear; sh -c 'echo $$ >pid; exec fdtui queens'; echo status $?", "Enter").await("Domains")
	pid, _ := strconv.Atoi(strings.TrimSpace(read(t, filepath.Join(term.folder, "pid"))))
	if process, err := os.FindProcess(pid); pid <= 0 || err != nil || process.Signal(syscall.SIGTERM) != nil {
		t.Fatalf("cannot signal process %d", pid)
	}
	term.await("status 143").checkRestored()
}

func TestEditingInARealTerminal(t *testing.T) {
	term := openTerminal(t, 80, 24)
	write(t, term.folder, "m.mzn", "var 1..9: x;\nconstraint x > 2;\n")
	if err := os.WriteFile(filepath.Join(term.folder, "editor"), []byte("#!/bin/sh\necho \"constraint x < 5 $1;\" >>\"$2\"\n"), 0o755); err != nil {
		t.Fatal(err)
	}
	// The editor is told of line 2, and so posts x < 5 + 2.
	term.keys("fdtui m.mzn", "Enter").await("Domains").keys("p").await("3..9").keys("e").await("reloaded").await("3..6")
}
