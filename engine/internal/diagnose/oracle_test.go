package diagnose

import (
	"flag"
	"fmt"
	"slices"
	"testing"

	"fdtui/engine/internal/brute"
	"fdtui/model"
)

var seeds = flag.Uint64("seeds", 300, "random models to try")

// oracle is a random model, with every assignment that its definitions allow and the instances that each satisfies.
type oracle struct {
	brute.Problem
	seed        uint64
	assignments [][]int64
	satisfied   []mask
	isPossible  map[mask]bool
}

// mask is a set of instances.
type mask uint32

func maskOf(instances Instances) (m mask) {
	for _, id := range instances {
		m |= 1 << id
	}
	return m
}

func (m mask) instances() (instances Instances) {
	for id := model.InstanceID(0); m>>id != 0; id++ {
		if m>>id&1 == 1 {
			instances = append(instances, id)
		}
	}
	return instances
}

var (
	comparison = brute.Rule{
		Holds: func(c model.Constraint, values []int64) bool {
			sum := -c.Const
			for i, value := range values {
				sum += c.Ints[i] * value
			}
			return c.Kind == model.LinearLe && sum <= 0 || c.Kind == model.LinearEq && sum == 0 ||
				c.Kind == model.LinearNe && sum != 0
		},
	}
	disjunction = brute.Rule{Holds: func(c model.Constraint, values []int64) bool {
		for i, value := range values {
			if value == c.Ints[i] {
				return true
			}
		}
		return false
	}}
)

// generator makes sources of several conjuncts and turns, which share the definitions of introduced variables.
type generator struct {
	*brute.Gen
	pool       []model.Var
	rules      []brute.Rule
	conditions []model.Var
}

func (g *generator) post(rule brute.Rule, c model.Constraint) {
	g.Builder.Post(c)
	g.rules = append(g.rules, rule)
}

// comparison returns one that some assignment meets, so that most conflicts have several members.
func (g *generator) comparison() model.Constraint {
	kinds := []model.Kind{model.LinearLe, model.LinearLe, model.LinearNe, model.LinearNe, model.LinearEq}
	c := model.Constraint{Kind: kinds[g.IntN(len(kinds))]}
	for _, i := range g.Perm(len(g.pool))[:1+g.IntN(6)/2] {
		values, sign := g.Domains[g.pool[i]], 1-2*g.Int64N(2)
		c.Vars, c.Ints = append(c.Vars, g.pool[i]), append(c.Ints, sign)
		c.Const += sign * g.Between(values[0].Min, values[0].Max)
	}
	return c
}

func (g *generator) condition() model.Var {
	if len(g.conditions) > 0 && g.IntN(2) == 0 {
		return g.conditions[g.IntN(len(g.conditions))]
	}
	c := g.comparison()
	c.Reify, c.Control = model.Iff, g.Builder.NewBool()
	c.Defines, c.Defined = true, c.Control
	g.post(comparison, c)
	g.conditions = append(g.conditions, c.Control)
	return c.Control
}

func (g *generator) instance() {
	switch g.IntN(10) {
	case 0:
		rule := brute.Rules[g.IntN(len(brute.Rules))]
		g.post(rule, rule.Make(g.Gen))
	case 1, 2:
		g.post(disjunction, model.Constraint{Kind: model.Or, Vars: brute.Several(2, g.condition), Ints: g.Numbers(2, 0, 1)})
	case 3:
		first, sum := g.IntN(len(g.pool)-1), g.Builder.NewVar(model.Interval(0, 8))
		g.post(comparison, model.Constraint{
			Kind: model.LinearEq, Vars: []model.Var{g.pool[first], g.pool[first+1], sum}, Ints: []int64{1, 1, -1},
			Defines: true, Defined: sum,
		})
		g.post(comparison, model.Constraint{Kind: model.LinearLe, Vars: []model.Var{sum}, Ints: []int64{1}, Const: g.Between(2, 6)})
	default:
		g.post(comparison, g.comparison())
	}
}

// eachOracle tries a test on the random models that are small enough.
func eachOracle(t *testing.T, test func(o *oracle, theory *Theory)) {
	t.Helper()
	for seed := range *seeds {
		g := &generator{Gen: brute.NewGen(seed)}
		for len(g.pool) < 4 {
			if x := g.Int(0, 4); g.Domains[x].Size() > 2 {
				g.pool = append(g.pool, x)
			}
		}
		g.Reuse = 0.95
		var source model.SourceID
		for i := range 7 + int(seed%4) {
			if i == 0 || g.IntN(3) == 0 {
				source = g.Builder.AddSource(model.Source{Position: model.Position{File: "random.mzn", Line: 1}})
			}
			g.Builder.Within(source, 1+g.IntN(2), 1, fmt.Sprint("i=", i))
			g.instance()
		}
		m, err := g.Builder.Build()
		if err != nil {
			t.Fatal(err)
		}
		if o := newOracle(seed, brute.Problem{Model: m, Rules: g.rules}); o != nil {
			test(o, NewTheory(m))
		}
	}
}

func newOracle(seed uint64, p brute.Problem) *oracle {
	size := 1.0
	for v := range model.Var(p.NumVars()) {
		if !p.IsIntroduced(v) {
			size *= float64(p.Domain(v).Size())
		}
	}
	if size > 2500 {
		return nil
	}
	p.Off = map[model.ConstraintID]bool{}
	for id := range model.ConstraintID(p.NumConstraints()) {
		p.Off[id] = !p.Constraint(id).Defines
	}
	o := &oracle{Problem: p, seed: seed, assignments: p.Solutions(p.Domain), isPossible: map[mask]bool{}}
	for _, assignment := range o.assignments {
		o.satisfied = append(o.satisfied, o.satisfiedBy(assignment))
		o.isPossible[o.satisfiedBy(assignment)] = true
	}
	return o
}

func (o *oracle) all() mask { return 1<<o.NumInstances() - 1 }

func (o *oracle) satisfiedBy(assignment []int64) mask {
	satisfied := o.all()
	for id := range model.ConstraintID(o.NumConstraints()) {
		if o.Off[id] && !o.Satisfies(id, assignment) {
			satisfied &^= 1 << o.InstanceOf(id)
		}
	}
	return satisfied
}

// solves reports whether the author's variables of a solution satisfy some instances.
func (o *oracle) solves(solution []int64, instances mask) bool {
	for i, assignment := range o.assignments {
		isSame := true
		for v := range model.Var(o.NumVars()) {
			isSame = isSame && (o.IsIntroduced(v) || assignment[v] == solution[v])
		}
		if isSame {
			return o.satisfied[i]&instances == instances
		}
	}
	return false
}

func (o *oracle) holds(instances mask) bool {
	for satisfied := range o.isPossible {
		if satisfied&instances == instances {
			return true
		}
	}
	return false
}

// isMinimalConflict is for a set of instances beside firm ones.
func (o *oracle) isMinimalConflict(firm, conflict mask) bool {
	isIdle := func(id model.InstanceID) bool { return !o.holds(firm | conflict&^(1<<id)) }
	return !o.holds(firm|conflict) && !slices.ContainsFunc(conflict.instances(), isIdle)
}

// question makes some instances firm, for every third seed.
func (o *oracle) question() (q Question, firm, open mask) {
	if o.seed%3 == 0 {
		firm = o.all() & mask(o.seed*2654435761>>7) & mask(o.seed*40503>>3)
	}
	open = o.all() &^ firm
	return Question{Firm: firm.instances(), Open: open.instances()}, firm, open
}

func atLeast(t *testing.T, what string, count int, share float64) {
	t.Helper()
	if t.Logf("%d %s", count, what); float64(count) < share*float64(*seeds) {
		t.Errorf("%d %s test too little", count, what)
	}
}
