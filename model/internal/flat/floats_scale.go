package flat

import (
	"cmp"
	"errors"

	"fdtui/model"
	"fdtui/model/internal/scaling"
)

// FloatError is the refusal of a model's floats.
type FloatError struct {
	Fault *model.Error
	Path  string // the mzn_path of the variable or the constraint, if it has one
	// Complaint is the message without its subject, as in "is a float that ...".
	Complaint string
}

func (e *FloatError) Error() string { return e.Fault.Error() }

// Unwrap returns the refusal as a plain fault.
func (e *FloatError) Unwrap() error { return e.Fault }

var complaints = map[scaling.Cause]string{
	scaling.IsFree: "is a float decision, and fdtui decides integers and booleans only\n" +
		"define it by an equation, or count it in steps, as in `var 0..999: cents; var float: price = cents / 100;`",
	scaling.IsTooFine: "has too many digits to be computed exactly in 64 bits\n" +
		"round the data to fewer places, as in `round(distance * 1000) / 1000`, or narrow the domains",
	scaling.HasDivisor: "divides by a variable with too many values to be computed exactly\n" +
		"multiply both sides by the divisor, or use `div`",
	scaling.HasExponent: "is a power that fdtui cannot compute exactly, since its exponent is no small whole constant\n" +
		"work out its values as data, rounded to a few places, and index that array by the variable",
}

func (r *reader) refuseFloat(item floatItem, complaint string) {
	fault := r.fault(item.at, cmp.Or(item.name, "this constraint")+" "+complaint)
	panic(refusal{&FloatError{fault, item.annotated.path, complaint}})
}

// scaleFloats turns the floats into integers, now that all their constraints have been read.
func (r *reader) scaleFloats() {
	r.floats.problem.MayLoseRules = r.listener != nil
	err := r.floats.problem.Scale(floatTarget{r, map[model.Var]int64{}})
	if refused, ok := errors.AsType[*scaling.Refusal](err); ok {
		r.refuseFloat(r.floats.items[refused.Item], complaints[refused.Cause])
	}
	for _, finish := range r.floats.unfinished {
		finish()
	}
}

// floatTarget adds variables and constraints as if the reader were still at their items.
type floatTarget struct {
	*reader
	scales map[model.Var]int64
}

func (t floatTarget) Bounds(v model.Var) model.Range { return t.builder.Bounds(v) }

func (t floatTarget) Constant(value int64) model.Var { return t.constant(value) }

func (t floatTarget) Scale(v model.Var) int64 { return cmp.Or(t.scales[v], 1) }

func (t floatTarget) returnTo(item int) {
	kept := t.floats.items[item]
	t.item, t.annotated = kept.start, kept.annotated
	t.moveTo(kept.end)
}

func (t floatTarget) NewDecimal(item int, domain model.Set, scale int64, isShown bool) model.Var {
	t.returnTo(item)
	t.annotated.introduced = !isShown
	v := t.newVariable(&declared{scale: scale}, domain)
	t.scales[v] = scale
	return v
}

func (t floatTarget) Post(item int, c model.Constraint) {
	t.returnTo(item)
	if c.Defines = c.Defines && t.roles[c.Defined] == introduced; !c.Defines {
		c.Defined = 0
	}
	t.post(&c)
}
