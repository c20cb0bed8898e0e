package diagnose

import (
	"context"
	"math"
	"slices"
)

// Repair is a set of open instances without which there is a solution.
type Repair struct {
	Dropped  Instances
	Solution []int64
	// IsSmallest is set if no fewer will do.
	IsSmallest bool
}

// repairer looks for the smallest sets that meet every core. It finds the cores by trying such sets.
type repairer struct {
	ranked
	cores [][]int
	// settled holds the sets that are repairs, or whose checks overflow.
	settled map[string]bool
	repairs []Repair
	// isBlind is set once a smaller set than those being tried could not be checked.
	isBlind bool
}

// Repairs returns up to most of the smallest repairs, and the verdict on the model as it is. There are none if the firm
// instances have no solution. If the context ends first, it returns those so far, or one that may not be smallest.
// early, which may be nil, is told of that one as soon as it is found.
func (t *Theory) Repairs(ctx context.Context, q Question, most int, early func(Repair)) (Verdict, []Repair, error) {
	r := &repairer{ranked: t.newRanked(q), settled: map[string]bool{}}
	whole := r.decide(ctx, r.alive, Unlimited)
	if whole.verdict != Unsatisfiable {
		return whole.verdict, nil, r.err
	}
	r.addCore(ctx, whole.core)
	fallback := r.greedy(ctx)
	if early != nil && fallback.Solution != nil {
		early(fallback)
	}
	for size := 1; size <= len(r.alive) && len(r.repairs) == 0 && !r.isOver(ctx, Unlimited); size++ {
		if slices.ContainsFunc(r.cores, func(core []int) bool { return len(core) == 0 }) {
			break
		}
		r.trySize(ctx, size, most)
	}
	if len(r.repairs) == 0 && fallback.Solution != nil {
		r.repairs = []Repair{fallback}
	}
	return Unsatisfiable, r.repairs, r.err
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

// mostGreedyRounds bounds the cores that are collected before any set is tried for being smallest.
const mostGreedyRounds = 200

// greedy collects cores by giving up all of each, so that those of separate mistakes are disjoint. What it has given
// up is a repair, from which it then takes back what it easily can.
func (r *repairer) greedy(ctx context.Context) Repair {
	for range mostGreedyRounds {
		gone := union(r.cores...)
		switch rest := r.check(ctx, without(r.alive, gone), quick); {
		case rest.verdict == Satisfiable:
			return r.takeBack(ctx, gone, rest.solution)
		case rest.verdict != Unsatisfiable || len(r.cores[len(r.cores)-1]) == 0:
			return Repair{}
		default:
			r.addCore(ctx, rest.core)
		}
	}
	return Repair{}
}

func (r *repairer) takeBack(ctx context.Context, gone []int, solution []int64) Repair {
	limit := r.spent + 10*coreEffort
	for first := range hittingSets(ctx, r.cores, math.MaxInt) {
		if tried := r.check(ctx, without(r.alive, first), quick); tried.verdict == Satisfiable {
			return Repair{Dropped: r.instancesOf(first), Solution: tried.solution}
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
	return Repair{Dropped: r.instancesOf(gone), Solution: solution}
}

// alternativesEffort is what the look for more repairs may take, beyond as much again as the first took.
const alternativesEffort = 60 * quick

// trySize tries the sets of one size until all are settled. Once it has a repair, it soon gives up on the hard ones.
func (r *repairer) trySize(ctx context.Context, size, most int) {
	began, limit, overflows := r.spent, Unlimited, false
	effort, postponed := quick, map[string]bool{}
	for len(r.repairs) < most && !r.isOver(ctx, limit) {
		gone, found := r.nextCandidate(ctx, size, postponed)
		if !found && len(postponed) == 0 {
			break
		} else if !found {
			effort, postponed = 3*effort, map[string]bool{}
			continue
		}
		switch tried := r.check(ctx, without(r.alive, gone), effort); tried.verdict {
		case Satisfiable:
			r.settled[keyOf(gone)] = true
			r.repairs = append(r.repairs, Repair{r.instancesOf(gone), tried.solution, !r.isBlind})
			limit = r.spent + alternativesEffort + min(r.spent-began, 4*alternativesEffort)
		case Unsatisfiable:
			r.addCore(ctx, tried.core)
		case Overflowed:
			r.settled[keyOf(gone)], overflows = true, true
		default:
			postponed[keyOf(gone)] = true
		}
	}
	r.isBlind = r.isBlind || overflows
}

func (r *repairer) nextCandidate(ctx context.Context, size int, postponed map[string]bool) ([]int, bool) {
	for gone := range hittingSets(ctx, r.cores, size) {
		if key := keyOf(gone); !r.settled[key] && !postponed[key] {
			return gone, true
		}
	}
	return nil, false
}
