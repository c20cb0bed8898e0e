package handover

import (
	"os/exec"
	"syscall"
)

// isolate gives the process a group of its own, to which the console does not send Ctrl-C.
func isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}
