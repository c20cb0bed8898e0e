package subset

import "fdtui/model/minizinc/internal/subset/syntax"

func (c *checker) checkDeclarations() {
	for _, s := range c.declared {
		c.checkDeclaration(s, s.item.Span)
	}
}

// checkDeclaration gives s its type when it is first used, since MiniZinc's items come in any order.
func (c *checker) checkDeclaration(s *symbol, use syntax.Span) {
	if s.declared == nil || s.checked {
		return
	}
	if s.checking {
		fail(use, "%q is defined in terms of itself", s.name)
	}
	locals := c.locals
	s.checking, c.locals = true, nil
	c.checkType(s)
	if s.given != nil {
		s.definition = c.checkDefinition(s)
	}
	s.checked, c.locals = true, locals
	c.ordered = append(c.ordered, s)
}

func (c *checker) checkType(s *symbol) {
	written := s.item.Type
	s.typ = valueType{base: intBase, isVar: written.IsVar}
	if written.IsBool {
		s.typ.base = boolBase
	} else if written.IsSet {
		s.typ.base = setBase
	}
	for _, index := range written.Indexes {
		switch {
		case index != nil:
			set := c.set(index)
			s.indexes, s.typ.indexes = append(s.indexes, set), append(s.typ.indexes, set.typ.enum)
		case s.given == nil:
			fail(s.item.Span, "an array of variables without a value needs its index sets, as in array[1..n]")
		default:
			s.indexes, s.typ.indexes = append(s.indexes, nil), append(s.typ.indexes, nil)
		}
	}
	if written.Domain != nil {
		s.domain = c.set(written.Domain)
		if s.domain.typ.enum != anyEnum {
			s.typ.enum = s.domain.typ.enum
		}
	}
}

func (c *checker) checkDefinition(s *symbol) *node {
	e := c.check(s.given.Value)
	if s.typ.isArray() && e.typ.is(setBase) {
		e = asArray(e)
	}
	sameShape := len(e.typ.indexes) == len(s.typ.indexes)
	switch given := e.typ.base; {
	case given == anyBase && s.typ.isArray() && !sameShape:
		decline(e.at, "an empty array literal as %s", s.typ)
	case !sameShape || given != s.typ.base && given != anyBase && (given != boolBase || s.typ.base != intBase):
		fail(e.at, "%q is declared as %s, but this is %s", s.name, s.typ, e.typ)
	case e.typ.isVar && !s.typ.isVar:
		fail(e.at, `%q is a parameter, but this depends on a variable; declare it with "var"`, s.name)
	case !e.typ.enum.fits(s.typ.enum):
		decline(e.at, "a value for %q that is not of the enum %s", s.name, s.typ.enum.name)
	}
	return e
}
