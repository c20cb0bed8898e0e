package explore

import (
	"context"
	"errors"
	"slices"

	"fdtui/engine"
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/diagnose"
	"fdtui/model"
)

// Question says what an inquiry takes for granted.
type Question struct {
	// Demands have to hold, and are never blamed: the value that is asked about, or a better objective.
	Demands []engine.Decision
	// SkipsSearch leaves out the decisions that a search made, and keeps those made by hand.
	SkipsSearch bool
}

// Inquiry asks why the constraints that were on, the decisions and some demands have no solution, and what would give
// them one. Its methods are the steps from which package ask makes its answers, and nothing confirms what they return.
// It belongs to one goroutine at a time.
type Inquiry struct {
	setup              setup
	decisions, demands []engine.Decision
	theory             *diagnose.Theory
	// rules are the model's instances that are on. The theory has one more for each decision, and then each demand.
	rules, decided, demanded diagnose.Instances
	census                   *census    // nil until it is needed
	appraisal                *appraisal // likewise
}

// Inquire starts an inquiry at the present place.
//
// Deprecated: Give [Exploration.Situation] to package ask, whose answers are confirmed.
func (e *Exploration) Inquire(question Question) (*Inquiry, error) {
	return e.Situation(question).Inquire()
}

func (s setup) inquire(decisions, demands []engine.Decision) (*Inquiry, error) {
	q := &Inquiry{setup: s, decisions: decisions, demands: demands, rules: s.instancesOn()}
	m := s.model
	if atoms := slices.Concat(decisions, demands); len(atoms) > 0 {
		b := m.Extend()
		for _, d := range atoms {
			b.Within(b.AddSource(model.Source{}), 0, 0, "")
			b.Post(diagnose.Unary(core.Decision{Var: d.Var, Relation: core.Relation(d.Relation), Value: d.Value}))
		}
		var err error
		if m, err = b.Build(); err != nil {
			return nil, err
		}
	}
	for id := model.InstanceID(s.model.NumInstances()); int(id) < m.NumInstances(); id++ {
		if len(q.decided) < len(decisions) {
			q.decided = append(q.decided, id)
		} else {
			q.demanded = append(q.demanded, id)
		}
	}
	q.theory = diagnose.NewTheory(m)
	return q, nil
}

// Demanding returns an inquiry like this one, with other demands.
func (q *Inquiry) Demanding(demands ...engine.Decision) (*Inquiry, error) {
	other, err := q.setup.inquire(q.decisions, demands)
	if err == nil {
		other.theory.Tell = q.theory.Tell
	}
	return other, err
}

// Decisions lists the decisions that the inquiry holds to.
func (q *Inquiry) Decisions() []engine.Decision { return q.decisions }

func (q *Inquiry) all() diagnose.Instances { return slices.Concat(q.rules, q.decided, q.demanded) }

// decisionOf returns the decision or the demand that an instance of the theory stands for, or nil for a rule.
func (q *Inquiry) decisionOf(id model.InstanceID) *engine.Decision {
	switch place := int(id) - q.setup.model.NumInstances(); {
	case place < 0:
		return nil
	case place < len(q.decisions):
		return &q.decisions[place]
	default:
		return &q.demands[place-len(q.decisions)]
	}
}

// overflow finds again what needed more than 64 bits, by the search that can say so.
func (q *Inquiry) overflow(ctx context.Context) error {
	s, err := q.setup.newSolver()
	if err != nil {
		return err
	}
	for _, d := range slices.Concat(q.decisions, q.demands) {
		s.Decide(d)
	}
	options := engine.SearchOptions{Learning: engine.LearnAuto, Free: true, AnySolution: true}
	if _, err = s.Search(options).Next(ctx); err != nil && ctx.Err() == nil {
		return err
	}
	return errors.New("a value goes beyond 64 bits, so it cannot be told whether there is a solution")
}

// Solution is a value for each variable of the model.
type Solution struct {
	Values []int64
	// IsOptimal is set if the model has an objective, and no solution is better.
	IsOptimal bool
}

// Value returns the value of a variable.
func (s Solution) Value(v model.Var) int64 { return s.Values[v] }

// The efforts of the questions that have an answer before they are finished.
const (
	briefEffort   diagnose.Effort = 5_000_000
	patientEffort diagnose.Effort = 30_000_000
)

// Optimum looks for the best solution, until it is proved or the context ends. Its verdict is Satisfiable if there is
// any solution. If start is not nil, its values are tried first.
func (q *Inquiry) Optimum(ctx context.Context, start []int64) (Verdict, Solution, error) {
	best, err := q.theory.Optimise(ctx, q.all(), start, diagnose.Unlimited)
	// Only an overflow ends an optimisation that has neither a proof nor a limit.
	if isOpen := best.Verdict != diagnose.Unsatisfiable && !best.IsProved; err == nil && isOpen && ctx.Err() == nil {
		err = errors.New("a value goes beyond 64 bits, so no solution can be proved the best")
	}
	return verdictOf(best.Verdict), q.solutionOf(best), err
}

func (q *Inquiry) solutionOf(best diagnose.Best) Solution {
	return Solution{best.Solution, best.IsProved && q.setup.model.Plan().Goal != model.Satisfy}
}

// Improve starts from a solution, and looks for a while for the best one, and then for one as good that shows the
// fewest values which differ from those of a target. The target may be nil. It reports whether they are the fewest.
func (q *Inquiry) Improve(ctx context.Context, known Solution, target []int64) (Solution, bool, error) {
	if q.setup.model.Plan().Goal != model.Satisfy {
		best, err := q.theory.Optimise(ctx, q.all(), known.Values, patientEffort)
		if err != nil {
			return known, false, err
		} else if best.Verdict == diagnose.Satisfiable {
			known = q.solutionOf(best)
		}
	}
	if target == nil {
		return known, false, nil
	}
	values, isNearest, err := q.theory.Nearest(ctx, q.all(), known.Values, target, briefEffort)
	return Solution{values, known.IsOptimal}, isNearest, err
}

func verdictOf(v diagnose.Verdict) Verdict {
	return map[diagnose.Verdict]Verdict{diagnose.Satisfiable: Satisfiable, diagnose.Unsatisfiable: Unsatisfiable}[v]
}
