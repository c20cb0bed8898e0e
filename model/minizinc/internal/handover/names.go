package handover

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/minizinc/internal/handover/rebuild"
	"fdtui/model/minizinc/internal/outline"
)

// notesFile holds items that make MiniZinc write into the FlatZinc what it would otherwise forget: the
// author's variables with their index sets, and the members of the enums.
const notesFile = "notes.mzn"

// declaredType is what minizinc --model-types-only says of a name.
type declaredType struct {
	Type          string
	Set, Optional bool
	Dim           int
	Dims          []string
	EnumType      string `json:"enum_type"`
}

// survey is the author's vocabulary.
type survey struct {
	types     map[string]declaredType
	variables []variable // each has the line of the notes that follows its index here
	enums     []string
	items     int
}

// variable is a declaration to be, and an expression for it.
type variable struct {
	declaredType
	item     *item
	name     string
	elements string // a one-dimensional array
}

func (w *workspace) survey(ctx context.Context) (*survey, error) {
	w.Progress("checking with MiniZinc")
	output, _, err := w.call(ctx, attempt{}, "--model-types-only")
	if err != nil {
		return nil, err
	}
	var report struct {
		Types struct{ Vars map[string]json.RawMessage } `json:"var_types"`
	}
	if err := json.NewDecoder(strings.NewReader(output)).Decode(&report); err != nil {
		return nil, err
	}
	s := &survey{types: map[string]declaredType{}, items: len(w.items)}
	for name, text := range report.Types.Vars {
		var declared declaredType
		if json.Unmarshal(text, &declared) == nil {
			s.types[strings.Trim(name, "'")] = declared
		}
	}
	for _, candidate := range w.items {
		s.add(candidate)
	}
	return s, nil
}

func (s *survey) typeOf(name string) declaredType { return s.types[strings.Trim(name, "'")] }

func (s *survey) add(declared *item) {
	name, kind := declared.Name, s.typeOf(declared.Name)
	if declared.Kind != outline.Declaration || kind.Type != "int" && kind.Type != "bool" {
		return
	}
	if declared.TypeHas("enum") {
		s.enums = append(s.enums, name)
	}
	if !declared.TypeHas("var") && !declared.TypeHas("any") {
		return
	}
	elements := "array1d(" + name + ")"
	if kind.Dim == 0 {
		elements = "[" + name + "]"
	}
	if !kind.Optional {
		s.variables = append(s.variables, variable{kind, declared, name, elements})
		return
	}
	presence := declaredType{Type: "bool", Dim: kind.Dim, Dims: kind.Dims}
	s.variables = append(s.variables,
		variable{kind, declared, name, "[deopt(fdtui_e) | fdtui_e in " + elements + "]"},
		variable{presence, declared, "occurs(" + name + ")", "[occurs(fdtui_e) | fdtui_e in " + elements + "]"})
}

// Labels of the notes, whose first number is an index into survey.variables or survey.enums.
const (
	guardsLabel   = "guards"
	variableLabel = "variable"
	enumLabel     = "enum"
)

func (s *survey) notes() string {
	var text strings.Builder
	for i, v := range s.variables {
		text.WriteString(v.note(i) + "\n")
	}
	for i, name := range s.enums {
		fmt.Fprintf(&text, `constraint fdtui_note_int(join("\t", [%q] ++ [show(fdtui_e) | fdtui_e in %s]), [%d], []);`+"\n",
			enumLabel, name, i)
	}
	fmt.Fprintf(&text, `array[0..%d] of var bool: %s :: no_output;
constraint fdtui_note_bool(%q, [0], %[2]s);
predicate fdtui_note_int(string: label, array[int] of int: numbers, array[int] of var int: xs);
predicate fdtui_note_bool(string: label, array[int] of int: numbers, array[int] of var bool: xs);
`, s.items, guardArray, guardsLabel)
	return text.String()
}

// note lists the bounds of each index set, then the elements. A set variable gets one more dimension, and
// a boolean for each value that it may hold.
func (v *variable) note(number int) string {
	var indexSets []string
	for i := range v.Dim {
		function := "index_set"
		if v.Dim > 1 {
			function = fmt.Sprintf("index_set_%dof%d", i+1, v.Dim)
		}
		indexSets = append(indexSets, function+"("+v.item.Name+")")
	}
	kind, elements, isEmpty := v.Type, v.elements, "length("+v.elements+") = 0"
	if v.Set {
		values := "array_union([ub(fdtui_e) | fdtui_e in " + elements + "])"
		indexSets, isEmpty = append(indexSets, values), "card("+values+") = 0"
		kind = "bool"
		elements = fmt.Sprintf("let { any: fdtui_all = %s } in "+
			"[fdtui_v in fdtui_e | fdtui_e in %s, fdtui_v in min(fdtui_all)..max(fdtui_all)]", values, elements)
	}
	numbers := fmt.Sprint(number)
	for _, set := range indexSets {
		numbers += fmt.Sprintf(", min(%s) + 0, max(%[1]s) + 0", set)
	}
	return fmt.Sprintf("constraint if %s then true else fdtui_note_%s(%q, [%s], %s) endif;", isEmpty, kind, variableLabel, numbers, elements)
}

// answers is what the notes came back with.
type answers struct {
	guards       []model.Var
	enums        map[string][]string
	declarations []model.Declaration
}

func (s *survey) read(base *model.Model, notes []rebuild.Note) answers {
	found := answers{enums: map[string][]string{}}
	notes = slices.DeleteFunc(slices.Clone(notes), func(note rebuild.Note) bool { return len(note.Numbers) == 0 })
	slices.SortStableFunc(notes, func(a, b rebuild.Note) int { return int(a.Numbers[0] - b.Numbers[0]) })
	for _, note := range notes {
		if words := strings.Split(note.Label, "\t"); words[0] == enumLabel {
			found.enums[strings.Trim(s.enums[note.Numbers[0]], "'")] = words[1:]
		} else if note.Label == guardsLabel {
			found.guards = note.Vars
		}
	}
	for _, note := range notes {
		if note.Label != variableLabel {
			continue
		}
		v := &s.variables[note.Numbers[0]]
		// Only the values say whether `any` declared a variable or a parameter.
		if v.item.TypeHas("var") || slices.ContainsFunc(note.Vars, func(x model.Var) bool { return !base.IsConstant(x) }) {
			found.declarations = append(found.declarations, v.declaration(note, found.enums))
		}
	}
	return found
}

func (v *variable) declaration(note rebuild.Note, enums map[string][]string) model.Declaration {
	d := model.Declaration{Name: v.name, Vars: note.Vars, Bool: v.Type == "bool" || v.Set}
	for bounds := range slices.Chunk(note.Numbers[1:], 2) {
		dim := model.Dimension{Range: model.Range{Min: bounds[0], Max: bounds[1]}}
		if i := len(d.Dims); i == v.Dim {
			dim.Enum = enums[v.EnumType]
		} else if i < len(v.Dims) {
			dim.Enum = enums[v.Dims[i]]
		}
		d.Dims = append(d.Dims, dim)
	}
	if !v.Set {
		d.Enum = enums[v.EnumType]
	}
	return d
}
