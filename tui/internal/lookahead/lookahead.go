// Package lookahead works out in the background what some choices have left: which values are in some solution and why
// the others are not, how many solutions there are, how far each number can range, and the best completion for an aim.
//
// It has solvers of its own, so the one that is being stepped never notices. It works only on what is in sight, one task
// at a time and each within a time limit, and once the last has ended nothing runs. All methods belong to the update loop.
package lookahead

import (
	"cmp"
	"context"
	"slices"

	"fdtui/engine"
	"fdtui/engine/ask"
	"fdtui/engine/explore"
	"fdtui/model"
)

// Lookahead holds the answers about one set of choices, as they come in. The zero value knows nothing and does nothing.
type Lookahead struct {
	*findings // nil while it is idle
	// running is the task that is under way, which may be about earlier choices, and stop ends it.
	running *task
	stop    func()
}

// Host runs the work.
type Host struct {
	// Background runs work off the update loop, and then on the loop the function that it returns.
	Background func(work func() func())
	// Heed is told of a check that has found the model wrong.
	Heed func(ask.Confirmation)
}

// Sight is what the user is looking at, and so what is worth working out.
type Sight struct {
	// Listed has the variables whose values are shown one by one, and Ranged those that are shown by their ends.
	Listed, Ranged []model.Var
	// Option is the value under the cursor, if there is one.
	Option *engine.Decision
	Aim    Aim
}

// findings is what is known about one set of choices.
type findings struct {
	Host
	model *model.Model
	*outlook
	// without holds, for a variable that has been chosen, the outlook under all other choices.
	without map[model.Var]*outlook

	sight    Sight
	tried    map[attempt]bool
	isPaused bool
	// hasCounter is set once the compiler has done its part.
	hasCounter bool
	doubt      string

	// left is the domains after propagation, or nil until that has been done.
	left  *engine.Domains
	total Count
	// isQuick is set if a glance was enough to count all solutions.
	isQuick bool
	parts   *Parts
	values  map[model.Var]*sorted
	reasons map[subject]Reason
	bests   map[subject]Best
}

// outlook is some choices, and the means to ask about them.
type outlook struct {
	situation explore.Situation
	asker     *ask.Asker
	counter   *ask.Counter // only tasks touch it
}

func (o *outlook) ready(ctx context.Context) (_ *ask.Counter, err error) {
	if o.counter == nil {
		var counter *ask.Counter
		if counter, err = o.asker.Counter(ctx); err == nil {
			o.counter = counter
		}
	}
	return o.counter, err
}

// Begin drops what is known, and turns to the situation that an asker is about.
func (l *Lookahead) Begin(situation explore.Situation, asker *ask.Asker, host Host) {
	l.End()
	l.findings = &findings{
		Host: host, model: situation.Model(), outlook: &outlook{situation: situation, asker: asker},
		without: map[model.Var]*outlook{}, tried: map[attempt]bool{},
		values: map[model.Var]*sorted{}, reasons: map[subject]Reason{}, bests: map[subject]Best{},
	}
	l.Attend(Sight{})
}

// End stops the work, and drops what is known.
func (l *Lookahead) End() {
	l.findings = nil
	l.Interrupt()
}

// Interrupt stops the work until the next call of Attend.
func (l *Lookahead) Interrupt() {
	if l.findings != nil {
		l.isPaused = true
	}
	if l.running != nil {
		l.stop()
	}
}

// Attend works on what is in sight. A long task gives way to a short one that has come into sight.
func (l *Lookahead) Attend(sight Sight) {
	if l.findings == nil {
		return
	}
	l.sight, l.isPaused = sight, false
	if l.running == nil {
		l.proceed()
	} else if next := l.next(); next != nil && l.running.limit > glance && l.running.limit > next.limit && l.hasCounter {
		l.stop()
	}
}

// IsActive reports whether it has begun on some choices.
func (l *Lookahead) IsActive() bool { return l.findings != nil }

// IsWorking reports whether more may yet become known.
func (l *Lookahead) IsWorking() bool { return l.findings != nil && l.running != nil && !l.isPaused }

// Doubt says why what is known could not be confirmed, and is empty if it is.
func (l *Lookahead) Doubt() string {
	if l.findings == nil {
		return ""
	}
	return l.doubt
}

// Choices lists the decisions that it has begun on.
func (l *Lookahead) Choices() []engine.Decision {
	if l.findings == nil {
		return nil
	}
	return l.situation.Decisions
}

// proceed starts the next task, if there is one.
func (l *Lookahead) proceed() {
	f := l.findings
	if f == nil || f.isPaused {
		return
	}
	next := f.next()
	if next == nil {
		return
	}
	wanted, stop := context.WithCancel(context.Background())
	l.running, l.stop = next, stop
	next.mark(f, true)
	f.Background(func() func() {
		ctx, cancel := context.WithTimeout(wanted, next.limit)
		defer cancel()
		record := next.run(ctx)
		wasStopped := wanted.Err() != nil
		return func() {
			record()
			next.mark(f, !wasStopped)
			stop()
			l.running = nil
			l.proceed()
		}
	})
}

// note takes in the confirmation of an answer. A check that merely ran out of time casts no doubt on the others.
func (f *findings) note(c ask.Confirmation, wasCutShort bool) {
	if c.Mended != nil {
		f.Heed(c)
	} else if !wasCutShort {
		f.doubt = cmp.Or(f.doubt, c.Doubt)
	}
}

func (f *findings) isChosen(v model.Var) bool {
	return slices.ContainsFunc(f.situation.Decisions, func(d engine.Decision) bool { return d.Var == v })
}

// outlookFor leaves out the choices about v, so that its other values are what could be had instead.
func (f *findings) outlookFor(v model.Var) *outlook {
	if !f.isChosen(v) {
		return f.outlook
	}
	if f.without[v] == nil {
		others := f.situation
		others.Decisions = slices.DeleteFunc(slices.Clone(others.Decisions), func(d engine.Decision) bool { return d.Var == v })
		f.without[v] = &outlook{situation: others, asker: ask.At(others, f.asker)}
	}
	return f.without[v]
}
