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
// conjuncts are marked with paths of our own. MiniZinc hands an annotation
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

func (w *workspace) mark(part *outline.Item, how tracing) string {
	path := w.frame(part.Position) + "bin;"
	for _, name := range part.Loops {
		if how == byLoopMarks {
			at := model.Position{File: part.Position.File, Line: name.Line, Column: name.Column}
			path += fmt.Sprintf(`%s%s=\(%[2]s);`, w.frame(at), name.Text)
		}
	}
	return ` :: mzn_path("` + path + w.frame(part.Position) + `bin;")`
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
		{last, last.End(), last.End(), ")" + w.mark(&declaration.Item, byConjunctMarks)},
	}
}
