package flat

import (
	"context"
	"fmt"
	"strings"

	"fdtui/model/internal/limit"
)

// translation ties the lines of FlatZinc that was made from its JSON form to their places there.
type translation struct {
	original scanner
	spans    []struct{ start, end place } // by line, from 0
}

// translator rewrites FlatZinc JSON as FlatZinc, an item a line, so that both forms have one meaning. It does without
// encoding/json, which keeps no places and refuses the "infinity" that MiniZinc writes.
type translator struct {
	scanner
	ctx     context.Context
	out     strings.Builder
	made    *translation
	outputs map[string]bool
	types   map[string]string // of the variables that are no integers
}

// object is where the value of each key begins.
type object struct {
	start, end place
	values     map[string]place
}

func startsAsJSON(text string) bool {
	s := scanner{text: text, line: 1}
	return s.accept('{') && s.peek() == '"'
}

// IsJSON tells FlatZinc JSON from a data file, in which "solve" cannot be a parameter.
func IsJSON(text string) (found bool) {
	if !strings.Contains(text, `"solve"`) || !strings.Contains(text, `"constraints"`) {
		return false
	}
	defer func() {
		if stopped := recover(); stopped != nil {
			_ = stopped.(refusal)
		}
	}()
	t := translator{scanner: scanner{text: text, line: 1}}
	top := t.object()
	return t.enter(top, "constraints") && t.enter(top, "solve") && t.peek() == '{'
}

// translate turns the reader to the translation of its text.
func (r *reader) translate(ctx context.Context) {
	t := &translator{
		scanner: r.scanner, ctx: ctx, made: &translation{original: r.scanner},
		outputs: map[string]bool{}, types: map[string]string{},
	}
	top := t.object()
	if !t.atEnd() {
		t.expected("the end of the file")
	}
	if t.enter(top, "output") {
		t.elements(func() { t.outputs[t.name()] = true })
	}
	t.require(top, "variables")
	t.members(t.variable)
	if t.enter(top, "arrays") {
		t.members(t.array)
	}
	for name := range t.outputs {
		t.fail(top.values["output"], fmt.Sprintf("the output has %q, which is not declared", name))
	}
	t.require(top, "constraints")
	t.elements(t.constraint)
	t.require(top, "solve")
	t.solve()
	r.scanner = scanner{file: r.file, text: t.out.String(), line: 1, translated: t.made}
}

// span returns the item of the JSON that a line came from.
func (t *translation) span(line int) (start, end place) {
	found := t.spans[min(max(line, 1), len(t.spans))-1]
	return found.start, found.end
}

func (t *translator) elements(each func()) {
	t.expect('[')
	for first := true; t.more(first, ']'); first = false {
		each()
	}
}

// members calls each at the start of every value.
func (t *translator) members(each func(name string)) {
	t.expect('{')
	for first := true; t.more(first, '}'); first = false {
		name := t.name()
		t.expect(':')
		each(name)
	}
}

func (t *translator) object() object {
	o := object{start: t.next(), values: map[string]place{}}
	t.expect('{')
	for first := true; t.more(first, '}'); first = false {
		key := t.quoted()
		t.expect(':')
		o.values[key] = t.next()
		t.skipJSON()
	}
	o.end = t.here()
	return o
}

func (t *translator) skipJSON() {
	if t.peek() == '"' {
		t.quoted()
	} else {
		t.skipValue()
	}
}

// enter moves to the value of a key, if the object has it.
func (t *translator) enter(o object, key string) bool {
	at, found := o.values[key]
	if found {
		t.moveTo(at)
	}
	return found
}

func (t *translator) require(o object, key string) {
	if !t.enter(o, key) {
		t.fail(o.start, fmt.Sprintf("this object has no %q", key))
	}
}

func (t *translator) isSet(o object, key string) bool { return t.enter(o, key) && t.keyword("true") }

// name takes a string as an identifier, in single quotes unless it is a plain one.
func (t *translator) name() string {
	at, name := t.next(), strings.Trim(t.quoted(), "'")
	if name == "" || strings.Contains(name, "'") {
		t.fail(at, "this is no name")
	}
	for i := range len(name) {
		if !isLetter(name[i]) && (i == 0 || !isDigit(name[i])) {
			return "'" + unquote(strings.ReplaceAll(name, `\n`, " ")) + "'"
		}
	}
	return name
}

// finish ends the item that an object stands for, and moves past the object.
func (t *translator) finish(o object) {
	t.out.WriteString(";\n")
	t.made.spans = append(t.made.spans, struct{ start, end place }{o.start, o.end})
	t.moveTo(o.end)
	if len(t.made.spans)%itemsPerCheck == 0 && t.ctx.Err() != nil {
		panic(refusal{t.ctx.Err()})
	}
}

func (t *translator) variable(name string) {
	o := t.object()
	t.require(o, "type")
	at, kind := t.next(), t.quoted()
	t.out.WriteString("var ")
	switch {
	case kind == "int" && t.enter(o, "domain"):
		t.ranges()
	case kind == "float" && t.enter(o, "domain"):
		t.types[name] = kind
		t.floatRanges()
	case kind == "int":
		t.out.WriteString(kind)
	case kind == "bool" || kind == "float" || kind == "set of int":
		t.types[name] = kind
		t.out.WriteString(kind)
	default:
		t.fail(at, `expected "int", "bool", "float" or "set of int"`)
	}
	t.out.WriteString(": " + name)
	t.declarationAnnotations(o, name, " :: output_var")
	if t.enter(o, "rhs") {
		t.out.WriteString(" = ")
		t.literal(0)
	}
	t.finish(o)
	if kind == "bool" && t.enter(o, "domain") {
		t.out.WriteString("constraint set_in(" + name + ",")
		t.ranges()
		t.out.WriteString(")")
		t.finish(o)
	}
}

func (t *translator) declarationAnnotations(o object, name, output string) {
	if t.outputs[name] {
		t.out.WriteString(output)
		delete(t.outputs, name)
	}
	if t.isSet(o, "introduced") {
		t.out.WriteString(" :: var_is_introduced")
	}
	t.annotations(o)
}

func (t *translator) array(name string) {
	o := t.object()
	t.require(o, "a")
	length, kind, isVar := 0, "int", false
	t.elements(func() {
		length++
		switch first := t.peek(); {
		case first == '"':
			isVar = true
			if known := t.types[t.name()]; known != "" {
				kind = known
			}
			return
		case first == '{':
			kind = "set of int"
		case first == 't' || first == 'f':
			kind = "bool"
		case t.atFloat():
			kind = "float"
		}
		t.skipValue()
	})
	if isVar {
		kind = "var " + kind
	}
	fmt.Fprintf(&t.out, "array [1..%d] of %s: %s", length, kind, name)
	t.declarationAnnotations(o, name, fmt.Sprintf(" :: output_array([1..%d])", length))
	t.out.WriteString(" = ")
	t.enter(o, "a")
	t.literal(0)
	t.finish(o)
}

func (t *translator) constraint() {
	o := t.object()
	t.out.WriteString("constraint ")
	t.call(o, 0)
	t.annotations(o)
	if t.enter(o, "defines") {
		t.out.WriteString(" :: defines_var(" + t.name() + ")")
	}
	t.finish(o)
}

func (t *translator) solve() {
	o := t.object()
	t.out.WriteString("solve")
	t.annotations(o)
	t.require(o, "method")
	method := t.name()
	t.out.WriteString(" " + method + " ")
	if method == "minimize" || method == "maximize" {
		t.require(o, "objective")
		t.literal(0)
	}
	t.finish(o)
}

func (t *translator) annotations(o object) {
	if t.enter(o, "ann") {
		t.elements(func() {
			t.out.WriteString(" :: ")
			t.literal(0)
		})
	}
}

func (t *translator) call(o object, depth int) {
	t.require(o, "id")
	t.out.WriteString(t.name())
	t.require(o, "args")
	t.list("(", ")", depth)
}

func (t *translator) list(opening, closing string, depth int) {
	t.out.WriteString(opening)
	separator := ""
	t.elements(func() {
		t.out.WriteString(separator)
		t.literal(depth + 1)
		separator = ","
	})
	t.out.WriteString(closing)
}

func (t *translator) literal(depth int) {
	at := t.next()
	if depth > limit.Nesting {
		t.fail(at, fmt.Sprintf("this passes the limit of %d levels of nesting", limit.Nesting))
	}
	switch t.peek() {
	case '"':
		t.out.WriteString(t.name())
	case '[':
		t.list("[", "]", depth)
	case '{':
		o := t.object()
		switch {
		case t.enter(o, "set"):
			t.ranges()
		case t.enter(o, "string"):
			t.out.WriteString(`"` + t.quoted() + `"`)
		default:
			t.call(o, depth)
		}
		t.moveTo(o.end)
	default:
		t.out.WriteString(t.word())
	}
}

func (t *translator) ranges() {
	asNumber := strings.NewReplacer("false", "0", "true", "1")
	separator := ""
	t.elements(func() {
		t.expect('[')
		low := t.word()
		t.expect(',')
		t.out.WriteString(separator + asNumber.Replace(low+".."+t.word()))
		t.expect(']')
		separator = " union "
	})
	if separator == "" {
		t.out.WriteString("{}")
	}
}

// floatRanges makes sure that a domain begins as only one of floats does.
func (t *translator) floatRanges() {
	t.out.WriteString("1.0..0.0")
	t.elements(func() {
		t.expect('[')
		low := t.word()
		t.expect(',')
		t.out.WriteString(" union " + low + ".." + t.word())
		t.expect(']')
	})
}
