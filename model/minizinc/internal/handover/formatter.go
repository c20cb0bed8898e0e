package handover

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"time"

	"fdtui/model"
)

// printGrace is how long a formatter may go on once it is closed and its context is done.
const printGrace = 5 * time.Second

// Formatter takes solutions in the FlatZinc format, and has MiniZinc write them in the author's terms.
// The process starts with the first solution, so a long search holds neither a process nor a file.
type Formatter struct {
	ctx       context.Context
	arguments []string
	result    *Result
	output    watchedWriter

	cmd        *exec.Cmd
	input      io.WriteCloser
	kill       context.CancelFunc
	complaints cappedText
	closed     bool
	err        error
}

// Formatter returns a formatter that writes to w, unless the program has gone since it compiled the model.
func (r *Result) Formatter(ctx context.Context, w io.Writer) (*Formatter, error) {
	if _, err := exec.LookPath(r.program); err != nil {
		return nil, fmt.Errorf("cannot print solutions without MiniZinc: %w", err)
	}
	f := &Formatter{ctx: ctx, result: r, output: watchedWriter{w: w}}
	if r.Model.Plan().Goal != model.Satisfy {
		// A better solution counts even when the objective is not among the printed variables.
		f.arguments = []string{"--non-unique"}
	}
	return f, nil
}

func (f *Formatter) start() error {
	file, err := os.CreateTemp("", "fdtui-*.ozn")
	if err != nil {
		return err
	}
	// MiniZinc has read the file by the time it writes, and a closed pipe may then end fdtui at once.
	f.output.before = sync.OnceFunc(func() { os.Remove(file.Name()) })
	_, err = file.WriteString(f.result.outputModel)
	if err = cmp.Or(err, file.Close()); err != nil {
		return err
	}
	var ctx context.Context
	ctx, f.kill = context.WithCancel(context.WithoutCancel(f.ctx))
	cmd := command(ctx, f.result.program, append(f.arguments, "--ozn-file", file.Name())...)
	cmd.Stdout, cmd.Stderr = &f.output, &f.complaints
	if f.input, err = cmd.StdinPipe(); err != nil {
		return err
	}
	if err = cmd.Start(); err == nil {
		f.cmd = cmd
	}
	return err
}

// Write takes whole solutions.
func (f *Formatter) Write(solutions []byte) (int, error) {
	if f.closed {
		return 0, cmp.Or(f.err, os.ErrClosed)
	}
	if f.cmd == nil {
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
	if f.closed {
		return f.err
	}
	f.closed = true
	if f.cmd != nil {
		f.input.Close()
		stop := context.AfterFunc(f.ctx, func() { time.AfterFunc(printGrace, f.kill) })
		err := f.cmd.Wait()
		stop()
		if f.err = f.output.err; f.err == nil && err != nil {
			f.err = fmt.Errorf("MiniZinc could not print a solution: %s", cmp.Or(lastLines(f.complaints.String()), err.Error()))
		}
	}
	if f.kill != nil {
		f.kill()
	}
	if f.output.before != nil {
		f.output.before()
	}
	return f.err
}

// watchedWriter keeps the error of w, which exec would hide behind the death of the process.
type watchedWriter struct {
	w      io.Writer
	before func()
	err    error
}

func (w *watchedWriter) Write(text []byte) (written int, err error) {
	w.before()
	// MiniZinc ends its lines with "\r\n" on Windows, and the status lines that follow do not.
	_, w.err = w.w.Write(bytes.ReplaceAll(text, []byte("\r"), nil))
	return len(text), w.err
}
