package portfolio

import (
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/parts"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// specialist is a portfolio of its own for one hard part of the divider's.
type specialist struct{ *Portfolio }

func (d *divider) newSpecialist(part *model.Model) parts.Specialist {
	c, err := core.New(part, "fifo", nil)
	if err != nil {
		panic("the fifo scheduler was refused: " + err.Error())
	}
	options := search.Options{Free: true, Seed: d.options.Seed}
	s := specialist{New(c, Options{Options: options, Learning: d.options.Learning, Scheduler: "fifo"})}
	s.IgnoresParts = true
	return s
}

// Advance implements parts.Specialist.
func (s specialist) Advance(budget int64) (solution []int64, status parts.Status, work int64) {
	before := s.spent()
	result := s.Portfolio.Advance(min(budget, s.pace.turn) * partsWork)
	work = (s.spent() - before) / partsWork
	switch {
	case s.main.Overflow.Happened:
		return nil, parts.GaveUp, work
	case result == search.Solution:
		return s.main.Store.AppendValues(nil), parts.Paused, work
	case result == search.Exhausted:
		return nil, parts.Done, work
	}
	return nil, parts.Paused, work
}

func (s specialist) spent() (work int64) {
	for _, member := range s.allSearchers() {
		work += member.Core().Work()
	}
	return work
}
