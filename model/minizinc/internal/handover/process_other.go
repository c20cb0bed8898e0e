//go:build unix && !linux

package handover

import "syscall"

func endWithParent(*syscall.SysProcAttr) {}
