package handover

import (
	"context"
	"errors"
	"maps"
	"slices"

	"fdtui/model"
	"fdtui/model/minizinc/internal/handover/rebuild"
	"fdtui/model/minizinc/internal/outline"
)

// A guard is a call of a predicate that MiniZinc knows nothing about. It has to name the truth of the argument by a
// boolean, and cannot assume it: so it cannot fold a constraint into a domain, merge variables by it, simplify others
// with it, or fail on it. Equal calls are kept, since each stands for an instance of its own.
const guardPredicates = `
predicate fdtui_require(var bool: holds :: promise_ctx_monotone) :: no_cse;
predicate fdtui_require_reif(var bool: holds, var bool: matters) = matters <-> holds;
`

// mostAttempts bounds the compilations that try to keep guards.
const mostAttempts = 12

// partID identifies a conjunct of a constraint item, or of the body of a loop there, in every workspace of one input.
type partID struct{ item, part int }

func (w *workspace) allParts() []partID {
	var all []partID
	for _, each := range w.items {
		for i := range each.parts {
			all = append(all, partID{each.number, i})
		}
	}
	return all
}

// findParts replaces the conjuncts of each constraint item by the finest parts that can have guards of their own.
func (w *workspace) findParts(names *vocabulary) {
	for _, each := range w.items {
		if each.Kind == outline.Constraint {
			each.parts = each.Parts(names.isFixed)
		}
	}
}

func (w *workspace) part(id partID) *outline.Item { return &w.items[id.item].parts[id.part] }

// tracing is how flat constraints are traced to the source.
type tracing uint8

const (
	byPaths         tracing = iota // MiniZinc's own, which lead to the very expression
	byLoopMarks                    // see marks.go
	byConjunctMarks                // the same, without the loops
)

// recipe says how to compile a model with its source. It begins with all that is wanted, and gives up a little
// each time that something turns out not to work.
type recipe struct {
	unguarded  []partID
	decomposed []model.Kind // the globals not to keep whole under a guard
	unnoted    map[int]bool // the declarations whose notes MiniZinc refuses
	tracing    tracing
	notesCalls bool // see calls.go
	opensTurns bool // see turns.go
	simplified bool // MiniZinc may fold the unguarded conjuncts into domains
	warnings   []*model.Error
}

func (r recipe) withoutGuards(parts []partID) recipe {
	r.unguarded = slices.Concat(r.unguarded, parts)
	return r
}

func (r recipe) withWarning(warning *model.Error) recipe {
	r.warnings = append(slices.Clip(r.warnings), warning)
	return r
}

// attemptFor follows a recipe. Where a conjunct has no guard, MiniZinc's debug mode stands in for it.
func (w *workspace) attemptFor(r recipe, names *vocabulary) attempt {
	how := attempt{
		guarded: map[partID]bool{}, decomposed: r.decomposed, tracing: r.tracing,
		notes: names.notes(r.unnoted) + guardPredicates,
		// A boolean that only implies its constraint cannot be replaced by it when the guard comes off.
		flags: []string{"--no-half-reifications"},
	}
	if r.opensTurns {
		how.opensTurns, how.notes = true, how.notes+neverFunction
	}
	if r.notesCalls {
		how.notesCalls, how.notes = true, how.notes+callNotes
	}
	for _, id := range w.allParts() {
		how.guarded[id] = true
	}
	for _, id := range r.unguarded {
		delete(how.guarded, id)
	}
	if r.tracing == byPaths {
		how.flags = append(how.flags, "--keep-paths")
	}
	if len(r.unguarded) == 0 {
		how.flags = append(how.flags, "-O0")
	} else if !r.simplified {
		how.flags = append(how.flags, "-g")
	}
	return how
}

// guardEdits puts each conjunct of a constraint under a guard.
func (w *workspace) guardEdits(constraint *item, how attempt) []edit {
	var edits []edit
	if how.tracing == byLoopMarks {
		edits = w.valueMarks(constraint)
	}
	if how.opensTurns {
		edits = append(edits, turnEdits(constraint)...)
	}
	for i := range constraint.parts {
		part := &constraint.parts[i]
		before, after := "", ""
		switch {
		case w.deleted[constraint.number]:
			before, after = " if false then (", ") else true endif"
		case how.guarded[partID{constraint.number, i}]:
			before, after = " fdtui_require((", "))"
		}
		if how.tracing != byPaths {
			before, after = " (("+before, after+")"+w.mark(part, how.tracing)+")"
		}
		if first, last := part.Tokens[0], part.Tokens[len(part.Tokens)-1]; before != "" {
			edits = append(edits,
				edit{first, first.Offset, first.Offset, before}, edit{last, last.End(), last.End(), after})
		}
	}
	if how.notesCalls {
		// Coming last, these edits lie inside the others where both begin at one place.
		edits = append(edits, callEdits(constraint)...)
	}
	return edits
}

// setback says what an attempt must do without. If it names nothing, that could be anything.
type setback struct {
	guards []partID
	notes  []int
	paths  bool
	calls  bool
}

func (*setback) Error() string {
	return "MiniZinc cannot compile the model with its constraints kept apart"
}

// follow compiles by a recipe, which it amends for as long as a failure shows how.
func (w *workspace) follow(ctx context.Context, r recipe, names *vocabulary) (*Result, error) {
	for attempts := 1; ; attempts++ {
		result, err := w.restore(ctx, r, names)
		stuck, isStuck := errors.AsType[*rebuild.ReifiedError](err)
		refused, isRefused := errors.AsType[*setback](err)
		switch {
		case attempts == mostAttempts || ctx.Err() != nil || !isStuck && !isRefused:
			return result, err
		case isStuck:
			r.decomposed = slices.Concat(r.decomposed, stuck.Kinds)
		case refused.calls:
			r.notesCalls = false
		case len(refused.notes) > 0:
			r.unnoted = maps.Collect(maps.All(r.unnoted))
			for _, declaration := range refused.notes {
				r.unnoted[declaration] = true
			}
		case refused.paths || r.tracing == byLoopMarks && len(refused.guards) == 0:
			r.tracing++
		case len(refused.guards) > 0:
			r = r.withoutGuards(refused.guards)
		case r.notesCalls:
			r.notesCalls = false
		default:
			return nil, err
		}
	}
}

const foldedCaveat = "MiniZinc could not compile this model with its constraints kept apart, " +
	"so some are folded into others, and a conflict may be explained only in part"

// compileWithSource keeps each constraint item apart. Where that fails it gives up a little at a time: first
// the guards of the conjuncts at fault, then all, then the debug mode that stands in for them.
func (w *workspace) compileWithSource(ctx context.Context) (*Result, error) {
	names, err := w.vocabulary(ctx)
	if err != nil {
		return w.withoutSource(ctx)
	}
	w.findParts(names)
	result, err := w.follow(ctx, recipe{unguarded: w.callersOfDecomposed(), notesCalls: len(w.callStarts()) > 0}, names)
	if err == nil {
		return result, nil
	}
	// A fault of the author's is best told from a plain copy.
	plain, err := w.withoutSource(ctx)
	if err != nil {
		return nil, err
	}
	for _, simplified := range []bool{false, true} {
		last := recipe{unguarded: w.allParts(), simplified: simplified}.withWarning(w.aboutModel(foldedCaveat))
		if result, err := w.follow(ctx, last, names); err == nil {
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
	warned.Warn(w.aboutModel("MiniZinc could not trace this model to its source, so it is shown as FlatZinc"))
	result.Model, err = warned.Build()
	return result, err
}

func (w *workspace) aboutModel(text string) *model.Error {
	return w.fault(model.Position{File: w.models[0].Name}, text)
}

// partOf returns the innermost conjunct among positions in the copies.
func (w *workspace) partOf(stack []model.Position) (partID, bool) {
	for _, inCopy := range slices.Backward(stack) {
		at, _ := w.original(inCopy)
		if found := w.itemAt(at); found != nil {
			if i := outline.Find(found.parts, at.Line, at.Column); i >= 0 {
				return partID{found.number, i}, true
			}
		}
	}
	return partID{}, false
}
