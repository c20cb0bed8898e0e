package handover

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"

	"fdtui/model"
)

// printGrace is how long a formatter may go on once it is closed and its context is done.
const printGrace = 5 * time.Second

// Formatter takes solutions in the FlatZinc format, and has MiniZinc write them in the author's terms.
// The process starts with the first solution, so a long search holds neither a process nor a file.
type Formatter struct {
	ctx    context.Context
	result *Result
	w      io.Writer

	input    io.WriteCloser // nil until the process runs
	kill     context.CancelFunc
	finished chan error
	closed   bool
	err      error
}

// Formatter returns a formatter that writes to w, unless the program has gone since it compiled the model.
func (r *Result) Formatter(ctx context.Context, w io.Writer) (*Formatter, error) {
	if _, err := exec.LookPath(r.program); err != nil {
		return nil, fmt.Errorf("cannot print solutions without MiniZinc: %w", err)
	}
	return &Formatter{ctx: ctx, result: r, w: w}, nil
}

func (f *Formatter) start() error {
	file, err := os.CreateTemp("", "fdtui-*.ozn")
	if err != nil {
		return err
	}
	_, err = file.WriteString(selfContained(f.result.outputModel))
	if err = cmp.Or(err, file.Close()); err == nil {
		err = f.launch(file.Name())
	}
	if err != nil {
		os.Remove(file.Name())
	}
	return err
}

// selfContained mends an output model of MiniZinc 2.6, which can tell whether an optional variable occurs by
// a call of int_ne, and leaves that undefined for fixed values.
func selfContained(outputModel string) string {
	if !strings.Contains(outputModel, "= int_ne(") || strings.Contains(outputModel, ": int_ne(") {
		return outputModel
	}
	return outputModel + "\nfunction bool: int_ne(int: x, int: y) = x != y;\n"
}

func (f *Formatter) launch(outputModel string) error {
	// An output model that was compiled with --json-stream has to be run with it.
	arguments := []string{"--json-stream", "--ozn-file", outputModel}
	if f.result.Model.Plan().Goal != model.Satisfy {
		// A better solution counts even when the objective is not among the printed variables.
		arguments = append(arguments, "--non-unique")
	}
	ctx, kill := context.WithCancel(context.WithoutCancel(f.ctx))
	cmd, complaints := command(ctx, f.result.program, arguments...), &cappedText{}
	cmd.Stderr = complaints
	input, inputErr := cmd.StdinPipe()
	output, outputErr := cmd.StdoutPipe()
	if err := cmp.Or(inputErr, outputErr, cmd.Start()); err != nil {
		kill()
		return err
	}
	f.input, f.kill, f.finished = input, kill, make(chan error, 1)
	go func() {
		defer kill()
		// MiniZinc has read the file by the time it writes, and a closed pipe may then end fdtui at once.
		err := relay(output, f.w, func() { os.Remove(outputModel) })
		if err != nil {
			kill()
		}
		if exit := cmd.Wait(); err == nil && exit != nil {
			err = printFailure(cmp.Or(lastLines(complaints.String()), exit.Error()))
		}
		os.Remove(outputModel)
		f.finished <- err
	}()
	return nil
}

func printFailure(cause string) error {
	return errors.New("MiniZinc could not print a solution: " + model.Printable(cause))
}

// relay writes each solution in a JSON stream as text, and calls first before the first.
func relay(stream io.Reader, w io.Writer, first func()) error {
	for decoder := json.NewDecoder(stream); decoder.More(); {
		var m struct {
			Type, Message string
			Output        struct{ Dzn, Default string }
		}
		if err := decoder.Decode(&m); err != nil {
			return printFailure(err.Error())
		}
		switch m.Type {
		case "error":
			return printFailure(m.Message)
		case "solution":
			first()
			first = func() {}
			text := cmp.Or(m.Output.Dzn, m.Output.Default)
			if text != "" && !strings.HasSuffix(text, "\n") {
				text += "\n"
			}
			if _, err := io.WriteString(w, text+"----------\n"); err != nil {
				return err
			}
		}
	}
	return nil
}

// Write takes whole solutions.
func (f *Formatter) Write(solutions []byte) (int, error) {
	if f.closed {
		return 0, cmp.Or(f.err, os.ErrClosed)
	}
	if f.input == nil {
		if f.err = f.start(); f.err != nil {
			return 0, f.Close()
		}
	}
	written, err := f.input.Write(solutions)
	if err != nil {
		// The broken pipe is only the symptom.
		return written, cmp.Or(f.Close(), err)
	}
	return written, nil
}

// Close waits until every solution is written.
func (f *Formatter) Close() error {
	if !f.closed && f.input != nil {
		f.input.Close()
		stop := context.AfterFunc(f.ctx, func() { time.AfterFunc(printGrace, f.kill) })
		f.err = <-f.finished
		stop()
	}
	f.closed = true
	return f.err
}
