package portfolio

import (
	"fmt"
	"os"

	"fdtui/engine/internal/learn"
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
	failures int64 // the learner's, when its part began
	// lost counts the trials in a row that the learner has lost.
	lost, held int
	sharedFrom [2]int64 // the work of the two at the last trial
}

type stage uint8

const (
	waiting stage = iota
	sampling
	answering
)

const (
	trialGrowth = 2.5 // of the whole search, from one trial to the next
	// The subtree is this many times smaller than the search so far.
	subtreeFraction = 32
	// The walker may take this many times the subtree's size to find one, where that is not its own work anyway.
	samplingPatience = 4
)

func (t *trial) schedule(r *prover) {
	t.stage, t.due = waiting, r.spent()
	if t.held > 0 || r.learns {
		t.due = int64(trialGrowth * float64(r.spent()+r.pace.leastSubtree*subtreeFraction/4))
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
	return r.isFree() && t.lost >= learn.Tune("flost", 2) && r.workDone[0]-t.sharedFrom[0] < r.workDone[1]-t.sharedFrom[1]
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
	t.stage, t.began, t.wanted = sampling, r.workDone[0], max(r.spent()/subtreeFraction, r.pace.leastSubtree)
	if r.learns && !r.isFree() {
		r.sendWalker(r.learner.Position())
	}
	r.walker.Sample(t.wanted)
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
		r.walker.Sample(t.wanted)
	case r.workDone[0]-t.began < samplingPatience*t.wanted:
	case t.wanted > r.pace.leastSubtree/8 && !r.learns:
		// The tree is lopsided, and has few subtrees of any size.
		t.began, t.wanted = r.workDone[0], t.wanted/2
		r.walker.Sample(t.wanted)
	default:
		r.walker.Sample(0)
		t.held++
		t.schedule(r)
	}
}

func (t *trial) answer(r *prover, work int64) {
	r.watch(nil)
	allowed := t.subtree.Work * int64(learn.Tune("allow", 150)) / 100
	result := r.runLearner(min(work, allowed-r.learner.SearchWork()))
	spent := r.learner.SearchWork()
	if result == search.Paused && spent < allowed && !r.cannotLearn {
		return
	}
	if r.learner.IsRefuted() {
		r.board.close(r)
	}
	if learn.Tune("trace", 0) > 0 {
		fmt.Fprintln(os.Stderr, "trial at", r.spent(), "walker", t.subtree.Work, t.subtree.Failures, "learner", spent, r.learner.Failures-t.failures, result)
	}
	r.learner.Resume(nil)
	t.judge(r, result == search.Exhausted)
	t.schedule(r)
}

func (t *trial) judge(r *prover, learnerWon bool) {
	t.held++
	t.lost++
	t.sharedFrom = r.workDone
	switch {
	case learnerWon && r.listing == r.walker:
		r.notePath()
		if !r.isSpent {
			r.learner.Enumerate(r.renamed(r.parked))
			r.listing = r.learner
		}
	case learnerWon:
		t.lost, r.learns = 0, true
	case !r.isFree() && t.lost >= 2:
		r.learns = false
	}
}
