package handover

import (
	"fmt"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/minizinc/internal/handover/rebuild"
	"fdtui/model/minizinc/internal/outline"
)

// notesFile holds items that make MiniZinc write into the FlatZinc what it would otherwise forget: the
// author's variables with their index sets, and the members of the enums. Line n is about declaration n.
const notesFile = "notes.mzn"

// A note's label is words between tabs, of which the first is one of these. Its first number is an index
// into vocabulary.declared.
const (
	enumLabel = "enum" // then the members
	// These go on with the name, and the first member of the enum, if any, of the values and of each index set.
	intLabel   = "int"
	floatLabel = "float"
	boolLabel  = "bool"
	setLabel   = "set"
	// This goes on likewise, and its numbers end with the values.
	parameterLabel = "parameter"
)

const notePredicates = `
predicate fdtui_note_int(string: label, array[int] of int: numbers, array[int] of var int: xs);
predicate fdtui_note_bool(string: label, array[int] of int: numbers, array[int] of var bool: xs);
predicate fdtui_note_float(string: label, array[int] of int: numbers, array[int] of var float: xs);
predicate fdtui_note_set(string: label, array[int] of int: numbers, array[int] of var bool: xs);
`

// notes writes the notes for all declarations but some.
func (v *vocabulary) notes(except map[int]bool) string {
	var text strings.Builder
	for i, d := range v.declared {
		switch {
		case except[i]:
		case d.isEnum():
			fmt.Fprintf(&text,
				`constraint fdtui_note_int(join("\t", [%q] ++ [show(fdtui_e) | fdtui_e in %s]), [%d], []);`,
				enumLabel, d.Name, i)
		case d.HasVariables():
			fmt.Fprintf(&text, "constraint %s;", place{i, d.Name, quote(d.Name), 0}.note(d.Type))
		case d.isNumeric():
			fmt.Fprintf(&text, "constraint %s;", place{i, d.Name, quote(d.Name), 0}.parameterNote(d.Type))
		case d.HasValue():
			// MiniZinc evaluates declarations as it first meets their names, and traces and random draws show that order.
			fmt.Fprintf(&text, "constraint if false then let { any: fdtui_e = %s } in true else true endif;", d.Name)
		}
		text.WriteByte('\n')
	}
	return text.String() + notePredicates
}

// place is a declared variable or a part of one, such as rows[i].cost. All its text is MiniZinc.
type place struct {
	declaration int
	expression  string
	name        string // a string expression
	loops       int    // around it
}

// note returns a constraint that notes each variable of a place. It holds whatever their values.
func (p place) note(t outline.Type) string {
	switch {
	case !t.HasVariables():
		return "true"
	case t.Base == outline.Structure:
		var notes []string
		for _, field := range t.Fields {
			inner := p
			inner.expression, inner.name = "("+p.expression+")."+field.Name, p.name+" ++ "+quote("."+field.Name)
			notes = append(notes, inner.note(field.Type))
		}
		return "(" + strings.Join(notes, ` /\ `) + ")"
	case t.Base != outline.Array:
		return p.leafNotes(t, nil, "["+p.expression+"]")
	case t.Element.Base != outline.Array && t.Element.Base != outline.Structure:
		return p.leafNotes(*t.Element, p.indexSets(t), "array1d("+p.expression+")")
	}
	inner := p
	var generators, indexes, shown []string
	for _, set := range p.indexSets(t) {
		index := fmt.Sprint("fdtui_i", inner.loops)
		generators, indexes = append(generators, index+" in "+set.expression), append(indexes, index)
		shown, inner.loops = append(shown, "show("+index+")"), inner.loops+1
	}
	inner.expression = p.expression + "[" + strings.Join(indexes, ", ") + "]"
	inner.name = p.name + ` ++ "[" ++ ` + strings.Join(shown, ` ++ "," ++ `) + ` ++ "]"`
	return fmt.Sprintf("forall(%s)(%s)", strings.Join(generators, ", "), inner.note(*t.Element))
}

// indexSet is an expression, and what firstMember makes of it.
type indexSet struct{ expression, enum string }

const noEnum = `""`

func (p place) indexSets(array outline.Type) []indexSet {
	var sets []indexSet
	for i := range array.IndexSets {
		function := "index_set"
		if len(array.IndexSets) > 1 {
			function = fmt.Sprintf("index_set_%dof%d", i+1, len(array.IndexSets))
		}
		set := function + "(" + p.expression + ")"
		sets = append(sets, indexSet{set, firstMember(set)})
	}
	return sets
}

// leafNotes notes a scalar or an array of them. An optional variable is a value and a boolean, and a set has one
// more dimension, with a boolean for each value that it may hold.
func (p place) leafNotes(leaf outline.Type, indexSets []indexSet, elements string) string {
	each := func(expression string) string { return "[" + expression + " | fdtui_e in " + elements + "]" }
	label, values, zero := intLabel, firstMember(p.expression), "0"
	switch leaf.Base {
	case outline.Boolean:
		label, values, zero = boolLabel, noEnum, "false"
	case outline.Float:
		label, values, zero = floatLabel, noEnum, "0.0"
	}
	isEmpty := "length(" + elements + ") = 0"
	var notes string
	switch {
	case leaf.Base == outline.Inferred:
		return "true"
	case leaf.Set:
		possible := "array_union(" + each("ub(fdtui_e)") + ")"
		isEmpty = "if " + isEmpty + " then true else card(" + possible + ") = 0 endif"
		members := "[fdtui_v in fdtui_e | fdtui_e in " + elements + ", fdtui_v in min(fdtui_all)..max(fdtui_all)]"
		notes = "let { any: fdtui_all = " + possible + " } in " +
			p.leafNote(setLabel, p.name, noEnum, append(indexSets, indexSet{"fdtui_all", values}), members)
	case leaf.Opt:
		// The value of a literal <> is undefined, which would make the note false.
		value := "if is_fixed(fdtui_e) then if absent(fix(fdtui_e)) then " + zero +
			" else deopt(fix(fdtui_e)) endif else deopt(fdtui_e) endif"
		notes = p.leafNote(label, p.name, values, indexSets, each(value)) + ` /\ ` +
			p.leafNote(boolLabel, `"occurs(" ++ `+p.name+` ++ ")"`, noEnum, indexSets, each("occurs(fdtui_e)"))
	default:
		notes = p.leafNote(label, p.name, values, indexSets, elements)
	}
	return "if " + isEmpty + " then true else " + notes + " endif"
}

func (p place) leafNote(label, name, values string, indexSets []indexSet, elements string) string {
	words, numbers := []string{quote(label), name, values}, fmt.Sprint(p.declaration)
	for _, set := range indexSets {
		words = append(words, set.enum)
		numbers += fmt.Sprintf(", min(%s) + 0, max(%[1]s) + 0", set.expression)
	}
	return fmt.Sprintf(`fdtui_note_%s(join("\t", [%s]), [%s], %s)`, label, strings.Join(words, ", "), numbers, elements)
}

// firstMember tells which enum an expression is of, since no two share a member. That of a number has no bounds.
func firstMember(expression string) string {
	return fmt.Sprintf(`if 0 in enum_of(%s) then "" else `+
		`concat([show(fdtui_m) | fdtui_m in enum_of(%[1]s) where fdtui_m = 1]) endif`, expression)
}

// answers is what the notes came back with.
type answers struct {
	enums        map[string][]string // by name
	declarations []model.Declaration
	parameters   []parameter
}

// read can leave out what is declared as `any` and has only constants, which is how a parameter shows.
func (v *vocabulary) read(notes []rebuild.Note, base *model.Model, skipsParameters bool) answers {
	found := answers{enums: map[string][]string{}}
	notes = slices.DeleteFunc(slices.Clone(notes), func(note rebuild.Note) bool {
		return len(note.Numbers) == 0 || note.Numbers[0] < 0 || note.Numbers[0] >= int64(len(v.declared))
	})
	slices.SortStableFunc(notes, func(a, b rebuild.Note) int { return int(a.Numbers[0] - b.Numbers[0]) })
	byFirstMember := map[string][]string{}
	for _, note := range notes {
		if words := strings.Split(note.Label, "\t"); words[0] == enumLabel && len(words) > 1 {
			found.enums[unquoted(v.declared[note.Numbers[0]].Name)], byFirstMember[words[1]] = words[1:], words[1:]
		}
	}
	for _, note := range notes {
		words := strings.Split(note.Label, "\t")
		if words[0] == parameterLabel {
			found.parameters = append(found.parameters, readParameter(words, note.Numbers, byFirstMember)...)
		}
		if !slices.Contains([]string{intLabel, floatLabel, boolLabel, setLabel}, words[0]) || len(words) != 3+len(note.Numbers)/2 {
			continue
		}
		isVariable := func(x model.Var) bool {
			return !base.IsConstant(x) && (base.Scale(x) == 0 || base.Domain(x).Size() != 1)
		}
		if skipsParameters && v.declared[note.Numbers[0]].TypeHas("any") && !slices.ContainsFunc(note.Vars, isVariable) {
			continue
		}
		d := model.Declaration{Name: words[1], Vars: note.Vars, Enum: byFirstMember[words[2]]}
		d.Bool, d.Set = words[0] == boolLabel || words[0] == setLabel, words[0] == setLabel
		if len(d.Vars) > 0 {
			d.Scale = base.Scale(d.Vars[0])
		}
		for i, first := range words[3:] {
			bounds := model.Range{Min: note.Numbers[1+2*i], Max: note.Numbers[2+2*i]}
			d.Dims = append(d.Dims, model.Dimension{Range: bounds, Enum: byFirstMember[first]})
		}
		if last := len(found.declarations) - 1; last >= 0 && d.Name == "occurs("+found.declarations[last].Name+")" {
			found.declarations[last].Optional = len(d.Vars) == len(found.declarations[last].Vars)
		}
		found.declarations = append(found.declarations, d)
	}
	return found
}
