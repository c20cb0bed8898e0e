package lookahead

import (
	"context"
	"slices"
	"time"

	"fdtui/engine"
	"fdtui/engine/ask"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/values"
)

// Aim is a number to make least or greatest. The zero value is no aim.
type Aim struct {
	Goal model.Goal
	Var  model.Var
}

// IsSet reports whether there is an aim.
func (a Aim) IsSet() bool { return a.Goal != model.Satisfy }

func (a Aim) beating(value int64) engine.Decision {
	if a.Goal == model.Minimize {
		return engine.Decision{Var: a.Var, Relation: engine.AtMost, Value: value - 1}
	}
	return engine.Decision{Var: a.Var, Relation: engine.AtLeast, Value: value + 1}
}

// Best is the best solution that has been found for an aim.
type Best struct {
	Value int64
	// Values has one for each variable. It is kept only for the aim that is in sight.
	Values            []int64
	IsFound, IsProved bool
}

// Best returns the best completion of the choices.
func (l *Lookahead) Best(aim Aim) Best {
	if l.findings == nil {
		return Best{}
	}
	return l.bests[subject{topic: optimum, aim: aim}]
}

// BestWith returns the best completion that has a value, in place of what has been chosen for its variable.
func (l *Lookahead) BestWith(aim Aim, option engine.Decision) Best {
	if l.findings == nil {
		return Best{}
	}
	return l.bestFor(withValue(optimum, option, aim))
}

func (f *findings) bestFor(s subject) Best {
	free := f.bests[subject{topic: optimum, aim: s.aim}]
	if s.hasValue && free.IsProved && free.Values != nil && free.Values[s.option.Var] == s.option.Value {
		return free
	}
	return f.bests[s]
}

// Offer tells of a solution that another search has found. It may have been found under other choices.
func (l *Lookahead) Offer(aim Aim, solution []int64, isProved bool) {
	isBroken := func(d engine.Decision) bool { return !d.Allowed().Contains(solution[d.Var]) }
	if l.findings != nil && len(solution) == l.model.NumVars() && !slices.ContainsFunc(l.Choices(), isBroken) {
		l.improve(subject{topic: optimum, aim: aim}, Best{solution[aim.Var], solution, true, isProved})
	}
}

func (f *findings) improve(s subject, found Best) {
	known := f.bests[s]
	isWorse := known.IsFound && s.aim.beating(found.Value).Allowed().Contains(known.Value)
	if found.IsFound && !isWorse {
		found.IsProved = found.IsProved || known.IsProved
		f.bests[s] = found
	}
	if found.IsFound && !s.hasValue {
		f.improveTotal(atLeastOne)
	}
}

// Range returns the ends between which v lies, and whether a solution is known to reach each.
func (l *Lookahead) Range(v model.Var) (ends model.Range, isLeast, isGreatest bool) {
	ends = l.model.Bounds(v)
	if l.left != nil {
		ends = values.Hull(l.left.Of(v))
	}
	least, greatest := l.Best(Aim{model.Minimize, v}), l.Best(Aim{model.Maximize, v})
	if least.IsProved {
		ends.Min = least.Value
	}
	if greatest.IsProved {
		ends.Max = greatest.Value
	}
	completion := l.Best(l.sight.Aim).Values
	isReached := func(end int64, best Best) bool {
		return best.IsFound && best.Value == end || completion != nil && completion[v] == end ||
			ends.Min == ends.Max && l.total.number != nil
	}
	return ends, isReached(ends.Min, least), isReached(ends.Max, greatest)
}

func (f *findings) optimising(s subject, limit time.Duration) []*task {
	known, keepsValues := f.bestFor(s), !s.hasValue && s.aim == f.sight.Aim
	isFixed := f.left != nil && s.aim.IsSet() && f.left.Of(s.aim.Var).Size() == 1
	switch {
	case !s.aim.IsSet(), f.total.IsNone() && !s.hasValue, isFixed && !keepsValues && !s.hasValue:
		return nil
	case known.IsProved && (known.Values != nil || !keepsValues):
		return nil
	}
	o, start := f.outlook, f.bests[subject{topic: optimum, aim: f.sight.Aim}].Values
	if s.hasValue {
		o = f.outlookFor(s.option.Var)
	}
	situation := o.situation
	if s.hasValue {
		situation.Demands = []engine.Decision{s.option}
	}
	// A number that has been a mere range becomes a new question as the aim.
	asked := s
	asked.isAim = keepsValues
	return []*task{{[]subject{asked}, limit, func(ctx context.Context) func() {
		found, confirmation := optimise(ctx, situation, o.asker, s.aim, start, limit)
		if !keepsValues {
			found.Values = nil
		}
		wasCutShort := ctx.Err() != nil
		return func() {
			f.note(confirmation, wasCutShort)
			f.improve(s, found)
		}
	}}}
}

// optimise keeps a quarter of its time for the checks. What could not be checked in that time is not returned.
func optimise(
	ctx context.Context, situation explore.Situation, earlier *ask.Asker, aim Aim, start []int64, limit time.Duration,
) (Best, ask.Confirmation) {
	searching, stop := context.WithTimeout(ctx, limit*3/4)
	defer stop()
	best := search(searching, situation, aim, start)
	if !best.IsFound {
		return Best{}, ask.Confirmation{}
	}
	confirmation, err := ask.At(situation, earlier).ConfirmSolution(ctx, explore.Solution{Values: best.Values}.Value)
	if err != nil || confirmation.Mended != nil || !confirmation.IsConfirmed && ctx.Err() != nil {
		return Best{}, confirmation
	}
	if best.IsProved && confirmation.IsConfirmed {
		situation.Demands = append(situation.Demands, aim.beating(best.Value))
		confirmation, err = ask.At(situation, earlier).ConfirmNoMore(ctx, &ask.Found{})
		best.IsProved = err == nil && confirmation.Mended == nil && (confirmation.IsConfirmed || ctx.Err() == nil)
	}
	return best, confirmation
}

func search(ctx context.Context, situation explore.Situation, aim Aim, start []int64) (best Best) {
	solver, err := situation.NewSolverAiming(aim.Goal, aim.Var)
	if err != nil {
		return Best{}
	}
	options := engine.SearchOptions{Free: true, Learning: engine.LearnAuto}
	for v, value := range start {
		if m := solver.Model(); !m.IsIntroduced(model.Var(v)) && !m.IsConstant(model.Var(v)) {
			options.WarmStart = append(options.WarmStart, model.Assignment{Var: model.Var(v), Value: value})
		}
	}
	s := solver.Search(options)
	for {
		if found, _ := s.Next(ctx); !found {
			best.IsProved = s.Verdict() == engine.Optimal
			return best
		}
		best.Value, best.IsFound, best.Values = solver.Value(aim.Var), true, best.Values[:0]
		for v := range model.Var(solver.Model().NumVars()) {
			best.Values = append(best.Values, solver.Value(v))
		}
	}
}
