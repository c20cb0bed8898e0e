package propagator

import (
	"math"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// laterBy returns time+length for a length that is not negative. A missing lower bound stays missing, and a
// sum too large for 64 bits comes out later than every value.
func laterBy(time, length int64) int64 {
	switch {
	case time <= -domain.Infinity:
		return time
	case time > math.MaxInt64-length:
		return math.MaxInt64
	}
	return time + length
}

// earlierBy is the mirror image of laterBy.
func earlierBy(time, length int64) int64 { return -laterBy(-time, length) }

// timeBetween returns how long it is from one time to another, which is 0 if the second is not later.
func timeBetween(from, to int64) int64 {
	switch {
	case to <= from:
		return 0
	case isInfinite(from) || isInfinite(to):
		return domain.Infinity
	}
	return int64(min(uint64(to-from), uint64(domain.Infinity)))
}

func noneNegative(d *domain.Store, vars []Var) bool {
	for _, x := range vars {
		if !d.AtLeast(x, 0) {
			return false
		}
	}
	return true
}

// anyNegative argues that one of the variables is below zero.
func anyNegative(past *domain.Past, vars []Var) bool {
	for _, x := range vars {
		if past.Free(x).Min < 0 && outside(past, x, 0, domain.Infinity) {
			return true
		}
	}
	return false
}

// taskMemory tells which tasks have changed since a propagator's last run. It only spares work that would find
// nothing, so it need not be restored: after an Undo, every task counts as changed.
type taskMemory struct {
	seen      []taskBounds
	isChanged []bool
	runs      uint64
	lastRun   domain.Cell
}

type taskBounds struct{ start, duration, demand model.Range }

func (s *site) newTaskMemory(tasks int) taskMemory {
	return taskMemory{seen: make([]taskBounds, tasks), isChanged: make([]bool, tasks), runs: 1, lastRun: s.NewCells(1)}
}

// refresh sets isChanged, and reports whether this run continues from the last. Demands may be nil.
func (m *taskMemory) refresh(d *domain.Store, starts, durations, demands []Var) (continues bool) {
	continues = d.Cell(m.lastRun) == m.runs
	m.runs++
	d.SetCell(m.lastRun, m.runs)
	for task, x := range starts {
		now := taskBounds{start: d.Bounds(x), duration: d.Bounds(durations[task])}
		if demands != nil {
			now.demand = d.Bounds(demands[task])
		}
		m.isChanged[task], m.seen[task] = !continues || now != m.seen[task], now
	}
	return continues
}

// lastEnd returns the end of the time in which a task can run.
func (t *taskBounds) lastEnd() int64 { return laterBy(t.start.Max, t.duration.Max) }
