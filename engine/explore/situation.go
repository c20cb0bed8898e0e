package explore

import (
	"context"
	"slices"

	"fdtui/engine"
	"fdtui/engine/internal/confirm"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// Situation is the constraints, decisions and demands that a question is about. It does not follow the exploration
// that it came from, so questions can be worked on while that goes on. Give it to package ask, which its methods serve.
type Situation struct {
	// Decisions may be blamed for a conflict. Demands have to hold too, and are never blamed.
	Decisions, Demands []engine.Decision

	setup setup
	of    *Exploration // only for its count of work; nil without one
}

// SituationOf returns a problem as its author wrote it, under some decisions.
func SituationOf(problem *minizinc.Problem, decisions ...engine.Decision) Situation {
	return Situation{Decisions: decisions, setup: newSetup(problem, "auto")}
}

// Situation returns the present place, as a question takes it.
func (e *Exploration) Situation(question Question) Situation {
	decisions := e.Decisions()
	if question.SkipsSearch {
		decisions = e.handDecisions()
	}
	return Situation{decisions, question.Demands, e.setup, e}
}

// Problem returns what the model was read from.
func (s Situation) Problem() *minizinc.Problem { return s.setup.problem }

// Model returns the model, with what has been posted.
func (s Situation) Model() *model.Model { return s.setup.model }

// NewSolver returns a solver that has taken the decisions and the demands.
func (s Situation) NewSolver(scheduler string) (*engine.Solver, error) {
	s.setup.scheduler = scheduler
	solver, err := s.setup.newSolver()
	if err != nil {
		return nil, err
	}
	for _, d := range slices.Concat(s.Decisions, s.Demands) {
		solver.Decide(d)
	}
	return solver, nil
}

// Inquire starts an inquiry, whose work counts as the exploration's Progress.
func (s Situation) Inquire() (*Inquiry, error) {
	q, err := s.setup.inquire(s.Decisions, s.Demands)
	if err == nil && s.of != nil {
		s.of.resetProgress()
		q.theory.Tell = func(work int64) { s.of.progress.runs.Add(work) }
	}
	return q, err
}

// WhatIfs returns how the constraints differ from the author's.
func (s Situation) WhatIfs() confirm.WhatIfs {
	m, whatIfs := s.setup.model, confirm.WhatIfs{Off: s.setup.off, Posts: map[model.SourceID]string{}}
	for i, text := range s.setup.posts {
		whatIfs.Posts[s.setup.postSources[i]] = text
	}
	changed := slices.Clone(s.setup.dropped)
	for _, easing := range s.setup.easings {
		changed = append(changed, easing.instance)
	}
	for _, id := range changed {
		whatIfs.Amended = append(whatIfs.Amended, m.Instance(id).Source)
	}
	slices.Sort(whatIfs.Amended)
	whatIfs.Amended = slices.Compact(whatIfs.Amended)
	return whatIfs
}

// In returns the same situation in another compilation of its problem.
func (s Situation) In(ctx context.Context, problem *minizinc.Problem) (_ Situation, err error) {
	from := s.setup.model
	if s.setup, err = s.setup.repeatedOn(ctx, problem); err != nil {
		return s, err
	}
	if s.Decisions, err = confirm.Translate(s.Decisions, from, s.setup.model); err != nil {
		return s, err
	}
	s.Demands, err = confirm.Translate(s.Demands, from, s.setup.model)
	return s, err
}
