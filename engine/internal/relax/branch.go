package relax

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"fdtui/engine/internal/domain"
)

// integral is how far from an integer a value may be and still count as one.
const integral = 1e-6

// fraction returns the distance to the nearest integer, or 0 if that is negligible.
func fraction(value float64) float64 {
	if distance := math.Abs(value - math.Round(value)); distance > integral {
		return distance
	}
	return 0
}

// pseudoCost is what moving a column by one has added to the bound, in the mean.
type pseudoCost struct{ sum, count float32 }

func (p *pseudoCost) note(gain float64) { p.sum, p.count = p.sum+float32(gain), p.count+1 }

func (p pseudoCost) mean(otherwise float64) float64 {
	if p.count == 0 {
		return otherwise
	}
	return float64(p.sum / p.count)
}

// branching chooses by pseudo-costs, which a few pivots on each side start off: reliability branching.
type branching struct {
	branched   branch // whose gain is still to be seen
	overall    pseudoCost
	candidates []branch
	probeWork  int64
}

type branch struct {
	column          int32
	isUp            bool
	distance, bound float64
	score           float64
}

const (
	// A pseudo-cost is trusted after one reading, since further or longer probes cost more than they save.
	reliable     = 1
	probedPivots = 10
	mostProbed   = 12
	leastGain    = 1e-6
)

func (r *Relaxation) noteGain() {
	if b := r.branched; b.distance > 0 {
		r.noteReading(b.column, b.isUp, (r.lp.Objective()-b.bound)/b.distance)
	}
	r.branched = branch{}
}

func (r *Relaxation) noteReading(j int32, isUp bool, gain float64) {
	r.columns[j].gains[truth(isUp)].note(max(gain, 0))
	r.overall.note(max(gain, 0))
}

// noteFailure counts a branch that was cut off by the bound that it reached.
func (r *Relaxation) noteFailure() {
	r.noteGain()
	r.startSolving()
}

// ForgetBranch says that the last branch has failed before the LP saw it.
func (r *Relaxation) ForgetBranch() { r.branched = branch{} }

// IsIntegral reports whether the LP has an optimum, and no column is fractional there.
func (r *Relaxation) IsIntegral() bool {
	for j, value := range r.values {
		if fraction(value) > 0 && !r.columns[j].isAuxiliary() {
			return false
		}
	}
	return r.stage == settled
}

// Aim is what a branch is chosen for.
type Aim uint8

// The aims.
const (
	Diving    Aim = iota // a solution, by rounding up what is nearly there
	Searching            // a small tree, by what is known
	Proving              // a small tree, at the price of probing
)

// Branch returns a decision that cuts off the optimum, or false if that is integral or unknown. Guide is nil, or a
// solution to stay near.
func (r *Relaxation) Branch(aim Aim, guide []int64) (domain.Atom, bool) {
	if r.stage != settled || !r.listCandidates() {
		return domain.Atom{}, false
	}
	defer r.charge()
	best := r.candidates[0]
	switch aim {
	case Diving:
		above := func(b branch) float64 { return r.values[b.column] - math.Floor(r.values[b.column]) }
		best = slices.MaxFunc(r.candidates, func(a, b branch) int { return cmp.Compare(above(a), above(b)) })
		best.isUp = true
	case Proving:
		best = r.probeCandidates()
	}
	c, value := &r.columns[best.column], r.values[best.column]
	below := int64(math.Floor(value))
	if guide != nil && !math.IsInf(best.score, 1) {
		best.isUp = !c.atMost(below).Allows(guide[c.x])
	}
	best.bound, best.distance = r.lp.Objective(), value-float64(below)
	decision := c.atMost(below)
	if best.isUp {
		best.distance, decision = 1-best.distance, decision.Opposite()
	}
	r.branched = best
	return decision, true
}

// listCandidates lists the fractional columns, the most promising first. Quantities mostly follow from the choices, so
// they wait for as long as a boolean is fractional.
func (r *Relaxation) listCandidates() bool {
	r.candidates = r.candidates[:0]
	hasBoolean, usual := false, r.overall.mean(1)
	for j, value := range r.values {
		c := &r.columns[j]
		if fraction(value) == 0 || c.isAuxiliary() || value < float64(c.bounds.Min) || value > float64(c.bounds.Max) || hasBoolean && c.width() > 1 {
			continue
		}
		if c.width() == 1 && !hasBoolean {
			r.candidates, hasBoolean = r.candidates[:0], true
		}
		above := value - math.Floor(value)
		r.candidates = append(r.candidates, judge(int32(j), above, above*c.gains[0].mean(usual), (1-above)*c.gains[1].mean(usual)))
	}
	slices.SortStableFunc(r.candidates, func(a, b branch) int { return cmp.Compare(b.score, a.score) })
	r.steps += int64(2*len(r.values) + 32*len(r.candidates))
	return len(r.candidates) > 0
}

// judge scores a column by the product of its gains. Going up decides more than going down, so it comes first unless
// the column is small.
func judge(j int32, above, down, up float64) branch {
	const leastForUp = 0.3
	return branch{column: j, isUp: above > leastForUp, score: max(down, leastGain) * max(up, leastGain)}
}

func (r *Relaxation) probeCandidates() branch {
	best, probed := branch{score: -1}, 0
	for _, b := range r.candidates {
		c := &r.columns[b.column]
		// Probing may take half of the time, and a little more at first.
		if min(c.gains[0].count, c.gains[1].count) < reliable && r.probeWork < r.store.Work/2+headStart {
			if probed == mostProbed {
				continue
			}
			probed++
			b = r.probe(b.column)
		}
		if b.score > best.score {
			best = b
		}
		if math.IsInf(best.score, 1) {
			break
		}
	}
	return best
}

// probe tries both sides of a column. A side that is cut off comes first, so that the search learns why.
func (r *Relaxation) probe(j int32) branch {
	before, bounds, below := r.lp.Work(), r.columns[j].bounds, math.Floor(r.values[j])
	above, cutoff, bound := r.values[j]-below, r.cutoff(), r.lp.Objective()
	down := r.lp.Probe(int(j), float64(bounds.Min), below, cutoff, probedPivots)
	up := r.lp.Probe(int(j), below+1, float64(bounds.Max), cutoff, probedPivots)
	r.probeWork += r.lp.Work() - before
	if !math.IsInf(down, 1) {
		r.noteReading(j, false, (down-bound)/above)
	}
	if !math.IsInf(up, 1) {
		r.noteReading(j, true, (up-bound)/(1-above))
	}
	if down >= cutoff || up >= cutoff {
		return branch{column: j, isUp: up >= cutoff, score: math.Inf(1)}
	}
	return judge(j, above, down-bound, up-bound)
}

// Rounded yields, for each column that is open and integral at the optimum, the bounds that give it that value. Indicators
// that are 0 are left out, since they follow from the one that is 1.
func (r *Relaxation) Rounded() iter.Seq[domain.Atom] {
	return func(yield func(domain.Atom) bool) {
		r.store.Work += int64(len(r.values) / stepsPerWork)
		for j, value := range r.values {
			c, rounded := &r.columns[j], int64(math.Round(value))
			if r.stage != settled || c.bounds.Min == c.bounds.Max || fraction(value) > 0 || c.isIndicator && rounded == 0 ||
				c.isAuxiliary() {
				continue
			}
			if rounded > c.bounds.Min && !yield(c.atLeast(rounded)) || rounded < c.bounds.Max && !yield(c.atMost(rounded)) {
				return
			}
		}
	}
}

// Agreed lists the choices in which the latest optimum agrees with a solution, as the bounds that keep them. Where there
// are no booleans, it lists the quantities.
func (r *Relaxation) Agreed(solution []int64) (agreed []domain.Atom) {
	hasBooleans := slices.ContainsFunc(r.columns, func(c column) bool { return c.width() == 1 })
	for j := range r.columns {
		c := &r.columns[j]
		if c.isAuxiliary() || hasBooleans && c.width() != 1 {
			continue
		}
		value := solution[c.x]
		if c.isIndicator {
			value = truth(value == c.value)
		}
		const near = 0.1
		if math.Abs(r.values[j]-float64(value)) > near {
			continue
		}
		if value > c.root.Min {
			agreed = append(agreed, c.atLeast(value))
		}
		if value < c.root.Max {
			agreed = append(agreed, c.atMost(value))
		}
	}
	r.store.Work += int64(len(r.columns) / 2)
	return agreed
}
