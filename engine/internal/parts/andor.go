package parts

import (
	"math/bits"
	"slices"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
)

// part is a connected piece of the live graph. Its slices lie in the andOr's stacks.
type part struct {
	id partID
	// vars holds its variables in the order of branching. The largest piece of a split keeps its parent's list and
	// id, so the list also holds variables that it no longer owns; the first is never one of those.
	vars []Var
	// countable is vars from the first countable variable that it owns.
	countable []Var
	frontier  []node // ascending
	layers    []layer
	key       []byte
}

type partID int32

const (
	noPart    partID = 0
	wholePart partID = 1 // what a question starts with; it need not be connected
)

// choice is the branching on one part, and the branch that it is in.
type choice struct {
	part *part
	x    Var
	rule branchRule
	// next is the least value that is still to try, or the greatest if the rule goes downwards.
	next int64
	// favourite is tried before all other values, if the rule says so.
	favourite int64
	tried     int

	before checkpoint
	// children and free are what the branch fell into: parts, smallest first, and variables without constraints.
	children []part
	free     []Var
}

type branchRule struct{ downwards, byHalves, hasFavourite, isOver bool }

// checkpoint is the state of an AND/OR search before a branch.
type checkpoint struct {
	mark                                     domain.Mark
	fixed, retired, vars, nodes, keys, parts int32
}

// andOr is the AND/OR search that counting and optimising share: it chooses decisions, splits what they leave, and takes them back.
type andOr struct {
	*graph
	splitter
	layering
	functions *functions
	shape     *shape
	rank      []int32   // by variable, its place in the shape
	clusters  []cluster // by rank
	countable []bool
	owner     []partID  // by variable; noPart once it is fixed or free
	failures  []float32 // by variable
	base      domain.Mark

	varStack  []Var
	nodeStack []node
	keyStack  []byte
	partStack []part
	narrowed  []Var // those that decisions have narrowed in the latest branch

	branchesAtStart, runsAtStart, nextReview int64
	bisection                                *shape
}

// newAndOr takes a graph at its fixpoint. With countable nil, every variable is.
func newAndOr(g *graph, countable []bool) *andOr {
	n := g.model.NumVars()
	if countable == nil {
		countable = slices.Repeat([]bool{true}, n)
	}
	ao := &andOr{
		graph: g, splitter: newSplitter(g), layering: newLayering(g), functions: newFunctions(g), countable: countable,
		rank: make([]int32, n), owner: make([]partID, n), failures: make([]float32, n),
		base: g.store.Mark(), branchesAtStart: g.branches, runsAtStart: g.core.Runs, nextReview: firstReview,
	}
	ao.adopt(chooseShape(ao.functions))
	return ao
}

func (ao *andOr) adopt(s *shape) {
	ao.shape, ao.clusters = s, s.clusters()
	for at, x := range s.order {
		ao.rank[x] = int32(at)
	}
}

const (
	// firstReview is after how many propagator runs the order is first reconsidered. A search that ends sooner would
	// not earn back the cost of measuring another.
	firstReview = 1 << 18
	// farReach is the runs for each decision from which propagation, and not branching, is what takes the time.
	farReach = 64
)

// changesOrder switches to bisection where decisions propagate so far down a chain that walking along it would be
// quadratic. Bisection has the square of the keys, so it is not the default. After true, the question starts again.
func (ao *andOr) changesOrder() bool {
	runs := ao.core.Runs - ao.runsAtStart
	if runs < ao.nextReview || ao.bisection == ao.shape {
		return false
	}
	ao.nextReview = 2 * runs
	reach := float64(runs) / float64(ao.branches-ao.branchesAtStart+1)
	if reach < farReach {
		return false
	}
	if ao.bisection == nil {
		ao.core.Undo(ao.base)
		ao.bisection = ao.functions.measure(ao.shape.bisected())
		ao.takeBisectionIfCheaper(reach)
		return true
	}
	return ao.takeBisectionIfCheaper(reach)
}

func (ao *andOr) takeBisectionIfCheaper(reach float64) bool {
	cheaper := ao.bisection.wholeCost(float64(len(ao.vars))) < ao.shape.wholeCost(reach)
	if cheaper {
		ao.adopt(ao.bisection)
	}
	return cheaper
}

// start forgets any question under way. It returns a choice with one branch, in which the decisions hold, over
// whole trees of the shape.
func (ao *andOr) start(trees []Var, decisions ...core.Decision) choice {
	ao.core.Undo(ao.base)
	ao.varStack, ao.nodeStack, ao.keyStack, ao.partStack = ao.varStack[:0], ao.nodeStack[:0], ao.keyStack[:0], ao.partStack[:0]
	ao.narrowed = ao.narrowed[:0]
	for _, x := range trees {
		ao.owner[x] = wholePart
	}
	c := choice{part: &part{id: wholePart, vars: trees}, rule: branchRule{isOver: true}, before: ao.checkpoint()}
	for _, d := range decisions {
		ao.narrow(d)
	}
	return c
}

func (ao *andOr) checkpoint() checkpoint {
	return checkpoint{
		ao.store.Mark(), int32(len(ao.store.Fixed())), int32(len(ao.store.Retired())),
		int32(len(ao.varStack)), int32(len(ao.nodeStack)), int32(len(ao.keyStack)), int32(len(ao.partStack)),
	}
}

// widestListed is the most values that are tried one by one. A wider domain is halved, and the halves have keys too.
const widestListed = 32

// open picks a variable of a part, and a countable one if asked to. It reports false if those left are unbounded.
func (ao *andOr) open(p *part, onlyCountable bool) (choice, bool) {
	vars := p.vars
	if onlyCountable {
		vars = p.countable
	}
	isEligible := func(x Var) bool {
		return ao.owner[x] == p.id && (ao.countable[x] || !onlyCountable) && !isUnbounded(ao.store.Bounds(x))
	}
	first := slices.IndexFunc(vars, isEligible)
	if first < 0 {
		return choice{}, false
	}
	x := ao.mostPressed(vars[first:], isEligible)
	rule := branchRule{byHalves: ao.store.Size(x) > widestListed}
	return choice{part: p, x: x, rule: rule, next: ao.store.Min(x), before: ao.checkpoint()}, true
}

const (
	// choiceWindow bounds the variables that one choice compares, so that its cost does not grow with the part.
	choiceWindow = 256
	// introducedHandicap puts an introduced variable after the author's, whose values mostly fix it.
	introducedHandicap = 1024
)

// mostPressed is dom/wdeg within the cluster of the first variable.
func (ao *andOr) mostPressed(vars []Var, isEligible func(Var) bool) Var {
	best, within := vars[0], ao.clusters[ao.rank[vars[0]]]
	if within.last == ao.rank[best] {
		return best
	}
	bestScore := 0.0
	for _, x := range vars[:min(len(vars), choiceWindow)] {
		if ao.rank[x] > within.last {
			break
		}
		ao.steps++
		if ao.clusters[ao.rank[x]].top != within.top || !isEligible(x) {
			continue
		}
		score := (float64(len(ao.uses(x))) + float64(ao.failures[x])) / float64(ao.store.Size(x))
		if ao.model.IsIntroduced(x) {
			score /= introducedHandicap
		}
		if score > bestScore {
			best, bestScore = x, score
		}
	}
	return best
}

// goDownwards makes a choice that has not begun try the greater values first.
func (ao *andOr) goDownwards(c *choice) { c.rule.downwards, c.next = true, ao.store.Max(c.x) }

// enter takes the next branch of a choice, or reports false if there is none.
func (ao *andOr) enter(c *choice) bool {
	d, ok := ao.nextDecision(c)
	if ok {
		c.tried++
		ao.branches++
		ao.steps += stepsPerBranch
		ao.narrowed = ao.narrowed[:0]
		ao.narrow(d)
	}
	return ok
}

func (ao *andOr) nextDecision(c *choice) (core.Decision, bool) {
	if c.rule.isOver {
		return core.Decision{}, false
	}
	bounds := ao.store.Bounds(c.x)
	switch {
	case c.rule.byHalves:
		half := core.Decision{Var: c.x, Relation: core.AtMost, Value: middle(bounds.Min, bounds.Max)}
		upperFirst := c.rule.downwards || c.rule.hasFavourite && c.favourite > half.Value
		if upperFirst == (c.tried == 0) {
			half = half.Opposite()
		}
		return half, c.tried < 2
	case c.rule.hasFavourite && c.tried == 0:
		return core.Decision{Var: c.x, Value: c.favourite}, true
	}
	for bounds.Min <= c.next && c.next <= bounds.Max {
		value := c.next
		if c.rule.downwards {
			c.next = ao.store.Previous(c.x, value-1)
		} else {
			c.next = ao.store.Next(c.x, value+1)
		}
		if !c.rule.hasFavourite || value != c.favourite {
			return core.Decision{Var: c.x, Value: value}, true
		}
	}
	return core.Decision{}, false
}

// middle returns the end of the lower half. It lies on a round number, so that different ranges share their pieces.
func middle(low, high int64) int64 {
	if low < 0 && high >= 0 {
		return -1
	}
	return low | (1<<(bits.Len64(uint64(low^high))-1) - 1)
}

func (ao *andOr) narrow(d core.Decision) {
	ao.core.Decide(d)
	ao.narrowed = append(ao.narrowed, d.Var)
}

// propagate runs until the work reaches end, though never less than one propagator.
func (ao *andOr) propagate(end int64) core.Outcome {
	outcome := ao.core.Run(max(1, end-ao.Work()))
	if outcome == core.Failed && ao.core.Culprit != core.NoCulprit {
		for _, x := range ao.scope(ao.core.Culprit) {
			ao.failures[x]++
		}
	}
	return outcome
}

// leave takes back the branch that a choice is in.
func (ao *andOr) leave(c *choice) {
	for _, x := range ao.fixedIn(c) {
		ao.owner[x] = c.part.id
	}
	for _, x := range ao.varStack[c.before.vars:] {
		ao.owner[x] = c.part.id
	}
	ao.core.Undo(c.before.mark)
	ao.varStack, ao.nodeStack = ao.varStack[:c.before.vars], ao.nodeStack[:c.before.nodes]
	ao.keyStack, ao.partStack = ao.keyStack[:c.before.keys], ao.partStack[:c.before.parts]
	c.children, c.free = nil, nil
}

// fixedIn lists the variables that the present branch of a choice has fixed.
func (ao *andOr) fixedIn(c *choice) []Var { return ao.store.Fixed()[c.before.fixed:] }
