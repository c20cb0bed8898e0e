package handover

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/internal/textfile"
	"fdtui/model/minizinc/internal/missing"
	"fdtui/model/minizinc/internal/outline"
)

// mostWarnings keeps a warning inside a loop from burying the answer.
const mostWarnings = 10

// message is one line of minizinc --json-stream.
type message struct {
	Type, What, Message string
	Location            location
	Stack               []struct{ Location location }
}

type location struct {
	Filename                                     string
	FirstLine, FirstColumn, LastLine, LastColumn int
}

func (l location) position() model.Position {
	return model.Position{
		File: l.Filename, Line: l.FirstLine, Column: l.FirstColumn, EndLine: l.LastLine, EndColumn: l.LastColumn,
	}
}

// parseMessages returns the errors and warnings in a stream, and the text that is neither those nor a trace.
func parseMessages(output string) (messages []message, rest string) {
	var others strings.Builder
	for line := range strings.Lines(output) {
		var m message
		err := json.Unmarshal([]byte(escapeControls(line)), &m)
		if err == nil && (m.Type == "error" || m.Type == "warning") {
			messages = append(messages, m)
		} else if m.Type != "trace" {
			others.WriteString(line)
		}
	}
	return messages, others.String()
}

// locate returns the innermost place of a message that is the author's, since a fault that shows inside
// the standard library was made in the call that led there.
func (w *workspace) locate(m message) (model.Position, bool) {
	at, found := w.original(m.Location.position())
	for _, frame := range slices.Backward(m.Stack) {
		if !found {
			at, found = w.original(frame.Location.position())
		}
	}
	return at, found
}

var undefinedParameter = regexp.MustCompile("variable [`'](.+)' must be defined")

// failure explains why MiniZinc stopped.
func (w *workspace) failure(messages []message, complaints string, exit error) error {
	errs := slices.DeleteFunc(slices.Clone(messages), func(m message) bool { return m.Type != "error" })
	whole := model.Position{File: w.models[0].Name}
	if len(errs) == 0 {
		if strings.Contains(complaints, "--json-stream") {
			return w.fault(whole, "the minizinc program is too old; fdtui needs release 2.6 or later")
		}
		text := fmt.Sprintf("MiniZinc failed (%v)\n%s", exit, lastLines(complaints))
		return w.fault(whole, w.withAuthorsNames(strings.TrimSpace(text)))
	}
	first := errs[0]
	text := w.wording(first) + w.includeAdvice(first)
	var unset []string
	for _, m := range errs {
		if match := undefinedParameter.FindStringSubmatch(m.Message); match != nil {
			unset = append(unset, match[1])
		}
	}
	at, found := w.locate(first)
	if !found {
		at = whole
		// Values from JSON have no position, so a type error without one is about them.
		isJSON := func(file File) bool { return file.IsJSON }
		i := slices.IndexFunc(w.Data, isJSON)
		if i >= 0 && first.What == "type error" && first.Location.Filename == "" {
			at.File = w.Data[i].Name
		}
		if callers := w.callers(globalsOf(first.Location.Filename)); len(callers) == 1 {
			at = callers[0].Position
		}
		if first.Location.Filename != "" {
			text += fmt.Sprintf(" (in %s:%d)", filepath.Base(first.Location.Filename), first.Location.FirstLine)
		}
	}
	if s := w.sourceOf(first.Location.Filename); s != nil && s.IsJSON && strings.Contains(first.What, "JSON") {
		at = jsonFault(s.File, at)
	}
	if undefinedParameter.MatchString(first.Message) {
		return &missing.Error{Fault: w.fault(at, missingParameters(unset)), Parameters: unset}
	}
	// The members of an enum are undefined until the data gives them.
	if strings.Contains(first.Message, "undefined identifier") {
		if unset := w.unsetParameters(); slices.ContainsFunc(unset, func(i *item) bool { return i.TypeHas("enum") }) {
			var names []string
			for _, each := range unset {
				names = append(names, each.Name)
			}
			return &missing.Error{Fault: w.fault(unset[0].Position, missingParameters(names)), Parameters: names}
		}
	}
	return w.fault(at, text)
}

// unsetParameters lists the declarations that need a value, and get none from the models or the data.
func (w *workspace) unsetParameters() []*item {
	isGiven := map[string]bool{}
	for _, s := range w.sources {
		for _, name := range s.AssignedNames() {
			isGiven[name] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(w.items), func(i *item) bool {
		return i.Kind != outline.Declaration || i.IsVariable() || i.HasValue() || i.TypeHas("opt") || isGiven[i.Name]
	})
}

func missingParameters(names []string) string {
	subject, object := "parameter "+names[0]+" has", "it"
	if len(names) > 1 {
		subject, object = "parameters "+strings.Join(names, ", ")+" have", "them"
	}
	return fmt.Sprintf("%s no value; give %s in a data file, or with -D '%s=...'",
		subject, object, strings.Join(names, "=...;"))
}

// jsonFault finds a syntax error again, because releases differ in how they count the lines of JSON.
func jsonFault(file File, reported model.Position) model.Position {
	var value json.RawMessage
	broken, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(file.Text), &value))
	if !ok {
		return model.Position{File: file.Name, Line: max(reported.Line, 1), Column: reported.Column}
	}
	return textfile.FaultAt(file.Name, file.Text, int(broken.Offset)-1, "").Position
}

func (w *workspace) wording(m message) string {
	text := w.withAuthorsNames(strings.TrimSpace(m.Message))
	if m.What == "" || strings.HasPrefix(strings.ToLower(text), strings.ToLower(m.What)) {
		return text
	}
	return strings.TrimSuffix(m.What+": "+text, ": ")
}

func (w *workspace) withAuthorsNames(text string) string {
	for _, s := range w.sources {
		text = strings.ReplaceAll(text, s.copyPath, s.Name)
	}
	return text
}

// warnings keeps one for each place, after those of fdtui's own.
func (w *workspace) warnings(messages []message) []*model.Error {
	whole := model.Position{File: w.models[0].Name}
	var kept []*model.Error
	seen := map[model.Error]bool{}
	for _, m := range messages {
		text := strings.Join(strings.Fields(w.wording(m)), " ")
		// MiniZinc places an access out of range at the array's value, and only its stack says where the access is.
		if strings.HasPrefix(m.Message, "undefined result") && len(m.Stack) > 0 {
			m.Location = m.Stack[len(m.Stack)-1].Location
		}
		at, found := w.locate(m)
		key := model.Error{Position: at}
		if !found {
			at, key = whole, model.Error{Message: text}
		}
		// What is said of fdtui's own files is of no use to the author.
		isOurs := !found && strings.Contains(m.Location.Filename+text, filepath.Base(w.folder))
		if m.Type != "warning" || isOurs || seen[key] {
			continue
		}
		seen[key] = true
		if len(kept) < mostWarnings {
			kept = append(kept, w.fault(at, text))
		}
	}
	if more := len(seen) - len(kept); more > 0 {
		kept = append(kept, w.fault(whole, fmt.Sprintf("MiniZinc has warnings for %d more places", more)))
	}
	return slices.Concat(w.remarks, kept)
}

// fault makes an error at a position in the author's files.
func (w *workspace) fault(at model.Position, text string) *model.Error {
	fault := &model.Error{Position: at, Message: text}
	for _, s := range w.sources {
		if s.Name == at.File {
			fault.Excerpt = cmp.Or(fault.Excerpt, s.line(at.Line))
		}
	}
	return fault
}

func lastLines(text string) string {
	const most = 8
	lines := strings.Split(text, "\n")
	return strings.Join(lines[max(0, len(lines)-most):], "\n")
}
