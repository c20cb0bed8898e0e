package explore

import (
	"context"
	"math"
	"time"

	"fdtui/engine"
	"fdtui/model"
)

// Goal is how far a comparison runs.
type Goal uint8

// The goals, nearest first.
const (
	ToFixpoint Goal = iota + 1
	ToSolution
	ToEnd // of the search: every solution, or the optimum
)

func (g Goal) String() string {
	return [...]string{"start", "fixpoint", "first solution", "end of the search"}[g]
}

// Comparison runs several contestants side by side, each on a solver of its own.
type Comparison struct{ lanes []*lane }

// Standing is how far one contestant has come.
type Standing struct {
	Label     string
	Scheduler string
	Reached   Goal // 0 before the first fixpoint
	State     engine.State
	Runs      int64
	Idle      int64 // the runs that pruned nothing and did not fail
	engine.Stats
	// Objective is that of its latest solution, if it has one and Aim is not to satisfy.
	Objective int64
	Scale     int64 // of the objective, if it is a decimal
	Aim       model.Goal
	// Time includes making the solver and its tree. Once a goal is reached it is that of an unobserved
	// solver, at best of a few tries where one is brief.
	Time     time.Duration
	Heap     engine.Heap
	Timeline Timeline
	// Toured counts the runs that the auto scheduler made in tour order. It is -1 for the others.
	Toured int64
	// Overflow is set if it has failed or ended after running into the limit of 64 bits, and so has proved nothing.
	Overflow error
}

// Best returns the objective in its author's units.
func (s Standing) Best() model.Number { return model.Number{Steps: s.Objective, Scale: s.Scale} }

// racer is a solver on its way to a goal.
type racer struct {
	solver    *engine.Solver
	options   engine.SearchOptions
	search    *engine.Search
	reached   Goal
	ended     bool
	objective int64
}

type lane struct {
	racer
	Standing
	contestant Contestant
}

// Compare starts a comparison of schedulers under the present constraints, strategy and decisions, before any
// propagation. Their searches look only at domains, so all explore the same tree.
func (e *Exploration) Compare(schedulers []string) (*Comparison, error) {
	c, err := e.setup.contestant("", e.Decisions())
	if err != nil {
		return nil, err
	}
	return Race(underEach(schedulers, c))
}

// NewComparison starts a comparison of schedulers on a whole model under some decisions.
func NewComparison(m *model.Model, decisions []engine.Decision, schedulers []string) (*Comparison, error) {
	return Race(underEach(schedulers, Contestant{model: m, Decisions: decisions}))
}

// Race starts a comparison of any contestants, before any propagation.
func Race(contestants []Contestant) (*Comparison, error) {
	c := &Comparison{}
	for _, contestant := range contestants {
		started := time.Now()
		r, err := newRacer(contestant)
		if err != nil {
			return c, err
		}
		l := &lane{r, Standing{
			Label: contestant.Label, Scheduler: contestant.options.Scheduler, Time: time.Since(started),
			Timeline: newTimeline(contestant.model.NumConstraints()),
			Aim:      contestant.model.Plan().Goal,
		}, contestant}
		r.solver.Observe(func(run engine.Sighting) {
			l.Timeline.add(run.Constraint)
			if !run.Pruned && !run.Failed {
				l.Idle++
			}
		})
		c.lanes = append(c.lanes, l)
	}
	return c, nil
}

func newRacer(c Contestant) (racer, error) {
	solver, err := engine.New(c.model, c.options)
	for i := 0; err == nil && i < len(c.Decisions); i++ {
		solver.Decide(c.Decisions[i])
	}
	return racer{solver: solver, options: c.search}, err
}

// run goes towards a goal, by no more than that many propagator runs.
func (r *racer) run(ctx context.Context, goal Goal, runs int64) {
	if goal == ToFixpoint && r.search == nil {
		if r.solver.Advance(ctx, runs) != engine.Propagating {
			r.reached = ToFixpoint
		}
		return
	}
	if r.search == nil {
		r.search = r.solver.Search(r.options)
	}
	for before := r.solver.Runs(); r.reached < goal; {
		found, ended, _ := r.search.Advance(ctx, runs-(r.solver.Runs()-before))
		switch {
		case ended:
			r.reached, r.ended = ToEnd, true
		case found:
			r.reached = ToSolution
			if plan := r.solver.Model().Plan(); plan.Goal != model.Satisfy {
				r.objective = r.solver.Value(plan.Objective)
			}
		default:
			return
		}
	}
}

// Step runs one propagator for each contestant that has not reached the goal.
func (c *Comparison) Step(ctx context.Context, goal Goal) {
	for _, l := range c.lanes {
		started := time.Now()
		if l.reached < goal {
			l.run(ctx, goal, 1)
			l.Time += time.Since(started)
		}
	}
}

// Run gives each contestant in turn that much time to get to the goal, and reports whether all have.
func (c *Comparison) Run(ctx context.Context, goal Goal, limit time.Duration) bool {
	all := true
	for _, l := range c.lanes {
		if l.reached < goal {
			limited, cancel := context.WithTimeout(ctx, limit)
			started := time.Now()
			l.run(limited, goal, math.MaxInt64)
			if l.Time += time.Since(started); l.reached >= goal {
				c.retime(ctx, l, goal)
			}
			cancel()
		}
		all = all && l.reached >= goal
	}
	return all
}

// A lane is timed again if it took under longestRetimed, for up to retimingTime and mostRetimings tries.
const (
	longestRetimed = 2 * time.Second
	retimingTime   = 30 * time.Millisecond
	mostRetimings  = 25
)

func (c *Comparison) retime(ctx context.Context, l *lane, goal Goal) {
	began, best := time.Now(), time.Duration(math.MaxInt64)
	for try := 0; l.Time < longestRetimed && try < mostRetimings && time.Since(began) < retimingTime; try++ {
		started := time.Now()
		r, err := newRacer(l.contestant)
		if err != nil {
			return
		}
		if r.run(ctx, goal, math.MaxInt64); r.reached < goal {
			return
		}
		best = min(best, time.Since(started))
	}
	if best != math.MaxInt64 {
		l.Time = best
	}
}

// Standings returns a copy of how far each has come, with at most limit queues and entries in each.
func (c *Comparison) Standings(limit int) []Standing {
	standings := make([]Standing, len(c.lanes))
	for i, l := range c.lanes {
		s := l.Standing
		s.Reached, s.State, s.Runs = l.reached, l.solver.State(), l.solver.Runs()
		s.Heap, s.Timeline = l.solver.Heap(limit), s.Timeline.clone()
		if l.ended || s.State == engine.Failed {
			s.Overflow = l.solver.Overflow()
		}
		if l.search != nil {
			s.Stats, s.Objective = l.search.Stats(), l.objective
			s.Scale = l.solver.Model().Scale(l.solver.Model().Plan().Objective)
		}
		if toured, _, isAuto := l.solver.Choices(); isAuto {
			s.Toured = toured
		} else {
			s.Toured = -1
		}
		standings[i] = s
	}
	return standings
}

// Agree reports whether all that have reached the goal did so with the same domains and the same search tree,
// as schedulers must, and how many have.
func (c *Comparison) Agree(goal Goal) (agree bool, compared int) {
	var first *lane
	agree = true
	for _, l := range c.lanes {
		if l.reached < goal {
			continue
		}
		if compared++; first == nil {
			first = l
			continue
		}
		// What a failure leaves in the domains depends on the order, and means nothing.
		state := l.solver.State()
		agree = agree && state == first.solver.State() && l.ended == first.ended &&
			(l.search == nil || first.search != nil && l.search.Stats() == first.search.Stats()) &&
			(state == engine.Failed || len(l.solver.Domains().Differing(first.solver.Domains())) == 0)
	}
	return agree, compared
}
