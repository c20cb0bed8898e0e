// Package lookahead works out in the background what the decisions so far have left: which values are in some
// solution, how many solutions there are, and how many each part and each value has.
//
// It has solvers of its own, so the one that is being stepped never notices. At most one task runs at a
// time, each within a time limit, and once the last has ended nothing does. All methods belong to the update loop.
package lookahead

import (
	"context"
	"math"
	"time"

	"fdtui/engine"
	"fdtui/engine/ask"
	"fdtui/model"
)

// Lookahead holds the answers about one state, as they come in. The zero value knows nothing and does nothing.
type Lookahead struct {
	*findings // nil while it is idle
	// stop ends the task that is running. It is nil if none is.
	stop func()
}

// findings is what is known, and what is still to be tried, about one state.
type findings struct {
	asker      *ask.Asker
	counter    *ask.Counter // nil until the first task has made it
	model      *model.Model
	vars       []model.Var
	background Background
	agenda     []task

	values   []*engine.Viability // by variable; nil until the first answer
	allKnown bool
	total    Count
	parts    *Parts
	byValue  map[model.Var]*ByValue
	doubt    string
}

// Background runs work off the update loop, and then on the loop the function that it returns.
type Background func(work func() func())

// task is one question, with the time after which it settles for what it has.
type task struct {
	limit time.Duration
	// isNeeded is asked when its turn comes.
	isNeeded func(*findings) bool
	// run reads only what never changes in the findings. It returns how to record its answer.
	run func(context.Context, *findings) (record func())
}

const (
	// A glance at each question comes first, so that a hard one does not hold up an easy one.
	glance   = 100 * time.Millisecond
	patience = 2 * time.Second

	cacheBytes = 64 << 20
)

// Begin drops what is known, and starts on what an asker is about. The earlier variables are looked at first.
func (l *Lookahead) Begin(asker *ask.Asker, m *model.Model, vars []model.Var, background Background) {
	l.End()
	l.findings = &findings{
		asker: asker, model: m, vars: vars, background: background,
		byValue: map[model.Var]*ByValue{},
		agenda: []task{
			sortValues(glance), countParts(glance), countAll(glance),
			sortValues(patience), countParts(patience), countAll(patience),
		},
	}
	l.proceed()
}

// End stops the work, and drops what is known.
func (l *Lookahead) End() {
	l.findings = nil
	l.interrupt()
}

func (l *Lookahead) interrupt() {
	if l.stop != nil {
		l.stop()
	}
}

// IsActive reports whether it has begun on a state.
func (l *Lookahead) IsActive() bool { return l.findings != nil }

// IsWorking reports whether more may yet become known.
func (l *Lookahead) IsWorking() bool { return l.findings != nil && l.stop != nil }

// Doubt says why the counts and dead ends could not be confirmed, and is empty if they are.
func (l *Lookahead) Doubt() string {
	if l.findings == nil {
		return ""
	}
	return l.doubt
}

// prepare has no time limit, since it may have to wait for a compiler.
func prepare(ctx context.Context, f *findings) func() {
	counter, err := f.asker.Counter(ctx)
	wasStopped := ctx.Err() != nil
	return func() {
		if err == nil {
			f.counter = counter
		} else if !wasStopped {
			f.agenda, f.doubt = nil, err.Error()
		}
	}
}

// proceed starts the next task, unless one is running.
func (l *Lookahead) proceed() {
	f := l.findings
	if f == nil || l.stop != nil {
		return
	}
	for len(f.agenda) > 0 && !f.agenda[0].isNeeded(f) {
		f.agenda = f.agenda[1:]
	}
	if len(f.agenda) == 0 {
		return
	}
	next := task{math.MaxInt64, func(*findings) bool { return false }, prepare}
	if f.counter != nil {
		next, f.agenda = f.agenda[0], f.agenda[1:]
	}
	wanted, stop := context.WithCancel(context.Background())
	l.stop = stop
	f.background(func() func() {
		ctx, cancel := context.WithTimeout(wanted, next.limit)
		defer cancel()
		record := next.run(ctx, f)
		return func() {
			record()
			if wanted.Err() != nil {
				f.agenda = append(f.agenda, next)
			}
			stop()
			l.stop = nil
			l.proceed()
		}
	})
}
