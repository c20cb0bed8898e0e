package parts

import (
	"slices"

	"fdtui/engine/internal/core"
)

// tally is what is known of the solutions of a part. Unless it is exact, it says only that there is one.
type tally struct {
	number
	isExact bool
}

// stage is where a frame is in its branch.
type stage uint8

const (
	choosing    stage = iota
	propagating       // towards the fixpoint of the branch
	probing           // asking whether each child has a solution at all
	descending        // working off the children
)

type countFrame struct {
	choice
	stage stage
	child int
	// wantsAny is set where one solution is enough: in a probe, and in a part that solutions do not show.
	wantsAny bool
	// total sums the finished branches, and product multiplies the finished children of the present one.
	total, product number
}

// counting answers one question at a time, and keeps its cache between them.
type counting struct {
	*andOr
	cache     *cache[tally]
	frames    []countFrame
	decisions []core.Decision
	// topParts holds the parts that the question falls into at once, as they are counted.
	topParts []countedPart
	// unbounded is the variable that it gave up on.
	unbounded Var
}

type countedPart struct {
	vars  []Var // in the andOr's stack, until the next question
	count number
}

func newCounting(ao *andOr) *counting {
	return &counting{andOr: ao, cache: newCache[tally](ao.cacheBytes - ao.cacheBytes/namesShare), unbounded: NoVar}
}

// ask starts to count the solutions in which the decisions hold.
func (c *counting) ask(decisions ...core.Decision) {
	c.decisions, c.topParts = decisions, c.topParts[:0]
	c.frames = append(c.frames[:0], countFrame{choice: c.start(c.shape.order, decisions...), stage: propagating})
}

// advance works until the work reaches end.
func (c *counting) advance(end int64) Status {
	for c.unbounded == NoVar && !c.core.Overflow.Happened {
		f := &c.frames[len(c.frames)-1]
		switch f.stage {
		case choosing:
			switch {
			case (!f.wantsAny || f.total.isZero()) && c.enter(&f.choice):
				f.stage = propagating
			case len(c.frames) == 1:
				return Done
			default:
				c.pop()
			}
		case propagating:
			if c.Work() >= end {
				return Paused
			}
			if c.changesOrder() {
				c.ask(c.decisions...)
			} else {
				c.propagateBranch(f, end)
			}
		default:
			c.visitChild(f)
		}
	}
	return GaveUp
}

func (c *counting) propagateBranch(f *countFrame, end int64) {
	switch c.propagate(end) {
	case core.Failed:
		c.leave(&f.choice)
		f.stage = choosing
	case core.Fixpoint:
		c.split(&f.choice)
		f.stage, f.child, f.product = descending, 0, one
		if f.wantsAny {
			return
		}
		c.countFree(f)
		// A child without solutions makes counting its siblings vain, and until all are known to have one, a stopped
		// count could claim nothing. The first child finds out for itself.
		if len(f.children) > 1 {
			f.stage, f.child = probing, 1
		}
	}
}

func (c *counting) countFree(f *countFrame) {
	for i, x := range f.free {
		if !c.countable[x] {
			continue
		}
		if isUnbounded(c.store.Bounds(x)) {
			c.unbounded, f.product = x, number{}
			return
		}
		values := number{factor: c.store.Size(x)}
		f.product = f.product.times(values)
		if len(c.frames) == 1 {
			c.topParts = append(c.topParts, countedPart{f.free[i : i+1], values})
		}
	}
}

// visitChild takes one step through the children of a branch.
func (c *counting) visitChild(f *countFrame) {
	switch {
	case f.child == len(f.children) && f.stage == probing:
		f.stage, f.child = descending, 0
		return
	case f.child == len(f.children) || f.product.isZero():
		f.total, f.stage = f.total.plus(f.product), choosing
		c.steps += int64(f.total.heapBytes() / wordBytes)
		c.leave(&f.choice)
		return
	}
	child := &f.children[f.child]
	wantsAny := f.wantsAny || f.stage == probing || len(child.countable) == 0
	c.steps += stepsPerLookup
	if known, found := c.cache.get(child.key); found && (known.isExact || wantsAny) {
		c.join(known.number)
		return
	}
	opened, ok := c.open(child, !wantsAny)
	if !ok {
		c.unbounded = c.firstUnbounded(child)
		return
	}
	c.frames = append(c.frames, countFrame{choice: opened, wantsAny: wantsAny})
}

func (ao *andOr) firstUnbounded(p *part) Var {
	isOwnUnbounded := func(x Var) bool { return ao.owner[x] == p.id && isUnbounded(ao.store.Bounds(x)) }
	return p.vars[slices.IndexFunc(p.vars, isOwnUnbounded)]
}

func (c *counting) pop() {
	f := &c.frames[len(c.frames)-1]
	total := f.total
	c.cache.put(f.part.key, tally{total, !f.wantsAny || total.isZero()})
	*f = countFrame{}
	c.frames = c.frames[:len(c.frames)-1]
	c.join(total)
}

// join gives the top frame the count of the child that it is at.
func (c *counting) join(count number) {
	f := &c.frames[len(c.frames)-1]
	if count.isZero() || f.stage == descending && !f.wantsAny {
		f.product = f.product.times(count)
	}
	if len(c.frames) == 1 && (f.stage == descending || count.isZero()) {
		c.topParts = append(c.topParts, countedPart{f.children[f.child].vars, count})
	}
	f.child++
}

// atLeast returns the solutions that the question is known to have so far, which after Done are all.
func (c *counting) atLeast() number {
	var below number
	for i := len(c.frames) - 1; i >= 0; i-- {
		f := &c.frames[i]
		switch {
		case f.wantsAny || f.stage != descending:
			below = number{}
		case below.isZero() && f.child > 0:
			// The children after the first have been probed, and so have a solution each.
			below = f.product
		default:
			below = below.times(f.product)
		}
		if !f.wantsAny {
			below = below.plus(f.total)
		}
	}
	return below
}
