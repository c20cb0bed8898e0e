package domain

// Event is a kind of change that wakes a propagator.
type Event uint8

// The events. Their order lets each change wake one or two unbroken stretches of a variable's watchers.
const (
	OnFix    Event = iota // one value is left
	OnMin                 // the least value rose
	OnBounds              // either bound moved
	OnDomain              // any value went
	OnMax                 // the greatest value fell
	numEvents
)

// Watches collects who wakes on what, for Store.Install to lay out.
type Watches struct {
	events []eventWatch
	values []singleValueWatch
}

type eventWatch struct {
	x     Var
	p     Prop
	event Event
}

type singleValueWatch struct {
	x     Var
	p     Prop
	value int64
}

// valueWatch finds the watchers of the value low+i of a variable at watchers[starts[first+i]:].
type valueWatch struct {
	low, high int64
	first     int32
	count     int32
}

// NewWatches makes room for about that many watches.
func NewWatches(expected int) *Watches { return &Watches{events: make([]eventWatch, 0, expected)} }

// Add wakes p at each such event on x.
func (w *Watches) Add(p Prop, x Var, event Event) {
	w.events = append(w.events, eventWatch{x, p, event})
}

// AddValue wakes p when x loses the value, takes it, or has a bound move past it. It may wake p at other
// changes of x too.
func (w *Watches) AddValue(p Prop, x Var, value int64) {
	w.values = append(w.values, singleValueWatch{x, p, value})
}

// Install lays all watchers out in one slice, by variable and event and then in the order added.
func (s *Store) Install(w *Watches) {
	s.indexValues(w)
	for _, watch := range w.events {
		s.vars[watch.x].watch[watch.event]++
	}
	// Each count becomes the end of its stretch, and filling backwards then turns it into the start.
	var end int32
	for x := range s.vars {
		for event := range numEvents + 1 {
			end += s.vars[x].watch[event]
			s.vars[x].watch[event] = end
		}
	}
	for i, count := range s.starts {
		end += count
		s.starts[i] = end
	}
	s.watchers = make([]Prop, end)
	for i := len(w.events) - 1; i >= 0; i-- {
		slot := &s.vars[w.events[i].x].watch[w.events[i].event]
		*slot--
		s.watchers[*slot] = w.events[i].p
	}
	for i := len(w.values) - 1; i >= 0; i-- {
		slot := s.valueSlot(w.values[i])
		*slot--
		s.watchers[*slot] = w.values[i].p
	}
	s.forgetTrail()
}

func (s *Store) valueSlot(watch singleValueWatch) *int32 {
	index := s.values[s.vars[watch.x].values]
	return &s.starts[int64(index.first)+watch.value-index.low]
}

// indexValues counts the watchers of each value. Where a table over the watched values would be mostly
// empty, they watch the whole domain instead.
func (s *Store) indexValues(w *Watches) {
	for _, watch := range w.values {
		meta := &s.vars[watch.x]
		if meta.values == 0 {
			meta.values = int32(len(s.values))
			s.values = append(s.values, valueWatch{low: watch.value, high: watch.value, first: -1})
		}
		index := &s.values[meta.values]
		index.low, index.high, index.count = min(index.low, watch.value), max(index.high, watch.value), index.count+1
	}
	indexed := w.values[:0]
	for _, watch := range w.values {
		meta := &s.vars[watch.x]
		index := &s.values[meta.values]
		width := uint64(index.high - index.low)
		if meta.values == 0 || width > 32*uint64(index.count) {
			meta.values = 0
			w.Add(watch.p, watch.x, OnDomain)
			continue
		}
		if index.first < 0 {
			index.first = int32(len(s.starts))
			s.starts = append(s.starts, make([]int32, width+2)...)
		}
		*s.valueSlot(watch)++
		indexed = append(indexed, watch)
	}
	w.values = indexed
}

func (s *Store) wake(from, to int32) {
	if from != to {
		s.wakeAll(s.watchers[from:to])
	}
}

func (s *Store) wakeValues(meta *variable, low, high int64) {
	if meta.values != 0 {
		s.wakeIndexed(&s.values[meta.values], low, high)
	}
}

func (s *Store) wakeIndexed(index *valueWatch, low, high int64) {
	if low, high = max(low, index.low), min(high, index.high); low <= high {
		starts := s.starts[index.first:]
		s.wake(starts[low-index.low], starts[high-index.low+1])
	}
}
