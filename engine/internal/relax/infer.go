package relax

import (
	"cmp"
	"math"
	"slices"

	"fdtui/engine/internal/domain"
)

// largestSum bounds the size of a sum of rows. It is a quarter of the range, for the errors of estimating it.
const largestSum = 1 << 61

// scaleFor returns the greatest power of two by which the multipliers, and a further size, can be scaled and
// rounded so that their sum stays below a size. It is below 1 if they are too large as they are.
func (r *Relaxation) scaleFor(further, largest float64) float64 {
	total := further
	for i, w := range r.rows {
		total += math.Abs(r.multipliers[i]) * w.size
	}
	if total == 0 || math.IsNaN(total) || math.IsInf(total, 0) {
		return 0
	}
	// Rounding at most doubles a multiplier.
	_, exponent := math.Frexp(largest / 2 / total)
	return math.Ldexp(1, exponent-1)
}

// proposeMultipliers asks the simplex for the duals, or for its ray.
func (r *Relaxation) proposeMultipliers(withCost bool) {
	r.multipliers = slices.Grow(r.multipliers[:0], len(r.rows))[:len(r.rows)]
	if withCost {
		r.lp.Duals(r.multipliers)
	} else {
		r.lp.Ray(r.multipliers)
	}
	if r.Distort != nil {
		r.Distort(r.multipliers)
	}
}

// inequality says that r.sum is at most total, plus scale times what the columns cost.
type inequality struct{ total, scale int64 }

// combine adds up the rows exactly, with the proposed multipliers made integers.
func (r *Relaxation) combine(withCost bool) (sum inequality) {
	r.proposeMultipliers(withCost)
	r.sum.clear()
	var scale float64
	if withCost {
		scale = r.scaleFor(2*r.costs.size+math.Abs(float64(r.limit)), largestSum)
		sum.scale = int64(scale)
		for j := range r.columns {
			if cost := r.columns[j].cost; cost != 0 {
				r.sum.add(int32(j), sum.scale*cost)
			}
		}
	} else {
		scale = r.scaleFor(0, largestSum)
	}
	for i, w := range r.rows {
		times := r.integerMultiplier(i, scale)
		if times == 0 {
			continue
		}
		r.sum.addRow(w, times)
		sum.total += times * w.side(times)
		r.steps += int64(2 * len(w.columns))
	}
	r.steps += int64(len(r.columns) + 2*len(r.rows))
	return sum
}

// integerMultiplier is 0 where the sign asks for a side that the row lacks.
func (r *Relaxation) integerMultiplier(i int, scale float64) int64 {
	if scale == 0 {
		return 0
	}
	times := int64(math.Round(r.multipliers[i] * scale))
	if side := r.rows[i].side(times); side == unlimited || side == -unlimited {
		return 0
	}
	return times
}

// side returns the side of a row that a multiplier of that sign uses.
func (w *row) side(times int64) int64 {
	if times < 0 {
		return w.lower
	}
	return w.upper
}

// least returns the least value of r.sum within the present bounds.
func (r *Relaxation) least() (least int64) {
	for _, j := range r.sum.listed {
		a, bounds := r.sum.coefficients[j], r.columns[j].bounds
		least += min(a*bounds.Min, a*bounds.Max)
	}
	r.steps += int64(2 * len(r.sum.listed))
	return least
}

// slack returns how far r.sum can rise above its least value. It is negative if the inequality cannot hold.
func (r *Relaxation) slack(sum inequality) int64 { return sum.total + sum.scale*r.limit - r.least() }

// refute reports whether the multipliers prove that the node has no solution, and then sets the conflict.
func (r *Relaxation) refute(withCost bool) bool {
	defer r.sum.clear()
	sum := r.combine(withCost)
	slack := r.slack(sum)
	if slack < 0 {
		r.fail(sum, slack)
	}
	return slack < 0
}

func (r *Relaxation) fail(sum inequality, slack int64) {
	from := len(r.inferences.premises)
	r.notePremises(sum)
	r.Conflict = r.Conflict[:0]
	for _, p := range needed(r.inferences.premises[from:], -slack-1) {
		r.Conflict = append(r.Conflict, p.Atom)
	}
	r.inferences.premises = r.inferences.premises[:from]
}

// prune narrows each column that could not leave its bound far without exceeding the limit on the cost. At the root
// it bounds the objective too.
func (r *Relaxation) prune() Outcome {
	if !r.objective.exists || r.store.Level > 0 && !r.mightPrune() {
		return Fixpoint
	}
	defer r.sum.clear()
	sum := r.combine(true)
	slack, changes := r.slack(sum), r.store.Changes()
	if slack < 0 {
		r.fail(sum, slack)
		r.noteFailure()
		return Failed
	}
	from := len(r.inferences.premises)
	r.notePremises(sum)
	for _, j := range r.sum.listed {
		a, c := r.sum.coefficients[j], &r.columns[j]
		if max(a, -a)*(c.bounds.Max-c.bounds.Min) <= slack || c.isAuxiliary() {
			continue
		}
		room := slack / max(a, -a)
		fact := c.atMost(c.bounds.Min + room)
		if a < 0 {
			fact = c.atLeast(c.bounds.Max - room)
		}
		r.impose(fact, inference{from: int32(from), to: int32(len(r.inferences.premises)), excess: max(a, -a)*(room+1) - slack - 1})
	}
	if r.store.Level == 0 && sum.scale > 0 {
		r.impose(r.objectiveBound(sum, slack), inference{from: int32(from), to: int32(from)})
	}
	if r.store.Changes() == changes {
		r.inferences.premises = r.inferences.premises[:from]
		return Fixpoint
	}
	return Narrowed
}

// objectiveBound returns the bound on the objective that an inequality gives.
func (r *Relaxation) objectiveBound(sum inequality, slack int64) domain.Atom {
	least := r.limit - slack/sum.scale/r.costs.step*r.costs.step + r.objective.constant
	if r.objective.sense < 0 {
		return domain.Atom{Var: r.objective.x, Relation: domain.AtMost, Value: -least}
	}
	return domain.Atom{Var: r.objective.x, Relation: domain.AtLeast, Value: least}
}

// mightPrune spares the exact sum where the reduced costs show that nothing would come of it.
func (r *Relaxation) mightPrune() bool {
	gap := float64(r.limit) - r.lp.Objective()
	r.steps += int64(len(r.columns))
	for j := range r.columns {
		if c := &r.columns[j]; math.Abs(r.lp.ReducedCost(j))*float64(c.bounds.Max-c.bounds.Min) > gap && !c.isAuxiliary() {
			return true
		}
	}
	return false
}

// inferences holds what it takes to explain the narrowings that are still in the log.
type inferences struct {
	made     []inference
	premises []premise
}

// inference is one narrowing. It would follow even if its premises gave the sum that excess less.
type inference struct {
	loggedAt, from, to int32
	excess             int64
}

// premise is a bound that has moved since the root, and what that has added to the least value of a sum.
type premise struct {
	domain.Atom
	gain int64
}

// notePremises lists the premises of r.sum, the least gains first.
func (r *Relaxation) notePremises(sum inequality) {
	if r.store.Level == 0 {
		return
	}
	premises := r.inferences.premises
	from := len(premises)
	for _, j := range r.sum.listed {
		switch a, c := r.sum.coefficients[j], &r.columns[j]; {
		case a > 0 && c.bounds.Min > c.root.Min:
			premises = append(premises, premise{c.atLeast(c.bounds.Min), a * (c.bounds.Min - c.root.Min)})
		case a < 0 && c.bounds.Max < c.root.Max:
			premises = append(premises, premise{c.atMost(c.bounds.Max), a * (c.bounds.Max - c.root.Max)})
		}
	}
	if sum.scale > 0 {
		limit := domain.Atom{Var: r.objective.x, Relation: domain.AtMost, Value: r.objectiveLimit()}
		if r.objective.sense < 0 {
			limit.Relation, limit.Value = domain.AtLeast, -limit.Value
		}
		premises = append(premises, premise{limit, math.MaxInt64})
	}
	slices.SortFunc(premises[from:], func(a, b premise) int { return cmp.Compare(a.gain, b.gain) })
	r.steps += int64(len(r.sum.listed) + 24*(len(premises)-from))
	r.inferences.premises = premises
}

// needed leaves out as many premises as an excess allows.
func needed(premises []premise, excess int64) []premise {
	for len(premises) > 0 && premises[0].gain <= excess {
		excess, premises = excess-premises[0].gain, premises[1:]
	}
	return premises
}

// impose passes over a fact that an earlier one has made false. The LP finds that out when it has the new bounds.
func (r *Relaxation) impose(fact domain.Atom, why inference) {
	if r.store.Holds(fact) || r.store.Holds(fact.Opposite()) {
		return
	}
	why.loggedAt = int32(len(r.store.Logged))
	r.store.Cause, r.store.Note = domain.ByRelaxation, int32(len(r.inferences.made))
	r.inferences.made = append(r.inferences.made, why)
	r.store.Impose(fact)
}

// Explain cites the reason for the change that the past has been turned to.
func (r *Relaxation) Explain(past *domain.Past) {
	why := r.inferences.made[past.Note]
	past.Forget()
	for _, p := range needed(r.inferences.premises[why.from:why.to], why.excess) {
		past.Cite(p.Atom)
	}
	past.Spend(int(why.to-why.from) / 2)
}

// Undo forgets the reasons of the changes that have left the store's log.
func (r *Relaxation) Undo() {
	in := &r.inferences
	for len(in.made) > 0 && int(in.made[len(in.made)-1].loggedAt) >= len(r.store.Logged) {
		in.made = in.made[:len(in.made)-1]
	}
	end := int32(0)
	if len(in.made) > 0 {
		end = in.made[len(in.made)-1].to
	}
	in.premises = in.premises[:end]
}
