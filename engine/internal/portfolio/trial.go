package portfolio

import (
	"math"

	"fdtui/engine/internal/search"
)

// trial finds out whether learning pays, on equal ground: the walker refutes a subtree where the search now is, and
// the learner is given the same one. Trials come ever more rarely and grow with the search, so that they take a fixed
// small share of it, and see what learning is worth in the long run.
type trial struct {
	stage stage
	due   int64 // the prover's work at which the next one begins
	began int64 // the work of the walker when it began to look
	// wanted is the size of the subtree that the walker looks for.
	wanted   int64
	subtree  search.Subtree
	failures int64 // of the walker or the learner, when its part began
	// verdict is the mean logarithm of the costs, the latest counting for half.
	verdict    float64
	held       int
	sharedFrom workOfBoth // at the last trial
}

type stage uint8

const (
	waiting stage = iota
	sampling
	answering
)

const (
	trialsCostOneIn = 12
	// The subtree is this many times smaller than the search so far.
	subtreeFraction = 32
	// The walker may take this many times the subtree's size to find one, where that is not its own work anyway.
	samplingPatience = 4
)

// schedule sets the time of the next trial, given the work that the last one added.
func (t *trial) schedule(r *prover, cost int64) {
	t.stage, t.due = waiting, r.spent()
	if t.held > 0 || r.learns {
		t.due += max(r.spent()*3/2, cost*trialsCostOneIn, r.pace.leastSubtree*subtreeFraction/2)
	}
}

func (t *trial) isDue(r *prover) bool {
	if r.options.Learning != WherePaying || r.plan.Restart.Kind != "" {
		return false
	}
	return t.stage != waiting || r.spent() >= t.due
}

// sharesWithWalker reports whether it is the walker's turn in a free search. There the learner always goes on, since
// it may find what no search in the model's order would, and the walker has as much time while it wins the trials.
func (t *trial) sharesWithWalker(r *prover) bool {
	return r.isFree() && t.held > 1 && t.verdict > 0 && r.workDone.walker-t.sharedFrom.walker < r.workDone.learner-t.sharedFrom.learner
}

func (t *trial) turn(r *prover, work int64) {
	switch t.stage {
	case waiting:
		t.begin(r)
	case sampling:
		t.sample(r, work)
	case answering:
		t.answer(r, work)
	}
}

func (t *trial) begin(r *prover) {
	t.stage, t.began, t.wanted = sampling, r.workDone.walker, max(r.spent()/subtreeFraction, r.pace.leastSubtree)
	t.failures = r.walker.Failures
	if r.learns && !r.isFree() {
		r.sendWalker(r.learner.Position())
	}
	r.walker.Sample(t.wanted, r.pace.leastSampledFailures)
}

func (t *trial) sample(r *prover, work int64) {
	solutions := r.board.read().solutions
	r.walk(min(work, t.wanted/2+1))
	subtree, found := r.walker.Sampled()
	switch {
	case found && (solutions == r.board.read().solutions || r.listing != nil):
		r.needLearner()
		t.stage, t.subtree, t.failures = answering, subtree, r.learner.Failures
		r.learner.Resume(r.renamed(subtree.Path))
	case found:
		r.walker.Sample(t.wanted, r.pace.leastSampledFailures)
	case r.workDone.walker-t.began < samplingPatience*t.wanted:
	case r.walker.Failures-t.failures < 2*r.pace.leastSampledFailures:
		// Failures are so dear here that a subtree with enough of them is larger than was thought.
		t.began, t.wanted = r.workDone.walker, 2*t.wanted
		r.walker.Sample(t.wanted, r.pace.leastSampledFailures)
	case t.wanted > r.pace.leastSubtree/8 && !r.learns:
		// The tree is lopsided, and has few subtrees of any size.
		t.began, t.wanted = r.workDone.walker, t.wanted/2
		r.walker.Sample(t.wanted, r.pace.leastSampledFailures)
	default:
		r.walker.Sample(0, 0)
		t.held++
		t.schedule(r, 0)
	}
}

func (t *trial) answer(r *prover, work int64) {
	r.watch(nil)
	allowed := int64(mostAllowed * float64(t.subtree.Work))
	result := r.runLearner(min(work, allowed-r.learner.SearchWork()))
	spent := r.learner.SearchWork()
	if result == search.Paused && spent < allowed && !r.cannotLearn {
		return
	}
	if r.learner.IsRefuted() {
		r.board.close(r)
	}
	saving := float64(t.subtree.Failures) / float64(max(r.learner.Failures-t.failures, 1))
	r.learner.Resume(nil)
	cost := float64(spent+1) / float64(t.subtree.Work) / min(allowedEach*saving, mostAllowed)
	if result != search.Exhausted {
		cost = max(cost, unfinishedCost)
	}
	learned := r.learns
	t.judge(r, cost)
	t.schedule(r, spent)
	if r.learns && !learned {
		// One subtree may mislead, so the new leader is tried again soon.
		t.due = r.spent() + (t.due-r.spent())/10
	}
}

// Failures that are saved on a small subtree multiply on a large one. So the learner may take longer than the walker,
// by allowedEach for each time that it fails less often, up to mostAllowed.
const (
	allowedEach = 0.4
	mostAllowed = 1.75
	// A learner that has not finished is taken to need at least this many times what it was allowed.
	unfinishedCost = 1.6
	// One trial moves the verdict no further than a cost of this.
	leastCost = 0.25
	// The first trials are on subtrees so small that they mislead, so there the learner has to win clearly.
	earlyTrials  = 2
	clearVerdict = -0.3
)

// judge takes the learner's work over what it was allowed.
func (t *trial) judge(r *prover, cost float64) {
	t.held++
	t.verdict, t.sharedFrom = (t.verdict+math.Log(min(max(cost, leastCost), 1/leastCost)))/2, r.workDone
	pays := t.verdict < clearVerdict || t.verdict < 0 && (t.held > earlyTrials || r.learns)
	switch {
	case r.listing == nil:
		r.learns = pays || r.isFree()
	case pays:
		r.notePath()
		if !r.isSpent {
			r.learner.Enumerate(r.renamed(r.parked))
			r.listing = r.learner
		}
	}
}
