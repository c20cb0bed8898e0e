package handover

import (
	"fmt"
	"slices"
	"strconv"

	"fdtui/model"
	"fdtui/model/minizinc/internal/outline"
)

// With --keep-paths, MiniZinc takes two variables of one path to be the same. That is wrong where it makes several
// at one place, as for the fields in a comparison of tuples. Such a model is compiled without that flag, and its
// conjuncts and the bodies of their forall loops are marked with paths of our own. MiniZinc hands an annotation
// down to every constraint that comes of an expression.

// markedFile returns the name by which marks speak of a file. Their columns are those of the original.
func (w *workspace) markedFile(name string) string {
	number := slices.IndexFunc(w.sources, func(s *source) bool { return s.Name == name })
	alias := "source" + strconv.Itoa(number)
	if w.byCopy[alias] == nil {
		w.byCopy[alias] = &source{File: w.sources[number].File}
	}
	return alias
}

// frame returns the start of a path's frame, as it is written inside a string.
func (w *workspace) frame(at model.Position) string {
	return fmt.Sprintf("%s|%d|%d|%d|%d|", w.markedFile(at.File), at.Line, at.Column, at.EndLine, at.EndColumn)
}

func mark(path string) string { return ` :: mzn_path("` + path + `")` }

func (w *workspace) conjunctMark(part *outline.Item) string {
	return mark(w.frame(part.Position) + "bin;")
}

// valueMarks marks the value that a variable is declared with. MiniZinc refuses a mark on an array.
func (w *workspace) valueMarks(declaration *item) []edit {
	if !declaration.HasValue() || !declaration.TypeHas("var") || declaration.TypeHas("array") {
		return nil
	}
	tokens := declaration.Tokens
	equals, last := tokens[len(outline.Split(tokens, "=")[0])], tokens[len(tokens)-1]
	return []edit{
		{equals, equals.End(), equals.End(), " ("},
		{last, last.End(), last.End(), ")" + w.conjunctMark(&declaration.Item)},
	}
}

// loopMarks marks each conjunct in the body of a loop with its whole path, since the longest path is what counts.
func (w *workspace) loopMarks(part *outline.Item) []edit {
	return w.marksWithin(part, w.frame(part.Position)+"bin;")
}

func (w *workspace) marksWithin(expression *outline.Item, path string) []edit {
	var edits []edit
	for rest := expression.Tokens; len(rest) > 0; {
		generators, body := forallAt(rest)
		if len(body) == 0 {
			rest = rest[1:]
			continue
		}
		rest = rest[len(generators)+len(body)+5:]
		turn := path
		for _, generator := range outline.Split(generators, ",") {
			if len(generator) > 0 && generator[0].IsName() {
				name := generator[0]
				at := model.Position{File: expression.Position.File, Line: name.Line, Column: name.Column}
				turn += fmt.Sprintf(`%s%s=\(%[2]s);`, w.frame(at), name.Text)
			}
		}
		whole := outline.Item{Tokens: body, Position: expression.Position}
		for _, conjunct := range whole.Conjuncts() {
			first, last := conjunct.Tokens[0], conjunct.Tokens[len(conjunct.Tokens)-1]
			inner := turn + w.frame(conjunct.Position) + "bin;"
			edits = append(edits, edit{first, first.Offset, first.Offset, " (("})
			edits = append(edits, w.marksWithin(&conjunct, inner)...)
			edits = append(edits, edit{last, last.End(), last.End(), ")" + mark(inner) + ")"})
		}
	}
	return edits
}

// forallAt takes apart `forall(generators)(body)`, if tokens begin with it.
func forallAt(tokens []outline.Token) (generators, body []outline.Token) {
	if len(tokens) < 2 || tokens[0].Text != "forall" || tokens[1].Text != "(" {
		return nil, nil
	}
	generators = outline.Inside(tokens[1:])
	rest := tokens[min(len(generators)+3, len(tokens)):]
	if len(rest) == 0 || rest[0].Text != "(" || len(outline.Inside(rest))+2 > len(rest) {
		return nil, nil
	}
	return generators, outline.Inside(rest)
}
