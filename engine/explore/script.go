package explore

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fdtui/model"
)

// A script's first line is scriptTitle and its version. That is the lowest that has all its commands, so that
// an older fdtui opens whatever it can.
const (
	scriptTitle   = "fdtui exploration"
	scriptVersion = 3
)

// laterCommands gives the version that brought each command that the first lacks.
var laterCommands = map[string]int{
	"search": 2, "assert": 2, "ignore": 2, "profile": 2, "drop": 2, "ease": 2, "declare": 2, "edit": 3,
}

// Subject says which problem a script explores.
type Subject struct {
	Paths   []string // the model and its data
	Defines []string
}

// Script writes the exploration as commands for Replay: its setup, the decisions made by hand, the paths to
// its bookmarks, and the present place. The rest of what searches explored is left out.
func (e *Exploration) Script(subject Subject) string {
	return e.script(subject, e.here(), func(*Node) bool { return true })
}

// script ends at a place. Of the other branches, it writes the wanted nodes.
func (e *Exploration) script(subject Subject, end place, isWanted func(*Node) bool) string {
	var lines []string
	for _, path := range subject.Paths {
		lines = append(lines, "model "+strconv.Quote(path))
	}
	for _, define := range subject.Defines {
		lines = append(lines, "define "+strconv.Quote(define))
	}
	lines = append(lines, e.setup.lines()...)
	for _, reference := range referencesTo(e.Model(), e.ignored) {
		lines = append(lines, "ignore "+reference)
	}
	for _, record := range e.profiles {
		if encoded, err := json.Marshal(record); err == nil {
			lines = append(lines, "profile "+string(encoded))
		}
	}
	lines = append(e.appendNode(lines, e.root, pathTo(end.node), isWanted), stepLines(end.steps)...)
	version := 1
	for _, line := range lines {
		verb, _, _ := strings.Cut(line, " ")
		version = max(version, laterCommands[verb])
	}
	return fmt.Sprintf("%s %d\n%s\n", scriptTitle, version, strings.Join(lines, "\n"))
}

func (s setup) lines() []string {
	lines := []string{"scheduler " + s.scheduler}
	for _, edit := range s.edits {
		lines = append(lines, "edit "+edit.String())
	}
	for _, change := range s.redeclarations {
		relation := map[bool]string{false: ">=", true: "<="}[change.upper]
		lines = append(lines, fmt.Sprintf("declare %s %s %d", change.name, relation, change.value))
	}
	for _, text := range s.posts {
		lines = append(lines, "post "+text)
	}
	for _, change := range s.easings {
		lines = append(lines, "ease "+referenceToInstance(s.model, change.instance, &change.constant))
	}
	for _, id := range s.dropped {
		lines = append(lines, "drop "+referenceToInstance(s.model, id, nil))
	}
	for _, source := range s.off {
		lines = append(lines, "off "+referenceTo(s.model, source))
	}
	if s.strategy.text != "" {
		lines = append(lines, "search "+s.strategy.text)
	}
	return lines
}

func stepLines(steps int64) []string {
	switch steps {
	case 0:
		return nil
	case toFixpoint:
		return []string{"propagate"}
	}
	return []string{"step " + strconv.FormatInt(steps, 10)}
}

// appendNode writes the subtree at node. The path below it comes last, so that the script ends at its end.
func (e *Exploration) appendNode(lines []string, node *Node, path []*Node, isWanted func(*Node) bool) []string {
	if node.bookmark != "" {
		lines = append(lines, "bookmark "+model.Printable(node.bookmark))
	}
	appendChild := func(child *Node, below []*Node) {
		switch {
		case child.asserted:
			lines = append(lines, "assert "+child.Describe(e.Model()))
		case child.searched:
			lines = append(lines, "branch "+child.Describe(e.Model()))
		default:
			lines = append(append(lines, stepLines(child.after)...), "fix "+child.Describe(e.Model()))
		}
		lines = e.appendNode(lines, child, below, isWanted)
	}
	for _, child := range node.children {
		isOnPath := len(path) > 0 && path[0] == child
		if child.pinned && !isOnPath && child.fits(e.Model()) && isWanted(child) {
			appendChild(child, nil)
			lines = append(lines, "up")
		}
	}
	if len(path) > 0 {
		appendChild(path[0], path[1:])
	}
	return lines
}

// referenceLength is how much of a source constraint's text identifies it.
const referenceLength = 72

func textOf(m *model.Model, source model.SourceID) string {
	text := []rune(model.Printable(m.Text(m.Source(source).Position)))
	return strings.TrimSpace(string(text[:min(len(text), referenceLength)]))
}

// referenceTo identifies a source constraint by its name, or else by its line and text, of which the text
// still finds it when lines have moved.
func referenceTo(m *model.Model, source model.SourceID) string {
	name, line := model.Printable(m.SourceName(source)), m.Source(source).Position.Line
	if found, ok := FindSource(m, name); line == 0 || ok && found == source && m.Source(source).Name != "" {
		return name
	}
	return fmt.Sprintf("%d %s", line, textOf(m, source))
}

// mostReferences is how many source constraints are identified one by one, each of which takes a look at all.
const mostReferences = 64

// referencesTo identifies an ascending list of source constraints. A long one, as from FlatZinc, is written as
// ranges of their places, such as "#3..7".
func referencesTo(m *model.Model, sources []model.SourceID) (references []string) {
	var places []int64
	for _, source := range sources {
		if len(sources) <= mostReferences {
			references = append(references, referenceTo(m, source))
		} else {
			places = append(places, int64(source)+1)
		}
	}
	for _, r := range model.SetOf(places...) {
		references = append(references, fmt.Sprintf("#%d..%d", r.Min, r.Max))
	}
	return references
}

var errNoSuchSource = errors.New("the model has no such constraint")

// findSources reads one of the results of referencesTo.
func findSources(m *model.Model, reference string) (sources []model.SourceID, err error) {
	var first, last int
	if _, err := fmt.Sscanf(reference, "#%d..%d", &first, &last); err == nil && first >= 1 && last <= m.NumSources() {
		for place := first; place <= last; place++ {
			sources = append(sources, model.SourceID(place-1))
		}
		return sources, nil
	}
	if source, ok := FindSource(m, reference); ok {
		return []model.SourceID{source}, nil
	}
	return nil, errNoSuchSource
}

// FindSource finds a source constraint by its name, by "file:line", by a line that it covers, or by a line
// and the beginning of its text.
func FindSource(m *model.Model, reference string) (model.SourceID, bool) {
	number, text, _ := strings.Cut(strings.TrimSpace(reference), " ")
	line, err := strconv.Atoi(strings.TrimPrefix(number, "L"))
	var candidates []model.SourceID
	for source := range model.SourceID(m.NumSources()) {
		at := m.Source(source).Position
		switch {
		case model.Printable(m.SourceName(source)) == reference || (model.Origin{Position: at}).String() == reference:
			return source, true
		case err != nil:
		case text == "" && at.Line <= line && line <= max(at.Line, at.EndLine), text != "" && textOf(m, source) == text:
			candidates = append(candidates, source)
		}
	}
	if len(candidates) == 0 {
		return 0, false
	}
	distance := func(source model.SourceID) int {
		apart := m.Source(source).Position.Line - line
		return max(apart, -apart)
	}
	nearer := func(a, b model.SourceID) int { return cmp.Compare(distance(a), distance(b)) }
	return slices.MinFunc(candidates, nearer), true
}
