package handover

import (
	"fmt"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/minizinc/internal/handover/rebuild"
	"fdtui/model/minizinc/internal/outline"
)

// MiniZinc decomposes some globals and makes others into different ones, so the FlatZinc does not say what the
// author called. In the copies, each call f(a, b) of a global that can be drawn therefore becomes
//
//	(let { any: x = (a); any: y = (b) } in (fdtui_called(x, y) /\ f(x, y)))
//
// where fdtui_called is true, and leaves a note. The arguments are evaluated once and keep their types, so the
// same f is called as before, even if it is the author's own.

// drawable is a global whose calls are noted.
type drawable struct {
	global          model.Global
	arrays, scalars int // among its arguments, in that order
}

var drawables = map[string]drawable{
	"disjunctive":        {model.CallsDisjunctive, 2, 0},
	"disjunctive_strict": {model.CallsDisjunctive, 2, 0},
	"cumulative":         {model.CallsCumulative, 3, 1},
	"diffn":              {model.CallsDiffn, 4, 0},
	"diffn_nonstrict":    {model.CallsDiffn, 4, 0},
	"circuit":            {model.CallsCircuit, 1, 0},
	"subcircuit":         {model.CallsCircuit, 1, 0},
}

// callPrefix begins every name that the noting of calls adds.
const callPrefix = "fdtui_called"

// callNotes defines fdtui_called. A total function's constraints hold whatever the condition around its call. The
// numbers of a note are -1, which is no declaration, then the length of the first array and its first index, and
// whether the booleans of optional values follow the arguments.
const callNotes = `
function var bool: fdtui_called_note(string: global, array[int] of int: numbers, array[int] of var int: xs)
  :: promise_total = let { constraint fdtui_note_int(global, [-1] ++ numbers, xs) } in true;
test fdtui_called(string: global, array[int] of int: xs, array[int] of int: others) = true;
function var bool: fdtui_called(string: global, array[int] of var int: xs, array[int] of var int: others) =
  if length(xs) = 0 then true else
  fdtui_called_note(global, [length(xs), min(index_set(xs)), 0], array1d(xs) ++ others) endif;
function var bool: fdtui_called(string: global, array[int] of var opt int: xs, array[int] of var int: others) =
  if length(xs) = 0 then true else
  fdtui_called_note(global, [length(xs), min(index_set(xs)), 1],
    [if is_fixed(x) then if absent(fix(x)) then 0 else deopt(fix(x)) endif else deopt(x) endif | x in xs] ++
    others ++ [bool2int(occurs(x)) | x in xs]) endif;
`

// writtenCall is a call of a drawable global in one of the author's items.
type writtenCall struct {
	drawable
	name outline.Token
	// marks is its opening bracket, the commas between its arguments, and its closing bracket.
	marks []outline.Token
}

func callsIn(each *item) (calls []writtenCall) {
	tokens := each.Tokens
	switch each.Kind {
	case outline.Constraint:
	case outline.Function:
		tokens = tokens[len(outline.Split(tokens, "=")[0]):]
	default:
		return nil
	}
	for i := range tokens {
		if call, ok := callAt(tokens[i:]); ok {
			calls = append(calls, call)
		}
	}
	return calls
}

// callAt passes over a call with generators or with named arguments.
func callAt(tokens []outline.Token) (writtenCall, bool) {
	global, isDrawable := drawables[tokens[0].Text]
	if !isDrawable || len(tokens) < 2 || tokens[1].Text != "(" {
		return writtenCall{}, false
	}
	call := writtenCall{drawable: global, name: tokens[0], marks: []outline.Token{tokens[1]}}
	for i := 2; i < len(tokens); i++ {
		switch token, depth := tokens[i], tokens[i].Depth-call.name.Depth; {
		case depth == 0:
			call.marks = append(call.marks, token)
			isPlain := tokens[i-1].Text != "," && (i+1 == len(tokens) || tokens[i+1].Text != "(")
			return call, isPlain && len(call.marks)-1 == call.arrays+call.scalars
		case depth == 1 && token.Text == ":":
			return writtenCall{}, false
		case depth == 1 && token.Text == ",":
			call.marks = append(call.marks, token)
		}
	}
	return writtenCall{}, false
}

func (c writtenCall) edits() []edit {
	replace := func(token outline.Token, text string) edit { return edit{token, token.Offset, token.End(), text} }
	edits := []edit{replace(c.name, "(let {")}
	var names []string
	others := "[]"
	for i, mark := range c.marks[:len(c.marks)-1] {
		name, declaration := fmt.Sprint(callPrefix, "_", i), "); any: %s = ("
		switch {
		case i == 0:
			declaration = " any: %s = ("
		case i < c.arrays:
			others += " ++ array1d(" + name + ")"
		default:
			others += " ++ [" + name + "]"
		}
		names, edits = append(names, name), append(edits, replace(mark, fmt.Sprintf(declaration, name)))
	}
	body := fmt.Sprintf(`) } in (%s(%q, %s, %s) /\ %s(%s)))`,
		callPrefix, c.global, names[0], others, c.name.Text, strings.Join(names, ", "))
	return append(edits, replace(c.marks[len(c.marks)-1], body))
}

func callEdits(each *item) (edits []edit) {
	for _, call := range callsIn(each) {
		edits = append(edits, call.edits()...)
	}
	return edits
}

// callStarts leads from the closing bracket of each noted call, where the copy has the call itself, to its name.
func (w *workspace) callStarts() map[model.Position]outline.Token {
	starts := map[model.Position]outline.Token{}
	for _, each := range w.items {
		for _, call := range callsIn(each) {
			end := call.marks[len(call.marks)-1]
			starts[model.Position{File: each.Position.File, Line: end.Line, Column: end.Column}] = call.name
		}
	}
	return starts
}

// blamesCalls reports whether MiniZinc has refused the noting of a call, as it does for arguments of other types.
func blamesCalls(messages []message) bool {
	return slices.ContainsFunc(messages, func(m message) bool {
		return m.Type == "error" && strings.Contains(m.Message, callPrefix)
	})
}

// notedCalls reads the notes of calls.
func notedCalls(notes []rebuild.Note, locate func(path string) rebuild.Place) (calls []rebuild.Call) {
	for _, note := range notes {
		global, isCall := drawables[note.Label]
		if !isCall || len(note.Numbers) != 4 {
			continue
		}
		length, isOptional := int(note.Numbers[1]), int(note.Numbers[3])
		if length <= 0 || len(note.Vars) != length*(global.arrays+isOptional)+global.scalars {
			continue
		}
		call := model.Call{Global: global.global, First: note.Numbers[2]}
		arguments := note.Vars[:length*global.arrays+global.scalars]
		call.Args = slices.Collect(slices.Chunk(arguments, length))
		if isOptional == 1 {
			call.Present = note.Vars[len(arguments):]
		}
		calls = append(calls, rebuild.Call{Call: call, Place: locate(note.Path)})
	}
	return calls
}
