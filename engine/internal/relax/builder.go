package relax

import (
	"iter"
	"math"

	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/simplify"
	"fdtui/model"
)

// program is a model's linear relaxation.
type program struct {
	columns   []column
	rows      []*row
	objective objective
	circuits  []circuit
}

// objective says that sense times the variable is the constant plus the columns' costs.
type objective struct {
	exists          bool
	x               model.Var
	sense, constant int64
}

// builder turns constraints into rows. It may leave out any, and does so wherever a number could overflow.
type builder struct {
	program
	model *model.Model
	store *domain.Store
	// isVerbatim keeps each row a plain restatement of its constraint, for people to read.
	isVerbatim bool

	views       []view // these three are by variable
	encodings   []*encoding
	expressions []*expression
	isDone      []bool // by constraint

	origin model.ConstraintID
	// The row being written. Its size is kept in floating point, which cannot wrap.
	sum      accumulator
	constant int64
	size     float64

	entries, auxiliary int
}

// mostEntries bounds the memory of a relaxation. Rows beyond it are left out.
const mostEntries = 4_000_000

// linearise relaxes a model within the present domains of a store.
func linearise(m *model.Model, plan model.Plan, store *domain.Store, isVerbatim bool) program {
	b := &builder{
		model: m, store: store, isVerbatim: isVerbatim, origin: noOrigin, isDone: make([]bool, m.NumConstraints()),
		views: make([]view, m.NumVars()), encodings: make([]*encoding, m.NumVars()), expressions: make([]*expression, m.NumVars()),
	}
	b.columns = make([]column, 0, m.NumVars())
	for x := range b.views {
		b.views[x] = view{model.Var(x), 1, 0}
	}
	for id, c := range b.constraints() {
		if c.Reify == model.Always && (c.Kind == model.LinearEq || c.Kind == model.Xor) {
			l, ok := b.asLinear(c)
			b.isDone[id] = ok && b.link(l)
		}
	}
	b.chooseEncodings()
	for id, c := range b.constraints() {
		if f, ok := b.asFunction(c); ok && b.define(f) {
			b.origin, b.isDone[id] = id, true
			b.forbidUndefined(f)
		}
	}
	if plan.Goal != model.Satisfy {
		b.setObjective(plan)
	}
	for id, c := range b.constraints() {
		if b.origin = id; b.entries < mostEntries {
			b.relax(c)
		}
	}
	store.Work += int64(4*m.NumConstraints() + b.entries)
	return b.program
}

// constraints yields those still to be relaxed. One whose control is true comes without it.
func (b *builder) constraints() iter.Seq2[model.ConstraintID, model.Constraint] {
	return func(yield func(model.ConstraintID, model.Constraint) bool) {
		for id := range model.ConstraintID(b.model.NumConstraints()) {
			c := b.model.Constraint(id)
			if c.Reify != model.Always && b.store.Min(c.Control) == 1 {
				c.Reify = model.Always
			}
			isVoid := c.Reify == model.Implied && b.store.Max(c.Control) == 0
			if !b.isDone[id] && !isVoid && !yield(id, c) {
				return
			}
		}
	}
}

func (b *builder) setObjective(plan model.Plan) {
	cost := simplify.UnfoldCost(b.model, plan, b.store)
	b.addConstant(cost.Constant)
	b.addTerms(1, cost.Terms)
	constant, fits := b.constant, b.size <= largestRow
	sum := b.take()
	if !fits {
		return
	}
	b.objective = objective{true, plan.Objective, cost.Sense, constant}
	for k, j := range sum.columns {
		b.columns[j].cost = sum.coefficients[k]
	}
	b.dropTotals(cost, plan.Objective)
}

// dropTotals leaves a total that only the objective uses without a column. Its bounds become those of a row.
func (b *builder) dropTotals(cost simplify.Cost, objective model.Var) {
	uses := make([]int32, b.model.NumVars())
	for id, c := range b.constraints() {
		if _, isTotal := cost.Totals[id]; !isTotal {
			for x := range c.Operands() {
				uses[b.viewOf(x).base]++
			}
		}
	}
	for id, c := range b.constraints() {
		total, isTotal := cost.Totals[id]
		l, ok := b.asLinear(c)
		if !isTotal || !ok || uses[b.viewOf(total).base] > 0 {
			continue
		}
		b.origin, b.isDone[id] = id, true
		bounds := b.store.Bounds(total)
		if total == objective || size(bounds) > largestRow {
			continue
		}
		var sign int64
		for _, t := range l.terms {
			if t.Var == total {
				sign = t.Coefficient
			} else {
				b.add(t.Coefficient, t.Var)
			}
		}
		b.post(l.total-max(sign*bounds.Min, sign*bounds.Max), l.total-min(sign*bounds.Min, sign*bounds.Max))
	}
}

func (b *builder) newColumn(c column) int32 {
	c.bounds = c.root
	b.columns = append(b.columns, c)
	b.sum.grow(len(b.columns))
	return int32(len(b.columns) - 1)
}

func (b *builder) addConstant(value int64) {
	b.constant, b.size = b.constant+value, b.size+math.Abs(float64(value))
}

// addOwn adds a multiple of an indicator.
func (b *builder) addOwn(times int64, j int32) {
	b.sum.add(j, times)
	b.size += math.Abs(float64(times))
}

// add adds a multiple of a variable to the row being written.
func (b *builder) add(times int64, x model.Var) {
	if times == 0 {
		return
	}
	if b.store.IsFixed(x) {
		b.addExpression(times, &expression{constant: b.store.Min(x), size: size(b.store.Bounds(x))})
		return
	}
	v := b.viewOf(x)
	e := b.expressionOf(v.base)
	b.size += math.Abs(float64(times)) * (math.Abs(float64(v.scale))*e.size + math.Abs(float64(v.offset)))
	b.constant += times * v.offset
	b.addExpression(times*v.scale, e)
}

func (b *builder) addExpression(times int64, e *expression) {
	if times == 0 {
		return
	}
	b.constant, b.size = b.constant+times*e.constant, b.size+math.Abs(float64(times))*e.size
	for k, j := range e.columns {
		b.sum.add(j, times*e.coefficients[k])
	}
}

func (b *builder) addTerms(sign int64, terms []simplify.Term) {
	for _, t := range terms {
		b.add(sign*t.Coefficient, t.Var)
	}
}

func (b *builder) take() *row {
	b.constant, b.size = 0, 0
	return b.sum.take()
}

// post ends the row being written, with its sides.
func (b *builder) post(lower, upper int64) {
	constant, fits := b.constant, b.size <= largestRow
	w := b.take()
	if lower >= -largestRow && lower <= largestRow {
		w.lower = lower - constant
	}
	if upper >= -largestRow && upper <= largestRow {
		w.upper = upper - constant
	}
	if !fits || !w.dropSlackSides(b.columns) {
		return
	}
	if !b.isVerbatim {
		w.strengthen(b.columns)
	}
	w.origin = b.origin
	w.measure(b.columns)
	b.rows, b.entries = append(b.rows, w), b.entries+len(w.columns)+8
}

func (b *builder) postAtMost(upper int64) { b.post(-unlimited, upper) }

func (b *builder) postAtLeast(lower int64) { b.post(lower, unlimited) }
