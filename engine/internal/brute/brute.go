// Package brute is what the solver's tests measure it against: each constraint as a plain predicate, random
// constraints and models, and solving by trying every assignment. Only tests import it.
package brute

import (
	"math/rand/v2"
	"slices"
	"strconv"

	"fdtui/model"
)

// Rule is one row of the table of constraints under test.
type Rule struct {
	Name string
	// Make returns a random constraint of this sort.
	Make func(g *Gen) model.Constraint
	// Holds says whether values, one for each of c.Vars, satisfy c. It does not look at reification.
	Holds func(c model.Constraint, values []int64) bool
	// KeepsOnlySupported promises that, on distinct variables and unreified, every value left is in a solution.
	KeepsOnlySupported bool
}

// Rules is every sort of constraint. Each is tried against its propagator and mixed into random models.
var Rules = slices.Concat(basicRules, globalRules)

// Gen makes random variables for the rules.
type Gen struct {
	*rand.Rand
	Builder *model.Builder
	// Reuse is the chance that a rule gets a variable that exists already.
	Reuse float64
	// Loose is the chance that an integer is declared far wider than its entry in Domains.
	Loose float64
	// Huge is the chance that an integer's values lie near the edge of 64 bits, in the rules that allow it.
	Huge float64
	// Domains holds the few values that matter for each variable that is not a constant.
	Domains map[model.Var]model.Set

	ints, bools []model.Var
}

// NewGen starts a model.
func NewGen(seed uint64) *Gen {
	return &Gen{Rand: rand.New(rand.NewPCG(seed, 1)), Builder: model.NewBuilder("random"), Domains: map[model.Var]model.Set{}}
}

// Between returns a number in low..high.
func (g *Gen) Between(low, high int64) int64 { return low + g.Int64N(high-low+1) }

// Numbers returns n numbers in low..high.
func (g *Gen) Numbers(n int, low, high int64) []int64 {
	numbers := make([]int64, n)
	for i := range numbers {
		numbers[i] = g.Between(low, high)
	}
	return numbers
}

// Subset returns some of low..high, and never none.
func (g *Gen) Subset(low, high int64) model.Set {
	if g.IntN(3) == 0 {
		first := g.Between(low, high)
		return model.Interval(first, first+g.Between(0, min(high-first, 6)))
	}
	return model.SetOf(g.Numbers(1+g.IntN(7), low, high)...)
}

// Int returns a constant or variable with values in low..high, or now and then any integer made before.
func (g *Gen) Int(low, high int64) model.Var {
	switch {
	case len(g.ints) > 0 && g.Float64() < g.Reuse:
		return g.ints[g.IntN(len(g.ints))]
	case g.IntN(12) == 0:
		return g.Builder.Constant(g.Between(low, high))
	}
	values := g.Subset(low, high)
	declared := values
	if g.Float64() < g.Loose {
		reach := []int64{200, 1 << 20, 1 << 61, model.Infinity}[g.IntN(4)]
		declared = model.Interval(min(low, -reach), max(high, reach))
	}
	v := g.declare(g.Builder.NewVar(declared), values)
	g.ints = append(g.ints, v)
	return v
}

// Number returns a small integer or, by the chance Huge, a huge one.
func (g *Gen) Number() model.Var {
	if g.Float64() >= g.Huge {
		return g.Int(-4, 4)
	}
	centre := []int64{1 << 31, 3037000499, 1 << 62, model.Infinity - 4}[g.IntN(4)] * (1 - 2*g.Int64N(2))
	return g.Int(centre-2, centre+2)
}

// Bool returns a boolean constant or variable.
func (g *Gen) Bool() model.Var {
	switch {
	case len(g.bools) > 0 && g.Float64() < g.Reuse:
		return g.bools[g.IntN(len(g.bools))]
	case g.IntN(12) == 0:
		return g.Builder.Constant(g.Between(0, 1))
	}
	v := g.declare(g.Builder.NewBool(), model.Interval(0, 1))
	g.bools, g.ints = append(g.bools, v), append(g.ints, v)
	return v
}

func (g *Gen) declare(v model.Var, values model.Set) model.Var {
	g.Builder.Declare(model.Declaration{Name: "v" + strconv.Itoa(int(v)), Vars: []model.Var{v}, Output: true})
	g.Domains[v] = values
	return v
}

// Several returns n results of one.
func Several(n int, one func() model.Var) []model.Var {
	vars := make([]model.Var, n)
	for i := range vars {
		vars[i] = one()
	}
	return vars
}

// Ints returns n results of Int.
func (g *Gen) Ints(n int, low, high int64) []model.Var {
	return Several(n, func() model.Var { return g.Int(low, high) })
}

// Problem is a model with the rule behind each of its constraints.
type Problem struct {
	*model.Model
	Rules []Rule
	Off   map[model.ConstraintID]bool // constraints that count as satisfied
}

// Assignments counts the ways to give each variable a declared value.
func (p Problem) Assignments() float64 {
	count := 1.0
	for v := range model.Var(p.NumVars()) {
		count *= float64(p.Domain(v).Size())
	}
	return count
}

// Post adds a random constraint by the rule, reified at random where its kind allows.
func (g *Gen) Post(rule Rule) {
	c := rule.Make(g)
	if c.Kind <= model.And && g.IntN(2) == 0 {
		c.Reify, c.Control = model.Reification(g.Between(1, 2)), g.Bool()
	}
	g.Builder.Post(c)
}

// RandomProblem returns a model of that many constraints, which share variables by the chance reuse.
func RandomProblem(seed uint64, constraints int, reuse float64) (Problem, error) {
	g := NewGen(seed)
	g.Reuse = reuse
	var p Problem
	for range constraints {
		// Disequations and inequations fail less often than the rest, which keeps many models satisfiable.
		rule := Rules[g.IntN(len(Rules))]
		if g.IntN(3) != 0 {
			rule = gentleRule
		}
		g.Post(rule)
		p.Rules = append(p.Rules, rule)
	}
	var err error
	p.Model, err = g.Builder.Build()
	return p, err
}

// Satisfies reports whether an assignment to all variables satisfies one constraint.
func (p Problem) Satisfies(id model.ConstraintID, assignment []int64) bool {
	c := p.Constraint(id)
	values := make([]int64, len(c.Vars))
	for i, v := range c.Vars {
		values[i] = assignment[v]
	}
	holds := p.Rules[id].Holds(c, values)
	switch c.Reify {
	case model.Iff:
		return holds == (assignment[c.Control] == 1)
	case model.Implied:
		return holds || assignment[c.Control] == 0
	}
	return holds
}

// Solutions lists the assignments within the domains that satisfy every constraint.
func (p Problem) Solutions(domain func(model.Var) model.Set) [][]int64 {
	// Each constraint is tried as soon as its last variable has a value.
	due := make([][]model.ConstraintID, p.NumVars()+1)
	for id := range model.ConstraintID(p.NumConstraints()) {
		c, last := p.Constraint(id), model.Var(-1)
		if c.Reify != model.Always {
			last = c.Control
		}
		last = slices.Max(append(c.Vars, last))
		due[last+1] = append(due[last+1], id)
	}
	domains := make([]model.Set, p.NumVars())
	for v := range domains {
		domains[v] = domain(model.Var(v))
	}
	var solutions [][]int64
	assignment := make([]int64, p.NumVars())
	var assign func(next int)
	assign = func(next int) {
		if slices.ContainsFunc(due[next], func(id model.ConstraintID) bool { return !p.Off[id] && !p.Satisfies(id, assignment) }) {
			return
		}
		if next == len(assignment) {
			solutions = append(solutions, slices.Clone(assignment))
			return
		}
		for _, r := range domains[next] {
			for assignment[next] = r.Min; assignment[next] <= r.Max; assignment[next]++ {
				assign(next + 1)
			}
		}
	}
	assign(0)
	return solutions
}

// IsSolution reports whether an assignment satisfies every constraint that is not off.
func (p Problem) IsSolution(assignment []int64) bool {
	for id := range model.ConstraintID(p.NumConstraints()) {
		if !p.Off[id] && !p.Satisfies(id, assignment) {
			return false
		}
	}
	return true
}
