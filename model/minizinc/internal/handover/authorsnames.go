package handover

import (
	"slices"
	"strconv"
	"strings"

	"fdtui/model"
	"fdtui/model/internal/flat"
	"fdtui/model/minizinc/internal/handover/rebuild"
	"fdtui/model/minizinc/internal/outline"
)

// mentioner tells whether a conjunct has a name in it, or else the predicate that it calls.
func (w *workspace) mentioner() func(rebuild.Place, string) bool {
	known := map[model.Position]map[string]bool{}
	has := func(at model.Position, name string) bool {
		if known[at] == nil {
			known[at] = map[string]bool{}
			for _, token := range w.tokensAt(at) {
				known[at][token.Text] = true
			}
		}
		return known[at][name]
	}
	return func(place rebuild.Place, name string) bool {
		at := place.Instance.Position
		return has(at, name) || has(place.Instance.Body, name) || place.Line != 0 && w.isInFunction(at.File, place, name)
	}
}

func (w *workspace) isInFunction(file string, place rebuild.Place, name string) bool {
	holder := w.itemAt(model.Position{File: file, Line: place.Line, Column: place.Column})
	return holder != nil && holder.Kind == outline.Function &&
		slices.ContainsFunc(holder.Tokens, func(t outline.Token) bool { return t.Text == name })
}

// tokensAt returns the tokens that begin within a stretch of one item of the author's.
func (w *workspace) tokensAt(at model.Position) []outline.Token {
	holder := w.itemAt(at)
	if holder == nil {
		return nil
	}
	from := func(line, column int) int {
		i, _ := slices.BinarySearchFunc(holder.Tokens, 0, func(t outline.Token, _ int) int {
			return slices.Compare([]int{t.Line, t.Column}, []int{line, column})
		})
		return i
	}
	first := from(at.Line, at.Column)
	return holder.Tokens[first:max(first, from(at.EndLine, at.EndColumn+1))]
}

// localName returns the name of the variable of a let that a path leads to, if it leads to one.
func (w *workspace) localName(path string) string {
	if !strings.Contains(path, "|l;") {
		return ""
	}
	trail := flat.ParsePath(path, w.isAuthors)
	last := len(trail.Within) - 1
	// A sum ends in a frame of the compiler's own, which has the place of its first term.
	isSum := last >= 0 && trail.What(last) == "ca|lin_exp" && strings.HasSuffix(path, "|ca|lin_exp;")
	if isSum {
		last--
	}
	switch {
	case last < 1:
		return ""
	case strings.HasPrefix(trail.What(last), "id|"):
		// The variables of an array are made where it is first used.
		return w.localElement(trail, last, strings.TrimPrefix(trail.What(last), "id|"), path)
	case trail.What(last) == "vd":
		return w.localElement(trail, last, w.localDeclared(trail.Within[last]), path)
	case trail.What(last-1) == "vd" && last > 1 && (isSum || endsInAuthors(path, trail.What(last))):
		return w.localElement(trail, last, w.localDeclared(trail.Within[last-1]), "")
	}
	return ""
}

// endsInAuthors reports whether a path ends at an operator of the author's, and so not inside the library.
func endsInAuthors(path, what string) bool {
	return strings.HasPrefix(what, "bin|") && strings.HasSuffix(path, "|"+what+";")
}

// localDeclared returns the name in a declaration such as `var 0..9: gap = x - y`.
func (w *workspace) localDeclared(inCopy model.Position) string {
	at, _ := w.original(inCopy)
	tokens := w.tokensAt(at)
	for i := 1; i < len(tokens); i++ {
		if tokens[i-1].Text == ":" && tokens[i].Depth == tokens[0].Depth {
			return tokens[i].Text
		}
	}
	return ""
}

// localElement adds its index to the name of an array. It returns nothing unless the item declares that name in a let,
// as one variable or as an array whose place in it the path ends with.
func (w *workspace) localElement(trail flat.Trail, depth int, name, path string) string {
	at, _ := w.original(trail.Within[depth])
	declaration := localDeclaration(w.itemAt(at), name, at)
	if len(declaration) == 0 || slices.ContainsFunc(declaration, func(t outline.Token) bool { return t.Text == "set" || t.Text == "opt" }) {
		return ""
	}
	if declaration[0].Text != "array" {
		return name
	}
	_, digits, _ := strings.Cut(path[max(0, strings.LastIndex(path, "|il|")):], "|il|")
	offset, err := strconv.Atoi(strings.TrimSuffix(digits, ";"))
	if err != nil {
		return ""
	}
	indexes := outline.Inside(declaration[1:])
	if len(indexes) > 1 && len(outline.Split(indexes, ",")) == 1 && strings.HasPrefix(indexes[1].Text, ".") {
		if first, err := strconv.Atoi(indexes[0].Text); err == nil {
			return name + "[" + strconv.Itoa(first+offset) + "]"
		}
	}
	return "array1d(" + name + ")[" + strconv.Itoa(offset+1) + "]"
}

// localDeclaration returns the type in the last declaration of a name in a let that begins before a place.
func localDeclaration(holder *item, name string, before model.Position) (declared []outline.Token) {
	if holder == nil {
		return nil
	}
	for i, token := range holder.Tokens {
		if token.Line > before.Line || token.Line == before.Line && token.Column > before.Column {
			break
		}
		if token.Text != "let" || i+1 == len(holder.Tokens) {
			continue
		}
		for _, items := range outline.Split(outline.Inside(holder.Tokens[i+1:]), ";") {
			for _, each := range outline.Split(items, ",") {
				if sides := outline.Split(each, ":"); len(sides) > 1 && len(sides[1]) > 0 && sides[1][0].Text == name {
					declared = sides[0]
				}
			}
		}
	}
	return declared
}
