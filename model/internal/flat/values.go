package flat

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fdtui/model"
)

// operand is a variable, or a value if variable is noVar.
type operand struct {
	variable model.Var
	value    int64
}

func (r *reader) operand() operand {
	switch first := r.peek(); {
	case first != 'X' && !isLetter(first) && first != '\'':
		return operand{noVar, r.value()}
	case first == 't' && r.keyword("true"):
		return operand{noVar, 1}
	case first == 'f' && r.keyword("false"):
		return operand{noVar, 0}
	}
	name := r.identifier()
	switch found := r.find(name); {
	case found.kind == variableSymbol:
		return operand{variable: model.Var(found.index)}
	case found.kind == numberSymbol:
		return operand{noVar, r.numbers[found.index]}
	case found.kind == arraySymbol && strings.HasPrefix(r.text[r.offset:], "["):
		return r.subscript(found.index)
	}
	r.misuse(name, "an integer or a boolean")
	return operand{}
}

// value takes an integer literal that a variable could have.
func (r *reader) value() int64 {
	at := r.here()
	value := r.integer()
	if value >= model.Infinity || value <= -model.Infinity {
		r.fail(at, "this number is too large for exact 64-bit arithmetic")
	}
	return value
}

func (r *reader) subscript(index int32) operand {
	r.expect('[')
	at, position := r.next(), r.integer()
	r.expect(']')
	whole := &r.arrays[index]
	if length := max(len(whole.ints), len(whole.vars)); position < 1 || position > int64(length) {
		r.fail(at, fmt.Sprintf("index %d is outside 1..%d", position, length))
	}
	if whole.ofFixed {
		return operand{noVar, whole.ints[position-1]}
	}
	return r.asOperand(whole.vars[position-1])
}

func (r *reader) asOperand(v model.Var) operand {
	if r.roles[v] == literal {
		return operand{noVar, r.builder.Bounds(v).Min}
	}
	return operand{variable: v}
}

func (r *reader) constant(value int64) model.Var {
	v := r.builder.Constant(value)
	if int(v) == len(r.roles) {
		r.roles = append(r.roles, literal)
	}
	return v
}

func (r *reader) variable() model.Var {
	read := r.operand()
	if read.variable == noVar {
		return r.constant(read.value)
	}
	return read.variable
}

func (r *reader) number() int64 {
	at, read := r.next(), r.operand()
	if read.variable != noVar {
		r.fail(at, "expected a fixed value, found a variable")
	}
	return read.value
}

func (r *reader) namedArray() (*array, identifier) {
	if first := r.peek(); !isLetter(first) && first != '\'' {
		r.expected("an array")
	}
	name := r.identifier()
	found := r.find(name)
	if found.kind != arraySymbol {
		r.misuse(name, "an array of integers or booleans")
	}
	return &r.arrays[found.index], name
}

// ints takes an array of fixed values. Like that of vars, its result lasts until the end of the item.
func (r *reader) ints() []int64 {
	start := len(r.intBuffer)
	if r.accept('[') {
		for first := true; r.more(first, ']'); first = false {
			r.intBuffer = append(r.intBuffer, r.number())
		}
		return r.intBuffer[start:]
	}
	named, name := r.namedArray()
	if named.ofFixed {
		return named.ints
	}
	for _, v := range named.vars {
		if r.roles[v] != literal {
			r.misuse(name, "an array of fixed values")
		}
		r.intBuffer = append(r.intBuffer, r.builder.Bounds(v).Min)
	}
	return r.intBuffer[start:]
}

func (r *reader) vars() []model.Var {
	vars, _ := r.shapedVars()
	return vars
}

// shapedVars is vars with the index sets that the array had in MiniZinc, where the file records them.
func (r *reader) shapedVars() ([]model.Var, []model.Dimension) {
	if !r.accept('[') {
		named, _ := r.namedArray()
		return r.varsOf(named), named.dims
	}
	start := len(r.varBuffer)
	for first := true; r.more(first, ']'); first = false {
		r.varBuffer = append(r.varBuffer, r.variable())
	}
	return r.varBuffer[start:], nil
}

func (r *reader) varsOf(named *array) []model.Var {
	for _, value := range named.ints[min(len(named.vars), len(named.ints)):] {
		named.vars = append(named.vars, r.constant(value))
	}
	return named.vars
}

// set takes a set of integers. A range is built in scratch, so that the usual domain costs no allocation.
func (r *reader) set(scratch model.Set) model.Set {
	set := r.setPart(scratch)
	if r.peek() != 'u' {
		return set
	}
	// MiniZinc writes a union where a set is too large to list.
	parts := slices.Clone(set)
	for r.keyword("union") {
		parts = append(parts, r.setPart(nil)...)
	}
	slices.SortFunc(parts, func(a, b model.Range) int { return cmp.Compare(a.Min, b.Min) })
	var union model.Set
	for _, part := range parts {
		if last := len(union) - 1; last >= 0 && part.Min-1 <= union[last].Max {
			union[last].Max = max(union[last].Max, part.Max)
		} else {
			union = append(union, part)
		}
	}
	return union
}

func (r *reader) setPart(scratch model.Set) model.Set {
	if r.accept('{') {
		start := len(r.intBuffer)
		for first := true; r.more(first, '}'); first = false {
			r.intBuffer = append(r.intBuffer, r.number())
		}
		return model.SetOf(r.intBuffer[start:]...)
	}
	if first := r.peek(); isLetter(first) || first == '\'' {
		name := r.identifier()
		found := r.find(name)
		if found.kind != setSymbol {
			r.misuse(name, "a set of integers")
		}
		return r.sets[found.index]
	}
	at, bounds := r.here(), r.span()
	switch {
	case bounds.Min > bounds.Max:
		return nil
	case bounds.Min >= model.Infinity || bounds.Max <= -model.Infinity:
		r.fail(at, "these values are too large for exact 64-bit arithmetic")
	}
	return append(scratch[:0], bounds)
}

func (r *reader) span() model.Range {
	low := r.bound()
	if !r.acceptTwice('.') {
		r.expected(`".."`)
	}
	return model.Range{Min: low, Max: r.bound()}
}

func (r *reader) bound() int64 {
	switch {
	case r.keyword("infinity") || r.keyword("+infinity"):
		return model.Infinity
	case r.keyword("-infinity"):
		return -model.Infinity
	}
	return min(max(r.integer(), -model.Infinity), model.Infinity)
}
