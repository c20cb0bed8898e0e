package portfolio

import (
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/learn"
	"fdtui/engine/internal/search"
)

// objectiveProbing asks for an objective that is better by a step, which doubles for as long as that is granted and
// shrinks when the answer takes too long. It wakes when solutions come one after another, and sleeps for more of them each
// time that it has been of no use. A search that has to follow its annotations has no other way out of a barren
// subtree, so in a long one it also wakes as work goes by, each time with more patience.
type objectiveProbing struct {
	worker
	attempt    attempt
	step       int64 // 0 while asleep
	target     int64
	wasGranted bool  // the last step
	patience   int64 // the failures that one attempt may take
	// wakesAt is the count of solutions at which it wakes, and sleep how many the next rest lasts.
	wakesAt, sleep int
	// wakesBy is the work of all at which it wakes anyway.
	wakesBy, improvedAt int64
}

const (
	firstStepAfter = 4   // solutions
	firstWakingBy  = 200 // slices
	stepPatience   = 200
	// Once it wakes for want of progress, an attempt may fail once more for each so much work of the whole search.
	workForEachFailure = 10_000
	// The others get this many times its fruitless work before it wakes again.
	restFactor = 4
	// climbingShare is for as long as each step is granted. Other steps mostly lead where the main search is anyway.
	climbingShare = 8.0
	steppingShare = 0.125
)

func newObjectiveProbing(p problem, e exchange) []subsolver {
	if !p.optimises() {
		return nil
	}
	return []subsolver{&objectiveProbing{
		worker: worker{problem: p, exchange: e}, wakesAt: firstStepAfter, sleep: firstStepAfter, wakesBy: firstWakingBy * p.pace.slice,
	}}
}

func (o *objectiveProbing) share(now progress) float64 {
	switch {
	case o.hasGivenUp || now.solutions == 0 || !o.attempt.isOpen && !o.isAwake(now) || !o.isAffordable(now, probingAfter(now)):
		return 0
	case o.step > 0 && o.wasGranted:
		return climbingShare
	case o.isFree():
		return 4 * steppingShare
	}
	return steppingShare
}

// probingAfter is how many times the work of building its search goes by first. A long climb makes that worth it sooner.
func probingAfter(now progress) int64 { return max(1, 16-int64(now.solutions)/4) }

func (o *objectiveProbing) isOverdue(now progress) bool { return !o.isFree() && now.work >= o.wakesBy }

func (o *objectiveProbing) isAwake(now progress) bool {
	return (o.step > 0 || now.solutions >= o.wakesAt || o.isOverdue(now)) && now.gap() > 2
}

func (o *objectiveProbing) run(work int64) {
	if o.search == nil {
		o.start(learn.Options{Options: search.Options{Free: o.options.Free, Seed: o.options.Seed, Probing: true}, Together: true})
		return
	}
	if now := o.exchange.progress(); !o.attempt.isOpen {
		o.chooseStep(now)
		o.search.SavePhases(o.best())
		o.attempt = o.begin([]core.Decision{o.asGoodAs(o.target)}, o.patience)
	}
	if result := o.pursue(&o.attempt, work); !o.attempt.isOpen {
		o.conclude(result)
	}
}

func (o *objectiveProbing) chooseStep(now progress) {
	switch {
	case o.step > 0:
	case o.isOverdue(now):
		o.step, o.patience = now.gap(), stepPatience+now.work/workForEachFailure
	default:
		o.step, o.patience = 4*min(max(now.gain, 1), 1<<59), stepPatience
	}
	o.step = max(min(o.step, (now.gap()+1)/2), 1)
	o.target = o.improved(now.objective, o.step)
}

func (o *objectiveProbing) conclude(result search.Result) {
	o.wasGranted = result == search.Solution
	switch result {
	case search.Solution:
		o.step, o.sleep = 2*o.step, firstStepAfter
		if o.exchange.addSolution(o.solution()) {
			o.improvedAt = o.effort().work
		}
	case search.Exhausted:
		o.exchange.addBound(o.improved(o.target, -1))
	case search.Paused:
		o.step /= 3
	}
	if now := o.exchange.progress(); !o.wasGranted && o.step <= max(1, now.gain/4) {
		o.step, o.wakesAt, o.sleep = 0, now.solutions+o.sleep, 2*o.sleep
		o.wakesBy = max(o.wakesBy, now.work+o.pace.slice, (restFactor+1)*(o.effort().work-o.improvedAt/2))
	}
}
