package diagnose

import (
	"context"
	"slices"

	"fdtui/engine/internal/derivation"
	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/learn"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// checker decides which groups of instances can hold together, beside some firm ones.
//
// One learning solver takes every check first. It switches the groups by assumptions, so it keeps its nogoods and can
// say which groups it needed. A check that is too hard for it gets a job of its own, which has no guards to carry.
type checker struct {
	*Theory
	firm   Instances
	groups []Instances
	// onNogood, if set, is told of the constraints behind the first nogoods.
	onNogood func([]model.ConstraintID)

	// settled are in every set that is checked from now on, and no group but those that are alive is in any.
	settled, alive []int
	assumer        *assumer
	jobs           []pendingJob // the latest last
	last           []int64      // the latest solution
	err            error
}

type pendingJob struct {
	set []int
	*job
}

// result is the outcome of a check.
type result struct {
	verdict  Verdict
	core     []int   // the groups that suffice to leave no solution
	solution []int64 // of the theory's variables
}

func (t *Theory) newChecker(firm Instances, groups []Instances) *checker {
	c := &checker{Theory: t, firm: firm, groups: groups}
	for group := range groups {
		c.alive = append(c.alive, group)
	}
	return c
}

func (c *checker) instancesOf(set []int) Instances {
	var instances Instances
	for _, group := range set {
		instances = append(instances, c.groups[group]...)
	}
	return union(instances)
}

// quick is the effort of a first try at a check, beyond what it takes to assign every variable.
const quick Effort = 300_000

// check decides whether a set of groups has a solution. The effort that a job has had on the same set counts.
func (c *checker) check(ctx context.Context, set []int, effort Effort) result {
	if ctx.Err() != nil || c.err != nil {
		return result{}
	}
	r := c.tryQuickly(ctx, set, effort)
	if r.verdict == Overflowed || r.verdict == Undecided && effort > quick {
		r = c.work(ctx, set, effort)
	}
	if r.verdict == Satisfiable {
		r.solution = r.solution[:c.Model.NumVars()]
		c.last = r.solution
	}
	return r
}

// tryQuickly begins with the assumer, unless sums have proved to decide such checks.
func (c *checker) tryQuickly(ctx context.Context, set []int, effort Effort) (r result) {
	hadSum := c.hasSum
	if hadSum {
		r = c.checkBySum(ctx, set)
	}
	// A job has the relaxation to guide it to a solution, which the assumer lacks.
	if r.verdict == Undecided && hadSum {
		r = c.work(ctx, set, max(effort, 2*quick))
	}
	if r.verdict == Undecided {
		r = c.assume(ctx, set, max(quick, effort/assumerShare))
	}
	if r.verdict == Undecided && !hadSum {
		r = c.checkBySum(ctx, set)
	}
	return r
}

// assumerShare is how many times the assumer's effort a job gets.
const assumerShare = 8

// decide is check with ever more effort, until the theory has spent up to a limit.
func (c *checker) decide(ctx context.Context, set []int, limit Effort) result {
	for effort := quick; ; effort *= 2 {
		r := c.check(ctx, set, effort)
		if r.verdict != Undecided || c.isOver(ctx, limit) {
			return r
		}
	}
}

func (c *checker) isOver(ctx context.Context, limit Effort) bool {
	return ctx.Err() != nil || c.err != nil || c.spent >= limit
}

// jobsMemory bounds the variables and constraints of all the jobs that are kept.
const (
	jobsMemory = 1 << 21
	mostJobs   = 8
)

func (c *checker) work(ctx context.Context, set []int, effort Effort) result {
	var j *job
	if i := slices.IndexFunc(c.jobs, func(p pendingJob) bool { return slices.Equal(p.set, set) }); i >= 0 {
		j = c.jobs[i].job
		c.jobs = slices.Delete(c.jobs, i, i+1)
	} else if j, c.err = c.newJob(c.excerptOf(c.InForce(union(c.firm, c.instancesOf(set)))), true); c.err != nil {
		return result{}
	}
	switch verdict := j.advance(ctx, effort); verdict {
	case Satisfiable:
		return result{verdict: verdict, solution: j.solution()}
	case Undecided:
		room := min(mostJobs, 1+jobsMemory/(1+c.Model.NumVars()+c.Model.NumConstraints()))
		c.jobs = append(slices.Delete(c.jobs, 0, max(0, len(c.jobs)+1-room)), pendingJob{slices.Clone(set), j})
		return result{}
	default:
		return result{verdict: verdict, core: set}
	}
}

// assumer is the learning solver, over the groups that were neither settled nor gone when it was made.
type assumer struct {
	*learn.Solver
	settled, open []int
	switches      []model.Var // for the open ones
	size          Effort
}

// tracedNogoods is how many nogoods onNogood is told of.
const tracedNogoods = 5000

func (c *checker) newAssumer() (*assumer, error) {
	a := &assumer{settled: slices.Clone(c.settled), open: without(c.alive, c.settled)}
	var groups []Instances
	for _, group := range a.open {
		groups = append(groups, c.groups[group])
	}
	x, switches := c.guardedExcerpt(union(c.firm, c.instancesOf(c.settled)), groups)
	m, err := x.Build()
	if err != nil {
		return nil, err
	}
	options := learn.Options{
		Options: search.Options{Free: true, AnySolution: true}, Scheduler: "auto", Guards: x.guards, Together: true,
	}
	if c.onNogood != nil {
		options.OnNogood = func(a *learn.Analysis) { c.onNogood(x.originsOf(a.Derivation)) }
	}
	a.switches, a.size = switches, Effort(m.NumVars()+m.NumConstraints())
	a.Solver, err = learn.New(m, options)
	c.spend(setupWork * a.size)
	return a, err
}

// setupWork is about what it takes to make a solver, for each variable and constraint.
const setupWork = 20

func (x *excerpt) originsOf(d derivation.Derivation) (ids []model.ConstraintID) {
	for _, inference := range d {
		if inference.By >= 0 && x.origins[inference.By] != noOrigin {
			ids = append(ids, x.origins[inference.By])
		}
	}
	return ids
}

// isStale reports whether so many of the assumer's switches are settled or gone that a new one would pay.
func (c *checker) isStale() bool {
	a := c.assumer
	return a == nil || 2*(len(c.alive)-len(c.settled)) < len(a.open) && a.Core().Work() > 4*setupWork*a.size
}

func (c *checker) assume(ctx context.Context, set []int, effort Effort) result {
	if c.isStale() {
		if c.assumer, c.err = c.newAssumer(); c.err != nil {
			return result{}
		}
	}
	a := c.assumer
	atoms := make([]domain.Atom, len(a.open))
	for i, group := range a.open {
		atoms[i].Var = a.switches[i]
		if contains(set, group) {
			atoms[i].Value = 1
		}
	}
	a.Resume(search.Assuming(atoms...))
	if c.last != nil {
		a.SavePhases(append(slices.Clip(c.last), make([]int64, a.Core().Model.NumVars()-len(c.last))...))
	}
	c.spend(Effort(len(atoms)))
	for end := a.Core().Work() + effort + setupWork*a.size; a.Core().Work() < end && ctx.Err() == nil; {
		if a.Nogoods > tracedNogoods {
			a.StopTracing()
		}
		before := a.Core().Work()
		outcome := a.Advance(slice)
		c.spend(a.Core().Work() - before)
		switch {
		case outcome == search.Solution:
			return result{verdict: Satisfiable, solution: a.Core().Store.AppendValues(nil)}
		case outcome == search.Exhausted:
			return result{verdict: Unsatisfiable, core: a.core(atoms)}
		case a.GaveUp():
			c.assumer = nil
			return result{verdict: Overflowed}
		}
	}
	return result{}
}

func (a *assumer) core(atoms []domain.Atom) []int {
	var blamed []int
	for _, place := range a.Blamed() {
		if atoms[place].Value == 1 {
			blamed = append(blamed, a.open[place])
		}
	}
	return union(a.settled, blamed)
}
