package phrase

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"fdtui/engine"
	"fdtui/model"
)

// Unfolding stops where more would not fit on a line anyway.
const (
	deepestUnfolding = 6
	mostUnfolded     = 60
)

// writer writes constraints in the author's names, with each introduced variable as what it stands for.
type writer struct {
	Book
	said spelling
	// turn is the loop variables that go without saying.
	turn string
	// open is the variables whose definitions are being written, and unfolded counts all that have been.
	open     []model.Var
	unfolded int
}

func (b Book) writerAt(id model.ConstraintID) *writer {
	return &writer{Book: b, said: spellingOf(b.Model, id), turn: b.Model.Instance(b.Model.InstanceOf(id)).Indices}
}

func (b Book) writerFor(v model.Var) *writer {
	if id, isDefined := b.definition(v); isDefined {
		return &writer{Book: b, said: spellingOf(b.Model, id)}
	}
	return &writer{Book: b}
}

// Formula writes a constraint in the author's names. One that only gives an introduced variable its meaning demands
// nothing, and so reads "whether seats > 4" or "the value of price[base]".
func (b Book) Formula(id model.ConstraintID) string {
	return b.remembered(aFormula, int32(id), func() string { return b.writeFormula(id) })
}

func (b Book) writeFormula(id model.ConstraintID) string {
	v, defines := b.defined(id)
	w := b.writerAt(id)
	switch {
	case !defines:
		return w.constraint(id).text
	case b.Model.IsBool(v):
		return "whether " + w.question(v).text
	}
	return "the value of " + w.value(v).text
}

// longestMeaning is the room that an expression gets where a name is expected.
const longestMeaning = 40

// Var names a variable. While introduced ones are folded away, such a one is written as what it stands for.
func (b Book) Var(v model.Var) string {
	if !b.Folds(v) {
		return b.Model.VarName(v)
	}
	if plan := b.Model.Plan(); plan.Goal != model.Satisfy && plan.Objective == v {
		return "the objective"
	}
	return b.remembered(aMeaning, int32(v), func() string {
		meaning := b.writerFor(v).value(v)
		if b.Model.IsBool(v) && meaning.binds < whole {
			return shortened(meaning.text, longestMeaning) + "?"
		}
		return shortened(meaning.text, longestMeaning)
	})
}

// Meaning writes what a variable stands for.
func (b Book) Meaning(v model.Var) string { return b.writerFor(v).value(v).text }

// Fact writes an atom in the author's words: an introduced boolean as its formula, and an introduced integer as its
// expression.
func (b Book) Fact(d engine.Decision) string {
	m, truth := b.Model, d.Allowed().Contains(1)
	isBoolean := m.IsBool(d.Var) && d.Allowed().Contains(0) != truth
	_, _, isMember := b.memberOfSet(d.Var)
	switch {
	case isBoolean && (m.IsIntroduced(d.Var) || isMember):
		return b.writerFor(d.Var).condition(d.Var, truth).text
	case isBoolean:
		return m.VarName(d.Var) + " = " + fmt.Sprint(truth)
	case !m.IsIntroduced(d.Var):
		return d.Describe(m)
	}
	value := word(m.ValueName(d.Var, d.Value))
	return comparator(d.Relation.String()).between(b.writerFor(d.Var).value(d.Var), value).text
}

// memberOfSet returns the member and the set, if v is the boolean that says whether the one is in the other.
func (b Book) memberOfSet(v model.Var) (member, set string, found bool) {
	d, offset := b.setOf(v)
	if d == nil {
		return "", "", false
	}
	last := len(d.Dims) - 1
	sets := model.Declaration{Name: d.Name, Dims: d.Dims[:last]}
	return d.Dims[last].Label(offset % d.Dims[last].Len()), sets.ElementName(offset / d.Dims[last].Len()), true
}

func (b Book) setOf(v model.Var) (d *model.Declaration, offset int) {
	m := b.Model
	if !m.IsBool(v) || m.IsIntroduced(v) {
		return nil, 0
	}
	for i := range m.Declarations() {
		if d := &m.Declarations()[i]; d.Set && strings.HasPrefix(m.VarName(v), d.Name+"[") {
			if offset := slices.Index(d.Vars, v); offset >= 0 {
				return d, offset
			}
		}
	}
	return nil, 0
}

// opaque names an introduced variable that cannot be written out: as in its let, or else by its rule.
func (w *writer) opaque(v model.Var) term {
	name, turn := w.Model.LocalName(v), ""
	origin, isPlaced := w.Model.VarOrigin(v)
	if isPlaced && origin.Indices != "" && origin.Indices != w.turn {
		turn = Turn(origin.Indices)
	}
	what := "a term"
	if w.Model.IsBool(v) {
		what = "a condition"
	}
	switch {
	case w.Model.Plan().Goal != model.Satisfy && w.Model.Plan().Objective == v:
		return word("the objective")
	case name != "" && turn != "":
		return word(name + "(" + turn + ")")
	case name != "":
		return word(name)
	case !isPlaced || origin.Position.Line == 0:
		return word("<" + what + ">")
	case turn != "":
		turn = ", " + turn
	}
	return word("<" + what + " of " + w.SourceLabel(origin.Source) + turn + ">")
}

// unfold writes an introduced variable by its definition, unless that would go too far.
func (w *writer) unfold(v model.Var, write func(model.ConstraintID) (term, bool)) (term, bool) {
	id, isDefined := w.definition(v)
	if !isDefined || len(w.open) == deepestUnfolding || w.unfolded >= mostUnfolded || slices.Contains(w.open, v) {
		return term{}, false
	}
	w.open, w.unfolded = append(w.open, v), w.unfolded+1
	defer func() { w.open = w.open[:len(w.open)-1] }()
	return write(id)
}

// value writes a variable where a number is expected.
func (w *writer) value(v model.Var) term {
	switch m := w.Model; {
	case m.IsBool(v):
		return w.condition(v, true)
	case !m.IsIntroduced(v) && m.Bounds(v).Max < 0 && m.IsConstant(v):
		return term{m.VarName(v), addition}
	case !m.IsIntroduced(v):
		return word(m.VarName(v))
	}
	if written, ok := w.unfold(v, func(id model.ConstraintID) (term, bool) { return w.solved(id, v) }); ok {
		return written
	}
	return w.opaque(v)
}

// condition writes that a boolean is true, or false.
func (w *writer) condition(v model.Var, truth bool) term {
	m := w.Model
	if m.IsConstant(v) {
		return word(fmt.Sprint(m.Bounds(v).Min == 1 == truth))
	}
	if member, set, isMember := w.memberOfSet(v); isMember {
		return membership(word(member), set, truth)
	}
	written, ok := w.unfold(v, func(id model.ConstraintID) (term, bool) { return w.defining(id, v, truth) })
	switch {
	case ok:
		return written
	case m.IsIntroduced(v):
		return having(w.opaque(v), truth)
	}
	return having(word(m.VarName(v)), truth)
}

func having(t term, truth bool) term {
	if truth {
		return t
	}
	return t.negated()
}

func membership(member term, set string, truth bool) term {
	if truth {
		return term{member.at(addition) + " in " + set, comparison}
	}
	return term{member.at(addition) + " not in " + set, comparison}
}

// defining writes what it means, by its definition, for a boolean to be true or false.
func (w *writer) defining(id model.ConstraintID, v model.Var, truth bool) (term, bool) {
	c := w.Model.Constraint(id)
	if c.Reify == model.Iff && c.Control == v {
		return w.relation(id, truth), true
	}
	if other, isSame, ok := w.counterpart(c, v); ok {
		return w.condition(other, truth == isSame), true
	}
	written, ok := w.solved(id, v)
	if ok && written.binds > comparison && written.binds < whole {
		return comparator("=").between(written, word(map[bool]string{false: "0", true: "1"}[truth])), true
	}
	return having(written, truth), ok
}

// counterpart recognises a constraint that makes v equal to another boolean, or its opposite.
func (w *writer) counterpart(c model.Constraint, v model.Var) (other model.Var, isSame, ok bool) {
	own := slices.Index(c.Vars, v)
	if c.Reify != model.Always || len(c.Vars) != 2 || own < 0 || !w.Model.IsBool(c.Vars[1-own]) {
		return 0, false, false
	}
	if c.Kind != model.LinearEq && c.Kind != model.LinearNe {
		return c.Vars[1-own], false, c.Kind == model.Xor
	}
	holds := func(a, b int64) bool { return (c.Ints[0]*a+c.Ints[1]*b == c.Const) == (c.Kind == model.LinearEq) }
	isSame = holds(0, 0)
	return c.Vars[1-own], isSame, holds(1, 1) == isSame && holds(0, 1) != isSame && holds(1, 0) != isSame
}

// question writes a boolean or its opposite, whichever the author did.
func (w *writer) question(v model.Var) term {
	yes, no := w.condition(v, true), w.condition(v, false)
	isNegative := strings.HasPrefix(yes.text, "not ") || yes.binds == comparison && strings.Contains(yes.text, " != ")
	if !w.said.has(yes) && (w.said.has(no) || isNegative) {
		return no
	}
	return yes
}

func (w *writer) constraint(id model.ConstraintID) term {
	switch c := w.Model.Constraint(id); c.Reify {
	case model.Iff:
		control := w.condition(c.Control, true).at(disjunction)
		return term{control + " <-> " + w.relation(id, true).at(disjunction), equivalence}
	case model.Implied:
		return implies(w.condition(c.Control, true), w.relation(id, true))
	}
	return w.relation(id, true)
}

func implies(premise, conclusion term) term {
	return term{premise.at(disjunction) + " -> " + conclusion.at(disjunction), implication}
}

// relation writes a constraint without its control, or the opposite of that.
func (w *writer) relation(id model.ConstraintID, truth bool) term {
	c := w.Model.Constraint(id)
	switch c.Kind {
	case model.LinearEq, model.LinearLe, model.LinearNe:
		return w.linear(c, truth)
	case model.Member:
		values := c.Set()
		if len(values) > 1 && values[0].Min <= -model.Infinity {
			values, truth = model.Interval(-model.Infinity, model.Infinity).Without(values), !truth
		}
		return membership(w.value(c.Vars[0]), w.set(c.Vars[0], values), truth)
	case model.Or, model.And:
		return w.junction(c, truth)
	}
	result, isFunction := resultOf(c)
	if !isFunction {
		return having(word(w.substituted(w.Model.Describe(id))), truth)
	}
	value := w.value(result)
	if c.Kind == model.Element && w.Model.IsConstant(result) && len(c.Vars) > 2 {
		value = word(w.Model.ValueName(c.Vars[2], w.Model.Bounds(result).Min))
	}
	if c.Kind == model.Lookup || c.Kind == model.Element || w.Model.IsConstant(result) {
		return having(comparator("=").between(w.function(id), value), truth)
	}
	return having(comparator("=").between(value, w.function(id)), truth)
}

// mostNamed is the size up to which the members of an enum are listed, and not written as ranges.
const mostNamed = 4

func (w *writer) set(v model.Var, values model.Set) string {
	if values.Size() == 0 || values.Size() > mostNamed {
		return w.Model.SetName(v, values)
	}
	var names []string
	for _, r := range values {
		for value := r.Min; value <= r.Max; value++ {
			names = append(names, w.Model.ValueName(v, value))
		}
	}
	if len(names) > 1 && names[0] == w.Model.Number(v, values[0].Min).String() {
		return w.Model.SetName(v, values)
	}
	return "{" + strings.Join(names, ", ") + "}"
}

// junction writes an Or or an And, or by De Morgan's laws its opposite.
func (w *writer) junction(c model.Constraint, truth bool) term {
	literal := func(i int, holds bool) term { return w.condition(c.Vars[i], c.Ints[i] == 1 == holds) }
	isOr := c.Kind == model.Or == truth
	switch {
	case len(c.Vars) == 0:
		return word(fmt.Sprint(!isOr))
	case !isOr:
		return chain(len(c.Vars), ` /\ `, conjunction, func(i int) term { return literal(i, truth) })
	case len(c.Vars) > longestList || len(w.open) > 1 || !strings.Contains(string(w.said), "->"):
		return chain(len(c.Vars), ` \/ `, disjunction, func(i int) term { return literal(i, truth) })
	}
	var premises, others []term
	for i := range c.Vars {
		if opposite := literal(i, !truth); w.said.isPremise(opposite) && len(premises) < len(c.Vars)-1 {
			premises = append(premises, opposite)
		} else {
			others = append(others, literal(i, truth))
		}
	}
	either := chain(len(others), ` \/ `, disjunction, func(i int) term { return others[i] })
	if len(premises) == 0 {
		return either
	}
	return implies(chain(len(premises), ` /\ `, conjunction, func(i int) term { return premises[i] }), either)
}

// function writes what a constraint computes its result from.
func (w *writer) function(id model.ConstraintID) term {
	c := w.Model.Constraint(id)
	switch c.Kind {
	case model.Times, model.Div, model.Mod:
		operator := [...]string{" * ", " div ", " mod "}[c.Kind-model.Times]
		return term{w.value(c.Vars[0]).at(multiplication) + operator + w.value(c.Vars[1]).at(whole), multiplication}
	case model.Pow:
		return word("pow(" + w.value(c.Vars[0]).text + ", " + w.value(c.Vars[1]).text + ")")
	case model.Abs:
		return word("abs(" + w.value(c.Vars[0]).text + ")")
	case model.Minimum, model.Maximum:
		list := chain(len(c.Vars)-1, ", ", equivalence, func(i int) term { return w.operand(c, c.Vars[i+1]) })
		return word([...]string{"min([", "max(["}[c.Kind-model.Minimum] + list.text + "])")
	}
	described := w.Model.Describe(id)
	return word(w.substituted(described[:strings.LastIndex(described, " = ")]))
}

// operand writes a constant in the constraint's units.
func (w *writer) operand(c model.Constraint, v model.Var) term {
	if c.Scale > 1 && w.Model.IsConstant(v) {
		return term{c.Written(w.Model.Bounds(v).Min), addition}
	}
	return w.value(v)
}

var introducedName = regexp.MustCompile(`\$\d+`)

// substituted replaces the introduced variables in a list of arguments or in an index.
func (w *writer) substituted(described string) string {
	return introducedName.ReplaceAllStringFunc(described, func(name string) string {
		if v, known := w.Model.FindVar(name); known {
			return w.value(v).at(addition)
		}
		return name
	})
}
