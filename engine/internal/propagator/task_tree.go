package propagator

import "math/bits"

// workload sums up a set of tasks: the work in it, and the earliest time at which all of it can be done.
type workload struct{ work, done int64 }

// longAgo is when no work is done. It stays before every time in a tree, whatever work is added to it.
const longAgo = -7 << 60

// then joins two sets, of which the second has no task that can start before one of the first.
func (a workload) then(b workload) workload {
	return workload{a.work + b.work, max(a.done+b.work, b.done)}
}

// taskTree is Vilím's Θ-tree: a set of tasks whose leaves go by earliest start, with the root at 1.
type taskTree []workload

func treeSize(tasks int) int { return 2 << bits.Len(uint(max(tasks, 1)-1)) }

func newTaskTree(tasks int) taskTree { return make(taskTree, treeSize(tasks)) }

func (t taskTree) empty() {
	for node := range t {
		t[node] = workload{done: longAgo}
	}
}

func (t taskTree) done() int64 { return t[1].done }

func (t taskTree) set(leaf int32, task workload) {
	node := len(t)/2 + int(leaf)
	for t[node] = task; node > 1; node /= 2 {
		t[node/2] = t[node&^1].then(t[node|1])
	}
}

// doneWithout returns when all tasks but one can be done.
func (t taskTree) doneWithout(leaf int32) int64 {
	rest := workload{done: longAgo}
	for node := len(t)/2 + int(leaf); node > 1; node /= 2 {
		if node%2 == 0 {
			rest = rest.then(t[node+1])
		} else {
			rest = t[node-1].then(rest)
		}
	}
	return rest.done
}

// candidateTree is the Θ-Λ-tree. Beside a set of tasks it holds candidates, and knows which of them would
// delay the set most by joining it.
type candidateTree struct {
	members taskTree
	withOne taskTree // for each node, the most that work and done each come to with one candidate
}

// rebuild makes the leaves of members the set, with no candidates.
func (t candidateTree) rebuild() {
	for node := len(t.members)/2 - 1; node > 0; node-- {
		t.members[node] = t.members[2*node].then(t.members[2*node+1])
	}
	copy(t.withOne, t.members)
}

func (t candidateTree) makeCandidate(leaf int32) {
	t.members.set(leaf, workload{done: longAgo})
	t.refresh(len(t.members)/2 + int(leaf))
}

func (t candidateTree) refresh(node int) {
	for ; node > 1; node /= 2 {
		left, right := node&^1, node|1
		a, b := t.withOne[left].then(t.members[right]), t.members[left].then(t.withOne[right])
		t.withOne[node/2] = workload{max(a.work, b.work), max(a.done, b.done)}
	}
}

// takeWorst removes the candidate that delays the set most, given that one does, and returns its leaf.
func (t candidateTree) takeWorst() int32 {
	node, leaves, byWork := 1, len(t.members)/2, false
	for node < leaves {
		left, right := 2*node, 2*node+1
		switch whole := t.withOne[node]; {
		case byWork && whole.work == t.withOne[left].work+t.members[right].work:
			node = left
		case byWork || whole.done == t.withOne[right].done:
			node = right
		case whole.done == t.members[left].done+t.withOne[right].work:
			node, byWork = right, true
		default:
			node = left
		}
	}
	t.withOne[node] = workload{done: longAgo}
	t.refresh(node)
	return int32(node - leaves)
}
