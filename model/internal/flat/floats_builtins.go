package flat

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/internal/scaling"
)

var (
	plusOne, minusOne = big.NewRat(1, 1), big.NewRat(-1, 1)
	difference        = []*big.Rat{plusOne, minusOne}
)

// floatPredicate is predicate for a constraint on floats.
type floatPredicate struct {
	arguments func(*reader, *scaling.Constraint)
	reify     model.Reification
}

var floatPredicates = allFloatPredicates()

func allFloatPredicates() map[string]floatPredicate {
	table := map[string]floatPredicate{
		"int2float":               {arguments: (*reader).conversion},
		"float_plus":              {arguments: floatBalance(scaling.Equal, plusOne, plusOne, minusOne)},
		"float_minus":             {arguments: floatBalance(scaling.Equal, plusOne, minusOne, minusOne)},
		"float_abs":               {arguments: floatFunction(scaling.Abs, 1)},
		"float_min":               {arguments: floatFunction(scaling.Minimum, 2)},
		"float_max":               {arguments: floatFunction(scaling.Maximum, 2)},
		"float_times":             {arguments: floatFunction(scaling.Times, 2)},
		"float_div":               {arguments: floatFunction(scaling.Divide, 2)},
		"float_pow":               {arguments: floatFunction(scaling.Power, 2)},
		"array_float_minimum":     {arguments: floatExtremum(scaling.Minimum)},
		"array_float_maximum":     {arguments: floatExtremum(scaling.Maximum)},
		"array_float_element":     {arguments: (*reader).floatElement},
		"array_var_float_element": {arguments: (*reader).floatElement},
	}
	comparisons := map[string]func(*reader, *scaling.Constraint){
		"float_ge": floatBalance(scaling.AtMost, minusOne, plusOne),
		"float_gt": floatBalance(scaling.Less, minusOne, plusOne),
	}
	for suffix, op := range map[string]scaling.Op{
		"eq": scaling.Equal, "ne": scaling.NotEqual, "le": scaling.AtMost, "lt": scaling.Less,
	} {
		comparisons["float_"+suffix], comparisons["float_lin_"+suffix] = floatBalance(op, difference...), floatSum(op)
	}
	for name, arguments := range comparisons {
		table[name] = floatPredicate{arguments, model.Always}
		table[name+"_reif"] = floatPredicate{arguments, model.Iff}
		table[name+"_imp"] = floatPredicate{arguments, model.Implied}
	}
	return table
}

func (r *reader) floatConstraint(at place, entry floatPredicate) {
	c := &scaling.Constraint{}
	r.constraint.Reify = model.Always
	r.expect('(')
	entry.arguments(r, c)
	if entry.reify != model.Always {
		r.control(entry.reify)
	}
	r.expect(')')
	r.annotations()
	r.expect(';')
	r.countArguments(len(c.Args))
	if c.Reify = r.constraint.Reify; c.Reify != model.Always {
		isOpen := c.Reify == model.Implied && r.listener == nil
		c.Control, c.DefinesControl = r.constraint.Control, r.annotated.defines == r.constraint.Control && !isOpen
	}
	c.Item = r.keepItem("", at)
	r.floats.problem.Post(c)
}

func (r *reader) floatList(count int) (args []*scaling.Float) {
	for i := range count {
		if i > 0 {
			r.expect(',')
		}
		args = append(args, r.float())
	}
	return args
}

// floatBalance reads one argument for each factor, and compares their weighted sum with zero.
func floatBalance(op scaling.Op, factors ...*big.Rat) func(*reader, *scaling.Constraint) {
	return func(r *reader, c *scaling.Constraint) {
		c.Op, c.Factors, c.Args = op, factors, r.floatList(len(factors))
	}
}

func floatSum(op scaling.Op) func(*reader, *scaling.Constraint) {
	return func(r *reader, c *scaling.Constraint) {
		at := r.next()
		for _, factor := range r.floatArray() {
			if c.Factors = append(c.Factors, factor.Value); factor.Value == nil {
				r.fail(at, "expected fixed values, found a variable")
			}
		}
		r.expect(',')
		at, args := r.next(), r.floatArray()
		if len(args) != len(c.Factors) {
			r.fail(at, fmt.Sprintf("there are %d coefficients for %d variables", len(c.Factors), len(args)))
		}
		r.expect(',')
		c.Op, c.Factors, c.Args = op, append(c.Factors, minusOne), append(slices.Clip(args), r.float())
	}
}

func floatFunction(op scaling.Op, arguments int) func(*reader, *scaling.Constraint) {
	return func(r *reader, c *scaling.Constraint) {
		all := r.floatList(arguments + 1)
		c.Op, c.Args, c.Result = op, all[:arguments], all[arguments]
	}
}

func floatExtremum(op scaling.Op) func(*reader, *scaling.Constraint) {
	return func(r *reader, c *scaling.Constraint) {
		c.Op, c.Result = op, r.float()
		r.expect(',')
		c.Args = r.floatArray()
	}
}

func (r *reader) conversion(c *scaling.Constraint) {
	c.Op, c.Int = scaling.Convert, r.variable()
	r.expect(',')
	c.Result = r.float()
	if r.listener == nil || c.Result.Value != nil {
		return
	}
	if other, isKnown := r.floats.converted[c.Result]; isKnown && other != c.Int {
		r.listener.Merged()
	}
	r.floats.converted[c.Result] = c.Int
}

func (r *reader) floatElement(c *scaling.Constraint) {
	c.Op, c.Int = scaling.Element, r.variable()
	r.expect(',')
	c.Args = r.floatArray()
	r.expect(',')
	c.Result = r.float()
}

// refuseFunction stops at a function such as float_sqrt, whose values are no decimals.
func (r *reader) refuseFunction(at place, name string) {
	r.skipValue()
	r.annotations()
	function := strings.TrimPrefix(name, "float_")
	r.refuseFloat(r.floats.items[r.keepItem("", at)], "takes "+function+" of a variable, which fdtui cannot compute exactly\n"+
		"work out its values as data, rounded to a few places, and index that array by the variable")
}

func isTranscendental(name string) bool {
	const functions = "sqrt exp ln log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh"
	function, isOfFloats := strings.CutPrefix(name, "float_")
	return isOfFloats && slices.Contains(strings.Fields(functions), function)
}
