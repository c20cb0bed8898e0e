package explore

import (
	"context"
	"errors"
	"slices"
	"strings"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// setup is what a solver is made from. It is a value: changing one makes new slices.
type setup struct {
	problem   *minizinc.Problem // what posts are read against
	model     *model.Model
	scheduler string
	posts     []string
	off       []model.SourceID
	strategy  strategy
	// postSources has the source constraint that each post has become.
	postSources []model.SourceID
	// dropped are the instances that are off, of the sources that are on.
	dropped []model.InstanceID
	easings []easing
	// edits and redeclarations led from the problem that was opened to this one.
	edits          []triedEdit
	redeclarations []redeclaration
	// written is the model without any post, and beforePost that without the last, if there is one.
	written, beforePost *model.Model
}

func newSetup(problem *minizinc.Problem, scheduler string) setup {
	return setup{problem: problem, model: problem.Model, written: problem.Model, scheduler: scheduler}
}

func (s setup) sameConstraints(other setup) bool {
	return s.model == other.model && slices.Equal(s.off, other.off) && slices.Equal(s.dropped, other.dropped)
}

func (s setup) sameSearch(other setup) bool {
	return s.strategy.text == other.strategy.text && s.sameConstraints(other)
}

func (s setup) equal(other setup) bool { return s.scheduler == other.scheduler && s.sameSearch(other) }

func (s setup) options() engine.Options {
	options := engine.Options{Scheduler: s.scheduler}
	if len(s.off)+len(s.dropped) > 0 {
		options.Off = s.leftOut()
	}
	return options
}

func (s setup) isOff(source model.SourceID) bool {
	_, off := slices.BinarySearch(s.off, source)
	return off
}

func (s setup) newSolver() (*engine.Solver, error) { return engine.New(s.model, s.options()) }

func (s setup) switched(source model.SourceID, on bool) setup {
	isOwn := func(id model.InstanceID) bool { return s.model.Instance(id).Source == source }
	s.dropped = slices.DeleteFunc(slices.Clone(s.dropped), isOwn)
	i, off := slices.BinarySearch(s.off, source)
	switch {
	case on && off:
		s.off = slices.Delete(slices.Clone(s.off), i, i+1)
	case !on && !off:
		s.off = slices.Insert(slices.Clone(s.off), i, source)
	}
	return s
}

func (s setup) posted(ctx context.Context, text string) (setup, error) {
	// A script knows a post by its text.
	if text = strings.TrimSpace(model.Printable(text)); slices.Contains(s.posts, text) {
		return s, errors.New(text + " has been posted already")
	}
	m, err := s.problem.AddConstraint(ctx, s.model, text)
	if err == nil {
		s.beforePost, s.model, s.posts = s.model, m, append(slices.Clip(s.posts), text)
		s.postSources = append(slices.Clip(s.postSources), model.SourceID(m.NumSources()-1))
	}
	return s, err
}

// adopt starts over at the root with a solver made from s. The decision tree stays.
func (e *Exploration) adopt(s setup) error {
	solver, err := s.newSolver()
	if err != nil {
		return err
	}
	e.takeTreeOf(s.problem)
	if !s.sameSearch(e.setup) {
		e.forgetOutcomes()
	}
	isGone := func(source model.SourceID) bool { return int(source) >= s.model.NumSources() }
	e.ignored = slices.DeleteFunc(slices.Clone(e.ignored), isGone)
	solver.Observe(nil)
	e.setup, e.solver, e.rewind = s, solver, solver.Save()
	e.path, e.ahead, e.shortfall = []frame{{node: e.root}}, nil, shortfall{}
	e.replaceSearcher(nil)
	return nil
}

// change takes up another setup, and makes the decisions by hand again.
func (e *Exploration) change(ctx context.Context, s setup) error {
	return e.changeAt(ctx, s, e.handPlace())
}

func (e *Exploration) changeAt(ctx context.Context, s setup, to place) error {
	defer e.act()()
	e.remember()
	if err := e.adopt(s); err != nil {
		return err
	}
	e.goTo(ctx, to.node, to.steps)
	return nil
}

// Scheduler returns the name of the scheduler.
func (e *Exploration) Scheduler() string { return e.setup.scheduler }

// SetScheduler replays the decisions under another scheduler.
func (e *Exploration) SetScheduler(ctx context.Context, name string) error {
	s := e.setup
	s.scheduler = name
	return e.changeAt(ctx, s, e.here())
}

// Off lists the source constraints that are switched off, in ascending order.
func (e *Exploration) Off() []model.SourceID { return e.setup.off }

// IsOff reports whether a source constraint is switched off.
func (e *Exploration) IsOff(source model.SourceID) bool { return e.setup.isOff(source) }

// Switch turns a source constraint on or off, and replays the decisions made by hand.
func (e *Exploration) Switch(ctx context.Context, source model.SourceID, on bool) error {
	return e.change(ctx, e.setup.switched(source, on))
}

// Post adds a constraint written in MiniZinc, such as "x + y <= 7", and replays the decisions made by hand.
func (e *Exploration) Post(ctx context.Context, text string) error {
	s, err := e.setup.posted(ctx, text)
	if err != nil {
		return err
	}
	return e.change(ctx, s)
}

// Ignored lists the source constraints that pictures of the structure leave out, in ascending order. They
// still hold and propagate.
func (e *Exploration) Ignored() []model.SourceID { return e.ignored }

// Ignore replaces that list, which a script keeps.
func (e *Exploration) Ignore(sources []model.SourceID) {
	e.ignored = slices.Compact(slices.Sorted(slices.Values(sources)))
}
