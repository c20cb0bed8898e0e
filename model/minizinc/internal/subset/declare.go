package subset

import (
	"cmp"
	"slices"

	"fdtui/model"
	"fdtui/model/minizinc/internal/subset/syntax"
)

// source is an item that gives constraints: a constraint item, or else the definition of a variable.
type source struct {
	constraint *syntax.Constraint
	defined    *symbol
}

// addSources records the sources in the order of the text. The result is indexed by model.SourceID.
func (f *flattener) addSources(constraints []syntax.Constraint, declared []*symbol) []source {
	defined := slices.DeleteFunc(slices.Clone(declared), func(s *symbol) bool { return !s.typ.isVar || s.given == nil })
	slices.SortStableFunc(defined, func(a, b *symbol) int { return cmp.Compare(a.given.After, b.given.After) })
	sources := make([]source, 0, len(constraints)+len(defined))
	for next := 0; next < len(constraints) || len(defined) > 0; {
		if len(defined) > 0 && defined[0].given.After <= next {
			defined[0].source = f.builder.AddSource(model.Source{Position: defined[0].given.Position()})
			sources, defined = append(sources, source{defined: defined[0]}), defined[1:]
		} else {
			f.builder.AddSource(model.Source{Name: constraints[next].Name, Position: constraints[next].Position()})
			sources, next = append(sources, source{constraint: &constraints[next]}), next+1
		}
	}
	return sources
}

// declare gives a symbol its value. Those that it uses have theirs.
func (f *flattener) declare(s *symbol) {
	f.poll()
	f.scope = scope{root: true}
	for _, e := range append([]*node{s.domain, s.definition}, s.indexes...) {
		if e != nil && e.loops {
			f.reserve(func(measure func(*node)) { measure(e) })
		}
	}
	domain, dims := everything, make([]model.Range, len(s.indexes))
	if s.domain != nil {
		domain = f.set(s.domain)
	}
	for i, index := range s.indexes {
		if index != nil {
			dims[i] = contiguous(index, f.set(index))
		}
	}
	f.refuseUndefined()
	switch {
	case !s.typ.isVar:
		f.evaluateParameter(s)
	case s.definition == nil:
		f.createVariables(s, domain, dims)
	default:
		f.defineVariables(s, domain)
	}
	f.refuseUndefined()
	checkIndexSets(s, dims)
	if !s.typ.isVar && s.domain != nil {
		checkDomain(s, domain)
	}
	f.name(s)
}

func (f *flattener) evaluateParameter(s *symbol) {
	switch {
	case s.typ.isArray():
		s.value.array = f.array(s.definition)
	case s.typ.base == setBase:
		s.value.set = f.set(s.definition)
	default:
		s.value.number = f.integer(s.definition)
	}
}

func checkIndexSets(s *symbol, dims []model.Range) {
	for i, index := range s.indexes {
		if given := s.value.array.dims; index != nil && given[i] != dims[i] {
			hint := ""
			if cells(given) == cells(dims) {
				hint = "; array1d, array2d or array3d gives it others"
			}
			fail(s.definition.at, "%q is declared with the index set %s, but this has %s%s", s.name, describeDims(dims[i]), describeDims(given[i]), hint)
		}
	}
}

func checkDomain(s *symbol, domain model.Set) {
	values := s.value.array
	if values == nil && s.typ.base == setBase {
		values = &array{sets: []model.Set{s.value.set}}
	} else if values == nil {
		values = &array{numbers: []int64{s.value.number}}
	}
	refuse := func(number int64) {
		fail(s.definition.at, "%q is declared over %s, but is given %d", s.name, domain, number)
	}
	for _, number := range values.numbers {
		if !domain.Contains(number) {
			refuse(number)
		}
	}
	for _, set := range values.sets {
		if outside := set.Without(domain); len(outside) > 0 {
			refuse(outside[0].Min)
		}
	}
}

func (f *flattener) createVariables(s *symbol, domain model.Set, dims []model.Range) {
	count := cells(dims)
	f.countVariables(s.item.Span, count)
	f.charge(s.item.Span, count*holes(domain))
	f.builder.Grow(int(count), 0)
	vars := make([]model.Var, count)
	for i := range vars {
		f.poll()
		vars[i] = f.plainVariable(s.typ.base, domain)
	}
	if s.typ.isArray() {
		s.value.array = &array{dims: dims, vars: vars}
	} else {
		s.value.variable = vars[0]
	}
}

func (f *flattener) defineVariables(s *symbol, domain model.Set) {
	f.source, f.holder = s.source, s
	f.beginPart(s.definition)
	if s.typ.isArray() {
		s.value.array = f.variablesWithin(s.definition, domain)
	} else {
		s.value.variable = f.equate(s.definition, f.fresh(s.typ.base, domain))
	}
	f.requireDefined(s.definition)
	f.holder = nil
}

// fresh makes a variable over its declared domain or, if it has none, over the bounds of its definition.
func (f *flattener) fresh(b base, domain model.Set) destination {
	return func(bounds model.Range) model.Var {
		if slices.Equal(domain, everything) {
			return f.newVariable(b, model.Interval(bounds.Min, bounds.Max))
		}
		return f.newVariable(b, domain)
	}
}

func (f *flattener) variablesWithin(e *node, domain model.Set) *array {
	a := &array{}
	f.beginPart(e)
	a.dims = f.walk(e, func(element *node) { a.vars = append(a.vars, f.variableWithin(element, domain)) })
	return a
}

// variableWithin returns a variable that equals e and lies in the domain. It is e itself if e is a variable,
// since an array such as [a, b, c] only lists them.
func (f *flattener) variableWithin(e *node, domain model.Set) model.Var {
	f.beginPart(e)
	if !e.isPlain() {
		b := e.typ.base
		if !slices.Equal(domain, everything) {
			b = intBase
		}
		return f.equate(e, f.fresh(b, domain))
	}
	v := f.variable(e)
	bounds := f.builder.Bounds(v)
	if !slices.ContainsFunc(domain, func(r model.Range) bool { return within(bounds, r) }) {
		f.post(f.membership(v, domain))
	}
	return v
}

func (f *flattener) name(s *symbol) {
	d := model.Declaration{Name: s.name, Enum: s.typ.enum.names(), Bool: s.typ.base == boolBase, Output: s.output}
	numbers := []int64{s.value.number}
	if a := s.value.array; a == nil {
		d.Vars = []model.Var{s.value.variable}
	} else {
		d.Vars, numbers = a.vars, a.numbers
		for i, dim := range a.dims {
			d.Dims = append(d.Dims, model.Dimension{Range: dim, Enum: s.typ.indexes[i].names()})
		}
	}
	if s.typ.isVar {
		f.builder.Declare(d)
	} else if s.typ.base == intBase || s.typ.base == boolBase {
		f.builder.Parameter(d.Name, d.Dims, numbers)
	}
}
