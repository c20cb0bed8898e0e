package flat

import (
	"cmp"

	"fdtui/model"
)

// annotations is what the annotations of the current item say.
type annotations struct {
	introduced, output bool
	isDefined          bool
	isZero             bool // a float that the solver library adds to a sum, only to widen its bounds
	dims               []model.Dimension
	strength           model.Strength
	defines            model.Var
	path, name         string
}

func (r *reader) annotations() {
	found := &r.annotated
	*found = annotations{defines: noVar}
	for r.acceptTwice(':') {
		switch {
		case r.keyword("is_defined_var"):
			found.isDefined = true
		case r.keyword("var_is_introduced"):
			found.introduced = true
		case r.keyword("defines_var"):
			found.defines = r.definedVar()
		case r.peek() == '"':
			found.name = unquote(r.quoted())
		default:
			r.rareAnnotation(r.expectName())
		}
	}
}

func (r *reader) rareAnnotation(name string) {
	switch found := &r.annotated; name {
	case "output_var":
		found.output = true
	case "fdtui_zero":
		found.isZero = true
	case "output_array":
		found.output, found.dims = true, r.indexSets()
	case "mzn_path":
		// An item can carry several paths, of which the longest says most.
		if path := r.stringArgument(); len(path) > len(found.path) {
			found.path = path
		}
	case "mzn_constraint_name":
		found.name = unquote(r.stringArgument())
	default:
		found.strength = cmp.Or(Strength(name), found.strength)
		if r.peek() == '(' {
			r.skipValue()
		}
	}
}

// Strength returns what an annotation asks for, in its old or its new spelling.
func Strength(annotation string) model.Strength {
	switch annotation {
	case "domain", "domain_propagation":
		return model.DomainStrength
	case "bounds", "bounds_propagation", "boundsZ", "boundsR", "boundsD":
		return model.BoundsStrength
	case "value_propagation":
		return model.ValueStrength
	}
	return model.DefaultStrength
}

// definedVar tolerates anything in defines_var, since compilers leave removed variables there.
func (r *reader) definedVar() model.Var {
	before := r.next()
	r.expect('(')
	if isLetter(r.peek()) {
		if found := r.find(r.identifier()); found.kind == variableSymbol && r.accept(')') {
			return model.Var(found.index)
		}
	}
	r.moveTo(before)
	r.skipValue()
	return noVar
}

func (r *reader) stringArgument() string {
	r.expect('(')
	body := r.quoted()
	r.expect(')')
	return body
}

func (r *reader) indexSets() []model.Dimension {
	var dims []model.Dimension
	r.expect('(')
	r.expect('[')
	for first := true; r.more(first, ']'); first = false {
		indexes := model.Range{Min: 1}
		if at := r.next(); r.peek() != '{' {
			indexes = r.span()
		} else if set := r.set(nil); len(set) == 1 {
			indexes = set[0]
		} else if len(set) > 1 {
			r.fail(at, "an index set cannot have holes")
		}
		dims = append(dims, model.Dimension{Range: indexes})
	}
	r.expect(')')
	return dims
}
