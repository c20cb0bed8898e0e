package handover

import (
	"context"
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"

	"fdtui/model/minizinc/internal/outline"
)

// vocabulary is the names that the author declares, with their types. It is read from the text, since asking
// MiniZinc takes as long as compiling a small model.
type vocabulary struct {
	aliases  outline.Aliases
	declared []*declared          // in the order of the source
	byName   map[string]*declared // a function stands here as "f("
	mayVary  map[string]bool      // likewise
}

// declared is a declaration or a function, with its type or that of its result.
type declared struct {
	*item
	outline.Type
}

func (d *declared) isEnum() bool { return d.Tokens[0].Text == "enum" }

func (w *workspace) readVocabulary() *vocabulary {
	v := &vocabulary{aliases: outline.Aliases{}, byName: map[string]*declared{}, mayVary: map[string]bool{}}
	for _, each := range w.items {
		v.aliases.Add(&each.Item)
	}
	for _, each := range w.items {
		switch each.Kind {
		case outline.Declaration:
			found := &declared{each, v.aliases.TypeOf(&each.Item)}
			v.declared = append(v.declared, found)
			v.add(unquoted(each.Name), found)
		case outline.Function:
			result := outline.Type{Base: outline.Boolean, Var: each.Tokens[0].Text != "test"}
			if each.Tokens[0].Text == "function" {
				result = v.aliases.Parse(outline.Split(each.Tokens[1:], ":")[0])
			}
			v.add(unquoted(each.Name)+"(", &declared{each, result})
		}
	}
	return v
}

func (v *vocabulary) add(name string, d *declared) {
	v.byName[name], v.mayVary[name] = d, v.mayVary[name] || d.HasVariables()
}

// reflective lists the functions that make something fixed of a variable.
var reflective = []string{"length", "lb", "ub", "dom", "lb_array", "ub_array", "dom_array", "dom_size", "enum_of"}

// isFixed reports whether some generators or declarations are certain to depend on no variable.
func (v *vocabulary) isFixed(tokens []outline.Token) bool {
	for i := 0; i < len(tokens); i++ {
		name := unquoted(tokens[i].Text)
		if i+1 < len(tokens) && tokens[i+1].Text == "(" {
			if strings.HasPrefix(name, "index_set") || slices.Contains(reflective, name) {
				i += len(outline.Inside(tokens[i+1:])) + 2
				continue
			}
			name += "("
		}
		alias := v.aliases.Parse(v.aliases[name])
		if v.mayVary[name] || alias.HasVariables() || name == "var" || name == "any" || name == "constraint" {
			return false
		}
	}
	return true
}

func unquoted(name string) string { return strings.Trim(name, "'") }

// vocabulary asks MiniZinc only for the types that are declared as `any`, or by a domain that may hold floats.
func (w *workspace) vocabulary(ctx context.Context) (*vocabulary, error) {
	v := w.readVocabulary()
	isOpen := func(d *declared) bool { return isInferred(d.Type) || v.mayHoldFloats(d.Type) }
	if !slices.ContainsFunc(v.declared, isOpen) {
		return v, nil
	}
	w.Progress("checking with MiniZinc")
	output, _, err := w.call(ctx, attempt{}, "--model-types-only")
	if err != nil {
		return nil, err
	}
	var report struct {
		Types struct{ Vars map[string]reportedType } `json:"var_types"`
	}
	// Without the report, those variables keep the names that the FlatZinc gives them.
	_ = json.NewDecoder(strings.NewReader(output)).Decode(&report)
	for name, reported := range report.Types.Vars {
		if d := v.byName[unquoted(name)]; d != nil && (isInferred(d.Type) || isOpen(d) && reported.Type == "float") {
			d.Type = reported.shape()
		}
	}
	return v, nil
}

func isInferred(t outline.Type) bool {
	return t.Base == outline.Inferred || t.Base == outline.Array && isInferred(*t.Element)
}

// reportedType is what minizinc --model-types-only says of a name. It does not say whether that is a variable.
type reportedType struct {
	Type          string
	Set, Optional bool
	Dim           int
	Fields        json.RawMessage `json:"field_types"` // a list for a tuple, and an object for a record
}

func (r reportedType) shape() outline.Type {
	t := outline.Type{Base: outline.Foreign}
	var tuple []reportedType
	var record map[string]reportedType
	switch r.Type {
	case "int":
		t = outline.Type{Base: outline.Integer, Var: true, Set: r.Set, Opt: r.Optional}
	case "float":
		t = outline.Type{Base: outline.Float, Var: !r.Set, Opt: r.Optional}
	case "bool":
		t = outline.Type{Base: outline.Boolean, Var: true, Set: r.Set, Opt: r.Optional}
	case "tuple":
		t.Base = outline.Structure
		_ = json.Unmarshal(r.Fields, &tuple)
	case "record":
		t.Base = outline.Structure
		_ = json.Unmarshal(r.Fields, &record)
	}
	for i, field := range tuple {
		t.Fields = append(t.Fields, outline.Field{Name: strconv.Itoa(i + 1), Type: field.shape()})
	}
	for _, name := range slices.Sorted(maps.Keys(record)) {
		t.Fields = append(t.Fields, outline.Field{Name: name, Type: record[name].shape()})
	}
	if r.Dim > 0 {
		return outline.Type{Base: outline.Array, IndexSets: make([][]outline.Token, r.Dim), Element: &t}
	}
	return t
}
