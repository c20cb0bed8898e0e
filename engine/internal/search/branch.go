package search

import (
	"math/rand/v2"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// brancher chooses decisions: by the model's phases, and then by the solver's own rule.
type brancher struct {
	model  *model.Model
	store  *domain.Store
	random *rand.Rand
	phases []phase
	// cursor holds the first phase with an unfixed variable and, in its low half, the first such variable.
	cursor domain.Cell

	degree     []int32   // for each variable, the constraints on it; nil until needed
	weight     []float32 // for each variable, how much it has been in failures; nil until needed
	weighAfter int64
	savedPhase []int64 // the values of the best solution so far, in a free search
	free       bool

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

func newBrancher(c *core.Core, plan model.Plan, options Options, random *rand.Rand) brancher {
	b := brancher{model: c.Model, store: c.Store, random: random, cursor: c.Store.NewCells(1), free: options.Free}
	b.weighAfter, b.wasUnbounded = patientFailures, map[model.Var]bool{}
	if options.Free {
		b.weighAfter = 0
	} else {
		for _, p := range plan.Phases {
			b.phases = append(b.phases, phase{p.Vars, variableRules[p.Variable], valueRules[p.Value], false})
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

// addOwnPhases covers every variable: those that a solution shows, then the author's others, then the
// objective from its better end, and last what flattening introduced.
func (b *brancher) addOwnPhases(plan model.Plan) {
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
		return phase{vars, (*brancher).domWDegInWindow, (*brancher).savedPhaseOrLeast, completes}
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

// choose returns the next decision, or false if every variable is fixed.
func (b *brancher) choose() (decision core.Decision, completes, ok bool) {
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
		return b.decide(p.variable(b, p.vars[first:]), p.value), p.completes, true
	}
	return decision, false, false
}

// addWeight makes the variables of a constraint that failed more likely to be chosen.
func (b *brancher) addWeight(culprit model.ConstraintID, failures int64) {
	if culprit == core.NoCulprit || failures <= b.weighAfter || b.weight == nil {
		return
	}
	for x := range b.model.Constraint(culprit).Operands() {
		b.weight[x]++
	}
}

func (b *brancher) degrees() []int32 {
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

// savePhases makes a free search try the values of the present solution first.
func (b *brancher) savePhases() {
	if b.free {
		b.savedPhase = b.savedPhase[:0]
		for _, bounds := range b.store.AllBounds() {
			b.savedPhase = append(b.savedPhase, bounds.Min)
		}
	}
}
