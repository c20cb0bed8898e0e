// Package schedule decides which of the woken top-priority propagators runs next.
//
// A scheduler takes propagators from the store's agenda and must hand each back exactly once. What it does
// may depend only on the store, on cells, and on what Save keeps, so that a replay repeats it. To add one,
// write a file with its constructor and name that in the list below.
package schedule

import (
	"slices"

	"fdtui/engine/internal/bcc"
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// Prop is a propagator.
type Prop = domain.Prop

// Scheduler orders the top-priority propagators.
type Scheduler interface {
	// Next returns the propagator to run, or false if none is left.
	Next() (Prop, bool)
	// Absorb does the part of Next that takes in the latest changes, so that they can be shown first.
	Absorb()
	// Reset drops all queues. It follows each Undo of the store.
	Reset()
	// Save returns a function that, after an Undo to this moment and a Reset, restores the rest.
	Save() func()
	// Queues returns the first queues in the order of running, and the first propagators of each.
	Queues(limit int) []Queue
	// Tour returns the tour that is being followed, or nil.
	Tour() *Tour
}

// Queue is a picture of one queue.
type Queue struct {
	Number int64  // its traversal number
	BCC    bcc.ID // None outside a tour
	Props  []Prop
	Length int
}

var schedulers = []struct {
	name string
	make func(*Graph) Scheduler
}{
	{"fifo", newFIFO},
	{"lifo", newLIFO},
	{"bcc", newStatic},
	{"bcc-dynamic", newDynamic},
	{"auto", newAuto},
}

// Names lists the schedulers.
func Names() []string {
	var names []string
	for _, s := range schedulers {
		names = append(names, s.name)
	}
	return names
}

// New returns the scheduler of that name, or false if there is none.
func New(name string, m *model.Model, d *domain.Store) (Scheduler, bool) {
	if i := slices.Index(Names(), name); i >= 0 {
		return schedulers[i].make(&Graph{m, d}), true
	}
	return nil, false
}
