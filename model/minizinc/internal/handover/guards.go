package handover

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/minizinc/internal/outline"
	"fdtui/model/minizinc/internal/unguard"
)

// guardArray holds a free boolean for each item.
const guardArray = "fdtui_guard"

// mostAttempts bounds the compilations that try to keep guards.
const mostAttempts = 12

// guardEdits turns `constraint c` into `constraint guard -> (c)`. MiniZinc then cannot assume c, and so
// cannot fold it into a domain, merge variables by it, simplify other items with it, or fail on it.
func guardEdits(constraint *item) []edit {
	first, last := constraint.Tokens[constraint.Body], constraint.Tokens[len(constraint.Tokens)-1]
	return []edit{
		{first, first.Offset, first.Offset, fmt.Sprintf(" %s[%d] -> (", guardArray, constraint.number)},
		{last, last.End(), last.End(), ")"},
	}
}

// compileWithSource keeps each constraint item apart. Where an item cannot be compiled under a guard it
// gives up a little at a time: first that item's guard, then all guards, then MiniZinc's debug mode too.
func (w *workspace) compileWithSource(ctx context.Context) (*Result, error) {
	names, err := w.survey(ctx)
	if err != nil {
		return w.withoutSource(ctx)
	}
	how := attempt{guarded: map[*item]bool{}, keepReified: true, notes: names.notes(), flags: []string{"--keep-paths", "-O0"}}
	for _, candidate := range w.items {
		if candidate.Kind == outline.Constraint {
			how.guarded[candidate] = true
		}
	}
	var plain *Result
	for range mostAttempts {
		result, messages, err := w.restore(ctx, how, names, "")
		if err == nil {
			return result, nil
		}
		if stuck, ok := errors.AsType[*unguard.ReifiedError](err); ok {
			how.decomposed = append(how.decomposed, stuck.Kinds...)
			continue
		}
		culprits := w.culprits(messages, how.guarded)
		if plain == nil {
			// A fault of the author's is better told from a copy without guards.
			if plain, err = w.compileForSolving(ctx); err != nil {
				return nil, err
			}
		}
		if len(culprits) == 0 {
			break
		}
		maps.DeleteFunc(how.guarded, func(candidate *item, _ bool) bool { return slices.Contains(culprits, candidate) })
		how.flags = []string{"--keep-paths", "-g"}
	}
	const caveat = "MiniZinc could not compile this model with its constraints kept apart, " +
		"so some are folded into others, and a conflict may be explained only in part"
	for _, flags := range [][]string{{"--keep-paths", "-g"}, {"--keep-paths"}} {
		if result, _, err := w.restore(ctx, attempt{notes: how.notes, flags: flags}, names, caveat); err == nil {
			return result, nil
		}
	}
	return w.withoutSource(ctx)
}

// withoutSource is the last resort. Mostly it serves to report the fault that stopped the other ways.
func (w *workspace) withoutSource(ctx context.Context) (*Result, error) {
	result, err := w.compileForSolving(ctx)
	if err != nil {
		return nil, err
	}
	warned := result.Model.Extend()
	warned.Warn(w.fault(model.Position{File: w.models[0].Name},
		"MiniZinc could not trace this model to its source, so it is shown as FlatZinc"))
	result.Model, err = warned.Build()
	return result, err
}

// culprits returns the guarded items that an error may come from.
func (w *workspace) culprits(messages []message, guarded map[*item]bool) []*item {
	suspects := map[string]bool{}
	for _, m := range messages {
		if m.Type != "error" {
			continue
		}
		places := []location{m.Location}
		for _, frame := range m.Stack {
			places = append(places, frame.Location)
		}
		for _, place := range places {
			at, _ := w.original(place.position())
			switch found := w.itemAt(at); {
			case guarded[found]:
				return []*item{found}
			case found != nil && found.Kind == outline.Function:
				suspects[found.Name] = true
			case found == nil:
				// A reified global is unfolded late, when its stack no longer reaches the author's call.
				maps.Copy(suspects, globalsOf(place.Filename))
			}
		}
	}
	return slices.DeleteFunc(w.callers(suspects), func(caller *item) bool { return !guarded[caller] })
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

// callers returns the items that call one of some functions, directly or through the author's own.
func (w *workspace) callers(functions map[string]bool) []*item {
	var found []*item
	for known := -1; known < len(functions); {
		known, found = len(functions), found[:0]
		for _, candidate := range w.items {
			for i, token := range candidate.Tokens[1:] {
				if token.Text == "(" && functions[candidate.Tokens[i].Text] {
					found = append(found, candidate)
					if candidate.Kind == outline.Function {
						functions[candidate.Name] = true
					}
					break
				}
			}
		}
	}
	return found
}
