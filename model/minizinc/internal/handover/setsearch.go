package handover

import (
	"slices"

	"fdtui/model/minizinc/internal/outline"
)

// setSearchEdits turns each set_search into the library's fdtui_set_search. That of nosets.mzn forgets which booleans
// make a set, and a library cannot replace it without clashing with some release of MiniZinc.
func (w *workspace) setSearchEdits(each *item) (edits []edit) {
	const name = "set_search"
	for i, token := range each.Tokens {
		if token.Text == name && i+1 < len(each.Tokens) && each.Tokens[i+1].Text == "(" {
			edits = append(edits, edit{token, token.Offset, token.Offset, "fdtui_"})
		}
	}
	isOwn := func(other *item) bool { return other.Kind == outline.Function && other.Name == name }
	if edits == nil || slices.ContainsFunc(w.items, isOwn) {
		return nil
	}
	return edits
}
