package phrase

import (
	"regexp"
	"strconv"
	"strings"

	"fdtui/engine"
	"fdtui/model"
)

// This file reads back what the views write, so that whatever is on the screen can be typed.

var (
	memberFirst = regexp.MustCompile(`^(.+?) +(not +)?in +(.+)$`)
	setFirst    = regexp.MustCompile(`^(.+?)(?: *(!)?= *| +)([^ =!]+)$`)
)

// Membership reads "Awning in extras", "Awning not in extras" or "extras Awning", for a variable that is a set.
func (b Book) Membership(typed string) (engine.Decision, bool) {
	var member, negation, set string
	if match := memberFirst.FindStringSubmatch(typed); match != nil {
		member, negation, set = match[1], match[2], match[3]
	} else if match := setFirst.FindStringSubmatch(typed); match != nil {
		set, negation, member = match[1], match[2], match[3]
	}
	element := set + "[" + member + "]"
	if indexed, isElement := strings.CutSuffix(set, "]"); isElement {
		element = indexed + "," + member + "]"
	}
	v, found := b.Model.FindVar(element)
	if !found {
		return engine.Decision{}, false
	}
	if d, _ := b.setOf(v); d == nil {
		return engine.Decision{}, false
	}
	if negation != "" {
		return engine.Decision{Var: v}, true
	}
	return engine.Decision{Var: v, Value: 1}, true
}

// ByPlace replaces the label at the start of a reference to a rule by its file and line, unless the label is a name.
func (b Book) ByPlace(reference string) string {
	m, found, longest := b.Model, reference, 0
	for id := range model.SourceID(m.NumSources()) {
		if m.Source(id).Name == reference {
			return reference
		}
		title := b.Title(id)
		rest, begins := strings.CutPrefix(reference, title)
		if begins && len(title) > longest && (rest == "" || strings.ContainsAny(rest[:1], ",[ ") && strings.Contains(rest, "=")) {
			found, longest = m.SourceName(id)+rest, len(title)
		}
	}
	return found
}

// IsCalled reports whether a constraint has a name, in full or in short, with or without its number.
func (b Book) IsCalled(id model.ConstraintID, name string) bool {
	origin, part := b.Model.Origin(id), b.partNumber(id)
	bare, turn := strings.TrimSuffix(name, part), ""
	if origin.Indices != "" {
		turn = "[" + strings.ReplaceAll(origin.Indices, ", ", ",") + "]"
	}
	return name == b.Model.ConstraintName(id) || bare == b.Unnumbered(id) ||
		bare == "L"+strconv.Itoa(origin.Position.Line)+turn && b.isMain(origin.Position.File)
}
