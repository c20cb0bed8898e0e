package structure

import (
	"context"
	"slices"

	"fdtui/model"
)

// Outlook says what a model falls into while some of its rows are ignored, and what it would without more.
type Outlook struct {
	Parts string // as in "one part"
	Loose int    // the author's variables that are tied to no other
	// Without says for each row what else would come apart without it, as in "30 parts, one for each nurse".
	// It is empty where nothing would.
	Without []string
	Cuts    []Cut // the best first, and one for each index set
}

// Cut is some rows without all of which the model falls apart along one of its index sets.
type Cut struct {
	Rows    []int
	Parts   string
	each    string // of its axis
	isExact bool
}

// rank puts the cuts with one part for each slice first, and then those of fewest rows.
func (c Cut) rank(rows int) int {
	if c.isExact {
		return len(c.Rows)
	}
	return rows + len(c.Rows)
}

// Outlook takes the time of joining the model once for each row. It returns only the context's error.
func (s *Survey) Outlook(ctx context.Context, ignored []model.SourceID) (Outlook, error) {
	isIn := make([]bool, len(s.Rows))
	for i, row := range s.Rows {
		isIn[i] = !row.IsAmong(ignored)
	}
	whole := s.partitionOf(s.joined(func(row int) bool { return isIn[row] }))
	outlook := Outlook{Parts: whole.describe(), Loose: whole.loose, Without: make([]string, len(s.Rows))}
	for i, row := range s.Rows {
		if isIn[i] && len(row.links) > 0 && ctx.Err() == nil {
			rest := s.joined(func(other int) bool { return isIn[other] && other != i })
			outlook.Without[i] = s.partitionOf(rest).since(whole)
		}
	}
	var cuts []Cut
	for i := 0; i < len(s.axes) && ctx.Err() == nil; i++ {
		if cut, found := s.cutAlong(s.axes[i], isIn, whole); found {
			cuts = append(cuts, cut)
		}
	}
	slices.SortStableFunc(cuts, func(a, b Cut) int { return a.rank(len(s.Rows)) - b.rank(len(s.Rows)) })
	for _, cut := range cuts {
		isAlike := func(better Cut) bool { return better.each == cut.each || slices.Equal(better.Rows, cut.Rows) }
		if !slices.ContainsFunc(outlook.Cuts, isAlike) {
			outlook.Cuts = append(outlook.Cuts, cut)
		}
	}
	return outlook, ctx.Err()
}

// cutAlong keeps each row that joins no two slices of the axis, and cuts the others.
func (s *Survey) cutAlong(a axis, isIn []bool, whole *partition) (cut Cut, found bool) {
	kept := slicedForest{newForest(s.model.NumVars()), slices.Repeat([]int32{-1}, s.model.NumVars())}
	for i, v := range a.vars {
		kept.sliceOf[v] = a.slices[i]
	}
	var pending []int
	for i, row := range s.Rows {
		if isIn[i] && len(row.links) > 0 {
			pending = append(pending, i)
		}
	}
	rows := len(pending)
	trial := slicedForest{slices.Clone(kept.forest), slices.Clone(kept.sliceOf)}
	for len(pending) > 0 {
		// A row that is on no slice yet would seem harmless, and then have all the rows that lead to it cut.
		next := max(0, slices.IndexFunc(pending, func(row int) bool { return kept.isOn(s.Rows[row].links) }))
		copy(trial.forest, kept.forest)
		copy(trial.sliceOf, kept.sliceOf)
		if trial.joinWithin(s.Rows[pending[next]].links) {
			kept, trial = trial, kept
		} else {
			cut.Rows = append(cut.Rows, pending[next])
		}
		pending = slices.Delete(pending, next, next+1)
		// Enough of the model must be left for the parts to mean anything.
		if 4*len(cut.Rows) > 3*rows {
			return cut, false
		}
	}
	slices.Sort(cut.Rows)
	cut.each = a.each
	p := s.partitionOf(kept.forest)
	cut.Parts, cut.isExact = p.alongAnAxis()
	return cut, cut.Parts != "" && p.parts > whole.parts && 2*p.total > whole.total
}

// slicedForest knows for each root the slice that it has a variable of, or -1.
type slicedForest struct {
	forest
	sliceOf []int32
}

func (f slicedForest) isOn(links []link) bool {
	return slices.ContainsFunc(links, func(l link) bool {
		return f.sliceOf[f.root(l[0])] >= 0 || f.sliceOf[f.root(l[1])] >= 0
	})
}

// joinWithin reports false as soon as a link would join two slices.
func (f slicedForest) joinWithin(links []link) bool {
	for _, l := range links {
		a, b := f.sliceOf[f.root(l[0])], f.sliceOf[f.root(l[1])]
		if a >= 0 && b >= 0 && a != b {
			return false
		}
		f.join(l)
		f.sliceOf[f.root(l[0])] = max(a, b)
	}
	return true
}
