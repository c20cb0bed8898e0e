package confirm

import (
	"context"
	"errors"
	"fmt"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// mostMends bounds the times that one question starts again.
const mostMends = 8

// Start makes a solver for a model, takes the decisions that it returns, and starts a search.
type Start func(m *model.Model) (*engine.Solver, *engine.Search, []engine.Decision, error)

// Search is an engine's search whose solutions and verdict are checked. Where they are false it mends the problem and
// goes on in the new one, so its Problem and Solver are those of the latest solution only.
type Search struct {
	Problem *minizinc.Problem
	Solver  *engine.Solver
	Inner   *engine.Search

	start     Start
	options   engine.SearchOptions
	warn      func(*model.Error)
	checker   *Checker
	decisions []engine.Decision
	remarked  map[string]bool
	mends     int

	found     *Solutions // nil if there is an objective, or nothing to check
	solutions int64
	best      int64
	isProved  bool
}

// NewSearch starts a search. The options are those for searching the plain model.
func NewSearch(
	problem *minizinc.Problem, start Start, options engine.SearchOptions, warn func(*model.Error),
) (*Search, error) {
	s := &Search{start: start, options: options, warn: warn, remarked: map[string]bool{}}
	if problem.IsGuarded() {
		s.found = NewSolutions(problem.Model)
	}
	return s, s.begin(problem)
}

func (s *Search) begin(problem *minizinc.Problem) (err error) {
	s.Problem, s.checker = problem, New(problem, nil)
	s.checker.Options = s.options
	s.Solver, s.Inner, s.decisions, err = s.start(problem.Model)
	if problem.Model.Plan().Goal != model.Satisfy {
		s.found = nil
	}
	return err
}

// Next is that of the engine. A solution that could not be checked is given with a warning.
func (s *Search) Next(ctx context.Context) (bool, error) {
	for {
		found, err := s.Inner.Next(ctx)
		if err != nil {
			return false, err
		}
		if found && s.mends > 0 && s.isKnown() {
			continue
		}
		finding := s.check(ctx, found)
		if finding.Outcome == Refuted {
			if err := s.mend(ctx, finding); err != nil {
				return false, err
			}
			continue
		}
		s.remark(finding, found)
		if found {
			s.record()
		} else {
			s.isProved = finding.Outcome == Confirmed
		}
		return found, nil
	}
}

// isKnown reports whether the solver's solution, or one as good, was given before the search started again.
func (s *Search) isKnown() bool {
	m := s.Problem.Model
	if plan := m.Plan(); plan.Goal != model.Satisfy {
		return s.solutions > 0 && !Better(plan, s.best).Allowed().Contains(s.Solver.Value(plan.Objective))
	}
	return s.found.has(assignment{m, s.Solver.Value})
}

func (s *Search) check(ctx context.Context, found bool) Finding {
	if found {
		return s.checker.Solution(ctx, s.Solver.Value)
	}
	decisions := s.decisions
	if plan := s.Problem.Model.Plan(); plan.Goal != model.Satisfy && s.solutions > 0 {
		decisions = append([]engine.Decision{Better(plan, s.best)}, decisions...)
	}
	return s.checker.NoSolution(ctx, decisions, s.found)
}

func (s *Search) record() {
	s.solutions++
	m := s.Problem.Model
	if m.Plan().Goal != model.Satisfy {
		s.best = s.Solver.Value(m.Plan().Objective)
	} else if s.found != nil {
		s.found.add(assignment{m, s.Solver.Value})
	}
}

func (s *Search) remark(finding Finding, isOfSolution bool) {
	text := finding.Remark
	if finding.Outcome == Unconfirmed && isOfSolution {
		text = "a solution is unconfirmed, since " + text
	} else if finding.Outcome == Unconfirmed {
		text = "the search ran to its end, but that is unconfirmed, since " + text
	}
	if text != "" && !s.remarked[text] {
		s.remarked[text] = true
		s.warn(&model.Error{Message: text})
	}
}

func (s *Search) mend(ctx context.Context, refuted Finding) error {
	s.mends++
	mended, err := mendAndTell(ctx, s.checker, refuted, s.mends, s.warn)
	if err != nil {
		return err
	}
	return s.begin(mended)
}

func mendAndTell(
	ctx context.Context, c *Checker, refuted Finding, count int, warn func(*model.Error),
) (*minizinc.Problem, error) {
	warn(&model.Error{Message: refuted.Remark})
	if count > mostMends {
		return nil, errors.New("the model is still wrong with its constraints kept apart, however often it is mended")
	}
	mended, warnings, err := c.Mend(ctx, refuted)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, fmt.Errorf("the model could not be mended: %w", err)
	}
	for _, warning := range warnings {
		warn(warning)
	}
	return mended, nil
}

// Verdict is that of the engine, but no proof unless it is confirmed.
func (s *Search) Verdict() engine.Verdict {
	switch {
	case s.solutions == 0 && s.isProved:
		return engine.Unsatisfiable
	case s.solutions == 0:
		return engine.Unknown
	case !s.isProved:
		return engine.Satisfiable
	case s.Problem.Model.Plan().Goal != model.Satisfy:
		return engine.Optimal
	}
	return engine.AllFound
}
