package parts

import (
	"encoding/binary"
	"math"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// form says what a constraint has to remember of its fixed variables. The less, the more often a part recurs.
type form uint8

const (
	byValues   form = iota // all of them, which is right for any constraint
	bySum                  // their weighted sum
	byLiterals             // whether one has decided the clause
	byParity               // whether an odd number are true
	byExtreme              // the least or the greatest
	byDomains              // nothing: the domains of the others say it all
	byIndex                // those that the index can still pick
)

// residuals knows what is left of each constraint at a fixpoint.
type residuals struct {
	model *model.Model
	store *domain.Store
	forms []form
}

func newResiduals(m *model.Model, store *domain.Store) residuals {
	r := residuals{m, store, make([]form, m.NumConstraints())}
	for id := range r.forms {
		r.forms[id] = r.formOf(m.Constraint(Prop(id)))
	}
	return r
}

// safeMagnitude is how large the terms of a sum may be in all, for int64 to hold every difference of sums.
const safeMagnitude = 1 << 60

func magnitude(bounds model.Range) float64 { return float64(max(1, -bounds.Min, bounds.Max)) }

func (r *residuals) formOf(c model.Constraint) form {
	switch c.Kind {
	case model.LinearEq, model.LinearLe, model.LinearNe:
		whole := math.Abs(float64(c.Const))
		for i, x := range c.Vars {
			whole += math.Abs(float64(c.Ints[i])) * magnitude(r.store.Bounds(x))
		}
		if whole < safeMagnitude {
			return bySum
		}
	case model.Or, model.And:
		return byLiterals
	case model.Xor:
		return byParity
	case model.Minimum, model.Maximum:
		return byExtreme
	case model.AllDifferent, model.Inverse:
		return byDomains
	case model.Element:
		return byIndex
	}
	return byValues
}

// joins is false only for an item of an element constraint whose index has picked another.
func (r *residuals) joins(id Prop, x Var) bool { return r.forms[id] != byIndex || r.mayPick(id, x) }

func (r *residuals) mayPick(id Prop, x Var) bool {
	c := r.model.Constraint(id)
	index := r.store.Bounds(c.Vars[0])
	return index.Min != index.Max || x == c.Vars[0] || x == c.Vars[1] || x == c.Vars[2+index.Min-c.Const]
}

// isEntailed spots constraints that can no longer fail, whose propagators had no cause to wake and say so.
func (r *residuals) isEntailed(id Prop) bool {
	c, wanted := r.model.Constraint(id), true
	if c.Reify != model.Always {
		control := r.store.Bounds(c.Control)
		switch {
		case c.Reify == model.Implied && control.Max == 0:
			return true
		case c.Reify == model.Iff && control.Min != control.Max:
			return false
		}
		wanted = control.Max == 1
	}
	switch r.forms[id] {
	case bySum:
		return sumIsDecided(&c, r.reach(&c, NoVar), wanted)
	case byLiterals:
		if r.hasDecidingLiteral(&c) {
			return wanted == (c.Kind == model.Or)
		}
	case byExtreme:
		if extreme, found := r.fixedExtreme(&c); found && r.store.IsFixed(c.Vars[0]) {
			return extreme == r.store.Min(c.Vars[0])
		}
	case byIndex:
		index := r.store.Bounds(c.Vars[0])
		return index.Min == index.Max && r.store.IsFixed(c.Vars[1]) && r.store.IsFixed(c.Vars[2+index.Min-c.Const])
	}
	return r.allFixed(&c)
}

func (r *residuals) allFixed(c *model.Constraint) bool {
	for x := range c.Operands() {
		if !r.store.IsFixed(x) {
			return false
		}
	}
	return true
}

// reach returns the least and the greatest value of a sum without the terms of one variable.
func (r *residuals) reach(c *model.Constraint, without Var) (sum model.Range) {
	bounds := r.store.AllBounds()
	for i, x := range c.Vars {
		if x != without {
			atMin, atMax := c.Ints[i]*bounds[x].Min, c.Ints[i]*bounds[x].Max
			sum.Min += min(atMin, atMax)
			sum.Max += max(atMin, atMax)
		}
	}
	return sum
}

// sumIsDecided reports whether a comparison has the wanted truth for every sum within reach.
func sumIsDecided(c *model.Constraint, reach model.Range, wanted bool) bool {
	switch {
	case c.Kind == model.LinearLe && wanted:
		return reach.Max <= c.Const
	case c.Kind == model.LinearLe:
		return reach.Min > c.Const
	case (c.Kind == model.LinearEq) == wanted:
		return reach.Min == c.Const && reach.Max == c.Const
	}
	return c.Const < reach.Min || c.Const > reach.Max
}

// hasDecidingLiteral looks for a true literal in a disjunction, or a false one in a conjunction.
func (r *residuals) hasDecidingLiteral(c *model.Constraint) bool {
	for i, x := range c.Vars {
		if b := r.store.Bounds(x); b.Min == b.Max && (b.Min == c.Ints[i]) == (c.Kind == model.Or) {
			return true
		}
	}
	return false
}

func (r *residuals) fixedExtreme(c *model.Constraint) (extreme int64, found bool) {
	for _, x := range c.Vars[1:] {
		if b := r.store.Bounds(x); b.Min == b.Max && (!found || (b.Min > extreme) == (c.Kind == model.Maximum)) {
			extreme, found = b.Min, true
		}
	}
	return extreme, found
}

// appendResidual writes all that a live constraint still asks of its unfixed variables. Like every encoding in a
// key, it cannot be the beginning of another for the same node.
func (r *residuals) appendResidual(key []byte, id Prop) []byte {
	c := r.model.Constraint(id)
	if c.Reify != model.Always {
		key = r.appendValue(key, c.Control)
	}
	switch r.forms[id] {
	case bySum:
		return binary.AppendVarint(r.appendWhichFixed(key, c.Vars), r.fixedSum(&c))
	case byLiterals:
		return appendBool(r.appendWhichFixed(key, c.Vars), r.hasDecidingLiteral(&c))
	case byParity:
		odd := false
		for _, x := range c.Vars {
			odd = odd != (r.store.Min(x) == 1)
		}
		return appendBool(r.appendWhichFixed(key, c.Vars), odd)
	case byExtreme:
		extreme, _ := r.fixedExtreme(&c)
		return binary.AppendVarint(r.appendValue(r.appendWhichFixed(key, c.Vars), c.Vars[0]), extreme)
	case byDomains:
		key = r.appendWhichFixed(key, c.Vars)
		for _, x := range c.Vars {
			if !r.store.IsFixed(x) {
				key = r.appendDomain(key, x)
			}
		}
		return key
	case byIndex:
		return r.appendElement(key, &c)
	}
	for _, x := range c.Vars {
		key = r.appendValue(key, x)
	}
	return key
}

func (r *residuals) fixedSum(c *model.Constraint) (sum int64) {
	bounds := r.store.AllBounds()
	for i, x := range c.Vars {
		if b := bounds[x]; b.Min == b.Max {
			sum += c.Ints[i] * b.Min
		}
	}
	return sum
}

func (r *residuals) appendElement(key []byte, c *model.Constraint) []byte {
	index, items := c.Vars[0], c.Vars[2:]
	key = r.appendValue(r.appendDomain(key, index), c.Vars[1])
	if !r.store.IsFixed(index) {
		key = r.appendWhichFixed(key, items)
	}
	for i, last := r.store.Min(index), r.store.Max(index); i <= last; i = r.store.Next(index, i+1) {
		key = r.appendValue(key, items[i-c.Const])
	}
	return key
}

// appendWhichFixed writes the lengths of the runs of fixed and of unfixed variables, in turns.
func (r *residuals) appendWhichFixed(key []byte, vars []Var) []byte {
	bounds, inFixed, start := r.store.AllBounds(), true, 0
	for i, x := range vars {
		if b := bounds[x]; (b.Min == b.Max) != inFixed {
			key = binary.AppendUvarint(key, uint64(i-start))
			inFixed, start = !inFixed, i
		}
	}
	return binary.AppendUvarint(key, uint64(len(vars)-start))
}

// appendValue writes the value of x, or that it has none yet.
func (r *residuals) appendValue(key []byte, x Var) []byte {
	if !r.store.IsFixed(x) {
		return append(key, 0)
	}
	return binary.AppendVarint(append(key, 1), r.store.Min(x))
}

func (r *residuals) appendDomain(key []byte, x Var) []byte {
	b := r.store.Bounds(x)
	width := uint64(b.Max - b.Min)
	key = binary.AppendUvarint(binary.AppendVarint(key, b.Min), width)
	switch {
	case width < 2:
		return key
	case width < 64:
		return binary.AppendUvarint(key, r.store.Bits(x, b.Min))
	}
	for low := b.Min; ; {
		high := r.store.RunEnd(x, low)
		key = binary.AppendUvarint(key, uint64(high-low))
		if high == b.Max {
			return key
		}
		low = r.store.Next(x, high+1)
		key = binary.AppendUvarint(key, uint64(low-high))
	}
}

func appendBool(key []byte, value bool) []byte {
	if value {
		return append(key, 1)
	}
	return append(key, 0)
}
