package ask

import (
	"context"

	"fdtui/engine"
	"fdtui/engine/internal/confirm"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// SolveOptions say how to search. The zero value follows the model's annotations, and learns where that pays.
type SolveOptions struct {
	engine.SearchOptions
	// Scheduler is one of engine.Schedulers.
	Scheduler string
}

// Search gives solutions one by one, each checked before it is given. It belongs to one goroutine at a time.
type Search struct {
	attempt *attempt
	options SolveOptions
	solver  *engine.Solver
	inner   *engine.Search

	solutions int64
	found     Found // only of a guarded model, since it takes memory
	isProved  bool
}

// Solve starts a search.
func (a *Asker) Solve(options SolveOptions) (*Search, error) {
	if options.Learning == "" {
		options.Learning = engine.LearnAuto
	}
	s := &Search{attempt: a.begin(), options: options}
	return s, s.start()
}

func (s *Search) start() (err error) {
	if s.solver, err = s.attempt.situation.NewSolver(s.options.Scheduler); err != nil {
		return err
	}
	s.inner = s.solver.Search(s.options.SearchOptions)
	s.attempt.checker.Options.Threads = s.options.Threads
	return nil
}

// Next finds the next solution, or with an objective the next better one, and leaves it in Solver. It reports false
// when none is left. If the context ends first it returns that error, and can be called again. A solution whose check
// it cuts short is still given, with a doubt.
func (s *Search) Next(ctx context.Context) (bool, error) {
	t := s.attempt
	for {
		isFound, err := s.inner.Next(ctx)
		if err != nil {
			return false, err
		}
		var finding confirm.Finding
		switch {
		case !isFound:
			finding = t.checkNoMore(ctx, &s.found)
		case t.mends > 0 && s.found.covers(s.solver.Model(), s.solver.Value):
			continue
		case s.Problem().IsGuarded():
			finding = t.checker.Solution(ctx, s.solver.Value)
		}
		if finding.Outcome != confirm.Refuted {
			s.record(isFound, finding)
			if !isFound && !s.isProved {
				return false, ctx.Err()
			}
			return isFound, nil
		}
		if err := t.mend(ctx, finding); err != nil {
			return false, err
		}
		if err := s.start(); err != nil {
			return false, err
		}
	}
}

func (s *Search) record(isFound bool, finding confirm.Finding) {
	s.attempt.note(finding)
	if !isFound {
		s.isProved = finding.Outcome == confirm.Confirmed
		return
	}
	s.solutions++
	if s.Problem().IsGuarded() {
		s.found.Add(s.solver.Model(), s.solver.Value)
	}
}

// Confirmation is that of all the solutions so far, and of the verdict.
func (s *Search) Confirmation() Confirmation { return s.attempt.Confirmation }

// Problem returns what the latest solution is one of. Next may replace it with a mended one.
func (s *Search) Problem() *minizinc.Problem { return s.attempt.situation.Problem() }

// Solver holds the latest solution, and is for reading only. Next may replace it.
func (s *Search) Solver() *engine.Solver { return s.solver }

// Stats counts what the search has done.
func (s *Search) Stats() engine.Stats { return s.inner.Stats() }

// Bound returns a value that no solution's objective can beat, if one is known.
func (s *Search) Bound() (int64, bool) { return s.inner.Bound() }

// Verdict returns what has been proved so far. An end of the search that is not confirmed proves nothing.
func (s *Search) Verdict() engine.Verdict {
	switch {
	case s.solutions == 0 && s.isProved:
		return engine.Unsatisfiable
	case s.solutions == 0:
		return engine.Unknown
	case !s.isProved:
		return engine.Satisfiable
	case s.solver.Model().Plan().Goal != model.Satisfy && !s.options.AnySolution:
		return engine.Optimal
	}
	return engine.AllFound
}
