package handover

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"sync"
)

// traces passes on what a model traces. One load may compile the model several times, so each run skips as many
// lines as have been passed on already.
type traces struct {
	log func(line string)

	mutex                  sync.Mutex
	fromStderr, fromStream int
}

// listener takes the output of one run.
type listener struct {
	stream, stderr *lineWriter
	traced         *lineWriter // the text of the stream's trace messages
}

func (t *traces) listen(rename func(string) string) listener {
	l := listener{stderr: t.newLines(&t.fromStderr, rename), traced: t.newLines(&t.fromStream, rename)}
	l.stream = &lineWriter{take: func(line string) { fmt.Fprint(l.traced, tracedText(line)) }}
	return l
}

func (t *traces) newLines(passedOn *int, rename func(string) string) *lineWriter {
	count := 0
	return &lineWriter{take: func(line string) {
		t.mutex.Lock()
		defer t.mutex.Unlock()
		count++
		if count > *passedOn && t.log != nil {
			t.log(rename(line))
		}
		*passedOn = max(*passedOn, count)
	}}
}

func (l listener) flush() {
	l.stderr.flush()
	l.stream.flush()
	l.traced.flush()
}

// tracedText returns what a line of the JSON stream traces, which for other messages is nothing.
func tracedText(line string) string {
	var m struct {
		Type    string
		Message json.RawMessage
	}
	if json.Unmarshal([]byte(line), &m) != nil || m.Type != "trace" {
		return ""
	}
	var text string
	if json.Unmarshal(m.Message, &text) == nil {
		return text
	}
	var expression struct {
		Message  string
		Location location
	}
	if json.Unmarshal(m.Message, &expression) == nil && expression.Location.FirstLine > 0 {
		at := expression.Location
		return fmt.Sprintf("%s:%d: %s\n", at.Filename, at.FirstLine, expression.Message)
	}
	return string(m.Message) + "\n"
}

// lineWriter cuts what is written into lines.
type lineWriter struct {
	take    func(line string)
	partial []byte
}

func (w *lineWriter) Write(text []byte) (int, error) {
	// A model can trace for ever without ending a line.
	const longest = 16 << 20
	for piece := range bytes.Lines(text) {
		w.partial = append(w.partial, piece...)
		if bytes.HasSuffix(piece, []byte("\n")) || len(w.partial) > longest {
			w.flush()
		}
	}
	return len(text), nil
}

func (w *lineWriter) flush() {
	if len(w.partial) > 0 {
		w.take(strings.TrimRight(string(w.partial), "\r\n"))
		w.partial = w.partial[:0]
	}
}
