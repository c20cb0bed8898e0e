package subset

import (
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/minizinc/internal/missing"
	"fdtui/model/minizinc/internal/subset/syntax"
)

// symbol is whatever has a name: a declaration, a member of an enum, or a loop variable.
type symbol struct {
	name      string
	typ       valueType
	value     value
	*declared // nil unless the model declares it
}

// declared is what is learnt about a declaration, stage by stage.
type declared struct {
	item   *syntax.Declaration
	given  *syntax.Assignment // its value, from the item itself or from elsewhere
	output bool

	checking, checked  bool
	indexes            []*node // nil stands for "int"
	domain, definition *node

	source model.SourceID // of a variable's definition
	held   []heldConstraint
}

// standardNames are the identifiers that MiniZinc's library declares, besides the search choices and those
// that begin with "mzn_".
var standardNames = strings.Fields(`add_to_output annotated_expression array_check_form bounds bounds_propagation
	cache_result complete ctx_mix ctx_neg ctx_pos ctx_root debug_mode domain domain_change_constraint
	domain_propagation empty_annotation impact is_defined_var is_reverse_map maybe_partial no_cse no_output
	output_only output_var promise_commutative promise_ctx_antitone promise_ctx_monotone promise_total restart_none
	value_propagation var_is_introduced NEURON_TYPE NT_LINEAR NT_RELU NT_SOFTPLUS NT_STEP`)

func isStandard(name string) bool {
	return strings.HasPrefix(name, "mzn_") || slices.Contains(standardNames, name) ||
		model.VariableChoice(name).Known() || model.ValueChoice(name).Known()
}

// bind enters the model's names, and finds the value of each.
func (c *checker) bind(items *syntax.Items, data, defaults []syntax.Assignment) {
	for _, include := range items.Includes {
		if includes[include.Text] == nil {
			decline(include.Span, "the include of %q", include.Text)
		}
		c.included = append(c.included, includes[include.Text]...)
	}
	for _, item := range items.Declarations {
		s := &symbol{name: item.Name.Text, declared: &declared{item: item}}
		if item.Value != nil {
			s.given = &syntax.Assignment{Span: item.Span, Name: item.Name, Value: item.Value, After: item.After}
		}
		c.enter(item.Name.Span, s)
		c.declared = append(c.declared, s)
	}
	c.markOutput()
	for i := range items.Assignments {
		c.assign(&items.Assignments[i])
	}
	for i := range data {
		data[i].After = len(items.Constraints)
		c.assign(&data[i])
	}
	for i, assignment := range defaults {
		if s := c.symbols[assignment.Name.Text]; s != nil && s.isMissing() {
			s.given = &defaults[i]
		}
	}
	c.refuseMissing()
	for _, s := range c.declared {
		if s.item.IsEnum {
			c.bindEnum(s)
		}
	}
}

func (c *checker) enter(at syntax.Span, s *symbol) {
	if isStandard(s.name) {
		decline(at, "a declaration of %q, a name of MiniZinc's library", s.name)
	}
	if first := c.symbols[s.name]; first != nil && first.declared != nil {
		fail(at, "%q is declared at %s:%d already", s.name, first.item.File.Name, first.item.Line)
	} else if first != nil {
		fail(at, "%q is a member of the enum %s already", s.name, first.typ.enum.name)
	}
	c.add(s)
}

func (c *checker) add(s *symbol) {
	c.symbols[s.name] = s
	c.names = append(c.names, s.name)
}

func (c *checker) assign(assignment *syntax.Assignment) {
	s := c.lookUp(assignment.Name)
	if first := s.given; first != nil {
		fail(assignment.Name.Span, "%q has a value already, from %s:%d, and can have only one", s.name, first.File.Name, first.Line)
	}
	s.given = assignment
}

func (s *symbol) isMissing() bool { return s.given == nil && !s.item.Type.IsVar }

func (c *checker) refuseMissing() {
	unset := slices.DeleteFunc(slices.Clone(c.declared), func(s *symbol) bool { return !s.isMissing() })
	if len(unset) == 0 {
		return
	}
	const mostShown = 8
	var parameters, names, assignments []string
	for i, s := range unset {
		parameters = append(parameters, s.name)
		if i < mostShown {
			names, assignments = append(names, `"`+s.name+`"`), append(assignments, s.name+"=...")
		}
	}
	if len(unset) > mostShown {
		names = append(names, "and more")
	}
	format := "the parameters %s have no value; give them in a data file, or with -D '%s'"
	if len(unset) == 1 {
		format = "the parameter %s has no value; give it in a data file, or with -D '%s'"
	}
	fault := unset[0].item.Name.Fault(format, strings.Join(names, ", "), strings.Join(assignments, ";"))
	syntax.Stop(&missing.Error{Fault: fault, Parameters: parameters})
}

// markOutput follows minizinc --output-mode dzn, which pays no heed to output items.
func (c *checker) markOutput() {
	has := func(s *symbol, name string) bool {
		return slices.ContainsFunc(s.item.Annotations, func(e *syntax.Expr) bool { return e.Text == name })
	}
	chosen := slices.ContainsFunc(c.declared, func(s *symbol) bool { return has(s, "add_to_output") })
	for _, s := range c.declared {
		for _, e := range s.item.Annotations {
			known := e.Kind == syntax.Name && (e.Text == "add_to_output" || e.Text == "output" || e.Text == "no_output")
			if !known || !s.item.Type.IsVar || len(s.item.Annotations) > 1 {
				decline(e.Span, "this annotation on a declaration")
			}
		}
		byDefault := !chosen && s.item.Value == nil && !has(s, "no_output")
		s.output = byDefault || has(s, "add_to_output") || has(s, "output")
	}
}

func (c *checker) bindEnum(s *symbol) {
	given := s.given.Value
	isOther := func(e *syntax.Expr) bool { return e.Kind != syntax.Name }
	if given.Kind != syntax.Set || given.Args[0].Kind != syntax.List || given.Args[0].Numbers != nil ||
		slices.ContainsFunc(given.Args[0].Args, isOther) {
		decline(given.Span, "an enum that is not a list of names")
	}
	e := &enum{name: s.name}
	for i, member := range given.Args[0].Args {
		e.members = append(e.members, member.Text)
		c.enter(member.Span, &symbol{name: member.Text, typ: valueType{base: intBase, enum: e}, value: value{number: int64(i + 1)}})
	}
	s.typ, s.value.set, s.checked = valueType{base: setBase, enum: e}, model.Interval(1, int64(len(e.members))), true
}

func (c *checker) lookUp(name *syntax.Expr) *symbol {
	for _, local := range slices.Backward(c.locals) {
		if local.name == name.Text {
			return local
		}
	}
	if s := c.symbols[name.Text]; s != nil {
		return s
	}
	if isStandard(name.Text) {
		decline(name.Span, "%q here", name.Text)
	}
	candidates := slices.Clip(c.names)
	for _, local := range c.locals {
		candidates = append(candidates, local.name)
	}
	fail(name.Span, "unknown name %q%s", name.Text, syntax.Suggest(name.Text, candidates))
	return nil
}
