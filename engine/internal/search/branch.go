package search

import (
	"math/rand/v2"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// Brancher chooses decisions: by the model's phases, and then by the solver's own rule.
type Brancher struct {
	model  *model.Model
	store  *domain.Store
	random *rand.Rand
	phases []phase
	// cursor holds the first phase with an unfixed variable and, in its low half, the first such variable.
	cursor domain.Cell
	// warmStart is tried first. warmCursor counts those of its values that are taken or gone.
	warmStart  []model.Assignment
	warmCursor domain.Cell
	// Guided has the model's phases try the saved value of a variable first.
	Guided bool

	degree     []int32   // for each variable, the constraints on it; nil until needed
	weight     []float32 // for each variable, how much it has been in failures; nil until needed
	weighAfter int64
	savedPhase []int64 // the values of the best solution so far, if they have been saved

	eliminator   eliminator
	wasUnbounded map[model.Var]bool // the variables that the search has had to bound
}

type phase struct {
	vars      []model.Var
	variable  variableRule
	value     valueRule
	completes bool
}

// patientFailures is how many failures the solver's own rule takes before it learns from them. A search
// shorter than that looks only at domains, and so is the same under every scheduler.
const patientFailures = 1000

// NewBrancher returns a brancher over the domains of a solver.
func NewBrancher(c *core.Core, options Options) *Brancher {
	plan := options.Plan(c.Model)
	b := &Brancher{
		model: c.Model, store: c.Store, random: rand.New(rand.NewPCG(options.Seed, 0)),
		cursor: c.Store.NewCells(1), warmStart: plan.WarmStart, warmCursor: c.Store.NewCells(1),
		weighAfter: patientFailures, wasUnbounded: map[model.Var]bool{},
		eliminator: eliminator{model: c.Model, store: c.Store},
	}
	if options.Free {
		b.weighAfter = 0
	} else {
		for _, p := range plan.Phases {
			b.phases = append(b.phases, annotated(p))
			if p.Variable == model.DomWDeg {
				b.weighAfter = 0
			}
		}
	}
	if options.DomainsOnly {
		b.weighAfter = 1 << 62
	}
	b.addOwnPhases(plan)
	return b
}

func annotated(p model.Phase) phase {
	if len(p.Members) > 0 {
		return newSetPhase(p)
	}
	return phase{p.Vars, variableRules[p.Variable], valueRules[p.Value], false}
}

// addOwnPhases covers every variable: those that a solution shows, then the author's others, then the
// objective from its better end, and last what flattening introduced.
func (b *Brancher) addOwnPhases(plan model.Plan) {
	m, optimises := b.model, plan.Goal != model.Satisfy
	isShown := Shown(m)
	var shown, hidden, introduced []model.Var
	for x := range model.Var(m.NumVars()) {
		switch {
		case b.store.IsFixed(x) || optimises && x == plan.Objective:
		case isShown[x]:
			shown = append(shown, x)
		case m.IsIntroduced(x):
			introduced = append(introduced, x)
		default:
			hidden = append(hidden, x)
		}
	}
	own := func(vars []model.Var, completes bool) phase {
		return phase{vars, (*Brancher).domWDegInWindow, (*Brancher).savedPhaseOrLeast, completes}
	}
	if !optimises {
		b.phases = append(b.phases, own(shown, false), own(hidden, true), own(introduced, true))
		return
	}
	better := valueRules[model.IndomainSplit]
	if plan.Goal == model.Maximize {
		better = valueRules[model.IndomainReverseSplit]
	}
	objective := phase{[]model.Var{plan.Objective}, variableRules[model.InputOrder], better, false}
	b.phases = append(b.phases, own(append(shown, hidden...), false), objective, own(introduced, true))
}

// Choose returns the next decision, or false if every variable is fixed. It completes a solution if all that the
// solution shows is fixed, so that one way to finish is enough.
func (b *Brancher) Choose() (decision core.Decision, completes, ok bool) {
	if start, ok := b.nextWarmValue(); ok {
		return start, false, true
	}
	cursor := b.store.Cell(b.cursor)
	for index, first := int(cursor>>32), int(uint32(cursor)); index < len(b.phases); index, first = index+1, 0 {
		p := &b.phases[index]
		for first < len(p.vars) && b.store.IsFixed(p.vars[first]) {
			first++
		}
		if first == len(p.vars) {
			continue
		}
		if moved := uint64(index)<<32 | uint64(first); moved != cursor {
			b.store.SetCell(b.cursor, moved)
		}
		x := p.variable(b, p.vars[first:])
		if b.Guided && int(x) < len(b.savedPhase) && b.store.Contains(x, b.savedPhase[x]) {
			return core.Decision{Var: x, Value: b.savedPhase[x]}, p.completes, true
		}
		return b.decide(x, p.value), p.completes, true
	}
	return decision, false, false
}

func (b *Brancher) nextWarmValue() (core.Decision, bool) {
	for next := b.store.Cell(b.warmCursor); next < uint64(len(b.warmStart)); next++ {
		start := b.warmStart[next]
		b.store.SetCell(b.warmCursor, next+1)
		if !b.store.IsFixed(start.Var) && b.store.Contains(start.Var, start.Value) {
			return core.Decision{Var: start.Var, Value: start.Value}, true
		}
	}
	return core.Decision{}, false
}

// AddWeight makes the variables of a constraint that failed more likely to be chosen.
func (b *Brancher) AddWeight(culprit model.ConstraintID, failures int64) {
	if culprit == core.NoCulprit || failures <= b.weighAfter || b.weight == nil {
		return
	}
	for x := range b.model.Constraint(culprit).Operands() {
		b.weight[x]++
	}
}

func (b *Brancher) weights() []float32 {
	if b.weight == nil {
		b.weight = make([]float32, b.model.NumVars())
	}
	return b.weight
}

func (b *Brancher) degrees() []int32 {
	if b.degree == nil {
		b.degree = make([]int32, b.model.NumVars())
		for id := range model.ConstraintID(b.model.NumConstraints()) {
			for x := range b.model.Constraint(id).Operands() {
				b.degree[x]++
			}
		}
	}
	return b.degree
}

// SavePhases makes the solver's own rule try the values of a solution first. It ends a warm start.
func (b *Brancher) SavePhases(solution []int64) { b.savedPhase, b.warmStart = solution, nil }
