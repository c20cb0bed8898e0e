// Package cli is fdtui's command line. Its exit status is 0 for any answer, 1 for a fault in the input and 2
// for a wrong call.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"fdtui/model"
)

const version = "1.0.0"

const (
	exitFault     = 1
	exitWrongCall = 2
	// exitSignalled plus its number is the status after a signal that left no answer, as in a shell.
	exitSignalled = 128
)

// Main runs the command in os.Args and returns its exit status.
func Main() (status int) {
	defer func() {
		if cause := recover(); cause != nil {
			fmt.Fprintln(os.Stderr, "fdtui: internal error:", printableLines(fmt.Sprint(cause)))
			if os.Getenv("FDTUI_DEBUG") != "" {
				debug.PrintStack()
			}
			status = exitFault
		}
	}()
	ctx, stop := untilSignalled()
	defer stop()
	command, err := newRoot().ExecuteContextC(ctx)
	if received := (signalled{}); errors.Is(err, context.Canceled) && errors.As(context.Cause(ctx), &received) {
		return exitSignalled + int(received.Signal)
	}
	return report(os.Stderr, command, err)
}

func newRoot() *cobra.Command {
	root := newWorkbench()
	root.Version, root.SilenceErrors, root.SilenceUsage = version, true, true
	root.SetVersionTemplate("fdtui {{.Version}}\n")
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error {
		if before, _, ok := strings.Cut(err.Error(), "strconv.ParseInt"); ok {
			err = errors.New(before + "it takes a whole number")
		}
		return wrongCall{err}
	})
	root.AddCommand(newSolve(), newCount(), newTrace(), newGraph(), newCompare(), newExplain(), newRepair())
	root.AddCommand(newRegister(), newSamples())
	return root
}

// wrongCall is a mistake in the command line, and not in the files that it names.
type wrongCall struct{ error }

func wrongCallf(format, detail string) error { return wrongCall{fmt.Errorf(format, detail)} }

// checked makes a failure of cobra's argument check a wrong call.
func checked(check cobra.PositionalArgs) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if err := check(command, args); err != nil {
			return wrongCall{err}
		}
		return nil
	}
}

func report(w io.Writer, command *cobra.Command, err error) int {
	var fault *model.Error
	switch {
	case err == nil || errors.Is(err, syscall.EPIPE):
		return 0
	case errors.As(err, new(wrongCall)):
		fmt.Fprintf(w, "fdtui: %s\nSee '%s --help'.\n", model.Printable(err.Error()), command.CommandPath())
		return exitWrongCall
	case errors.As(err, &fault) && fault.Position.File != "":
		fmt.Fprintln(w, fault)
	default:
		fmt.Fprintln(w, "fdtui:", printableLines(err.Error()))
	}
	return exitFault
}

func printableLines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = model.Printable(line)
	}
	return strings.Join(lines, "\n")
}
