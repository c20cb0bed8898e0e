package engine

import (
	"cmp"
	"context"
	"maps"
	"math"
	"math/big"
	"slices"

	"fdtui/engine/internal/parts"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// countRace lets two ways of counting share the work in slices: by parts, and by the model's own search. Where there are no parts
// the latter is faster, and may have annotations and nogoods on its side. Work is counted and not timed, so the same
// one wins every time.
type countRace struct {
	solver     *Solver
	problem    parts.Problem
	by         model.Var
	wantsParts bool
	lister     *lister        // nil once it cannot answer
	byParts    *parts.Counter // nil until it is needed
	gaveUp     bool           // byParts has
	// partsShare is how many of allShares of the work go to byParts, until the work in all reaches nextReview.
	partsShare, nextReview int64
}

// lister counts solutions one by one.
type lister struct {
	solver    *Solver
	search    *Search
	solutions int64
	byValue   map[int64]int64
	// most is how many it lists at the most.
	most int64
	// runWeight is the work in one run of a propagator, which is more where constraints are long.
	runWeight int64
}

const (
	// workSlice is the work between two looks at the context.
	workSlice = 1 << 13
	// headStart is the work that listing gets first, for each variable and constraint: about what it costs to study
	// the structure.
	headStart = 16
	// mostUnbounded is how many solutions are listed before a variable without bounds is taken to have no end of them.
	mostUnbounded = 1 << 20
	// repeatsShare is the fraction of the memory for remembering listed solutions, each of which takes about
	// repeatBytes and two for each variable. The cache of parts gains more from the rest.
	repeatsShare, repeatBytes = 4, 64
	// reviewGrowth is the fraction by which the work grows between two reviews, since each reads a large number.
	reviewGrowth = 4
	// nodeWork is the work of a search node, in runs of a short propagator.
	nodeWork = 2
	// readsPerRun is how many variables a propagator reads in the time of a short run.
	readsPerRun = 16
)

// The shares of the work that counting by parts can get. Neither side ever gets none, as a rate can change.
const (
	allShares = 128
	// A count that grows a thousand times as fast as listing will not be caught up with.
	runawayLead, runawayShare = 1000, allShares - 1
	// A lead beyond the error of counted work, or a promising structure that is known to have solutions.
	clearLead, clearShare = 2, allShares - allShares/16
	// While there is no solution yet, either may be the one to prove that there is none.
	evenShare = allShares / 2
	// Without parts, listing is the faster, and is slowed by no more than this.
	trailingShare = allShares / 8
)

func newCountRace(s *Solver, options CountOptions) *countRace {
	r := &countRace{solver: s, problem: s.problem(), by: parts.NoVar, wantsParts: options.Parts}
	r.problem.CacheBytes = cmp.Or(options.CacheBytes, parts.DefaultCacheBytes)
	if options.By != nil {
		r.by = *options.By
	}
	// A listed solution has only one of the values that it allows a hidden variable.
	if options.Parts || r.by != parts.NoVar && !search.Shown(s.Model())[r.by] {
		return r
	}
	r.lister = &lister{solver: s, most: math.MaxInt64}
	r.lister.search = s.search(SearchOptions{AnySolution: true, Learning: LearnAuto}, true)
	r.lister.byValue, r.lister.runWeight = map[int64]int64{}, runWeight(s.Model())
	if r.lister.search.repeats != nil {
		r.lister.most = int64(r.problem.CacheBytes / repeatsShare / (repeatBytes + 2*s.Model().NumVars()))
		r.problem.CacheBytes -= r.problem.CacheBytes / repeatsShare
	}
	return r
}

func (r *countRace) run(ctx context.Context) (Count, error) {
	for ctx.Err() == nil {
		switch {
		case r.isListerNext():
			ended, err := r.lister.advance(r.by)
			if ended {
				count := r.lister.count()
				count.Exact = err == nil
				return count, err
			}
		case r.gaveUp:
			return r.soFar(), r.whyGivenUp()
		case r.byParts == nil:
			var err error
			if r.byParts, err = parts.NewCounter(r.problem, r.by); err != nil {
				return r.soFar(), err
			}
		default:
			status := r.byParts.Advance(workSlice)
			if status == parts.Done {
				count := r.partsCount()
				count.Exact = true
				return count, nil
			}
			r.gaveUp = status == parts.GaveUp
		}
	}
	return r.soFar(), ctx.Err()
}

func (r *countRace) isListerNext() bool {
	l, m := r.lister, r.problem.Model
	switch {
	case l == nil || l.solutions >= l.most:
		return false
	case r.gaveUp:
		return l.solutions < mostUnbounded
	case r.byParts == nil:
		return l.work() < workSlice+headStart*int64(m.NumVars()+m.NumConstraints())
	}
	if work := l.work() + r.byParts.Work(); work >= r.nextReview {
		r.partsShare, r.nextReview = r.fairShare(), work+work/reviewGrowth
	}
	return l.work()*r.partsShare < r.byParts.Work()*(allShares-r.partsShare)
}

// fairShare favours whichever has counted more for its work.
func (r *countRace) fairShare() int64 {
	counted, _ := r.byParts.Total().Float64()
	partsRate := counted / float64(r.byParts.Work()+1)
	listRate := float64(r.lister.solutions) / float64(r.lister.work()+1)
	switch isPromising := r.byParts.IsPromising(); {
	case partsRate > runawayLead*listRate:
		return runawayShare
	case partsRate > clearLead*listRate || isPromising && r.lister.solutions > 0:
		return clearShare
	case isPromising:
		return evenShare
	}
	return trailingShare
}

func (r *countRace) whyGivenUp() error {
	m := r.problem.Model
	if v := r.byParts.Unbounded(); v != parts.NoVar {
		return &model.Error{Message: m.VarName(v) + " has no bounds, so the count might never end; give it bounds"}
	}
	r.solver.core.Overflow = r.byParts.Overflow()
	return r.solver.Overflow()
}

// soFar returns the greater of the two lower bounds.
func (r *countRace) soFar() Count {
	count := Count{Solutions: new(big.Int)}
	if r.byParts != nil {
		count = r.partsCount()
	}
	if r.lister != nil && count.Solutions.Cmp(big.NewInt(r.lister.solutions)) < 0 {
		return r.lister.count()
	}
	return count
}

func (r *countRace) partsCount() Count {
	count := Count{Solutions: r.byParts.Total()}
	for _, value := range r.byParts.ByValue() {
		count.By = append(count.By, ValueCount{value.Value, value.Count})
	}
	if r.wantsParts {
		for _, part := range r.byParts.Parts() {
			count.Parts = append(count.Parts, PartCount{part.Vars, part.Count})
		}
	}
	return count
}

func (l *lister) work() int64 { return l.runWeight*l.solver.Runs() + nodeWork*l.search.Stats().Nodes }

// runWeight guesses how many runs of a short propagator one run in this model is worth. A constraint is taken to run
// as often as it has variables, and to read them all each time.
func runWeight(m *model.Model) int64 {
	var runs, reads int64
	for id := range model.ConstraintID(m.NumConstraints()) {
		arity := int64(len(m.Constraint(id).Vars))
		runs, reads = runs+arity, reads+arity*arity
	}
	return 1 + reads/(readsPerRun*runs+1)
}

// advance works for one slice.
func (l *lister) advance(by model.Var) (ended bool, err error) {
	for end := l.work() + workSlice; !ended && l.work() < end; {
		var found bool
		found, ended, err = l.search.Advance(context.Background(), 1+(end-l.work())/l.runWeight)
		if !found {
			continue
		}
		l.solutions++
		if by != parts.NoVar {
			l.byValue[l.solver.Value(by)]++
		}
	}
	return ended, err
}

func (l *lister) count() Count {
	count := Count{Solutions: big.NewInt(l.solutions)}
	for _, value := range slices.Sorted(maps.Keys(l.byValue)) {
		count.By = append(count.By, ValueCount{value, big.NewInt(l.byValue[value])})
	}
	return count
}
