package handover

import (
	"slices"
	"strconv"
	"strings"

	"fdtui/model"
	"fdtui/model/internal/flat"
	"fdtui/model/minizinc/internal/handover/rebuild"
	"fdtui/model/minizinc/internal/outline"
)

// locator turns paths into places in the author's files.
type locator struct {
	*workspace
	names      *vocabulary
	enums      *enumFinder
	guarded    map[partID]bool
	loops      map[model.Position][]string       // the enum that a loop runs over, if any
	strengths  map[model.Position]model.Strength // by the end of the annotated expression
	calls      map[model.Position]outline.Token
	unplaced   rebuild.Place
	opensTurns bool
}

func (w *workspace) newLocator(names *vocabulary, how attempt, enums map[string][]string, messages []message) *locator {
	l := &locator{
		workspace: w, names: names, enums: newEnumFinder(names, enums), calls: w.callStarts(),
		guarded: how.guarded, loops: map[model.Position][]string{}, strengths: map[model.Position]model.Strength{},
	}
	l.unplaced, l.opensTurns = l.failedItem(messages), how.opensTurns
	for _, each := range w.items {
		for i := 2; i < len(each.Tokens); i++ {
			strength := flat.Strength(each.Tokens[i].Text)
			if strength == model.DefaultStrength || each.Tokens[i-1].Text != "::" {
				continue
			}
			// The parentheses of `(a = b) :: domain` are no part of the expression.
			for _, last := range slices.Backward(each.Tokens[:i-1]) {
				end := model.Position{File: each.Position.File, EndLine: last.Line}
				end.EndColumn = last.Column + len(last.Text) - 1
				l.strengths[end] = strength
				if last.Text != ")" {
					break
				}
			}
		}
	}
	return l
}

// strength returns the innermost strength annotation around something.
func (l *locator) strength(trail flat.Trail) model.Strength {
	for _, inCopy := range slices.Backward(trail.Within) {
		at, _ := l.original(inCopy)
		end := model.Position{File: at.File, EndLine: at.EndLine, EndColumn: at.EndColumn}
		if strength, found := l.strengths[end]; found {
			return strength
		}
	}
	return model.DefaultStrength
}

// failedItem returns where MiniZinc found the model inconsistent, since the false constraint that it then
// writes has no path.
func (l *locator) failedItem(messages []message) rebuild.Place {
	for _, m := range messages {
		for _, frame := range m.Stack {
			at, _ := l.original(frame.Location.position())
			if found := l.itemAt(at); found != nil && strings.Contains(m.Message, "inconsisten") {
				return rebuild.Place{Item: found.number, Line: at.Line, Column: at.Column}
			}
		}
	}
	return rebuild.Place{Item: len(l.items)}
}

func (l *locator) locate(path string) rebuild.Place {
	trail := flat.ParsePath(path, l.isAuthors)
	outer, _ := l.original(trail.Outer)
	if declaration, isNote := l.noteAt(trail.Outer, l.names); isNote {
		declared := l.names.declared[declaration]
		return rebuild.Place{Item: declared.number, Line: declared.Position.Line, Column: declared.Position.Column}
	}
	found := l.itemAt(outer)
	if found == nil {
		return l.unplaced
	}
	// A long value is an array, and a compiler's name is a variable: neither tells iterations apart for a reader.
	const longestValue = 24
	trail.Loops = slices.DeleteFunc(trail.Loops, func(loop flat.Binding) bool {
		return len(loop.Value) > longestValue || strings.Contains(loop.Value, "X_INTRODUCED")
	})
	for i, loop := range trail.Loops {
		members := l.loopEnum(loop.At)
		if number, err := strconv.Atoi(loop.Value); err == nil && number >= 1 && number <= len(members) {
			trail.Loops[i].Value = members[number-1]
		}
	}
	inner, _ := l.original(trail.Inner)
	if name, isCall := l.calls[model.Position{File: inner.File, Line: inner.Line, Column: inner.Column}]; isCall {
		inner.Line, inner.Column = name.Line, name.Column
	}
	within, isInPart := l.partOf(trail.Within)
	return rebuild.Place{
		Item: found.number, Part: within.part, Guarded: isInPart && l.guarded[within],
		Line: inner.Line, Column: inner.Column,
		Indices: trail.Indices(), Strength: l.strength(trail), Instance: l.instance(trail, found),
	}
}

// loopEnum returns the members of the enum that the loop variable at a position of a copy runs over.
func (l *locator) loopEnum(inCopy model.Position) []string {
	members, known := l.loops[inCopy]
	if known {
		return members
	}
	at, _ := l.original(inCopy)
	if found := l.itemAt(at); found != nil {
		members = l.enums.ofLoop(found, at.Line, at.Column)
	}
	l.loops[inCopy] = members
	return members
}
