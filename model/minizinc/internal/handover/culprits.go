package handover

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/minizinc/internal/outline"
)

// blame returns the notes or the guarded conjuncts that MiniZinc's errors may come from.
func (w *workspace) blame(messages []message, how attempt, names *vocabulary) *setback {
	suspects := map[string]bool{}
	var notes []int
	for _, m := range messages {
		if m.Type != "error" {
			continue
		}
		var stack []model.Position
		for _, frame := range m.Stack {
			stack = append(stack, frame.Location.position())
		}
		stack = append(stack, m.Location.position())
		if part, found := w.partOf(stack); found && how.guarded[part] {
			return &setback{guards: []partID{part}}
		}
		// MiniZinc cannot bound a quotient under a condition if its divisor may be zero.
		if dividing := w.guardedPartsWith("/", how); strings.Contains(m.Message, "overflow in floating") && dividing != nil {
			return &setback{guards: dividing}
		}
		// A reified predicate is unfolded late, when its stack no longer reaches the author's call.
		for _, inCopy := range stack {
			at, _ := w.original(inCopy)
			if found := w.itemAt(at); found == nil {
				maps.Copy(suspects, globalsOf(inCopy.File))
			} else if found.Kind == outline.Function {
				suspects[strings.TrimSuffix(found.Name, "_reif")] = true
			}
		}
		// A fault in a declaration shows in its note too, if that is what first needed it.
		isAuthors := func(at model.Position) bool { return w.isAuthors(at.File) }
		if declaration, isNote := w.noteAt(stack[0], names); isNote && !slices.ContainsFunc(stack, isAuthors) {
			notes = append(notes, declaration)
		}
	}
	callers := w.partsCalling(func(name string, _ []outline.Token) bool { return suspects[name] })
	guarded := slices.DeleteFunc(callers, func(part partID) bool { return !how.guarded[part] })
	return &setback{notes: notes, guards: guarded}
}

func (w *workspace) guardedPartsWith(operator string, how attempt) (parts []partID) {
	for _, id := range w.allParts() {
		if how.guarded[id] && slices.ContainsFunc(w.part(id).Tokens, func(t outline.Token) bool { return t.Text == operator }) {
			parts = append(parts, id)
		}
	}
	return parts
}

// noteAt returns the declaration whose note stands at a position.
func (w *workspace) noteAt(at model.Position, names *vocabulary) (declaration int, found bool) {
	isNotes := filepath.Base(at.File) == notesFile && !w.isAuthors(at.File)
	return at.Line - 1, isNotes && at.Line >= 1 && at.Line <= len(names.declared)
}

// globalsOf guesses the predicates that lead to a file such as fzn_value_precede_int_reif.mzn.
func globalsOf(file string) map[string]bool {
	names := map[string]bool{}
	name, isGlobal := strings.CutPrefix(strings.TrimSuffix(filepath.Base(file), ".mzn"), "fzn_")
	for i, c := range name + "_" {
		if isGlobal && c == '_' {
			names[name[:i]] = true
		}
	}
	return names
}

// callers returns the conjuncts that call one of some functions, directly or through the author's own.
func (w *workspace) callers(functions map[string]bool) []*outline.Item {
	var parts []*outline.Item
	for _, id := range w.partsCalling(func(name string, _ []outline.Token) bool { return functions[name] }) {
		parts = append(parts, w.part(id))
	}
	return parts
}

// partsCalling is callers for the calls that isSought accepts, given the text from the bracket after the name.
func (w *workspace) partsCalling(isSought func(name string, arguments []outline.Token) bool) []partID {
	leadThere := map[string]bool{}
	calls := func(tokens []outline.Token) bool {
		for i, token := range tokens[1:] {
			if name := tokens[i].Text; token.Text == "(" && (leadThere[name] || isSought(name, tokens[i+1:])) {
				return true
			}
		}
		return false
	}
	for known := -1; known < len(leadThere); {
		known = len(leadThere)
		for _, each := range w.items {
			if each.Kind == outline.Function && calls(each.Tokens) {
				leadThere[each.Name] = true
			}
		}
	}
	return slices.DeleteFunc(w.allParts(), func(id partID) bool { return !calls(w.part(id).Tokens) })
}
