package handover

import (
	"cmp"
	"os"
	"regexp"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/minizinc/internal/outline"
)

// foreignLibraries is what it takes to do without the libraries of other solvers. Each annotation that turns out to
// be missing is declared, without parameters, and loses its arguments.
type foreignLibraries struct {
	included    []string
	annotations []string
}

const foreignFile = "foreign.mzn"

// foreignLibrary matches the names under which solvers offer their own annotations.
var foreignLibrary = regexp.MustCompile(`^(gecode|chuffed|or-?_?tools|cp-?_?sat|choco|jacop|yuck|oscar|geas|picat|` +
	`pumpkin|huub|sicstus|mistral|izplus|atlantis|gurobi|cplex|scip|highs|xpress|cbc)([-_/].*)?\.mzn$`)

var unknownName = regexp.MustCompile("(?:undefined identifier|no function or predicate with[^`]*) `(\\w+)")

// leaveOutForeign takes an include for which the author has no file.
func (w *workspace) leaveOutForeign(parent *source, line outline.Item) {
	if !foreignLibrary.MatchString(line.Name) {
		return
	}
	parent.redirect(line, w.path(foreignFile))
	w.foreign.included = append(w.foreign.included, line.Name)
	w.remarks = append(w.remarks, w.fault(line.Position,
		line.Name+" is another solver's library, so it is left out, with the annotations that only it has"))
}

func (w *workspace) writeForeign() error {
	if len(w.foreign.included) == 0 {
		return nil
	}
	text := "% In place of the libraries of other solvers.\n"
	for _, name := range w.foreign.annotations {
		text += "annotation " + name + ";\n"
	}
	return os.WriteFile(w.path(foreignFile), []byte(text), 0o600)
}

// declareForeign reports whether an error is about an annotation that can now be done without.
func (w *workspace) declareForeign(m message) bool {
	match := unknownName.FindStringSubmatch(m.Message)
	if len(w.foreign.included) == 0 || match == nil || slices.Contains(w.foreign.annotations, match[1]) {
		return false
	}
	at, _ := w.locate(m)
	if found := w.itemAt(at); found == nil || !isAnnotation(found, at) {
		return false
	}
	w.foreign.annotations = append(w.foreign.annotations, match[1])
	return true
}

// isAnnotation reports whether a position in an item is within an annotation.
func isAnnotation(within *item, at model.Position) bool {
	tokens := within.Tokens
	index, _ := slices.BinarySearchFunc(tokens, at, func(token outline.Token, at model.Position) int {
		return cmp.Or(cmp.Compare(token.Line, at.Line), cmp.Compare(token.Column, at.Column))
	})
	if index == len(tokens) {
		return false
	}
	declared := slices.IndexFunc(tokens, func(t outline.Token) bool { return t.Text == ":" && t.Depth == 0 })
	if within.Kind == outline.Assignment || declared > 0 && tokens[declared-1].Text == "ann" {
		return true
	}
	// From the name, and from each call around it, look for the "::" before.
	for index > 0 && tokens[index-1].Text != "::" {
		depth := tokens[index].Depth
		for index > 0 && tokens[index].Depth >= depth {
			index--
		}
		if index > 0 && tokens[index].Text == "(" && tokens[index-1].Text != "::" {
			index--
		}
	}
	return index > 0
}

// edits takes the arguments from each call of a missing annotation.
func (f *foreignLibraries) edits(each *item) []edit {
	if len(f.annotations) == 0 {
		return nil
	}
	var edits []edit
	tokens := each.Tokens
	for i := 1; i < len(tokens); i++ {
		if tokens[i].Text != "(" || !slices.Contains(f.annotations, tokens[i-1].Text) {
			continue
		}
		opening := i
		for i++; i < len(tokens)-1 && tokens[i].Depth > tokens[opening].Depth; {
			i++
		}
		edits = append(edits, erase(tokens[opening:min(i+1, len(tokens))])...)
	}
	return edits
}

func erase(tokens []outline.Token) []edit {
	edits := make([]edit, len(tokens))
	for i, token := range tokens {
		edits[i] = edit{token, token.Offset, token.End(), strings.Repeat("\n", strings.Count(token.Text, "\n"))}
	}
	return edits
}
