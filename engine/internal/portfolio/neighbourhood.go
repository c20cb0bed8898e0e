package portfolio

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// neighbourhoods chooses where to look near a solution: most decisions keep their values, and the rest are
// searched. Each way of choosing those learns how many it can free, and is chosen by what it has gained for its work.
// Some attempts ask only for another solution that is as good, so that the search can cross a plateau.
type neighbourhoods struct {
	*problem
	random *rand.Rand
	// work is what choosing has taken, since it was last charged.
	work int64

	current   []int64
	objective int64
	solutions int // that were known when current was last taken from the exchange

	arms []arm
	arm  *arm
	// isFreed is by variable, and freed lists the same.
	isFreed []bool
	freed   []model.Var
	graph   *graph
	// isOrdered marks the starts of tasks whose order has booleans.
	isOrdered []bool
	// penalties are those of the objective, if it has any, in the order in which an optimistic attempt tries to avoid them.
	penalties []penalty
	target    *penalty // that the attempt has to avoid, if need be at the price of another
}

// arm is one way to choose among some decision variables.
type arm struct {
	vars   []model.Var
	choose func(n *neighbourhoods, vars []model.Var, count int)
	// fraction is how many of the variables are freed. It is fixed where the model gives it.
	fraction float64
	isFixed  bool
	// isOptimistic has the search avoid all the penalties that it can, before it decides anything else.
	isOptimistic bool
	gains, work  float64
}

// Many short searches gain more than a few long ones.
const (
	firstFraction         = 0.15
	neighbourhoodPatience = 100
)

func newNeighbourhoods(p *problem, seed uint64) *neighbourhoods {
	n := &neighbourhoods{problem: p, random: rand.New(rand.NewPCG(seed, 2)), isFreed: make([]bool, p.simplified.NumVars())}
	if relax := p.simplified.Plan().Relax; len(relax.Vars) > 0 {
		fraction := 1 - float64(relax.KeepPercent)/100
		n.arms = []arm{{vars: n.open(relax.Vars), choose: (*neighbourhoods).freeByChance, fraction: fraction, isFixed: true}}
		if !p.options.Free {
			return n
		}
	}
	if p.options.Learning != Never {
		n.penalties = slices.Clone(p.penalties.terms)
	}
	for _, vars := range n.decisionVariables() {
		if n.penalties != nil {
			n.arms = append(n.arms,
				arm{vars: vars, choose: (*neighbourhoods).freeRoundPenalty, fraction: firstFraction, isOptimistic: true},
				arm{vars: vars, choose: (*neighbourhoods).freeStretches, fraction: firstFraction, isOptimistic: true})
		}
		for _, choose := range [...]func(*neighbourhoods, []model.Var, int){
			(*neighbourhoods).freeByChance, (*neighbourhoods).freeStretches,
			(*neighbourhoods).freeByValue, (*neighbourhoods).freeConnected,
		} {
			n.arms = append(n.arms, arm{vars: vars, choose: choose, fraction: firstFraction})
		}
	}
	return n
}

// open returns the variables that can change, each once, and without the objective.
func (n *neighbourhoods) open(vars []model.Var) (open []model.Var) {
	m, isListed := n.simplified, map[model.Var]bool{}
	for _, x := range vars {
		if bounds := m.Bounds(x); bounds.Min < bounds.Max && x != m.Plan().Objective && !isListed[x] {
			isListed[x], open = true, append(open, x)
		}
	}
	return open
}

// decisionVariables returns lists of variables that might each determine a solution: all that the annotations name,
// or else all that the author does, and the first of those that make a fair part.
func (n *neighbourhoods) decisionVariables() [][]model.Var {
	var groups [][]model.Var
	for _, phase := range n.simplified.Plan().Phases {
		groups = append(groups, phase.Vars)
	}
	if len(n.open(slices.Concat(groups...))) < 2 {
		for _, d := range n.simplified.Declarations() {
			groups = append(groups, d.Vars)
		}
	}
	all := n.open(slices.Concat(groups...))
	for _, group := range groups {
		if first := n.open(group); len(first) >= max(8, len(all)/20) && len(first) < len(all) {
			return [][]model.Var{all, first}
		}
	}
	return [][]model.Var{all}
}

// beginNeighbourhood sets a search to the next neighbourhood. Only one that has not been required to beat the best
// solution can go sideways.
func (w *worker) beginNeighbourhood(n *neighbourhoods, mayGoSideways bool) attempt {
	if now := w.exchange.progress(); now.solutions != n.solutions {
		n.current, n.solutions = w.best(), now.solutions
		n.objective = n.current[n.plan.Objective]
	}
	w.search.SavePhases(n.current)
	assumptions := n.next(mayGoSideways)
	if w.learner != nil {
		w.learner.Prefer(n.wishes())
	}
	w.search.Core().Store.Work += n.work
	n.work = 0
	return w.begin(assumptions, neighbourhoodPatience)
}

// wishes lists what the present arm would like to hold.
func (n *neighbourhoods) wishes() (wishes []core.Decision) {
	if !n.arm.isOptimistic {
		return nil
	}
	n.random.Shuffle(len(n.penalties), func(i, j int) { n.penalties[i], n.penalties[j] = n.penalties[j], n.penalties[i] })
	// Those that are avoided now come first, so that the attempt loses little on the way.
	rank := func(p penalty) int64 {
		if n.current[p.x] == p.cheapest {
			return 2*p.weight + 1
		}
		return 2 * p.weight
	}
	slices.SortStableFunc(n.penalties, func(a, b penalty) int { return cmp.Compare(rank(b), rank(a)) })
	for _, p := range n.penalties {
		wishes = append(wishes, p.unpaid())
	}
	n.work += int64(4 * len(wishes))
	return wishes
}

// endNeighbourhood reports whether an attempt has found a better solution than the best.
func (w *worker) endNeighbourhood(n *neighbourhoods, a attempt, result search.Result) bool {
	n.resize(result, w.effort().work-a.workAtOutset)
	if result != search.Solution {
		return false
	}
	n.accept(w.solution())
	return w.exchange.addSolution(n.current)
}

func (n *neighbourhoods) next(mayGoSideways bool) []core.Decision {
	n.arm = n.chooseArm()
	for _, x := range n.freed {
		n.isFreed[x] = false
	}
	n.freed, n.target = n.freed[:0], nil
	if vars := n.arm.vars; len(vars) > 0 {
		n.arm.choose(n, vars, min(len(vars), int(math.Ceil(n.arm.fraction*float64(len(vars))))))
	}
	sideways := mayGoSideways && len(n.freed) > 0 && !n.arm.isFixed && n.random.IntN(2) == 0
	assumptions := []core.Decision{search.Better(n.simplified.Plan(), n.objective)}
	switch {
	case n.target != nil && mayGoSideways:
		assumptions = []core.Decision{n.asGoodAs(n.objective), n.target.unpaid()}
	case sideways:
		x := n.freed[n.random.IntN(len(n.freed))]
		assumptions = []core.Decision{n.asGoodAs(n.objective), {Var: x, Relation: core.NotEqual, Value: n.current[x]}}
	}
	return n.appendKept(assumptions)
}

// appendKept fixes what is not freed. Tasks that cannot overlap keep only their order, so that they can close up.
func (n *neighbourhoods) appendKept(assumptions []core.Decision) []core.Decision {
	keep := func(x model.Var) { assumptions = append(assumptions, core.Decision{Var: x, Value: n.current[x]}) }
	if n.isOrdered == nil {
		n.isOrdered = make([]bool, len(n.isFreed))
		for _, o := range n.simplified.Orders {
			n.isOrdered[o.First], n.isOrdered[o.Second] = true, true
		}
	}
	for _, o := range n.simplified.Orders {
		if !n.isFreed[o.First] && !n.isFreed[o.Second] {
			keep(o.Var)
		}
	}
	for _, x := range n.arm.vars {
		if !n.isFreed[x] && !n.isOrdered[x] {
			keep(x)
		}
	}
	return assumptions
}

// chooseArm gives each arm time in proportion to what it has gained lately.
func (n *neighbourhoods) chooseArm() *arm {
	best := &n.arms[0]
	for i := range n.arms {
		if a := &n.arms[i]; a.work/(1+a.gains) < best.work/(1+best.gains) {
			best = a
		}
	}
	return best
}

const (
	// A neighbourhood grows by this when it is exhausted, and shrinks twice as fast when it is not, so two in three end.
	growth = 1.05
	// The record of the arms fades by this at each gain, since what works changes as the solution improves.
	forgetting = 0.95
)

func (n *neighbourhoods) resize(result search.Result, work int64) {
	a := n.arm
	a.work += float64(work)
	switch {
	case result == search.Solution || a.isFixed:
	case result == search.Exhausted:
		a.fraction = min(a.fraction*growth, 1)
	default:
		a.fraction = max(a.fraction/growth/growth, 1/float64(len(a.vars)+1))
	}
}

func (n *neighbourhoods) accept(solution []int64) {
	objective := solution[n.plan.Objective]
	if search.Better(n.plan, n.objective).Allows(objective) {
		for i := range n.arms {
			n.arms[i].gains, n.arms[i].work = forgetting*n.arms[i].gains, forgetting*n.arms[i].work
		}
		n.arm.gains++
	}
	n.current, n.objective = solution, objective
}

func (n *neighbourhoods) free(x model.Var) {
	if !n.isFreed[x] {
		n.isFreed[x], n.freed = true, append(n.freed, x)
	}
}

func (n *neighbourhoods) freeByChance(vars []model.Var, count int) {
	for _, x := range vars {
		if n.random.IntN(len(vars)) < count {
			n.free(x)
		}
	}
}

// freeStretches frees a few runs of neighbours in the list, which are often a row of an array.
func (n *neighbourhoods) freeStretches(vars []model.Var, count int) {
	stretches := 1 + n.random.IntN(3)
	for range stretches {
		first := n.random.IntN(len(vars))
		for i := range (count + stretches - 1) / stretches {
			n.free(vars[(first+i)%len(vars)])
		}
	}
}

// freeByValue frees variables whose values are near or equal, such as the tasks of one period or the items of a bin.
func (n *neighbourhoods) freeByValue(vars []model.Var, count int) {
	sorted := slices.Clone(vars)
	n.random.Shuffle(len(sorted), func(i, j int) { sorted[i], sorted[j] = sorted[j], sorted[i] })
	slices.SortStableFunc(sorted, func(x, y model.Var) int { return cmp.Compare(n.current[x], n.current[y]) })
	n.work += int64(4 * len(vars))
	n.freeStretches(sorted, count)
}

// freeConnected frees the variables that are nearest to one in the constraint graph.
func (n *neighbourhoods) freeConnected(vars []model.Var, count int) {
	n.freeNear(vars[n.random.IntN(len(vars))], vars, count)
}

// freeRoundPenalty frees those that are nearest to a penalty that is paid.
func (n *neighbourhoods) freeRoundPenalty(vars []model.Var, count int) {
	centre, paid := vars[0], 0
	for _, p := range n.penalties {
		if n.current[p.x] == p.cheapest {
			continue
		}
		paid++
		if n.random.IntN(paid) == 0 {
			centre, n.target = p.x, &p
		}
	}
	n.freeNear(centre, vars, count)
}

func (n *neighbourhoods) freeNear(centre model.Var, vars []model.Var, count int) {
	if n.graph == nil {
		n.graph = newGraph(n.simplified.Model)
	}
	n.work += n.graph.spread(centre, vars, count, n.random, n.free)
}
