package propagator

import "slices"

// timeline holds the windows of tasks that cannot overlap, and the rules that narrow them. Each rule looks
// one way in time; the same rule on the mirrored timeline looks the other.
type timeline struct {
	length                                   []int64
	firstStart, firstEnd, lastStart, lastEnd moments
	// newFirstStart and newLastEnd collect what the rules find, so that the orders hold while they run.
	newFirstStart, newLastEnd []int64

	leafOf []int32
	tree   candidateTree
}

// moments is one time for each task, and the tasks in that order.
type moments struct {
	of    []int64
	order ordering
}

func newMoments(n int) moments { return moments{make([]int64, n), newOrdering(n)} }

func newTimeline(n int) timeline {
	return timeline{
		length:     make([]int64, n),
		firstStart: newMoments(n), firstEnd: newMoments(n), lastStart: newMoments(n), lastEnd: newMoments(n),
		newFirstStart: make([]int64, n), newLastEnd: make([]int64, n),
		leafOf: make([]int32, n), tree: candidateTree{newTaskTree(n), newTaskTree(n)},
	}
}

// resize readies the timeline for no more tasks than it was made for.
func (t *timeline) resize(n int) {
	if n == len(t.length) {
		return
	}
	t.length, t.newFirstStart, t.newLastEnd, t.leafOf = t.length[:n], t.newFirstStart[:n], t.newLastEnd[:n], t.leafOf[:n]
	for _, m := range t.allMoments() {
		m.of, m.order = m.of[:n], m.order[:n]
		for i := range m.order {
			m.order[i] = int32(i)
		}
	}
	t.tree.members, t.tree.withOne = t.tree.members[:treeSize(n)], t.tree.withOne[:treeSize(n)]
}

func (t *timeline) place(task int, firstStart, lastStart, length int64) {
	t.length[task] = length
	t.firstStart.of[task], t.firstEnd.of[task] = firstStart, firstStart+length
	t.lastStart.of[task], t.lastEnd.of[task] = lastStart, lastStart+length
	t.newFirstStart[task], t.newLastEnd[task] = firstStart, lastStart+length
}

func (t *timeline) allMoments() [4]*moments {
	return [...]*moments{&t.firstStart, &t.firstEnd, &t.lastStart, &t.lastEnd}
}

func (t *timeline) sort() {
	for _, m := range t.allMoments() {
		m.order.sortBy(m.of)
	}
	t.assignLeaves()
}

func (t *timeline) assignLeaves() {
	for leaf, task := range t.firstStart.order {
		t.leafOf[task] = int32(leaf)
	}
}

func (t *timeline) mirror() {
	for _, m := range t.allMoments() {
		negateAll(m.of)
		slices.Reverse(m.order)
	}
	negateAll(t.newFirstStart)
	negateAll(t.newLastEnd)
	t.firstStart, t.lastEnd = t.lastEnd, t.firstStart
	t.firstEnd, t.lastStart = t.lastStart, t.firstEnd
	t.newFirstStart, t.newLastEnd = t.newLastEnd, t.newFirstStart
	t.assignLeaves()
}

func negateAll(times []int64) {
	for i := range times {
		times[i] = -times[i]
	}
}

func (t *timeline) workloadOf(task int32) workload {
	return workload{t.length[task], t.firstEnd.of[task]}
}

// detectPrecedences starts a task after all those that have to start before it can end.
func (t *timeline) detectPrecedences() {
	earlier, waiting := t.tree.members, t.lastStart.order
	earlier.empty()
	for _, task := range t.firstEnd.order {
		for ; len(waiting) > 0 && t.lastStart.of[waiting[0]] < t.firstEnd.of[task]; waiting = waiting[1:] {
			earlier.set(t.leafOf[waiting[0]], t.workloadOf(waiting[0]))
		}
		if earlier.done() > t.newFirstStart[task] {
			t.newFirstStart[task] = max(t.newFirstStart[task], earlier.doneWithout(t.leafOf[task]))
		}
	}
}

// ruleOutLast ends a task by the last start in a set of others that cannot all be done before it starts.
func (t *timeline) ruleOutLast() {
	others, order, count := t.tree.members, t.lastStart.order, 0
	others.empty()
	for _, task := range t.lastEnd.order {
		for ; count < len(order) && t.lastStart.of[order[count]] < t.lastEnd.of[task]; count++ {
			others.set(t.leafOf[order[count]], t.workloadOf(order[count]))
		}
		if start := t.lastStart.of[task]; others.done() > start && others.doneWithout(t.leafOf[task]) > start {
			latest := order[count-1]
			if latest == task {
				latest = order[count-2]
			}
			t.newLastEnd[task] = min(t.newLastEnd[task], t.lastStart.of[latest])
		}
	}
}

// findEdges starts a task after a whole set if, together, they could not be done by the deadline of the set.
// It reports false if a set cannot even alone.
func (t *timeline) findEdges() bool {
	tree := t.tree
	leaves := tree.members[len(tree.members)/2:]
	leaves[len(t.length):].empty()
	for leaf, task := range t.firstStart.order {
		leaves[leaf] = t.workloadOf(task)
	}
	tree.rebuild()
	for _, last := range slices.Backward(t.lastEnd.order) {
		deadline := t.lastEnd.of[last]
		if tree.members.done() > deadline {
			return false
		}
		for tree.withOne.done() > deadline {
			task := t.firstStart.order[tree.takeWorst()]
			t.newFirstStart[task] = max(t.newFirstStart[task], tree.members.done())
		}
		tree.makeCandidate(t.leafOf[last])
	}
	return true
}
