package parts

import (
	"math/bits"
	"slices"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
)

// part is a connected piece of the live graph. Its slices lie in the walker's stacks.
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

// checkpoint is the state of a walker before a branch.
type checkpoint struct {
	mark                                     domain.Mark
	fixed, retired, vars, nodes, keys, parts int32
}

// walker is what counting and optimising share: it chooses decisions, splits what they leave, and takes them back.
type walker struct {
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

// newWalker takes a graph at its fixpoint. With countable nil, every variable is.
func newWalker(g *graph, countable []bool) *walker {
	n := g.model.NumVars()
	if countable == nil {
		countable = slices.Repeat([]bool{true}, n)
	}
	w := &walker{
		graph: g, splitter: newSplitter(g), layering: newLayering(g), functions: newFunctions(g), countable: countable,
		rank: make([]int32, n), owner: make([]partID, n), failures: make([]float32, n),
		base: g.store.Mark(), branchesAtStart: g.branches, runsAtStart: g.core.Runs, nextReview: firstReview,
	}
	w.adopt(chooseShape(w.functions))
	return w
}

func (w *walker) adopt(s *shape) {
	w.shape, w.clusters = s, s.clusters()
	for at, x := range s.order {
		w.rank[x] = int32(at)
	}
}

// firstReview is after how many propagator runs the order is first reconsidered.
const firstReview = 1 << 18

// changesOrder switches to bisection where decisions propagate so far down a chain that walking along it would be
// quadratic. Bisection has the square of the keys, so it is not the default. After true, the question starts again.
func (w *walker) changesOrder() bool {
	runs := w.core.Runs - w.runsAtStart
	if runs < w.nextReview || w.bisection == w.shape {
		return false
	}
	w.nextReview = 2 * runs
	const farReach = 64
	reach := float64(runs) / float64(w.branches-w.branchesAtStart+1)
	if reach < farReach {
		return false
	}
	if w.bisection == nil {
		w.core.Undo(w.base)
		w.bisection = w.functions.measure(w.shape.bisected())
		w.takeBisectionIfCheaper(reach)
		return true
	}
	return w.takeBisectionIfCheaper(reach)
}

func (w *walker) takeBisectionIfCheaper(reach float64) bool {
	cheaper := w.bisection.wholeCost(float64(len(w.vars))) < w.shape.wholeCost(reach)
	if cheaper {
		w.adopt(w.bisection)
	}
	return cheaper
}

// start forgets any question under way. It returns a choice with one branch, in which the decisions hold, over
// whole trees of the shape.
func (w *walker) start(trees []Var, decisions ...core.Decision) choice {
	w.core.Undo(w.base)
	w.varStack, w.nodeStack, w.keyStack, w.partStack = w.varStack[:0], w.nodeStack[:0], w.keyStack[:0], w.partStack[:0]
	w.narrowed = w.narrowed[:0]
	for _, x := range trees {
		w.owner[x] = wholePart
	}
	c := choice{part: &part{id: wholePart, vars: trees}, rule: branchRule{isOver: true}, before: w.checkpoint()}
	for _, d := range decisions {
		w.narrow(d)
	}
	return c
}

func (w *walker) checkpoint() checkpoint {
	return checkpoint{
		w.store.Mark(), int32(len(w.store.Fixed())), int32(len(w.store.Retired())),
		int32(len(w.varStack)), int32(len(w.nodeStack)), int32(len(w.keyStack)), int32(len(w.partStack)),
	}
}

// widestListed is the most values that are tried one by one. A wider domain is halved, and the halves have keys too.
const widestListed = 32

// open picks a variable of a part, and a countable one if asked to. It reports false if those left are unbounded.
func (w *walker) open(p *part, onlyCountable bool) (choice, bool) {
	vars := p.vars
	if onlyCountable {
		vars = p.countable
	}
	isEligible := func(x Var) bool {
		return w.owner[x] == p.id && (w.countable[x] || !onlyCountable) && !isUnbounded(w.store.Bounds(x))
	}
	first := slices.IndexFunc(vars, isEligible)
	if first < 0 {
		return choice{}, false
	}
	x := w.mostPressed(vars[first:], isEligible)
	rule := branchRule{byHalves: w.store.Size(x) > widestListed}
	return choice{part: p, x: x, rule: rule, next: w.store.Min(x), before: w.checkpoint()}, true
}

// mostPressed is dom/wdeg within the cluster of the first variable.
func (w *walker) mostPressed(vars []Var, isEligible func(Var) bool) Var {
	const window = 256
	best, within := vars[0], w.clusters[w.rank[vars[0]]]
	if within.last == w.rank[best] {
		return best
	}
	bestScore := 0.0
	for _, x := range vars[:min(len(vars), window)] {
		if w.rank[x] > within.last {
			break
		}
		w.steps++
		if w.clusters[w.rank[x]].top != within.top || !isEligible(x) {
			continue
		}
		score := (float64(len(w.uses(x))) + float64(w.failures[x])) / float64(w.store.Size(x))
		if w.model.IsIntroduced(x) {
			score /= 1024
		}
		if score > bestScore {
			best, bestScore = x, score
		}
	}
	return best
}

// goDownwards makes a choice that has not begun try the greater values first.
func (w *walker) goDownwards(c *choice) { c.rule.downwards, c.next = true, w.store.Max(c.x) }

// enter takes the next branch of a choice, or reports false if there is none.
func (w *walker) enter(c *choice) bool {
	d, ok := w.nextDecision(c)
	if ok {
		c.tried++
		w.branches++
		w.steps += 4 * stepsPerRun
		w.narrowed = w.narrowed[:0]
		w.narrow(d)
	}
	return ok
}

func (w *walker) nextDecision(c *choice) (core.Decision, bool) {
	if c.rule.isOver {
		return core.Decision{}, false
	}
	bounds := w.store.Bounds(c.x)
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
			c.next = w.store.Previous(c.x, value-1)
		} else {
			c.next = w.store.Next(c.x, value+1)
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

func (w *walker) narrow(d core.Decision) {
	w.core.Decide(d)
	w.narrowed = append(w.narrowed, d.Var)
}

// propagate runs until the work reaches end, though never less than one propagator.
func (w *walker) propagate(end int64) core.Outcome {
	outcome := w.core.Run(max(1, end-w.Work()))
	if outcome == core.Failed && w.core.Culprit != core.NoCulprit {
		for _, x := range w.scope(w.core.Culprit) {
			w.failures[x]++
		}
	}
	return outcome
}

// leave takes back the branch that a choice is in.
func (w *walker) leave(c *choice) {
	for _, x := range w.fixedIn(c) {
		w.owner[x] = c.part.id
	}
	for _, x := range w.varStack[c.before.vars:] {
		w.owner[x] = c.part.id
	}
	w.core.Undo(c.before.mark)
	w.varStack, w.nodeStack = w.varStack[:c.before.vars], w.nodeStack[:c.before.nodes]
	w.keyStack, w.partStack = w.keyStack[:c.before.keys], w.partStack[:c.before.parts]
	c.children, c.free = nil, nil
}

// fixedIn lists the variables that the present branch of a choice has fixed.
func (w *walker) fixedIn(c *choice) []Var { return w.store.Fixed()[c.before.fixed:] }
