package parts

import (
	"math"
	"unsafe"

	"fdtui/engine/internal/core"
)

// infinite is the cost of a part without solutions, and the limit of a search without one.
const infinite = math.MaxInt64

// witness is a solution of a part: the values that one branch set, and a solution of each part that it left.
type witness struct {
	values []assignment
	parts  []*witness
}

type assignment struct {
	x     Var
	value int64
}

// each calls visit for every variable of the solution.
func (w *witness) each(visit func(assignment)) {
	for stack := []*witness{w}; len(stack) > 0; {
		top := stack[len(stack)-1]
		stack = append(stack[:len(stack)-1], top.parts...)
		for _, a := range top.values {
			visit(a)
		}
	}
}

// optimum is the least cost of a part with a solution that has it. Without a solution, it is a lower bound.
type optimum struct {
	cost     int64
	solution *witness
	// era dates the solution, which is no answer once the costs or the favourites have changed.
	era int32
}

func (o optimum) heapBytes() int {
	if o.solution == nil {
		return 0
	}
	return int(unsafe.Sizeof(witness{})) + int(unsafe.Sizeof(assignment{}))*cap(o.solution.values) + wordBytes*cap(o.solution.parts)
}

type bestFrame struct {
	choice
	stage stage
	child int
	// best is the cheapest branch so far. Until there is one, its cost is the limit that a branch has to beat.
	best optimum
	// floor is a cost that no branch can beat.
	floor int64
	// spent is the cost of the branch so far, with the floors of the children to come.
	spent int64
	// solved is where the solutions of the branch's children begin in optimising.solved.
	solved int
}

// optimising finds the cheapest solution for one question at a time. Without an objective all are equally cheap,
// so that it takes the first.
//
// A narrow part is solved to its optimum, whatever is being asked, so that it is solved only once. A dense part has
// no such hope, and gets branch and bound.
type optimising struct {
	*andOr
	cache     *cache[optimum]
	objective *objective // nil if any solution will do
	era       int32
	// favour, if set, names a value of a variable to try first.
	favour func(Var) (int64, bool)

	question question
	frames   []bestFrame
	solved   []*witness
	isStuck  bool
	// finishedAt is the work at which it last finished one of several parts that hang on a small separator.
	finishedAt int64
}

// question asks for the best solution that keeps to the decisions and costs less than the limit.
type question struct {
	// within is a variable whose tree is all that matters, or NoVar for the whole problem.
	within    Var
	decisions []core.Decision
	limit     int64
}

func newOptimising(ao *andOr) *optimising {
	return &optimising{andOr: ao, cache: newCache[optimum](ao.cacheBytes - ao.cacheBytes/namesShare)}
}

// forgetSolutions keeps of the cache only which parts have no solution, or none below some cost.
func (o *optimising) forgetSolutions() { o.era++ }

func (o *optimising) ask(q question) {
	o.question, o.solved, o.isStuck = q, o.solved[:0], false
	trees := o.shape.order
	if q.within != NoVar {
		trees = o.treeAround(q.within)
	}
	first := bestFrame{choice: o.start(trees, q.decisions...), stage: propagating, best: optimum{cost: q.limit}}
	o.frames = append(o.frames[:0], first)
}

// treeAround returns the variables that are connected with x at the root.
func (ao *andOr) treeAround(x Var) []Var {
	top := ao.rank[x]
	for ao.shape.parent[top] != noPlace {
		top = ao.shape.parent[top]
	}
	return ao.shape.order[top : top+ao.shape.size[top]]
}

// answer is valid after Done. It has no solution if none is below the limit.
func (o *optimising) answer() optimum { return o.frames[0].best }

// advance works until the work reaches end.
func (o *optimising) advance(end int64) Status {
	for !o.isStuck && !o.core.Overflow.Happened {
		f := &o.frames[len(o.frames)-1]
		switch f.stage {
		case choosing:
			switch {
			case f.best.cost > f.floor && o.enter(&f.choice):
				f.stage = propagating
			case len(o.frames) == 1:
				return Done
			default:
				o.pop()
			}
		case propagating:
			if o.Work() >= end {
				return Paused
			}
			if o.changesOrder() {
				o.ask(o.question)
			} else {
				o.propagateBranch(f, end)
			}
		default:
			o.visitChild(f)
		}
	}
	return GaveUp
}

func (o *optimising) propagateBranch(f *bestFrame, end int64) {
	switch o.propagate(end) {
	case core.Paused:
		return
	case core.Failed:
		o.abandon(f)
		return
	}
	if f.best.cost != infinite && o.isBounded(f.part) {
		slack, narrowed := f.best.cost-1-o.floorOf(f.part), len(o.narrowed)
		if slack < 0 {
			o.abandon(f)
			return
		}
		o.keepWithin(f.part, slack)
		if len(o.narrowed) > narrowed {
			return
		}
	}
	o.split(&f.choice)
	f.stage, f.child, f.spent = descending, 0, 0
	if o.objective == nil {
		return
	}
	for _, settled := range [...][]Var{o.fixedIn(&f.choice), f.free} {
		for _, x := range settled {
			f.spent += o.leastCost(x)
		}
	}
	for i := range f.children {
		f.spent += o.floorOf(&f.children[i])
	}
}

func (o *optimising) abandon(f *bestFrame) {
	o.leave(&f.choice)
	clear(o.solved[f.solved:])
	o.solved, f.stage = o.solved[:f.solved], choosing
}

// isBounded reports whether a part is searched by branch and bound.
func (o *optimising) isBounded(p *part) bool {
	return o.objective != nil && p.id != wholePart && o.clusters[o.rank[p.vars[0]]].isDense
}

func (o *optimising) leastCost(x Var) int64 {
	return o.objective.cost(x, betterEnd(o.store.Bounds(x), o.objective.weight[x]))
}

// floorOf returns a lower bound on the cost of a part. Only for a dense one is it worth a look at every variable.
func (o *optimising) floorOf(p *part) (floor int64) {
	if !o.isBounded(p) {
		return 0
	}
	o.steps += int64(len(p.vars))
	for _, x := range p.vars {
		if o.objective.weight[x] != 0 && o.owner[x] == p.id {
			floor += o.leastCost(x)
		}
	}
	return floor
}

// keepWithin removes the values that alone would use up more than the slack.
func (o *optimising) keepWithin(p *part, slack int64) {
	for _, x := range p.vars {
		weight, bounds := o.objective.weight[x], o.store.Bounds(x)
		switch {
		case weight == 0 || o.owner[x] != p.id || max(weight, -weight)*(bounds.Max-bounds.Min) <= slack:
		case weight > 0:
			o.narrow(core.Decision{Var: x, Relation: core.AtMost, Value: bounds.Min + slack/weight})
		default:
			o.narrow(core.Decision{Var: x, Relation: core.AtLeast, Value: bounds.Max + slack/weight})
		}
	}
}

// visitChild takes one step through the children of a branch.
func (o *optimising) visitChild(f *bestFrame) {
	switch {
	case f.spent >= f.best.cost:
		o.abandon(f)
		return
	case f.child == len(f.children):
		f.best = optimum{f.spent, o.witnessOf(f), o.era}
		o.abandon(f)
		return
	}
	child := &f.children[f.child]
	floor, limit := o.floorOf(child), int64(infinite)
	f.spent -= floor
	if f.best.cost != infinite && o.isBounded(child) {
		limit = f.best.cost - f.spent
	}
	o.steps += stepsPerLookup
	switch known, found := o.cache.get(child.key); {
	case found && known.solution != nil && known.era == o.era:
		o.join(known)
	case found && known.solution == nil && known.cost >= min(limit, f.best.cost-f.spent):
		o.join(known)
	case found && known.solution == nil:
		o.push(child, max(floor, known.cost), limit)
	default:
		o.push(child, floor, limit)
	}
}

// push opens a frame for a part. One that has a solution at its floor needs no more branches.
func (o *optimising) push(p *part, floor, limit int64) {
	opened, ok := o.open(p, false)
	if !ok {
		o.isStuck = true
		return
	}
	if o.objective != nil && o.objective.weight[opened.x] < 0 {
		o.goDownwards(&opened)
	}
	if o.favour != nil {
		opened.favourite, opened.rule.hasFavourite = o.favour(opened.x)
	}
	o.frames = append(o.frames, bestFrame{choice: opened, best: optimum{cost: limit}, floor: floor, solved: len(o.solved)})
}

func (o *optimising) witnessOf(f *bestFrame) *witness {
	fixed := o.fixedIn(&f.choice)
	w := &witness{values: make([]assignment, 0, len(fixed)+len(f.free))}
	w.parts = append(w.parts, o.solved[f.solved:]...)
	for _, x := range fixed {
		w.values = append(w.values, assignment{x, o.store.Min(x)})
	}
	for _, x := range f.free {
		w.values = append(w.values, assignment{x, o.freeValue(x)})
	}
	o.steps += int64(stepsPerSolution + len(w.values))
	return w
}

func (o *optimising) freeValue(x Var) int64 {
	if o.favour != nil {
		if value, ok := o.favour(x); ok {
			return value
		}
	}
	bounds := o.store.Bounds(x)
	switch {
	case o.objective != nil && o.objective.weight[x] != 0:
		return betterEnd(bounds, o.objective.weight[x])
	case isUnbounded(bounds) && bounds.Max >= 0:
		return o.store.Next(x, 0)
	case isUnbounded(bounds):
		return bounds.Max
	}
	return bounds.Min
}

func (o *optimising) pop() {
	f := &o.frames[len(o.frames)-1]
	best := f.best
	o.cache.put(f.part.key, best)
	siblings := o.frames[len(o.frames)-2].children
	if len(siblings) > 1 && o.shape.context[o.rank[f.part.vars[0]]] <= smallSeparatorBits {
		o.finishedAt = o.Work()
	}
	*f = bestFrame{}
	o.frames = o.frames[:len(o.frames)-1]
	o.join(best)
}

// join gives the top frame the optimum of the child that it is at.
func (o *optimising) join(child optimum) {
	f := &o.frames[len(o.frames)-1]
	if child.solution == nil {
		o.abandon(f)
		return
	}
	f.spent += child.cost
	f.child++
	o.solved = append(o.solved, child.solution)
}
