package handover

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"fdtui/model"
	"fdtui/model/minizinc/internal/handover/rebuild"
	"fdtui/model/minizinc/internal/outline"
)

// guardArray holds a free boolean for each item.
const guardArray = "fdtui_guard"

// mostAttempts bounds the compilations that try to keep guards.
const mostAttempts = 12

// guardEdits turns each conjunct c of a constraint into `guard -> (c)`. MiniZinc then cannot assume c, and so
// cannot fold it into a domain, merge variables by it, simplify other items with it, or fail on it.
func (how attempt) guardEdits(constraint *item) []edit {
	var edits []edit
	for i, part := range constraint.parts {
		if first, last := part.Tokens[0], part.Tokens[len(part.Tokens)-1]; how.guarded[&constraint.parts[i]] {
			edits = append(edits,
				edit{first, first.Offset, first.Offset, fmt.Sprintf(" (%s[%d] -> (", guardArray, constraint.number)},
				edit{last, last.End(), last.End(), "))"})
		}
	}
	return edits
}

func (how attempt) guardsAll(constraint *item) bool {
	return len(constraint.parts) > 0 && len(how.guardEdits(constraint)) == 2*len(constraint.parts)
}

// guardError says that some conjuncts must do without their guards. If it names none, it could be any.
type guardError struct{ culprits []*outline.Item }

func (*guardError) Error() string { return "a constraint cannot be compiled under a guard" }

// compileWithSource keeps each constraint item apart. Where that fails it gives up a little at a time: first
// the guards of the conjuncts at fault, for which MiniZinc's debug mode stands in, then all, then that mode.
func (w *workspace) compileWithSource(ctx context.Context) (*Result, error) {
	names, err := w.survey(ctx)
	if err != nil {
		return w.withoutSource(ctx)
	}
	how := attempt{guarded: map[*outline.Item]bool{}, notes: names.notes(), flags: []string{"--keep-paths", "-O0"}}
	for _, each := range w.items {
		for i := range each.parts {
			how.guarded[&each.parts[i]] = true
		}
	}
	for range mostAttempts {
		result, err := w.restore(ctx, how, names, "")
		if err == nil {
			return result, nil
		}
		if stuck, ok := errors.AsType[*rebuild.ReifiedError](err); ok {
			how.decomposed = append(how.decomposed, stuck.Kinds...)
			continue
		}
		refused, ok := errors.AsType[*guardError](err)
		if !ok || len(refused.culprits) == 0 {
			break
		}
		for _, culprit := range refused.culprits {
			delete(how.guarded, culprit)
		}
		how.flags = []string{"--keep-paths", "-g"}
	}
	// A fault of the author's is best told from a plain copy.
	plain, err := w.withoutSource(ctx)
	if err != nil {
		return nil, err
	}
	const caveat = "MiniZinc could not compile this model with its constraints kept apart, " +
		"so some are folded into others, and a conflict may be explained only in part"
	for _, flags := range [][]string{{"--keep-paths", "-g"}, {"--keep-paths"}} {
		if result, err := w.restore(ctx, attempt{notes: how.notes, flags: flags}, names, caveat); err == nil {
			return result, nil
		}
	}
	return plain, nil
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

// partOf returns the item and the number of the innermost conjunct among positions in the copies.
func (w *workspace) partOf(stack []model.Position) (*item, int) {
	for _, inCopy := range slices.Backward(stack) {
		at, _ := w.original(inCopy)
		if found := w.itemAt(at); found != nil {
			if i := outline.Find(found.parts, at.Line, at.Column); i >= 0 {
				return found, i
			}
		}
	}
	return nil, 0
}

// guardedPart returns that conjunct if it has a guard, and else nil.
func (w *workspace) guardedPart(stack []model.Position, how attempt) *outline.Item {
	if found, i := w.partOf(stack); found != nil && how.guarded[&found.parts[i]] {
		return &found.parts[i]
	}
	return nil
}
