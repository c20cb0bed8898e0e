package relax

import (
	"math"
	"slices"

	"fdtui/engine/internal/domain"
)

// cutting decides when to look for cuts, and which to add.
type cutting struct {
	offered []candidate
	// rounds counts the rounds of cuts at the root since it last changed much, and stalled the latest that gained little.
	rounds, stalled        int
	firstBound, lastBound  float64
	openAtCuts             int // the columns that were not fixed when those rounds began
	optima, optimaAtReload int
	conflicts              *conflictGraph // nil until it is needed
	rounding               rounding
	roundEndsAt            int64 // the work at which the present round stops looking
	supposingWork          int64
	refuted                []domain.Atom // by supposing, and not yet ruled out
}

const (
	// Rounds of cuts end when some in a row have each gained less than leastProgress of what those before them did.
	mostRounds    = 60
	mostStalled   = 3
	leastProgress = 0.01
	leastEfficacy = 1e-4
	// Every entry of a cut slows every pivot from then on, so a round adds at most entriesForEachColumn, and a few more.
	mostCutsInRound      = 100
	entriesForEachColumn = 2
	// Of two cuts whose cosine is above this, the better one does for both.
	mostParallel = 0.9
	// Covers at every node cost more than they save.
	coversEvery = 8
	// A round cannot be paused, so it stops looking after this much work, which is some tens of milliseconds.
	longestRound = 1_000_000
	// Idle rows are cleared out after so many optima, if nothing else has done so.
	tidyAfter = 200
)

// separate looks for cuts, and leaves the LP either settled or to be solved again. Subtours are cut at any node, covers
// at some, and all else at the root.
func (r *Relaxation) separate() {
	r.optima++
	r.stage = settled
	r.offered, r.roundEndsAt = r.offered[:0], r.store.Work+longestRound
	for i := range r.circuits {
		r.separateSubtours(&r.circuits[i])
	}
	isAtRoot := r.store.Level == 0
	if isAtRoot && len(r.offered) == 0 && r.isRoundDue() {
		pooled := len(r.pool)
		r.separateImpliedBounds()
		if len(r.pool) > pooled && r.addBrokenRows() {
			r.rounds, r.stalled = r.rounds-1, 0
			return
		}
		r.separateCliques()
		r.separateCovers()
		r.separateByRounding()
	} else if !isAtRoot && r.optima%coversEvery == 0 {
		r.separateCovers()
	}
	cuts := r.selectCuts()
	if len(cuts) > 0 || isAtRoot && r.hasManyFixed() || r.optima >= r.optimaAtReload+tidyAfter && r.hasIdleRows() {
		r.reload(cuts)
	}
}

func (r *Relaxation) isRoundSpent() bool {
	r.charge()
	return r.store.Work >= r.roundEndsAt
}

func (r *Relaxation) hasIdleRows() bool {
	return slices.ContainsFunc(r.rows, func(w *row) bool { return w.idle >= idleInTree && w.lower != w.upper })
}

func (r *Relaxation) isRoundDue() bool {
	open, isFractional := 0, false
	for j := range r.columns {
		open += int(truth(r.columns[j].width() > 0))
		isFractional = isFractional || fraction(r.values[j]) > 0
	}
	bound := r.lp.Objective() + float64(r.objective.constant)
	// With a fifth of the columns gone, the problem is another one.
	if r.openAtCuts == 0 || 5*open < 4*r.openAtCuts {
		if r.openAtCuts == 0 {
			r.firstBound = bound
		}
		r.rounds, r.stalled, r.openAtCuts = 0, 0, open
	}
	if !isFractional || r.rounds >= mostRounds || r.stalled >= mostStalled {
		return false
	}
	if r.rounds > 0 && bound-r.lastBound <= leastProgress*(bound-r.firstBound)+r.perturbation {
		r.stalled++
	} else {
		r.stalled = 0
	}
	r.rounds, r.lastBound = r.rounds+1, bound
	return r.stalled < mostStalled
}

// offer makes a cut a candidate, if the optimum breaks it.
func (r *Relaxation) offer(cut *row) {
	cut.measure(r.columns)
	r.steps += int64(4 * len(cut.columns))
	if efficacy := cut.efficacy(r.values); efficacy > leastEfficacy {
		r.offered = append(r.offered, candidate{cut, efficacy})
	}
}

func (r *Relaxation) selectCuts() (cuts []*row) {
	if len(r.offered) == 0 {
		return nil
	}
	slices.SortStableFunc(r.offered, byEfficacy)
	dense, entries := make([]float64, len(r.columns)), 0
	for _, c := range r.offered {
		for k, j := range c.columns {
			dense[j] = float64(c.coefficients[k]) / c.norm
		}
		isParallel := func(other *row) bool {
			r.steps += int64(len(other.columns))
			return math.Abs(other.activity(dense)) > mostParallel*other.norm
		}
		if !slices.ContainsFunc(cuts, isParallel) {
			cuts, entries = append(cuts, c.row), entries+len(c.columns)
		}
		for _, j := range c.columns {
			dense[j] = 0
		}
		if len(cuts) >= mostCutsInRound || entries > entriesForEachColumn*len(r.columns)+1000 {
			break
		}
	}
	return cuts
}
