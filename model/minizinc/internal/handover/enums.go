package handover

import (
	"slices"
	"strconv"
	"strings"

	"fdtui/model/minizinc/internal/outline"
)

// enumFinder works out from the text which enum an expression is of, because paths give the values of loop
// variables as numbers. It follows the usual ways to write a set of members. In doubt it finds none, and the
// number stands.
type enumFinder struct {
	*vocabulary
	enums    map[string][]string // by name
	byMember map[string]string   // a constructor stands here as "C("
	depth    int
}

func newEnumFinder(names *vocabulary, enums map[string][]string) *enumFinder {
	f := &enumFinder{vocabulary: names, enums: enums, byMember: map[string]string{}}
	for name, members := range enums {
		for _, member := range members {
			if open := strings.IndexByte(member, '('); open > 0 && member[0] != '\'' {
				member = member[:open+1]
			}
			f.byMember[unquoted(member)] = name
		}
	}
	return f
}

// deepest ends a search among names that seem to be defined by each other.
const deepest = 12

// scoped is a type, and the item in which the names in it are to be looked up.
type scoped struct {
	outline.Type
	in *item
}

// sameEnum lists the functions whose result is of the enum of their first argument.
var sameEnum = []string{
	"min", "max", "lb", "ub", "dom", "dom_array", "fix", "deopt", "enum_next", "enum_prev", "enum_of", "to_enum",
	"array_union", "array_intersect", "set2array", "array2set", "array1d", "sort", "sort_by", "reverse", "row", "col",
}

// ofLoop returns the members of the enum of the loop variable at a line and column.
func (f *enumFinder) ofLoop(in *item, line, column int) []string {
	at := slices.IndexFunc(in.Tokens, func(t outline.Token) bool {
		return t.Line > line || t.Line == line && t.Column >= column
	})
	if at < 0 {
		return nil
	}
	return f.enums[f.of(generatorSource(in.Tokens[at:]), in)]
}

// generatorSource returns S, if tokens begin with `i in S`, `i, j in S` or `i = S`.
func generatorSource(tokens []outline.Token) []outline.Token {
	start := 1
	for start+1 < len(tokens) && tokens[start].Text == "," {
		start += 2
	}
	if start >= len(tokens) || tokens[start].Text != "in" && (start > 1 || tokens[start].Text != "=") {
		return nil
	}
	depth, source := tokens[0].Depth, tokens[start+1:]
	end := slices.IndexFunc(source, func(t outline.Token) bool {
		return t.Depth < depth || t.Depth == depth && slices.Contains([]string{",", ";", "where"}, t.Text)
	})
	if end < 0 {
		return source
	}
	return source[:end]
}

// of returns the name of the enum of an expression, or of its elements.
func (f *enumFinder) of(expression []outline.Token, in *item) string {
	if f.depth > deepest || len(expression) == 0 {
		return ""
	}
	f.depth++
	defer func() { f.depth-- }()
	if operands := setOperands(expression); len(operands) != 1 || len(operands[0]) < len(expression) {
		return f.common(operands, in)
	}
	first := expression[0].Text
	switch inside := outline.Inside(expression); {
	case (first == "(" || first == "{" || first == "[") && len(inside)+2 == len(expression) && len(inside) > 0:
		return f.common(outline.Split(outline.Split(inside, "|")[0], ","), in)
	case len(expression) > 3 && expression[1].Text == "(" && len(outline.Inside(expression[1:]))+3 == len(expression):
		return f.ofCall(first, outline.Split(outline.Inside(expression[1:]), ",")[0], in)
	}
	if t, found := f.typeOf(expression, in); found {
		return f.ofType(t)
	}
	if len(expression) > 1 {
		return ""
	}
	if _, isEnum := f.enums[unquoted(first)]; isEnum {
		return unquoted(first)
	}
	return f.byMember[unquoted(first)]
}

func (f *enumFinder) common(expressions [][]outline.Token, in *item) string {
	name := ""
	for i, expression := range expressions {
		next := f.of(expression, in)
		if next == "" || i > 0 && next != name {
			return ""
		}
		name = next
	}
	return name
}

// setOperands cuts an expression at the operators that keep an enum: union, .., <..< and their like.
func setOperands(expression []outline.Token) [][]outline.Token {
	isDouble := func(i int, text string) bool {
		return i >= 0 && i+1 < len(expression) && expression[i].Text == text && expression[i+1].Text == text
	}
	var operands [][]outline.Token
	start := 0
	for i, t := range expression {
		isOperator := slices.Contains([]string{"union", "intersect", "diff", "symdiff", "<"}, t.Text) ||
			isDouble(i, ".") || isDouble(i-1, ".") || isDouble(i, "+") || isDouble(i-1, "+")
		if !isOperator || t.Depth > expression[0].Depth {
			continue
		}
		if i > start {
			operands = append(operands, expression[start:i])
		}
		start = i + 1
	}
	if start < len(expression) {
		operands = append(operands, expression[start:])
	}
	return operands
}

func (f *enumFinder) ofCall(function string, argument []outline.Token, in *item) string {
	if which, isIndexSet := strings.CutPrefix(function, "index_set"); isIndexSet {
		number, _, _ := strings.Cut(strings.TrimPrefix(which, "_"), "of")
		dimension, _ := strconv.Atoi(number)
		if t, _ := f.typeOf(argument, in); max(dimension, 1) <= len(t.IndexSets) {
			return f.of(t.IndexSets[max(dimension, 1)-1], t.in)
		}
	}
	if own := f.byName[unquoted(function)+"("]; own != nil {
		return f.ofType(scoped{own.Type, own.item})
	}
	if slices.Contains(sameEnum, function) {
		return f.of(argument, in)
	}
	return f.byMember[function+"("]
}

func (f *enumFinder) ofType(t scoped) string {
	for t.Base == outline.Array {
		t.Type = *t.Element
	}
	return f.of(t.Domain, t.in)
}

// typeOf returns the type of a name with the indexes and fields after it, as in jobs[j].days.
func (f *enumFinder) typeOf(expression []outline.Token, in *item) (scoped, bool) {
	if len(expression) == 0 {
		return scoped{}, false
	}
	t, found := f.lookUp(expression[0], in)
	for rest := expression[1:]; found && len(rest) > 0; {
		field := slices.IndexFunc(t.Fields, func(field outline.Field) bool {
			return len(rest) > 1 && rest[0].Text == "." && field.Name == rest[1].Text
		})
		switch {
		case rest[0].Text == "[" && t.Base == outline.Array:
			t.Type, rest = *t.Element, rest[min(len(outline.Inside(rest))+2, len(rest)):]
		case field >= 0:
			t.Type, rest = t.Fields[field].Type, rest[2:]
		default:
			return scoped{}, false
		}
	}
	return t, found
}

func (f *enumFinder) lookUp(name outline.Token, in *item) (scoped, bool) {
	if at := binding(name, in); at >= 0 {
		return f.localType(in, at), true
	}
	global := f.byName[unquoted(name.Text)]
	if global == nil || global.isEnum() {
		return scoped{}, false
	}
	if global.TypeHas("any") {
		return scoped{outline.Type{Domain: generatorSource(global.Tokens[global.Body:])}, global.item}, true
	}
	return scoped{global.Type, global.item}, true
}

// binding returns the place in an item where a name is declared or made a loop variable, or -1. That is the last
// such place before its use, or else the next, as in a comprehension.
func binding(name outline.Token, in *item) int {
	found := -1
	for i := 1; i < len(in.Tokens); i++ {
		t, before := in.Tokens[i], in.Tokens[i-1].Text
		if t.Text != name.Text || t.Depth == 0 || t.Offset == name.Offset || found >= 0 && t.Offset > name.Offset {
			continue
		}
		isLoop := (before == "(" || before == "|" || before == ",") && generatorSource(in.Tokens[i:]) != nil
		if before == ":" || isLoop && in.Tokens[i+1].Text != "=" {
			found = i
		}
	}
	return found
}

func (f *enumFinder) localType(in *item, at int) scoped {
	source := generatorSource(in.Tokens[at:])
	if in.Tokens[at-1].Text == ":" {
		start, depth := at-1, in.Tokens[at].Depth
		for start > 0 && !endsDeclaration(in.Tokens[start-1], depth) {
			start--
		}
		if t := f.aliases.Parse(in.Tokens[start : at-1]); t.Base != outline.Inferred {
			return scoped{t, in}
		}
	} else if len(source) > 0 && source[0].Text != in.Tokens[at].Text && f.depth < deepest {
		f.depth++
		array, _ := f.typeOf(source, in)
		f.depth--
		if array.Base == outline.Array {
			return scoped{*array.Element, array.in}
		}
	}
	return scoped{outline.Type{Domain: source}, in}
}

func endsDeclaration(t outline.Token, depth int) bool {
	return t.Depth < depth || t.Depth == depth && (t.Text == "," || t.Text == ";")
}
