package handover

import "syscall"

// endWithParent covers the ends that fdtui cannot see coming, such as SIGKILL.
func endWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGKILL }
