package diagnose

import (
	"context"
	"math"
	"runtime"
	"slices"
)

// Repair is a set of open instances without which there is a solution.
type Repair struct {
	Dropped  Instances
	Solution []int64
	// IsSmallest is set if no fewer will do.
	IsSmallest bool
	// AtLeast is how many any repair has to give up. While it is 0, the model may need no repair at all.
	AtLeast int
}

// repairer looks for the smallest repairs in two ways, which share the best repair and the bound on its size.
//
// A few instances are found soonest by trying the smallest sets that meet every known core, and that also lists the
// alternatives in the order of their likelihood. Many are found by optimising the number of broken instances.
type repairer struct {
	ranked
	cores [][]int
	// settled holds the sets that are repairs, or whose checks overflow.
	settled map[string]bool
	repairs []Repair // of the smallest size
	// isBlind is set once a smaller set than those being tried could not be checked.
	isBlind bool

	best    Repair // its Solution is nil until there is one
	atLeast int
	show    func(Repair)
}

// openingEffort, and as much as it takes to set up some solvers, goes to the cores before the optimisation begins.
const openingEffort = 10 * quick

// few instances can be read one by one. The cores seldom close more than widestGap between a repair and their bound.
const few, widestGap = 3, 8

// Repairs returns up to most of the smallest repairs, and the verdict on the model as it is. There are none if the firm
// instances have no solution. If the context ends first, or has no deadline and the best repair stops improving, it
// returns those so far, or one that may not be smallest. show, which may be nil, is told of that one as it improves.
func (t *Theory) Repairs(ctx context.Context, q Question, most int, show func(Repair)) (Verdict, []Repair, error) {
	r := &repairer{ranked: t.newRanked(q), settled: map[string]bool{}, show: show}
	opening := openingEffort + 10*setupWork*Effort(t.Model.NumVars()+t.Model.NumConstraints())
	verdict := r.begin(ctx, t.spent+opening)
	if verdict == Unsatisfiable {
		r.greedy(ctx, t.spent+opening)
		if len(r.best.Dropped) <= r.atLeast+widestGap {
			r.hit(ctx, most, t.spent+opening)
		}
	}
	if verdict == Satisfiable || verdict == Overflowed || r.err != nil {
		return verdict, nil, r.err
	}
	if len(r.repairs) == 0 && !r.isHopeless() {
		limit := r.optimise(ctx)
		switch {
		case r.best.Solution != nil && len(r.best.Dropped) == 0:
			return Satisfiable, nil, r.err
		case r.atLeast > 0:
			verdict = Unsatisfiable
		default:
			verdict = r.begin(ctx, Unlimited)
		}
		// Of a few instances, the cores find the likeliest. Of many, any smallest set is as good as another.
		if isSettled := r.atLeast > few && r.atLeast == len(r.best.Dropped) && most == 1; verdict == Unsatisfiable && !isSettled {
			r.hit(ctx, most, limit)
		}
	}
	if verdict == Satisfiable || verdict == Overflowed {
		return verdict, nil, r.err
	}
	if len(r.repairs) == 0 && r.best.Solution != nil {
		r.repairs = []Repair{r.bounded(r.best)}
	}
	return verdict, r.repairs, r.err
}

// begin asks whether the model has a solution as it is.
func (r *repairer) begin(ctx context.Context, limit Effort) Verdict {
	whole := r.decide(ctx, r.alive, limit)
	if whole.verdict == Unsatisfiable {
		r.atLeast = max(r.atLeast, 1)
		r.addCore(ctx, whole.core)
	}
	return whole.verdict
}

// isHopeless reports whether the firm instances are known to have no solution.
func (r *repairer) isHopeless() bool {
	return slices.ContainsFunc(r.cores, func(core []int) bool { return len(core) == 0 })
}

func (r *repairer) bounded(repair Repair) Repair {
	repair.AtLeast, repair.IsSmallest = r.atLeast, r.atLeast == len(repair.Dropped)
	return repair
}

// offer takes a repair if it is the best so far.
func (r *repairer) offer(gone []int, solution []int64) {
	if r.best.Solution == nil || len(gone) < len(r.best.Dropped) {
		r.best = Repair{Dropped: r.instancesOf(gone), Solution: solution}
		r.tell()
	}
}

func (r *repairer) tell() {
	if r.show != nil && len(r.best.Dropped) > 0 {
		r.show(r.bounded(r.best))
	}
}

// stallingEffort is spent without any gain, beyond twice what all gains took, before an optimisation without a deadline
// ends. It is some tens of seconds.
const stallingEffort Effort = 300_000_000

// optimise improves the best repair and the bound on its size until they meet. It returns up to when the cores may go on.
func (r *repairer) optimise(ctx context.Context) (limit Effort) {
	p := r.newPenalties(r.firm, r.groups)
	// With a deadline, the answer depends on the clock anyway, and a second thread improves it.
	threads := 1
	_, hasDeadline := ctx.Deadline()
	if hasDeadline {
		threads = min(2, runtime.NumCPU())
	}
	j, err := r.newJobOn(threads, p.excerpt, false)
	if r.err = err; err != nil {
		return 0
	}
	for gained := Effort(0); r.best.Solution == nil || r.atLeast < len(r.best.Dropped); {
		if ctx.Err() != nil || !hasDeadline && r.best.Solution != nil && j.spent > 3*gained+stallingEffort {
			return 0
		}
		switch j.advance(ctx, j.spent+slice) {
		case Satisfiable:
			solution := j.solution()
			holds := func(group int) bool { return solution[p.holds[group]] == 1 }
			r.offer(slices.DeleteFunc(slices.Clone(r.alive), holds), solution[:r.Model.NumVars()])
			gained = j.spent
		case Overflowed:
			return Unlimited
		case Unsatisfiable:
			// A constraint that fails even on copies of its variables leaves the penalties no solution at all.
			if gained == 0 {
				return Unlimited
			}
			r.atLeast = len(r.best.Dropped)
			return r.spent + alternativesEffort
		}
		if bound, isKnown := j.search.Bound(); isKnown && int(bound) > r.atLeast && gained > 0 && !j.core.Overflow.Happened {
			r.atLeast, gained = min(int(bound), len(r.best.Dropped)), j.spent
			r.tell()
		}
	}
	return r.spent + alternativesEffort
}

// coreEffort is spent on making each core smaller, which spares trying its idle members.
const coreEffort = 4 * quick

func (r *repairer) addCore(ctx context.Context, core []int) {
	var groups []Instances
	for _, group := range core {
		groups = append(groups, r.groups[group])
	}
	s := &shrinker{checker: r.newChecker(r.firm, groups), limit: r.spent + coreEffort}
	s.shrink(ctx, quick)
	r.cores = append(r.cores, r.setOf(s.instancesOf(s.alive)))
}

// greedy collects cores by giving up all of each, so that those of separate mistakes are disjoint. What it has given
// up is a repair, from which it then takes back what it easily can.
func (r *repairer) greedy(ctx context.Context, limit Effort) {
	for !r.isOver(ctx, limit) && !r.isHopeless() {
		gone := union(r.cores...)
		r.atLeast = len(r.cores)
		switch rest := r.check(ctx, without(r.alive, gone), quick); rest.verdict {
		case Satisfiable:
			r.offer(r.takeBack(ctx, gone, rest.solution, limit))
			return
		case Unsatisfiable:
			r.addCore(ctx, rest.core)
		default:
			return
		}
	}
}

func (r *repairer) takeBack(ctx context.Context, gone []int, solution []int64, limit Effort) ([]int, []int64) {
	for first := range hittingSets(ctx, r.cores, math.MaxInt, nil) {
		if tried := r.check(ctx, without(r.alive, first), quick); tried.verdict == Satisfiable {
			return first, tried.solution
		}
		break
	}
	for open, batch := gone, 1; len(open) > 0 && !r.isOver(ctx, limit); {
		rest, back := open[:max(0, len(open)-batch)], open[max(0, len(open)-batch):]
		switch tried := r.check(ctx, without(r.alive, without(gone, back)), quick); {
		case tried.verdict == Satisfiable:
			gone, solution, open, batch = without(gone, back), tried.solution, rest, 2*batch
		case len(back) > 1:
			batch = len(back) / 2
		default:
			open = rest
		}
	}
	return gone, solution
}

// hit tries the sets that meet every core, the smallest first, until some are repairs.
func (r *repairer) hit(ctx context.Context, most int, limit Effort) {
	for size := r.atLeast; size <= len(r.alive) && !r.isOver(ctx, limit) && !r.isHopeless(); size++ {
		isExhausted := r.trySize(ctx, size, most, limit)
		if len(r.repairs) > 0 || !isExhausted {
			return
		} else if !r.isBlind {
			r.atLeast = size + 1
		}
	}
}

// alternativesEffort is what the look for more repairs may take, beyond as much again as the first took.
const alternativesEffort = 60 * quick

// trySize tries the sets of one size, and reports whether all are settled. Once it has a repair, it soon gives up on
// the hard ones.
func (r *repairer) trySize(ctx context.Context, size, most int, limit Effort) bool {
	began, overflows := r.spent, false
	effort, postponed := quick, map[string]bool{}
	for len(r.repairs) < most && !r.isOver(ctx, limit) {
		gone, found := r.nextCandidate(ctx, size, postponed, limit)
		if !found && len(postponed) == 0 {
			r.isBlind = r.isBlind || overflows
			return !r.isOver(ctx, limit)
		} else if !found {
			effort, postponed = 3*effort, map[string]bool{}
			continue
		}
		switch tried := r.check(ctx, without(r.alive, gone), effort); tried.verdict {
		case Satisfiable:
			r.settled[keyOf(gone)] = true
			r.repairs = append(r.repairs, r.bounded(Repair{Dropped: r.instancesOf(gone), Solution: tried.solution}))
			limit = r.spent + alternativesEffort + min(r.spent-began, 4*alternativesEffort)
		case Unsatisfiable:
			r.addCore(ctx, tried.core)
		case Overflowed:
			r.settled[keyOf(gone)], overflows = true, true
		default:
			postponed[keyOf(gone)] = true
		}
	}
	return false
}

func (r *repairer) nextCandidate(ctx context.Context, size int, postponed map[string]bool, limit Effort) ([]int, bool) {
	pay := func(work Effort) bool {
		r.spend(work)
		return r.spent < limit
	}
	for gone := range hittingSets(ctx, r.cores, size, pay) {
		if key := keyOf(gone); !r.settled[key] && !postponed[key] {
			return gone, true
		}
	}
	return nil, false
}
