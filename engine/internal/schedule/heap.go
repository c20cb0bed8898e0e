package schedule

import (
	"slices"

	"fdtui/engine/internal/bcc"
)

// traversal is a traversal number. It may wrap round: two in a heap are less than a period apart, so their
// difference still orders them.
type traversal uint64

type entry struct {
	due   traversal
	visit bcc.Visit
}

func (e entry) before(other entry) bool { return int64(e.due-other.due) < 0 }

// heap is a binary min-heap. container/heap would allocate at every push.
type heap []entry

func (h *heap) push(e entry) {
	*h = append(*h, e)
	entries, i := *h, len(*h)-1
	for ; i > 0 && e.before(entries[(i-1)/2]); i = (i - 1) / 2 {
		entries[i] = entries[(i-1)/2]
	}
	entries[i] = e
}

func (h *heap) pop() entry {
	last := len(*h) - 1
	entries, top, moved, i := *h, (*h)[0], (*h)[last], 0
	for child := 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && entries[child+1].before(entries[child]) {
			child++
		}
		if !entries[child].before(moved) {
			break
		}
		entries[i] = entries[child]
	}
	entries[i], *h = moved, entries[:last]
	return top
}

// least returns the first n entries in order, and looks at no more than their children.
func (h heap) least(n int) []entry {
	if n >= len(h) {
		sorted := slices.Clone(h)
		slices.SortFunc(sorted, func(a, b entry) int { return int(int64(a.due - b.due)) })
		return sorted
	}
	// In the frontier, an entry's visit stands for its index in h.
	frontier, found := heap{{h[0].due, 0}}, make([]entry, 0, n)
	for len(found) < n {
		i := int(frontier.pop().visit)
		found = append(found, h[i])
		for child := 2*i + 1; child < min(len(h), 2*i+3); child++ {
			frontier.push(entry{h[child].due, bcc.Visit(child)})
		}
	}
	return found
}
