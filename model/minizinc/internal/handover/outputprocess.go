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
	"strings"
)

// itemSection holds all that the output items print.
const itemSection = "raw"

// outputProcess is minizinc evaluating an output model: it takes solutions in FlatZinc's format, and answers each.
type outputProcess struct {
	ctx   context.Context
	kill  context.CancelFunc
	input io.WriteCloser

	cmd        *exec.Cmd
	output     io.Reader
	file       string
	traced     listener
	complaints cappedText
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
	file, err := os.CreateTemp("", "fdtui-*.ozn")
	if err != nil {
		return nil, err
	}
	_, err = file.WriteString(mended(p.outputModel))
	process := &outputProcess{file: file.Name(), traced: (&traces{log: p.log}).listen(strings.Clone)}
	if err = cmp.Or(err, file.Close()); err == nil {
		err = process.launch(ctx, p.program)
	}
	if err != nil {
		os.Remove(file.Name())
		return nil, err
	}
	return process, nil
}

func (p *outputProcess) launch(ctx context.Context, program string) error {
	p.ctx, p.kill = context.WithCancel(ctx)
	// An output model that was compiled with --json-stream has to be run with it.
	p.cmd = command(p.ctx, program, "--json-stream", "--non-unique", "--ozn-file", p.file)
	p.cmd.Stderr, p.cmd.WaitDelay = io.MultiWriter(&p.complaints, p.traced.stderr), pipeGrace
	input, inputErr := p.cmd.StdinPipe()
	output, outputErr := p.cmd.StdoutPipe()
	p.input, p.output = input, output
	err := cmp.Or(inputErr, outputErr, p.cmd.Start())
	if err != nil {
		p.kill()
	}
	return err
}

// each passes on the solutions until take declines one or the process ends, and returns why that failed, if it did.
func (p *outputProcess) each(take func(sections) bool) error {
	defer os.Remove(p.file)
	defer p.traced.flush()
	stopped, err := p.read(take)
	if stopped {
		p.kill()
	}
	if exit := p.cmd.Wait(); exit != nil && !stopped {
		return errors.New(cmp.Or(lastLines(p.complaints.String()), exit.Error()))
	}
	return err
}

func (p *outputProcess) read(take func(sections) bool) (stopped bool, err error) {
	lines := bufio.NewReader(p.output)
	for isFirst := true; ; isFirst = false {
		line, _ := lines.ReadString('\n')
		if line == "" {
			return false, nil
		}
		if isFirst {
			// MiniZinc has read the file by the time it writes, and a closed pipe may soon end fdtui at once.
			os.Remove(p.file)
		}
		// What an output item traces comes as plain text, even in the middle of a line.
		start := strings.Index(line, `{"type": `)
		if start < 0 {
			start = len(line)
		}
		fmt.Fprint(p.traced.traced, line[:start], tracedText(line[start:]))
		printed, err := readSolution(line[start:])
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
