package handover

import (
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/internal/flat"
	"fdtui/model/minizinc/internal/outline"
)

// blame returns the guarded conjuncts that MiniZinc's errors may come from.
func (w *workspace) blame(messages []message, how attempt) *guardError {
	suspects := map[string]bool{}
	for _, m := range messages {
		if m.Type != "error" {
			continue
		}
		var stack []model.Position
		for _, frame := range m.Stack {
			stack = append(stack, frame.Location.position())
		}
		stack = append(stack, m.Location.position())
		if part := w.guardedPart(stack, how); part != nil {
			return &guardError{[]*outline.Item{part}}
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
	}
	return &guardError{slices.DeleteFunc(w.callers(suspects), func(part *outline.Item) bool { return !how.guarded[part] })}
}

// reifiedGlobal matches the standard library's file for a global under a condition.
var reifiedGlobal = regexp.MustCompile(`std[/\\]+fzn_(\w+)_reif\.mzn\|`)

// distrust returns the guarded conjuncts in which the standard library unfolded a reified global. That
// decomposition is little used: it is often weaker than the plain one, and in some releases it is wrong.
// Counting and if-then-else are exempt, since the compiler makes them out of ordinary expressions.
func (w *workspace) distrust(paths []string, how attempt) []*outline.Item {
	var culprits []*outline.Item
	for _, path := range paths {
		if !strings.Contains(path, "_reif.mzn|") {
			continue
		}
		if !slices.ContainsFunc(reifiedGlobal.FindAllStringSubmatch(path, -1), func(match []string) bool {
			return !strings.HasPrefix(match[1], "count_") && !strings.HasPrefix(match[1], "if_then_else")
		}) {
			continue
		}
		if part := w.guardedPart(flat.ParsePath(path, w.isAuthors).Within, how); part != nil && !slices.Contains(culprits, part) {
			culprits = append(culprits, part)
		}
	}
	return culprits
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
	calls := func(tokens []outline.Token) bool {
		for i, token := range tokens[1:] {
			if token.Text == "(" && functions[tokens[i].Text] {
				return true
			}
		}
		return false
	}
	for known := 0; known < len(functions); {
		known = len(functions)
		for _, each := range w.items {
			if each.Kind == outline.Function && calls(each.Tokens) {
				functions[each.Name] = true
			}
		}
	}
	var found []*outline.Item
	for _, each := range w.items {
		for i := range each.parts {
			if calls(each.parts[i].Tokens) {
				found = append(found, &each.parts[i])
			}
		}
	}
	return found
}
