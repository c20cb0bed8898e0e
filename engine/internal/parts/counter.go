package parts

import (
	"math/big"
	"slices"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/search"
)

// Counter counts the assignments to the shown variables that extend to a solution. It ignores any objective.
type Counter struct {
	*root
	shown    []bool
	by       Var
	counting *counting
	// isByValue is set once the question under way is about one value.
	isByValue bool
	value     int64
	values    []int64 // those with solutions so far
	counts    []number
	total     number
	isDone    bool
}

// ValueCount is how many solutions give a variable some value.
type ValueCount struct {
	Value int64
	Count *big.Int
}

// PartCount is how many ways there are to solve one independent part.
type PartCount struct {
	Vars  []Var
	Count *big.Int
}

// NewCounter returns a counter that splits its count by the values of a variable, unless that is NoVar.
func NewCounter(p Problem, by Var) (*Counter, error) {
	r, err := newRoot(p)
	if err != nil {
		return nil, err
	}
	return &Counter{root: r, shown: search.Shown(p.Model), by: by}, nil
}

// Advance does about that much more work.
func (c *Counter) Advance(budget int64) Status {
	end := c.Work() + budget
	switch {
	case !c.settle(end):
		return Paused
	case c.failed || c.isDone:
		return c.verdict()
	case c.counting == nil:
		c.begin()
	}
	for !c.isDone {
		if status := c.counting.advance(end); status != Done {
			return status
		}
		c.record(c.counting.atLeast())
		c.askNext()
	}
	return Done
}

func (c *Counter) begin() {
	c.counting = newCounting(newAndOr(reduceForCounting(c.root, c.shown, c.by)))
	// A solution may go with several values of a hidden variable, so their counts need not add up to the total.
	if c.by != NoVar && c.shown[c.by] {
		c.askNext()
	} else {
		c.counting.ask()
	}
}

func (c *Counter) record(count number) {
	if !c.isByValue || c.shown[c.by] {
		c.total = c.total.plus(count)
	}
	if c.isByValue && !count.isZero() {
		c.values, c.counts = append(c.values, c.value), append(c.counts, count)
	}
}

func (c *Counter) askNext() {
	if c.by == NoVar {
		c.isDone = true
		return
	}
	c.core.Undo(c.counting.base)
	if c.isByValue {
		c.value = c.store.Next(c.by, c.value+1)
	} else {
		c.isByValue, c.value = true, c.store.Min(c.by)
	}
	switch {
	case isUnbounded(c.store.Bounds(c.by)):
		c.counting.unbounded, c.counting.frames = c.by, nil
	case c.value > c.store.Max(c.by):
		c.isDone = true
	default:
		c.counting.ask(core.Decision{Var: c.by, Value: c.value})
	}
}

// pending returns what the question under way has found.
func (c *Counter) pending() number {
	if c.counting == nil || c.isDone {
		return number{}
	}
	return c.counting.atLeast()
}

// Total returns the solutions counted so far, which after Done are all.
func (c *Counter) Total() *big.Int {
	if c.isByValue && !c.shown[c.by] {
		return c.total.toInt()
	}
	return c.total.plus(c.pending()).toInt()
}

// ByValue returns the solutions counted so far for each value that has any, in ascending order of value.
func (c *Counter) ByValue() []ValueCount {
	var counts []ValueCount
	for i, value := range c.values {
		counts = append(counts, ValueCount{value, c.counts[i].toInt()})
	}
	if pending := c.pending(); c.isByValue && !pending.isZero() {
		counts = append(counts, ValueCount{c.value, pending.toInt()})
	}
	return counts
}

// Parts returns the independent parts that have been counted, if the count is not by value. Fixed variables are in
// none, and neither are those that only sum up others.
func (c *Counter) Parts() (parts []PartCount) {
	if c.counting == nil || c.by != NoVar {
		return nil
	}
	for _, p := range c.counting.topParts {
		vars := slices.DeleteFunc(slices.Clone(p.vars), func(x Var) bool { return int(x) >= c.declared })
		if len(vars) > 0 {
			parts = append(parts, PartCount{vars, p.count.toInt()})
		}
	}
	return parts
}

// Unbounded returns the variable without bounds that made it give up, or NoVar.
func (c *Counter) Unbounded() Var {
	if c.counting == nil {
		return NoVar
	}
	return c.counting.unbounded
}

// Overflow says what needed a value beyond 64 bits, if that made it give up.
func (c *Counter) Overflow() core.Overflow { return c.core.Overflow }

// IsPromising reports whether the structure suggests that parts will pay. It is false until that has been studied.
func (c *Counter) IsPromising() bool {
	return c.counting != nil && c.counting.shape.prospect() != NoProspect
}
