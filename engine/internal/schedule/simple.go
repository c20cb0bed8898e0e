package schedule

import (
	"slices"

	"fdtui/engine/internal/bcc"
	"fdtui/engine/internal/domain"
)

// fifo runs propagators in the order of their waking. The agenda is its queue, so it has no state.
type fifo struct{ agenda *domain.Agenda }

func newFIFO(g *Graph) Scheduler { return &fifo{&g.Store.Agenda} }

func (s *fifo) Next() (Prop, bool) {
	if p, ok := s.agenda.TakeIfReady(); ok {
		return p, true
	}
	return s.agenda.TakeOldest()
}

func (*fifo) Absorb()      {}
func (*fifo) Reset()       {}
func (*fifo) Save() func() { return func() {} }
func (*fifo) Tour() *Tour  { return nil }

func (s *fifo) Queues(limit int) []Queue { return oneQueue(s.waiting(), limit) }

func (s *fifo) waiting() []Prop { return slices.DeleteFunc(s.agenda.Woken(), s.agenda.IsLowPriority) }

func oneQueue(props []Prop, limit int) []Queue {
	if len(props) == 0 {
		return nil
	}
	return []Queue{{BCC: bcc.None, Props: props[:min(limit, len(props))], Length: len(props)}}
}

// lifo runs the propagator that was woken last.
type lifo struct{ fifo }

func newLIFO(g *Graph) Scheduler { return &lifo{fifo{&g.Store.Agenda}} }

func (s *lifo) Next() (Prop, bool) { return s.agenda.TakeNewest() }

func (s *lifo) Queues(limit int) []Queue {
	props := s.waiting()
	slices.Reverse(props)
	return oneQueue(props, limit)
}
