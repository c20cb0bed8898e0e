package parts

import (
	"slices"

	"fdtui/engine/internal/core"
	"fdtui/model"
)

// Viability finds out which values of some variables are in a solution. It asks for a solution with one value at a
// time, and steers each to as many other open values as it can.
type Viability struct {
	*root
	optimising *optimising
	asked      []Var
	// open holds, by variable, the values that are neither known to be in a solution nor in none.
	open, viable []model.Set

	hasSolution bool
	isAsking    bool
	at          int   // the place in asked of the variable being studied
	from        int64 // its values below this have had their turn in this pass
	// patience is the work after which a value is put off to the next pass, so that a hard one holds up no others.
	patience, deadline int64
	putOff             bool
	status             Status
}

// widestStudied is the most values that a variable with constraints may have, for each to be asked about.
const widestStudied = 1 << 12

// A value that takes more work than the patience is put off to a later pass, so that a hard one holds up no easy one.
const (
	firstPatience  = 1 << 14
	patienceGrowth = 4 // so the passes before the last waste a third of its work at most
	// patiencePerVariable is the number of variables for which a part gets its patience once more.
	patiencePerVariable = 256
)

// NewViability studies the given variables, the earlier ones first.
func NewViability(p Problem, vars []Var) (*Viability, error) {
	r, err := newRoot(p)
	if err != nil {
		return nil, err
	}
	n := r.core.Model.NumVars()
	v := &Viability{root: r, asked: vars, from: -model.Infinity, patience: firstPatience}
	v.open, v.viable = make([]model.Set, n), make([]model.Set, n)
	for _, x := range vars {
		v.open[x] = p.Model.Domain(x)
		if p.Domain != nil {
			v.open[x] = p.Domain(x)
		}
	}
	return v, nil
}

// Of returns the values of x that are in a solution, and those that may be.
func (v *Viability) Of(x Var) (viable, unknown model.Set) { return v.viable[x], v.open[x] }

// Advance does about that much more work. After Done, only values of very wide domains may be unknown.
func (v *Viability) Advance(budget int64) Status {
	end := v.Work() + budget
	switch {
	case v.status != Paused || !v.settle(end):
		return v.status
	case v.failed:
		v.condemnAll()
	case v.optimising == nil:
		v.begin()
	}
	for v.status == Paused && v.Work() < end {
		if !v.isAsking {
			v.askNext()
			continue
		}
		status := v.optimising.advance(min(end, v.deadline))
		switch {
		case status == Done:
			v.record(v.optimising.answer().solution)
		case status == GaveUp:
			v.status = GaveUp
		case v.Work() >= v.deadline:
			v.isAsking, v.putOff = false, true
		}
	}
	return v.status
}

func (v *Viability) begin() {
	isAsked := func(x Var) bool { return v.open[x] != nil }
	f := newFunctions(newGraph(v.root, nil))
	dropped := f.peel(func(d definition) bool { return !isAsked(d.defined) && f.isPureDefinition(d) })
	v.optimising = newOptimising(newAndOr(newGraph(v.root, dropped), nil))
	v.optimising.favour = v.firstOpen
	for _, x := range v.asked {
		v.condemn(x, v.open[x].Without(v.store.Set(x)))
	}
	v.isAsking, v.deadline = true, infinite
	v.optimising.ask(question{within: NoVar, limit: infinite})
}

// firstOpen returns a value that x still has and that no solution has had yet.
func (v *Viability) firstOpen(x Var) (int64, bool) {
	for _, r := range v.open[x] {
		if value := v.store.Next(x, r.Min); value <= min(r.Max, v.store.Max(x)) && value > -model.Infinity {
			return value, true
		}
	}
	return 0, false
}

func (v *Viability) askNext() {
	if v.at == len(v.asked) {
		if !v.putOff {
			v.status = Done
		}
		v.at, v.putOff, v.patience = 0, false, patienceGrowth*v.patience
		return
	}
	x := v.asked[v.at]
	left := v.open[x].Intersect(model.Interval(v.from, model.Infinity))
	v.steps++
	if len(left) == 0 || left.Size() > widestStudied {
		v.at, v.from = v.at+1, -model.Infinity
		return
	}
	v.optimising.forgetSolutions()
	v.optimising.ask(question{x, []core.Decision{{Var: x, Value: left[0].Min}}, infinite})
	// Finding a solution without any failure takes some work for each variable.
	allowance := v.patience + v.patience/patiencePerVariable*int64(len(v.optimising.frames[0].part.vars))
	v.isAsking, v.from, v.deadline = true, left[0].Min+1, v.Work()+allowance
}

func (v *Viability) record(found *witness) {
	v.isAsking = false
	switch {
	case found == nil && !v.hasSolution:
		v.condemnAll()
	case found == nil:
		tried := v.optimising.question.decisions[0]
		v.condemn(tried.Var, model.SetOf(tried.Value))
	default:
		found.each(func(a assignment) {
			if v.open[a.x].Contains(a.value) {
				v.confirm(a.x, model.SetOf(a.value))
			}
		})
		if !v.hasSolution {
			v.confirmUnconstrained()
		}
		v.hasSolution = true
	}
}

func (v *Viability) confirmUnconstrained() {
	for _, x := range v.asked {
		if len(v.optimising.uses(x)) == 0 {
			v.confirm(x, v.open[x])
		}
	}
}

func (v *Viability) confirm(x Var, values model.Set) {
	v.open[x], v.viable[x] = v.open[x].Without(values), union(v.viable[x], values)
}

func (v *Viability) condemn(x Var, values model.Set) { v.open[x] = v.open[x].Without(values) }

func (v *Viability) condemnAll() {
	v.status = v.verdict()
	for i := 0; i < len(v.asked) && v.status == Done; i++ {
		v.condemn(v.asked[i], v.open[v.asked[i]])
	}
}

func union(a, b model.Set) model.Set {
	if len(a) == 0 {
		return slices.Clone(b)
	}
	everything := model.Interval(-model.Infinity, model.Infinity)
	return everything.Without(everything.Without(a).Without(b))
}
