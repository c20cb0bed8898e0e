package portfolio

import (
	"math"

	"fdtui/engine/internal/search"
)

// trial finds out whether learning pays, on equal ground: depth-first search refutes a subtree where the search now is, and
// the learner is given the same one. Trials come ever more rarely and grow with the search, so that they take a fixed
// small share of it, and see what learning is worth in the long run.
type trial struct {
	stage stage
	due   int64 // the main search's work at which the next one begins
	began int64 // the work of depth-first search when it began to look
	// wanted is the size of the subtree that depth-first search looks for.
	wanted   int64
	subtree  search.Subtree
	failures int64 // of depth-first search or the learner, when its part began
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
	// The search does at least this many times a trial's work before the next.
	trialsCostOneIn = 24
	// It also grows by a factor in between, which is larger the more clearly the learner has lost.
	leastGrowth   = 1.5
	growthForLoss = 3
	// The subtree is this many times smaller than the search so far.
	subtreeFraction = 48
	// Depth-first search may take this many times the subtree's size to find one, where that is not its own work anyway.
	samplingPatience = 4
)

// schedule sets the time of the next trial, given the work that the last one added.
func (t *trial) schedule(m *mainSearch, cost int64) {
	t.stage, t.due = waiting, m.spent()
	if t.held > 0 || m.learns {
		growth := leastGrowth + growthForLoss*max(t.verdict, 0)
		t.due += max(int64(growth*float64(m.spent())), cost*trialsCostOneIn, m.pace.leastSubtree*subtreeFraction/3)
	}
}

// cancel ends a trial that is under way.
func (t *trial) cancel(m *mainSearch) {
	m.dfs.Sample(0, 0)
	t.schedule(m, 0)
}

func (t *trial) isDue(m *mainSearch) bool {
	if m.options.Learning != WherePaying || m.plan.Restart.Kind != "" || m.listing.hasBegun && m.learns {
		return false
	}
	return t.stage != waiting || m.spent() >= t.due
}

// sharesWithDFS reports whether it is depth-first search's turn in a free search. There the learner always goes on, since
// it may find what no search in the model's order would, and depth-first search has as much time while it wins the trials.
func (t *trial) sharesWithDFS(m *mainSearch) bool {
	return m.isFree() && !m.listing.hasBegun && t.held > 1 && t.verdict > 0 && m.work.dfs-t.sharedFrom.dfs < m.work.learner-t.sharedFrom.learner
}

func (t *trial) run(m *mainSearch, work int64) {
	switch t.stage {
	case waiting:
		t.begin(m)
	case sampling:
		t.sample(m, work)
	case answering:
		t.answer(m, work)
	}
}

func (t *trial) begin(m *mainSearch) {
	t.stage, t.began, t.wanted = sampling, m.work.dfs, max(m.spent()/subtreeFraction, m.pace.leastSubtree)
	t.failures = m.dfs.Failures
	if m.learns && !m.isFree() {
		m.send(m.learner.Position())
	}
	m.dfs.Sample(t.wanted, m.pace.leastSampledFailures)
}

func (t *trial) sample(m *mainSearch, work int64) {
	solutions := m.exchange.progress().solutions
	m.runDFS(min(work, t.wanted/2+1))
	subtree, found := m.dfs.Sampled()
	switch {
	case found && (solutions == m.exchange.progress().solutions || m.listing.hasBegun):
		m.needLearner()
		t.stage, t.subtree, t.failures = answering, subtree, m.learner.Failures
		m.learner.Resume(m.renamed(subtree.Path))
	case found:
		m.dfs.Sample(t.wanted, m.pace.leastSampledFailures)
	case m.work.dfs-t.began < samplingPatience*t.wanted:
	case m.dfs.Failures-t.failures < 2*m.pace.leastSampledFailures:
		// Failures are so dear here that a subtree with enough of them is larger than was thought.
		t.began, t.wanted = m.work.dfs, 2*t.wanted
		m.dfs.Sample(t.wanted, m.pace.leastSampledFailures)
	case t.wanted > m.pace.leastSubtree/8 && !m.learns:
		// The tree is lopsided, and has few subtrees of any size.
		t.began, t.wanted = m.work.dfs, t.wanted/2
		m.dfs.Sample(t.wanted, m.pace.leastSampledFailures)
	default:
		t.held++
		t.cancel(m)
	}
}

func (t *trial) answer(m *mainSearch, work int64) {
	m.watch(nil)
	allowed := int64(t.mostAllowed(m) * float64(t.subtree.Work))
	result := m.runLearner(min(work, allowed-m.learner.SearchWork()))
	spent := m.learner.SearchWork()
	if result == search.Paused && spent < allowed && !m.cannotLearn {
		return
	}
	if m.learner.IsRefuted() {
		m.exchange.close()
	}
	saving := float64(t.subtree.Failures) / float64(max(m.learner.Failures-t.failures, 1))
	m.learner.Resume(nil)
	cost := float64(spent+1) / float64(t.subtree.Work) / min(allowedEach*saving, t.mostAllowed(m))
	if result != search.Exhausted {
		cost = max(cost, unfinishedCost)
	}
	learned := m.learns
	t.judge(m, cost)
	t.schedule(m, spent)
	if m.learns && !learned {
		// One subtree may mislead, so the new leader is tried again soon.
		t.due = m.spent() + (t.due-m.spent())/10
	}
}

// Failures that are saved on a small subtree multiply on a large one. So the learner may take longer than depth-first search,
// by allowedEach for each time that it fails less often, up to mostAllowed.
const (
	allowedEach = 0.4
	mostAllowed = 1.75
	// Near the end there are few large subtrees left to multiply on, and few trials left to wait for. So the learner has
	// to be the faster, and takes the lead at once by a cost below clearNearEnd.
	allowedNearEnd, clearNearEnd = 1, 0.6
	// A learner that has not finished is taken to need at least this many times what it was allowed.
	unfinishedCost = 1.6
	// One trial moves the verdict no further than a cost of this.
	leastCost = 0.25
	// The first trials are on subtrees so small that they mislead, so there the learner has to win clearly.
	earlyTrials  = 2
	clearVerdict = -0.3
)

func (t *trial) mostAllowed(m *mainSearch) float64 {
	if !m.learns && m.forecast.isEndNear {
		return allowedNearEnd
	}
	return mostAllowed
}

// judge takes the learner's work over what it was allowed.
func (t *trial) judge(m *mainSearch, cost float64) {
	t.held++
	t.verdict, t.sharedFrom = (t.verdict+math.Log(min(max(cost, leastCost), 1/leastCost)))/2, m.work
	pays := t.verdict < clearVerdict || t.verdict < 0 && (t.held > earlyTrials || m.learns) ||
		m.forecast.isEndNear && cost < clearNearEnd
	m.passLead(!m.cannotLearn && (pays || m.isFree() && !m.listing.hasBegun))
}
