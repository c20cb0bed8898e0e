package relax

import (
	"math"

	"fdtui/engine/internal/integer"
	"fdtui/engine/internal/simplify"
	"fdtui/model"
)

// view says that a variable is scale·base + offset. Flattening makes many such, for negations and for array indexes.
type view struct {
	base          model.Var
	scale, offset int64
}

// largestView keeps the product of two scales or offsets within 64 bits.
const largestView = 1 << 30

func (b *builder) viewOf(x model.Var) view {
	v := b.views[x]
	for v.base != b.views[v.base].base {
		next := b.views[v.base]
		composed := view{next.base, v.scale * next.scale, v.scale*next.offset + v.offset}
		if max(composed.scale, -composed.scale, composed.offset, -composed.offset) > largestView {
			// The variable stands for itself again, which only loses the link.
			composed = view{x, 1, 0}
			b.views[x] = composed
		}
		v = composed
	}
	b.views[x] = v
	return v
}

// link makes one variable a view of another, if an equation says so.
func (b *builder) link(l linear) bool {
	if len(l.terms) != 2 || l.kind != model.LinearEq || math.Abs(float64(l.total)) > largestView {
		return false
	}
	rest := l.total
	var bases [2]simplify.Term
	for i, t := range l.terms {
		v := b.viewOf(t.Var)
		if max(t.Coefficient, -t.Coefficient) > largestView || size(b.store.Bounds(v.base)) > largestView {
			return false
		}
		bases[i], rest = simplify.Term{Coefficient: t.Coefficient * v.scale, Var: v.base}, rest-t.Coefficient*v.offset
	}
	// The earlier variable is likelier to be the author's, and to have the holes.
	if bases[0].Var < bases[1].Var {
		bases[0], bases[1] = bases[1], bases[0]
	}
	for i, t := range bases {
		other := bases[1-i]
		if t.Var == other.Var || other.Coefficient%t.Coefficient != 0 || rest%t.Coefficient != 0 {
			continue
		}
		v := view{other.Var, -other.Coefficient / t.Coefficient, rest / t.Coefficient}
		if max(v.scale, -v.scale, v.offset, -v.offset) <= largestView {
			b.views[t.Var] = v
			return true
		}
	}
	return false
}

// linear is a linear constraint on distinct variables that are not fixed.
type linear struct {
	terms []simplify.Term
	kind  model.Kind
	total int64
}

// asLinear folds the fixed variables of a linear constraint into its total, and reads a parity of two booleans as an
// equation. It reports false for any other constraint, and for numbers that are too large.
func (b *builder) asLinear(c model.Constraint) (linear, bool) {
	if c.Kind == model.Xor {
		return b.parityAsLinear(c)
	} else if c.Kind > model.LinearNe {
		return linear{}, false
	}
	l := linear{make([]simplify.Term, 0, len(c.Vars)), c.Kind, c.Const}
	sum := math.Abs(float64(c.Const))
	for i, x := range c.Vars {
		switch a := c.Ints[i]; {
		case b.store.IsFixed(x):
			sum += math.Abs(float64(a) * float64(b.store.Min(x)))
			l.total -= a * b.store.Min(x)
		case a != 0:
			sum += math.Abs(float64(a))
			l.terms = append(l.terms, simplify.Term{Coefficient: a, Var: x})
		}
	}
	return l, sum <= largestRow
}

func (b *builder) parityAsLinear(c model.Constraint) (linear, bool) {
	l := linear{kind: model.LinearEq, total: 1}
	for _, x := range c.Vars {
		if b.store.IsFixed(x) {
			l.total ^= b.store.Min(x)
		} else {
			l.terms = append(l.terms, simplify.Term{Coefficient: 1, Var: x})
		}
	}
	if len(l.terms) == 2 && l.total == 0 {
		l.terms[1].Coefficient = -1
	}
	return l, len(l.terms) == 2
}

// asMember returns the one open variable of a linear or a member constraint, and the values for which it holds.
func (b *builder) asMember(c model.Constraint) (x model.Var, holds model.Set, ok bool) {
	if c.Kind == model.Member {
		return c.Vars[0], c.Set(), !b.store.IsFixed(c.Vars[0])
	}
	const mostOperands = 4
	if len(c.Vars) > mostOperands {
		return 0, nil, false
	}
	l, ok := b.asLinear(c)
	if !ok || len(l.terms) != 1 {
		return 0, nil, false
	}
	a, x := l.terms[0].Coefficient, l.terms[0].Var
	switch {
	case l.kind == model.LinearLe && a > 0:
		return x, model.Interval(-unlimited, integer.FloorDiv(l.total, a)), true
	case l.kind == model.LinearLe:
		return x, model.Interval(-integer.FloorDiv(l.total, -a), unlimited), true
	case l.total%a == 0:
		holds = model.SetOf(l.total / a)
	}
	if l.kind == model.LinearNe {
		holds = model.Interval(-unlimited, unlimited).Without(holds)
	}
	return x, holds, true
}

// function is a constraint that makes y a function of x. The function reports false where it has no value.
type function struct {
	x, y model.Var
	of   func(int64) (int64, bool)
}

func (b *builder) asFunction(c model.Constraint) (function, bool) {
	switch {
	case c.Kind == model.Lookup:
		return function{c.Vars[0], c.Vars[1], func(v int64) (int64, bool) {
			if v < c.Const || v-c.Const >= int64(len(c.Ints)) {
				return 0, false
			}
			return c.Ints[v-c.Const], true
		}}, true
	case c.Kind == model.Abs:
		return function{c.Vars[0], c.Vars[1], func(v int64) (int64, bool) { return max(v, -v), true }}, true
	case c.Kind == model.Times && c.Vars[0] == c.Vars[1] && size(b.store.Bounds(c.Vars[0])) < largestView:
		return function{c.Vars[0], c.Vars[2], func(v int64) (int64, bool) { return v * v, true }}, true
	case (c.Kind == model.Div || c.Kind == model.Mod) && b.store.IsFixed(c.Vars[1]) && b.store.Min(c.Vars[1]) != 0:
		divisor := b.store.Min(c.Vars[1])
		return function{c.Vars[0], c.Vars[2], func(v int64) (int64, bool) {
			if c.Kind == model.Mod {
				return v % divisor, true
			}
			return v / divisor, true
		}}, true
	case c.Reify == model.Iff:
		x, holds, ok := b.asMember(c)
		return function{x, c.Control, func(v int64) (int64, bool) { return truth(holds.Contains(v)), true }}, ok
	}
	return function{}, false
}

func truth(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}
