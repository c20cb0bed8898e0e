package handover

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"fdtui/model"
	"fdtui/model/flatzinc"
	"fdtui/model/internal/decimal"
)

// printGrace is how long a formatter may go on once it is closed and its context is done.
const printGrace = 5 * time.Second

// Formatter has MiniZinc write solutions in the author's terms, each followed by a line of ten dashes. The process
// starts with the first solution, so a long search holds neither a process nor a file.
//
// No solution is lost: once MiniZinc fails to print one, that and all after it are written as raw values.
type Formatter struct {
	ctx    context.Context
	result *Result
	w      io.Writer

	process *outputProcess // nil unless it runs
	ended   chan error     // takes the error of w once all that the process printed has been written
	isRaw   bool
	err     error
	buffer  []byte

	seen    map[[sha256.Size]byte]bool // nil if solutions that look the same are all printed
	mutex   sync.Mutex
	pending [][]byte // the raw values of the solutions that MiniZinc has yet to print
}

// Formatter returns a formatter that writes to w.
func (r *Result) Formatter(ctx context.Context, w io.Writer) *Formatter {
	f := &Formatter{ctx: ctx, result: r, w: w}
	// A better solution counts even when the objective is not among the printed variables.
	if r.Model.Plan().Goal == model.Satisfy {
		f.seen = map[[sha256.Size]byte]bool{}
	}
	return f
}

// Solution prints a solution, for which raw is the text to fall back on. It keeps raw.
func (f *Formatter) Solution(value func(model.Var) int64, raw []byte) error {
	if f.err != nil {
		return f.err
	}
	if f.process == nil && !f.isRaw {
		f.start()
	}
	if f.isRaw {
		_, f.err = f.w.Write(raw)
		return f.err
	}
	f.mutex.Lock()
	f.pending = append(f.pending, raw)
	f.mutex.Unlock()
	f.buffer = flatzinc.AppendSolution(f.buffer[:0], f.result.Outputs, value)
	if _, err := f.process.input.Write(f.buffer); err != nil {
		// The broken pipe is only the symptom.
		f.finish()
	}
	return f.err
}

func (f *Formatter) start() {
	process, err := f.result.printing.start(context.WithoutCancel(f.ctx))
	if err != nil {
		f.giveUp(err)
		f.isRaw = true
		return
	}
	f.process, f.ended = process, make(chan error, 1)
	go func() { f.ended <- f.relay(process) }()
}

func (f *Formatter) giveUp(cause error) {
	warning := "warning: MiniZinc could not print a solution, so the raw values follow: " + cause.Error()
	isNameless := func(d model.Declaration) bool { return d.Output && strings.HasPrefix(d.Name, "X_INTRODUCED_") }
	if slices.ContainsFunc(f.result.RawDeclarations(), isNameless) {
		warning += "\nwith --keep-source, the values have your own names"
	}
	f.result.printing.log(warning)
}

// relay writes what the process prints and, if that ends too soon, the solutions that were waiting.
func (f *Formatter) relay(process *outputProcess) error {
	var writeErr error
	fault := process.each(func(printed sections) bool {
		text := f.result.printing.compose(process.ctx, printed, f.result.printing.section)
		f.mutex.Lock()
		f.pending = f.pending[min(1, len(f.pending)):]
		f.mutex.Unlock()
		if f.isNew(text) {
			_, writeErr = io.WriteString(f.w, text+"----------\n")
		}
		return writeErr == nil
	})
	if writeErr != nil {
		return writeErr
	}
	wrote, err := f.writePending(func() { f.giveUp(cmp.Or(fault, errNothingPrinted)) })
	if fault != nil && !wrote {
		f.giveUp(fault)
	}
	return err
}

var errNothingPrinted = errors.New("it printed nothing")

func (f *Formatter) isNew(text string) bool {
	if f.seen == nil {
		return true
	}
	digest := sha256.Sum256([]byte(text))
	known := f.seen[digest]
	f.seen[digest] = true
	return !known
}

// writePending calls first before it writes anything.
func (f *Formatter) writePending(first func()) (wrote bool, err error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if len(f.pending) > 0 {
		first()
	}
	for _, raw := range f.pending {
		if _, err := f.w.Write(raw); err != nil {
			return true, err
		}
	}
	wrote, f.pending = len(f.pending) > 0, nil
	return wrote, nil
}

// finish waits for the process to end. Whatever comes after is raw.
func (f *Formatter) finish() {
	process := f.process
	process.input.Close()
	stop := context.AfterFunc(f.ctx, func() { time.AfterFunc(printGrace, process.kill) })
	defer stop()
	f.process, f.isRaw, f.err = nil, true, <-f.ended
	process.kill()
	if f.err == nil {
		_, f.err = f.writePending(func() {})
	}
}

// Close waits until every solution is written. It may be called again.
func (f *Formatter) Close() error {
	if f.process != nil {
		f.finish()
	}
	if errors.Is(f.err, os.ErrClosed) {
		return nil
	}
	err := f.err
	f.err = cmp.Or(err, os.ErrClosed)
	return err
}

// HasItem reports whether ItemText has an output item to show.
func (r *Result) HasItem() bool { return r.printing.hasItem }

// ItemText returns what the output items trace and print for one solution, or without any, its dzn text.
func (r *Result) ItemText(ctx context.Context, value func(model.Var) int64) (string, error) {
	var mutex sync.Mutex
	var traced strings.Builder
	tracing := *r
	tracing.printing.log = func(line string) {
		mutex.Lock()
		defer mutex.Unlock()
		traced.WriteString(line + "\n")
	}
	section := r.printing.section
	if r.HasItem() {
		section = itemSection
	}
	text, err := tracing.text(ctx, section, value)
	return traced.String() + text, err
}

func (r *Result) text(ctx context.Context, section string, value func(model.Var) int64) (string, error) {
	solution := flatzinc.AppendSolution(nil, r.Outputs, value)
	process, err := r.printing.start(ctx)
	if err != nil {
		return "", err
	}
	defer process.kill()
	go func() {
		// If this fails, the process has ended and says why.
		_, _ = process.input.Write(solution)
		process.input.Close()
	}()
	var printed sections
	err = process.each(func(next sections) bool {
		printed = next
		return true
	})
	if printed == nil {
		return "", cmp.Or(ctx.Err(), err, errNothingPrinted)
	}
	return r.printing.compose(ctx, printed, section), nil
}

// compose lays out one section of a solution as minizinc does, with the checker's report.
func (p *printing) compose(ctx context.Context, printed sections, section string) string {
	forChecker, report := printed.text(checkSection), ""
	if p.checker != nil {
		report = p.checker.report(ctx, forChecker)
	}
	if section == JSON {
		return p.tidied(jsonLines(printed[JSON], report))
	}
	text := p.tidied(endLine(strings.Replace(printed.text(section), forChecker, "", 1)))
	if p.checker == nil {
		return text
	}
	comments := "% Solution checker report:\n"
	for line := range strings.Lines(report) {
		comments += "% " + line
	}
	return comments + text
}

// tidied removes the rounding errors of what MiniZinc works out again as it prints, such as a total.
func (p *printing) tidied(text string) string {
	if p.hasDecimals {
		return decimal.Tidy(text)
	}
	return text
}

func endLine(text string) string {
	if text != "" && !strings.HasSuffix(text, "\n") {
		return text + "\n"
	}
	return text
}
