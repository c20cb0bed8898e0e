package handover

import (
	"context"
	"errors"
	"os"
	"slices"

	"fdtui/model"
)

// mending is a search for the least that a recipe must give up, for its model to be right about something.
type mending struct {
	*workspace
	names   *vocabulary
	isRight func(*model.Model) (bool, error)
}

// Mend compiles a guarded model again so that isRight accepts it, with as few guards taken off as will do. The
// models that isRight is shown lack the constraint items at the given positions, and the result has them all. Its last
// warning says what was done.
func (r *Result) Mend(
	ctx context.Context, without []model.Position, isRight func(*model.Model) (bool, error),
) (*Result, error) {
	w, err := r.provenance.reopen(r.provenance.input)
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(w.folder)
	w.delete(without)
	w.Scales = ScalesOf(r.Model)
	search := &mending{w, r.provenance.names, isRight}
	mended, found, err := search.find(ctx, r.provenance.recipe)
	if err != nil {
		return nil, err
	}
	w.delete(nil)
	if !found {
		return w.withoutSource(ctx)
	}
	result, err := w.follow(ctx, mended, search.names)
	if err != nil {
		return nil, err
	}
	result.provenance.input, result.printing.log = r.provenance.input, r.printing.log
	return result, nil
}

// find tries first the remedies that keep the most.
func (m *mending) find(ctx context.Context, start recipe) (mended recipe, found bool, err error) {
	isRight, err := m.works(ctx, start)
	switch {
	case err != nil:
		return start, false, err
	case isRight && len(m.deleted) > 0:
		return start, false, errors.New("switching these constraints off is not the same as deleting them")
	case isRight:
		return start, false, errors.New("the guards are not at fault, so the search must be; please report this")
	}
	guarded := slices.DeleteFunc(m.allParts(), func(id partID) bool { return slices.Contains(start.unguarded, id) })
	marked := start
	marked.tracing = max(start.tracing, byLoopMarks)
	for _, r := range []recipe{start, marked} {
		isRight, err := m.works(ctx, r.withoutGuards(guarded))
		if err != nil {
			return r, false, err
		} else if isRight {
			return m.blame(ctx, r, guarded, r.tracing != start.tracing)
		}
	}
	last := marked.withoutGuards(guarded).withWarning(m.aboutModel(foldedCaveat))
	last.simplified = true
	found, err = m.works(ctx, last)
	return last, found, err
}

// blame returns r without the guards of a minimal set of suspects, given that it works without all of theirs.
func (m *mending) blame(ctx context.Context, r recipe, suspects []partID, isNew bool) (recipe, bool, error) {
	for mayDo := isNew; len(suspects) > 0; mayDo = true {
		if mayDo {
			isRight, err := m.works(ctx, r)
			if err != nil {
				return r, false, err
			}
			if isRight {
				break
			}
		}
		// The culprit is the last of the shortest run of suspects that will do.
		tooFew, enough := 0, len(suspects)
		for tooFew+1 < enough {
			middle := (tooFew + enough) / 2
			isRight, err := m.works(ctx, r.withoutGuards(suspects[:middle]))
			if err != nil {
				return r, false, err
			}
			if isRight {
				enough = middle
			} else {
				tooFew = middle
			}
		}
		culprit := suspects[enough-1]
		r = r.withoutGuards([]partID{culprit}).withWarning(m.fault(m.part(culprit).Position,
			"MiniZinc changes the meaning of this constraint when it is kept apart, "+
				"so it is now compiled as for solving"))
		suspects, isNew = suspects[:enough-1], false
	}
	if isNew {
		r = r.withWarning(m.aboutModel("MiniZinc changes the meaning of this model when it traces " +
			"constraints to their source, so they are now traced only to their conjuncts and loops"))
	}
	return r, true, nil
}

// works reports whether a recipe compiles, and gives a model that is right.
func (m *mending) works(ctx context.Context, r recipe) (bool, error) {
	result, err := m.follow(ctx, r, m.names)
	if err != nil {
		return false, ctx.Err()
	}
	return m.isRight(result.Model)
}
