package handover

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// itemSection holds all that the output items print.
const itemSection = "raw"

// outputProcess is minizinc evaluating an output model: it takes solutions in FlatZinc's format, and answers each.
type outputProcess struct {
	*printing
	ctx   context.Context
	kill  context.CancelFunc
	input feed

	traces traces
	// These are of the present run, of which there are two if the first prints nothing.
	folder     string
	cmd        *exec.Cmd
	output     io.Reader
	traced     listener
	complaints *cappedText
}

// sections is one solution, by the name of each output section.
type sections map[string]json.RawMessage

func (s sections) text(name string) string {
	var text string
	if json.Unmarshal(s[name], &text) != nil {
		return string(s[name])
	}
	return text
}

func (p *printing) start(ctx context.Context) (*outputProcess, error) {
	process := &outputProcess{printing: p, traces: traces{log: p.log}}
	process.ctx, process.kill = context.WithCancel(ctx)
	pipe, err := process.launch(p.readBack)
	if err != nil {
		process.kill()
		return nil, err
	}
	process.input.pipe = pipe
	return process, nil
}

// launcher fills a folder, and returns a command that prints the solutions that it reads from a pipe.
type launcher func(ctx context.Context, folder string, solutions *os.File) (*exec.Cmd, error)

func (p *printing) readBack(ctx context.Context, folder string, solutions *os.File) (*exec.Cmd, error) {
	path := filepath.Join(folder, "model.ozn")
	cmd := command(ctx, p.program, "--ozn-file", path)
	cmd.Stdin = solutions
	return cmd, os.WriteFile(path, []byte(mended(p.outputModel)), 0o600)
}

// launch returns the pipe for the solutions.
func (p *outputProcess) launch(prepare launcher) (_ *os.File, err error) {
	solutions, pipe, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer func() {
		solutions.Close()
		if err != nil {
			pipe.Close()
			os.RemoveAll(p.folder)
		}
	}()
	if p.folder, err = os.MkdirTemp("", "fdtui-"); err != nil {
		return nil, err
	}
	if p.cmd, err = prepare(p.ctx, p.folder, solutions); err != nil {
		return nil, err
	}
	// An output model that was compiled with --json-stream has to be run with it.
	p.cmd.Args = append(p.cmd.Args, "--json-stream", "--non-unique")
	p.traced, p.complaints = p.traces.listen(strings.Clone), &cappedText{}
	p.cmd.Stderr, p.cmd.WaitDelay = io.MultiWriter(p.complaints, p.traced.stderr), pipeGrace
	if p.output, err = p.cmd.StdoutPipe(); err != nil {
		return nil, err
	}
	return pipe, p.cmd.Start()
}

// each passes on the solutions until take declines one or the process ends, and returns why that failed, if it did.
func (p *outputProcess) each(take func(sections) bool) error {
	defer p.input.Close()
	defer p.input.isFinal.Store(true)
	err := p.follow(take)
	if err == nil || p.input.isFinal.Load() || p.rerun == nil {
		return err
	}
	p.traces.fromStderr += p.rerun.tracedToStderr
	p.traces.fromStream += p.rerun.tracedToStream
	pipe, launchErr := p.launch(p.rerun.command)
	if launchErr != nil {
		return err
	}
	p.input.redirect(pipe)
	return p.follow(take)
}

// follow is each for the present run.
func (p *outputProcess) follow(take func(sections) bool) error {
	defer os.RemoveAll(p.folder)
	defer p.traced.flush()
	stopped, err := p.read(take)
	if stopped {
		_ = p.cmd.Cancel() // it may have ended by itself
	}
	if exit := p.cmd.Wait(); exit != nil && !stopped {
		return errors.New(cmp.Or(lastLines(p.complaints.String()), exit.Error()))
	}
	return err
}

func (p *outputProcess) read(take func(sections) bool) (stopped bool, err error) {
	lines := bufio.NewReader(p.output)
	for isFirst := true; ; {
		line, _ := lines.ReadString('\n')
		if line == "" {
			return false, nil
		}
		// What an output item traces comes as plain text, even in the middle of a line.
		start := strings.Index(line, `{"type": `)
		if start < 0 {
			start = len(line)
		}
		fmt.Fprint(p.traced.traced, line[:start], tracedText(line[start:]))
		printed, err := readSolution(line[start:])
		if printed != nil && isFirst {
			isFirst = false
			p.input.isFinal.Store(true)
			// MiniZinc has read its files by now, and a closed pipe may soon end fdtui at once.
			os.RemoveAll(p.folder)
		}
		if err != nil || printed != nil && !take(printed) {
			return true, err
		}
	}
}

// readSolution returns nil for a message that is neither a solution nor an error.
func readSolution(line string) (sections, error) {
	var m struct {
		Type, What string
		Message    json.RawMessage
		Output     sections
	}
	err := json.Unmarshal([]byte(escapeControls(line)), &m)
	switch {
	case err != nil && strings.HasPrefix(line, `{"type": "solution"`):
		return nil, fmt.Errorf("it wrote faulty JSON: %w", err)
	case m.Type == "error":
		reason, _, _ := strings.Cut(sections{"": m.Message}.text(""), "\n")
		return nil, errors.New(strings.TrimPrefix(m.What+": "+reason, ": "))
	case m.Type == "solution" && m.Output == nil:
		return sections{}, nil
	}
	return m.Output, nil
}

// escapeControls mends a line in whose strings MiniZinc left control characters, such as those that set colours.
func escapeControls(line string) string {
	line = strings.TrimRight(line, "\r\n")
	if !strings.ContainsFunc(line, func(r rune) bool { return r < ' ' }) {
		return line
	}
	var escaped strings.Builder
	for _, c := range []byte(line) {
		if c < ' ' {
			fmt.Fprintf(&escaped, `\u%04x`, c)
		} else {
			escaped.WriteByte(c)
		}
	}
	return escaped.String()
}

// jsonLines gives an object back the lines that the stream took from it, and adds a checker's report if there is one.
func jsonLines(object json.RawMessage, report string) string {
	var fields []string
	decoder := json.NewDecoder(bytes.NewReader(object))
	if opening, _ := decoder.Token(); opening != json.Delim('{') {
		return endLine(string(object))
	}
	field := func(key string, value []byte) {
		quoted, _ := json.Marshal(key)
		fields = append(fields, fmt.Sprintf("  %s : %s", quoted, value))
	}
	for decoder.More() {
		key, _ := decoder.Token()
		var value json.RawMessage
		if decoder.Decode(&value) != nil {
			break
		}
		field(fmt.Sprint(key), value)
	}
	if report != "" {
		quoted, _ := json.Marshal(report)
		field("_checker", quoted)
	}
	return "{\n" + strings.Join(fields, ",\n") + "\n}\n"
}
