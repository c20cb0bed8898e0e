package schedule

import (
	"slices"

	"fdtui/engine/internal/bcc"
	"fdtui/engine/internal/domain"
)

// Tour is the paper's scheduler: a heap of queues, one for each coming visit to a BCC with work to do.
type Tour struct {
	agenda *domain.Agenda
	tree   *bcc.Tree

	clock
	heap   heap
	queues []queue // by visit; a visit comes once in a period, so it never needs two
	behind []Prop  // for each queued propagator, the next in its queue
	queued int
}

// clock is where the tour is. The queue of the current visit is the paper's top queue; it is kept out of
// the heap, so that work within one BCC costs no more than in a plain FIFO.
type clock struct {
	now    traversal
	moment bcc.Number // now, within the period
	laps   int64
	visit  bcc.Visit
	at     bcc.ID
}

var start = clock{visit: bcc.None, at: bcc.None}

type queue struct {
	first, last Prop
	length      int32
}

func newStatic(g *Graph) Scheduler { return newTour(g, g.NewTree(g.Alive, bcc.Dense)) }

func newTour(g *Graph, tree *bcc.Tree) *Tour {
	count := g.Model.NumConstraints()
	t := &Tour{agenda: &g.Store.Agenda, clock: start, behind: make([]Prop, count), heap: make(heap, 0, count)}
	t.follow(tree)
	return t
}

// follow sizes the queues, which must be empty, for a tree that is new or has grown.
func (t *Tour) follow(tree *bcc.Tree) {
	t.tree = tree
	if missing := 2*tree.Len() - len(t.queues); missing > 0 {
		t.queues = append(t.queues, make([]queue, missing)...)
	}
}

// enqueue puts p in the queue of the next visit to a BCC that holds it.
func (t *Tour) enqueue(p Prop) {
	visit, distance := t.visit, bcc.Number(0)
	if t.tree.Home(bcc.Node(p)) != t.at {
		visit, distance = t.tree.NextVisit(bcc.Node(p), t.moment)
	}
	if t.queues[visit].length == 0 && visit != t.visit {
		t.heap.push(entry{t.now + traversal(distance), visit})
	}
	t.put(visit, p)
}

func (t *Tour) put(visit bcc.Visit, p Prop) {
	q := &t.queues[visit]
	if q.length == 0 {
		q.first = p
	} else {
		t.behind[q.last] = p
	}
	q.last = p
	q.length++
	t.queued++
}

// dequeue takes the first propagator of the top queue, moving on to the next visit with work if need be.
func (t *Tour) dequeue() (Prop, bool) {
	if t.queued == 0 {
		return 0, false
	}
	if t.visit == bcc.None || t.queues[t.visit].length == 0 {
		t.clock = t.advanced(t.heap.pop())
	}
	q := &t.queues[t.visit]
	p := q.first
	q.first = t.behind[p]
	q.length--
	t.queued--
	return p, true
}

func (t *Tour) advanced(to entry) clock {
	next := clock{to.due, t.moment + bcc.Number(to.due-t.now), t.laps, to.visit, t.tree.At(to.visit)}
	if period := t.tree.Period(); next.moment >= period {
		next.moment -= period
		next.laps++
	}
	return next
}

// Absorb enqueues what has been woken. With nothing left to run, the tour starts over from 0.
func (t *Tour) Absorb() {
	for p, ok := t.agenda.TakeOldest(); ok; p, ok = t.agenda.TakeOldest() {
		t.enqueue(p)
	}
	if t.queued == 0 {
		t.clock = start
	}
}

// Next implements Scheduler.
func (t *Tour) Next() (Prop, bool) {
	t.Absorb()
	return t.dequeue()
}

// entries lists the current visit, if it has work, and then the heap in no particular order.
func (t *Tour) entries(visit func(entry)) {
	if t.visit != bcc.None && t.queues[t.visit].length > 0 {
		visit(entry{t.now, t.visit})
	}
	for _, e := range t.heap {
		visit(e)
	}
}

func (t *Tour) appendQueue(props []Prop, visit bcc.Visit, limit int) []Prop {
	q := t.queues[visit]
	for p, left := q.first, min(int(q.length), limit); left > 0; p, left = t.behind[p], left-1 {
		props = append(props, p)
	}
	return props
}

// release empties the queues, and gives each propagator to take. The moment stays.
func (t *Tour) release(take func(Prop)) {
	t.entries(func(e entry) {
		q := &t.queues[e.visit]
		for p := q.first; q.length > 0; p, q.length = t.behind[p], q.length-1 {
			take(p)
		}
	})
	t.heap, t.queued, t.visit, t.at = t.heap[:0], 0, bcc.None, bcc.None
}

// Reset implements Scheduler.
func (t *Tour) Reset() {
	t.release(t.agenda.Rest)
	t.clock = start
}

// Save implements Scheduler.
func (t *Tour) Save() func() {
	type held struct {
		visit  bcc.Visit
		length int32
	}
	clock, heap, tree := t.clock, slices.Clone(t.heap), t.tree
	queues, props := make([]held, 0, len(heap)+1), make([]Prop, 0, t.queued)
	t.entries(func(e entry) {
		queues = append(queues, held{e.visit, t.queues[e.visit].length})
		props = t.appendQueue(props, e.visit, t.queued)
	})
	return func() {
		t.clock, t.heap, t.tree = clock, append(t.heap[:0], heap...), tree
		rest := props
		for _, q := range queues {
			for _, p := range rest[:q.length] {
				t.agenda.Hold(p)
				t.put(q.visit, p)
			}
			rest = rest[q.length:]
		}
	}
}

// Queues implements Scheduler.
func (t *Tour) Queues(limit int) []Queue {
	entries := t.heap.least(limit)
	if t.visit != bcc.None && t.queues[t.visit].length > 0 {
		entries = slices.Insert(entries, 0, entry{t.now, t.visit})
	}
	queues := make([]Queue, min(limit, len(entries)))
	for i := range queues {
		e := entries[i]
		due := t.advanced(e)
		queues[i] = Queue{t.shown(due), due.at, t.appendQueue(nil, e.visit, limit), int(t.queues[e.visit].length)}
	}
	return queues
}

func (t *Tour) shown(c clock) int64 {
	return c.laps*t.tree.Shown(t.tree.Period()) + t.tree.Shown(c.moment)
}

// Tour implements Scheduler.
func (t *Tour) Tour() *Tour { return t }

// Tree returns the tree that the tour goes round.
func (t *Tour) Tree() *bcc.Tree { return t.tree }

// Now returns the traversal number of the latest run, and the BCC that it was in or None.
func (t *Tour) Now() (int64, bcc.ID) { return t.shown(t.clock), t.at }

// Coming returns the visit at which the next propagator will run, or None.
func (t *Tour) Coming() bcc.Visit {
	switch {
	case t.visit != bcc.None && t.queues[t.visit].length > 0:
		return t.visit
	case len(t.heap) > 0:
		return t.heap[0].visit
	}
	return bcc.None
}

// Due returns the traversal number of the queue that holds p.
func (t *Tour) Due(p Prop) int64 {
	visit, distance := t.tree.NextVisit(bcc.Node(p), t.moment)
	return t.shown(t.advanced(entry{t.now + traversal(distance), visit}))
}

// HasWork reports whether any propagator is queued.
func (t *Tour) HasWork() bool { return t.queued > 0 }

// WaitingAt counts the propagators queued for a visit.
func (t *Tour) WaitingAt(v bcc.Visit) int { return int(t.queues[v].length) }
