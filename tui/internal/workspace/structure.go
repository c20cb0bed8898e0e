package workspace

import (
	"context"
	"math"
	"strings"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/structure"
)

// anatomy is what is known of one model's structure. Each part is made when it is first needed.
type anatomy struct {
	model    *model.Model
	homes    structure.Homes
	families *structure.Families
	// ignored is the constraints that the tree leaves out.
	ignored []model.ConstraintID
	// censuses is for the BCCs of censusesOf.
	censuses   map[engine.TreeID]structure.Census
	censusesOf *engine.Tree
}

func (w *Workspace) currentAnatomy() *anatomy {
	if w.anatomy.model != w.Model() {
		w.anatomy = anatomy{model: w.Model(), homes: structure.HomesOf(w.Model())}
	}
	return &w.anatomy
}

// Homes returns the declaration that names each variable.
func (w *Workspace) Homes() structure.Homes { return w.currentAnatomy().homes }

// ArrayName returns the name of the declaration that names a variable.
func (w *Workspace) ArrayName(v model.Var) string {
	if home := w.Homes()[v]; home >= 0 {
		return w.Model().Declarations()[home].Name
	}
	return "introduced"
}

// Families returns the model's source constraints. The first call takes time in the size of the model.
func (w *Workspace) Families() *structure.Families {
	a := w.currentAnatomy()
	if a.families == nil {
		a.families = structure.NewFamilies(a.model)
	}
	return a.families
}

// Ignore leaves those source constraints, and no others, out of the tree.
func (w *Workspace) Ignore(sources []model.SourceID) {
	w.Exploration.Ignore(sources)
	w.currentAnatomy().ignored, w.tree, w.Folded = nil, nil, nil
}

// IsIgnoring reports whether the tree leaves out some constraints, and so is not that of the tour.
func (w *Workspace) IsIgnoring() bool { return len(w.ignoredConstraints()) > 0 }

func (w *Workspace) ignoredConstraints() []model.ConstraintID {
	if len(w.Exploration.Ignored()) == 0 {
		return nil
	}
	a := w.currentAnatomy()
	if a.ignored == nil {
		a.ignored = w.Families().Only(w.Exploration.Ignored())
	}
	return a.ignored
}

// Census counts the members of the BCC in a row of the tree.
func (w *Workspace) Census(row int) structure.Census {
	a, tree := w.currentAnatomy(), w.Tree()
	if a.censusesOf != tree {
		a.censuses, a.censusesOf = map[engine.TreeID]structure.Census{}, tree
	}
	id := tree.Node(row, 0).ID
	if _, known := a.censuses[id]; !known {
		a.censuses[id] = structure.CensusOf(a.model, a.homes, tree.Node(row, math.MaxInt32).Members)
	}
	return a.censuses[id]
}

// FindSplitter selects the variable whose fixing splits its BCC best. Where that leaves most of the BCC whole, it
// looks for a small set that does better, and selects the first of that.
func (w *Workspace) FindSplitter() {
	var best model.Var
	var found, isEnough bool
	var set []model.Var
	var alone, together engine.Forecast
	w.Do("trying each variable", func(ctx context.Context) error {
		tree := w.Tree()
		best, found = tree.BestSplitter(ctx, func(v model.Var) bool { return !w.Words().Folds(v) })
		if !found {
			return nil
		}
		alone = tree.Forecast(best)
		isEnough = 3*alone.Largest <= 2*alone.Size
		if !isEnough {
			set, together = tree.Separator(ctx)
		}
		return nil
	}, func(stopped bool) {
		switch {
		case !found && w.HasGlobals():
			w.Say("no variable is on a cycle of the tree, which leaves out the globals; M shows those too")
		case !found:
			w.Say("no variable is on a cycle, so there is nothing left to split")
		case len(set) > 0 && (len(set) > 1 || set[0] != best):
			w.SelectVar(set[0])
			w.Say(w.describeSeparator(set, together))
		case isEnough || stopped || len(set) > 0:
			w.SelectVar(best)
			w.Say(w.Words().Var(best) + " splits best: " + phrase.Forecast(alone))
		default:
			w.SelectVar(best)
			w.Say(w.Words().Var(best) + " splits best: " + phrase.Forecast(alone) +
				". No small set was found that takes it apart; M shows which constraints hold it together.")
		}
	})
}

// longestSeparator keeps the whole remark in sight on a small screen.
const longestSeparator = 110

func (w *Workspace) describeSeparator(set []model.Var, forecast engine.Forecast) string {
	m := w.Model()
	if len(set) == 1 {
		return w.Words().Var(set[0]) + " splits best, with what it defines: " + phrase.Forecast(forecast)
	}
	names := make([]string, len(set))
	for i, v := range set {
		names[i] = w.Words().Var(v)
		if i > 0 && w.Homes()[v] == w.Homes()[set[i-1]] {
			names[i] = strings.TrimPrefix(names[i], w.ArrayName(v))
		}
	}
	listed := phrase.ListWithin(names, longestSeparator)
	if home := w.Homes()[set[0]]; home == w.Homes()[set[len(set)-1]] && len(m.Declarations()[home].Vars) == len(set) {
		listed = "all of " + w.ArrayName(set[0])
	}
	return "no one variable splits " + forecast.Label + ", but these " + phrase.Grouped(int64(len(set))) + " do: " +
		listed + "; " + strings.Replace(phrase.Forecast(forecast), "fixing it", "fixing them", 1)
}
