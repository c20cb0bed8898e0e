package explore

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"fdtui/engine"
	"fdtui/engine/internal/brute"
	"fdtui/model"
)

// holds tells by brute force whether some sources and decisions have a solution.
func holds(p brute.Problem, sources []Culprit, decisions []engine.Decision) bool {
	kept := brute.Problem{Model: p.Model, Rules: slices.Clone(p.Rules), Off: map[model.ConstraintID]bool{}}
	for id := range model.ConstraintID(p.NumConstraints()) {
		kept.Off[id] = !slices.ContainsFunc(sources, func(c Culprit) bool { return c.Source == p.SourceOf(id) })
	}
	return len(kept.Solutions(func(v model.Var) model.Set {
		values := p.Domain(v)
		for _, decision := range decisions {
			if decision.Var == v {
				values = values.Intersect(decision.Allowed())
			}
		}
		return values
	})) > 0
}

func TestEveryConflictIsMinimal(t *testing.T) {
	several := 0
	for seed := range uint64(3000) {
		p, err := brute.RandomProblem(seed, 4+int(seed%6), 0.85)
		if err != nil || p.NumVars() == 0 || p.Assignments() > 3000 {
			continue
		}
		e, random := explorationOf(t, p.Model, "fifo"), rand.New(rand.NewPCG(seed, 0))
		for range 4 {
			wander(e, random)
		}
		c, err := e.Conflict(t.Context())
		var all []Culprit
		for source := range model.SourceID(p.NumSources()) {
			all = append(all, Culprit{Source: source})
		}
		if err != nil || (c.Verdict == Satisfiable) != holds(p, all, e.Decisions()) {
			t.Fatalf("seed %d: verdict %v, %v", seed, c.Verdict, err)
		}
		if c.Verdict == Satisfiable {
			continue
		}
		if !c.IsMinimal || holds(p, c.Sources, c.Decisions) {
			t.Fatalf("seed %d: %+v is not minimal, or has a solution", seed, c)
		}
		for i := range len(c.Sources) + len(c.Decisions) {
			sources, decisions := c.Sources, c.Decisions
			if i < len(sources) {
				sources = slices.Delete(slices.Clone(sources), i, i+1)
			} else {
				decisions = slices.Delete(slices.Clone(decisions), i-len(sources), i-len(sources)+1)
			}
			if !holds(p, sources, decisions) {
				t.Fatalf("seed %d: %+v does not need member %d", seed, c, i)
			}
		}
		several += min(len(c.Sources)+len(c.Decisions)-1, 1)
	}
	if several < 150 {
		t.Errorf("only %d conflicts had several members", several)
	}
}

func TestTheRostersConflict(t *testing.T) {
	e := explorationOf(t, sample(t, "roster"), "auto")
	c, _ := e.Conflict(t.Context())
	var names []string
	for _, culprit := range c.Sources {
		names = append(names, e.Model().SourceName(culprit.Source))
	}
	want := []string{"never two days running", "Ben is away midweek", "Ada teaches midweek"}
	if !slices.Equal(names, want) || !slices.Equal(c.Sources[0].Instances, []string{"d=Wed, e=Thu"}) {
		t.Fatalf("the conflict is %q, %+v", names, c)
	}
	if err := e.Switch(t.Context(), c.Sources[2].Source, false); err != nil {
		t.Fatal(err)
	}
	if c, _ = e.Conflict(t.Context()); c.Verdict != Satisfiable {
		t.Errorf("with the last rule off: %+v", c)
	}
}

// stoppedAfter is a context that ends when it has been asked often enough.
type stoppedAfter struct {
	context.Context
	asks int
}

func (c *stoppedAfter) Err() error {
	if c.asks--; c.asks < 0 {
		return context.Canceled
	}
	return nil
}

func TestAConflictStoppedEarlyIsStillAConflict(t *testing.T) {
	m, unfinished := sample(t, "roster"), 0
	for asks := range 40 {
		e := explorationOf(t, m, "auto")
		c, err := e.Conflict(&stoppedAfter{context.Background(), asks})
		if err != nil || c.Verdict == Satisfiable || c.IsMinimal && len(c.Sources) != 3 {
			t.Fatalf("%+v, %v", c, err)
		}
		if c.Verdict == Unknown || c.IsMinimal {
			continue
		}
		unfinished++
		alone := e.setup
		for source := range model.SourceID(m.NumSources()) {
			alone = alone.switched(source, slices.ContainsFunc(c.Sources, func(c Culprit) bool { return c.Source == source }))
		}
		s, _ := alone.newSolver()
		if found, _ := s.Search(engine.SearchOptions{}).Next(t.Context()); found {
			t.Fatalf("%+v has a solution", c)
		}
	}
	if unfinished == 0 {
		t.Error("no search was stopped midway")
	}
}

// TestEveryReasonHolds checks each answer against the constraint alone: on the domains that it is said to have
// seen, brute force must rule the value out.
func TestEveryReasonHolds(t *testing.T) {
	checked := 0
	for seed := range uint64(500) {
		p, _ := brute.RandomProblem(seed, 8, 0.6)
		e, random := explorationOf(t, p.Model, engine.Schedulers()[seed%5]), rand.New(rand.NewPCG(seed, 0))
		for range 8 {
			wander(e, random)
		}
		v := model.Var(random.IntN(p.NumVars()))
		gone := p.Domain(v).Without(e.Solver().Domain(v))
		if len(gone) == 0 {
			continue
		}
		r, err := e.Why(t.Context(), v, gone[0].Min)
		if err != nil || !r.Change.Before.Contains(gone[0].Min) || r.Change.After.Contains(gone[0].Min) {
			t.Fatalf("seed %d: %+v, %v", seed, r, err)
		}
		if r.Decision != nil {
			continue
		}
		alone, seen := brute.Problem{Model: p.Model, Rules: p.Rules, Off: map[model.ConstraintID]bool{}}, map[model.Var]model.Set{}
		for id := range model.ConstraintID(p.NumConstraints()) {
			alone.Off[id] = id != r.Constraint
		}
		for _, premise := range r.Premises() {
			if seen[premise.Var] = premise.Domain; premise.Because != nil && premise.Because.Run >= r.Run {
				t.Fatalf("seed %d: a premise is no older than its conclusion", seed)
			}
		}
		if !slices.Equal(seen[v], r.Change.Before) {
			t.Fatalf("seed %d: it saw %v, but took from %v", seed, seen[v], r.Change.Before)
		}
		seen[v] = model.SetOf(gone[0].Min)
		if checked++; len(alone.Solutions(func(x model.Var) model.Set {
			if values, ok := seen[x]; ok {
				return values
			}
			return model.SetOf(p.Bounds(x).Min)
		})) > 0 {
			t.Fatalf("seed %d: %s allows the value on %v", seed, p.Describe(r.Constraint), seen)
		}
	}
	if checked < 40 {
		t.Errorf("only %d reasons were checked", checked)
	}
}

func TestAFailureLeadsBackToItsDecision(t *testing.T) {
	e := explorationOf(t, sample(t, "star"), "bcc")
	decide(t, e, "a=0")
	e.Propagate(t.Context())
	r, err := e.WhyFailed(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if decisions, complete := r.Decisions(); !complete || !slices.Equal(decisions, e.Decisions()) || !r.Failed {
		t.Errorf("%+v goes back to %v", r, decisions)
	}
}

func TestTheStarsCentreStandsOut(t *testing.T) {
	for _, scheduler := range engine.Schedulers() {
		p, err := explorationOf(t, sample(t, "star"), scheduler).Profile(t.Context())
		if err != nil || !p.IsComplete || p.Total.Failures != 1 {
			t.Fatalf("%s: %+v, %v", scheduler, p.Total, err)
		}
		for _, source := range p.Sources {
			if inCentre := source.Source < 2; inCentre != (2*source.Echoes > source.Pruned) {
				t.Errorf("%s: source %d has %+v", scheduler, source.Source, source.Cost)
			}
		}
	}
}

func TestComparisonCountsAndAgrees(t *testing.T) {
	c, err := NewComparison(sample(t, "nplus1", "l=40"), nil, []string{"fifo", "bcc"})
	if err != nil {
		t.Fatal(err)
	}
	c.Step(t.Context(), ToFixpoint)
	if s := c.Standings(1); s[0].Runs != 1 || s[1].Runs != 1 {
		t.Errorf("one step made %d and %d runs", s[0].Runs, s[1].Runs)
	}
	c.Run(t.Context(), ToFixpoint, time.Hour)
	s := c.Standings(1)
	if agree, compared := c.Agree(ToFixpoint); !agree || compared != 2 || s[0].Runs != 780 || s[1].Runs != 77 {
		t.Errorf("agree %v of %d, with %d and %d runs", agree, compared, s[0].Runs, s[1].Runs)
	}
	// The tour goes down the path and back up: a V.
	if dots := s[1].Timeline.Plot(77, 39, 77); !dots[0][0] || !dots[38][38] || !dots[0][76] || dots[0][38] {
		t.Error("the tour's picture is no V")
	}
	c.lanes[1].solver.Decide(engine.Decision{Relation: engine.AtLeast, Value: 1})
	c.lanes[1].solver.Propagate(t.Context())
	if agree, _ := c.Agree(ToFixpoint); agree {
		t.Error("different domains were taken for the same")
	}
}
