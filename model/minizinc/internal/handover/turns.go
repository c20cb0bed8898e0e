package handover

import (
	"slices"

	"fdtui/model/internal/flat"
	"fdtui/model/minizinc/internal/outline"
)

// A predicate may be called under any condition, so its conjuncts can have no guards, and one turn of a loop there that
// is false outright makes the whole call false. A model in which that may have happened is compiled once more, with each
// such conjunct c as `c \/ fdtui_never()`. That is a fresh boolean, which rebuild knows to be false and MiniZinc does not.
const neverFunction = `
function var bool: fdtui_never() :: promise_total :: no_cse = let { var bool: fdtui_open } in fdtui_open;
`

// predicateParts returns the conjuncts of a predicate's body, if it has several or a loop.
func predicateParts(each *item) []outline.Item {
	sides := outline.Split(each.Tokens, "=")
	if each.Kind != outline.Function || each.Tokens[0].Text != "predicate" || len(sides) < 2 {
		return nil
	}
	body := outline.Item{Tokens: each.Tokens[len(sides[0])+1:], Position: each.Position}
	parts := body.Parts(func([]outline.Token) bool { return true })
	if len(parts) == 1 && len(parts[0].Loops) == 0 {
		return nil
	}
	return parts
}

func turnEdits(each *item) (edits []edit) {
	for _, part := range predicateParts(each) {
		first, last := part.Tokens[0], part.Tokens[len(part.Tokens)-1]
		edits = append(edits,
			edit{first, first.Offset, first.Offset, " (("}, edit{last, last.End(), last.End(), `) \/ fdtui_never())`})
	}
	return edits
}

// mayHideTurns reports whether any of the paths of false guards leads to a conjunct that calls one of the author's
// predicates, and some predicate has turns to hide.
func (w *workspace) mayHideTurns(paths []string) bool {
	if len(paths) == 0 || !slices.ContainsFunc(w.items, func(each *item) bool { return predicateParts(each) != nil }) {
		return false
	}
	isPredicate := func(t outline.Token) bool {
		return slices.ContainsFunc(w.items, func(each *item) bool { return each.Kind == outline.Function && each.Name == t.Text })
	}
	return slices.ContainsFunc(paths, func(path string) bool {
		part, isKnown := w.partOf(flat.ParsePath(path, w.isAuthors).Within)
		return isKnown && slices.ContainsFunc(w.part(part).Tokens, isPredicate)
	})
}
