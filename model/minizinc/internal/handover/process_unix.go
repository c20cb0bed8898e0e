//go:build unix

package handover

import (
	"os/exec"
	"syscall"
)

// isolate gives the process a group of its own and kills all of it, since minizinc is often a wrapper script.
func isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	endWithParent(cmd.SysProcAttr)
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
