package lookahead

import (
	"context"
	"math"
	"slices"
	"time"

	"fdtui/engine"
	"fdtui/model"
)

const (
	// A glance at each question comes first, so that a hard one does not hold up an easy one.
	glance   = 150 * time.Millisecond
	patience = 2 * time.Second
	// The aim is what the user asked for by name, so it gets one more try.
	persistence = 10 * time.Second
	// Nothing can be said before the model has been propagated and compiled, however long that takes.
	unlimited time.Duration = math.MaxInt64

	cacheBytes = 64 << 20
)

// topic is a kind of question.
type topic uint8

const (
	propagation topic = iota
	preparation
	viability
	partCounts
	totalCount
	valueCounts
	reason
	optimum
)

// subject is one question. The fields that its topic has no use for are zero.
type subject struct {
	topic topic
	// option is the variable that it is about, or with hasValue the value.
	option   engine.Decision
	hasValue bool
	aim      Aim
	// isAim tells the search for a whole completion from that for one end of a range.
	isAim bool
}

func withValue(t topic, option engine.Decision, aim Aim) subject {
	return subject{topic: t, option: option, hasValue: true, aim: aim}
}

func about(t topic, v model.Var) subject { return subject{topic: t, option: engine.Decision{Var: v}} }

type attempt struct {
	subject
	limit time.Duration
}

// task is work on some subjects, with the time after which it settles for what it has.
type task struct {
	subjects []subject
	limit    time.Duration
	// run reads only what never changes in the findings. It returns how to record its answer.
	run work
}

type work func(context.Context) (record func())

func (t *task) mark(f *findings, isTried bool) {
	for _, s := range t.subjects {
		f.tried[attempt{s, t.limit}] = isTried
	}
}

// next returns the most urgent task that has not been tried, or nil.
func (f *findings) next() *task {
	agenda := []*task{
		{[]subject{{topic: propagation}}, unlimited, f.propagate}, {[]subject{{topic: preparation}}, unlimited, f.prepare},
	}
	if f.hasCounter {
		lastTry := f.optimising(subject{topic: optimum, aim: f.sight.Aim}, persistence)
		agenda = slices.Concat(f.questions(glance), f.questions(patience), lastTry)
	}
	for _, t := range agenda {
		if !f.tried[attempt{t.subjects[0], t.limit}] {
			return t
		}
	}
	return nil
}

// questions lists those that are still open about what is in sight.
func (f *findings) questions(limit time.Duration) (tasks []*task) {
	add := func(isOpen bool, s subject, run work) {
		if isOpen {
			tasks = append(tasks, &task{[]subject{s}, limit, run})
		}
	}
	tasks = f.sorting(limit)
	if f.total.IsNone() {
		tasks = append(tasks, f.explaining(subject{topic: reason}, limit)...)
	}
	tasks = append(tasks, f.optimising(subject{topic: optimum, aim: f.sight.Aim}, limit)...)
	if option := f.sight.Option; option != nil && f.status(option.Var, option.Value) == Dead {
		tasks = append(tasks, f.explaining(withValue(reason, *option, Aim{}), limit)...)
	}
	add((f.parts == nil || !f.parts.IsWhole) && !f.total.IsNone(), subject{topic: partCounts}, f.countParts(limit))
	add(!f.total.Exact, subject{topic: totalCount}, f.countAll(limit))
	// Where the total is hard to count, so is each value, and only the row under the cursor is worth a try.
	isEasy := f.total.Exact && (f.isQuick || limit > glance)
	for _, v := range f.sight.Listed {
		isUnderCursor := f.sight.Option != nil && f.sight.Option.Var == v
		if (isEasy || isUnderCursor && limit > glance) && f.lacksCounts(v) {
			add(true, about(valueCounts, v), f.countByValue(v))
		}
	}
	if option := f.sight.Option; option != nil && f.status(option.Var, option.Value) == Live {
		tasks = append(tasks, f.optimising(withValue(optimum, *option, f.sight.Aim), limit)...)
	}
	for i, v := range f.sight.Ranged {
		if isEasy || limit == glance || i == 0 && f.sight.Option == nil {
			tasks = append(tasks, f.optimising(subject{topic: optimum, aim: Aim{model.Minimize, v}}, limit)...)
			tasks = append(tasks, f.optimising(subject{topic: optimum, aim: Aim{model.Maximize, v}}, limit)...)
		}
	}
	return tasks
}

// propagate finds the plain dead ends at once, while a compiler may still be needed for the others.
func (f *findings) propagate(ctx context.Context) func() {
	solver, err := f.situation.NewSolver("auto")
	if err != nil {
		return func() { f.doubt = err.Error() }
	}
	state := solver.Propagate(ctx)
	if state == engine.Propagating || state == engine.Failed {
		return func() {}
	}
	left := solver.Domains()
	return func() { f.left = &left }
}

func (f *findings) prepare(ctx context.Context) func() {
	_, err := f.ready(ctx)
	wasStopped := ctx.Err() != nil
	return func() {
		if f.hasCounter = err == nil; err != nil && !wasStopped {
			f.doubt = err.Error()
		}
	}
}
