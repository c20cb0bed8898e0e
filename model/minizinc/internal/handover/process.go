package handover

import (
	"context"
	"os/exec"
	"strings"
	"time"
)

// pipeGrace is how long to wait for the pipes of a killed process, which a stray child may hold open.
const pipeGrace = time.Second

// FindProgram looks for minizinc on the PATH.
func FindProgram() (path string, found bool) {
	path, err := exec.LookPath("minizinc")
	return path, err == nil
}

// command prepares a process that ends with the context, and that Ctrl-C at the terminal does not reach:
// what an interrupt stops is for fdtui to decide.
func command(ctx context.Context, program string, arguments ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program, arguments...)
	isolate(cmd)
	return cmd
}

// cappedText keeps the end of what a process writes. A model can trace without end, and errors come last.
type cappedText struct{ kept []byte }

func (c *cappedText) Write(text []byte) (int, error) {
	const most = 16 << 20
	if c.kept = append(c.kept, text...); len(c.kept) > 2*most {
		c.kept = append(c.kept[:0], c.kept[len(c.kept)-most:]...)
	}
	return len(text), nil
}

func (c *cappedText) String() string { return strings.TrimSpace(string(c.kept)) }
