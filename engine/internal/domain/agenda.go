package domain

import (
	"math/bits"
	"slices"
)

// Agenda knows which propagators have been woken, and in what order. A propagator counts as queued from
// its waking until the end of its run, wherever a scheduler has put it, so it is never queued twice.
type Agenda struct {
	state       []uint8
	woken       ring
	lowPriority ring // woken propagators of lower priority, set aside as they are met
	retired     []Prop
}

// The flags of a propagator's state. A retired propagator stays queued, which keeps it from waking.
const (
	isQueued uint8 = 1 << iota
	isRetired
	isLowPriority
)

// ring is a queue with room for more than all propagators. Its size is a power of two.
type ring struct {
	slots      []Prop
	head, tail uint32
}

func newRing(n int) ring { return ring{slots: make([]Prop, 1<<bits.Len(uint(n)))} }

func (r *ring) slot(i uint32) *Prop { return &r.slots[i&uint32(len(r.slots)-1)] }

func (r *ring) push(p Prop) {
	*r.slot(r.tail) = p
	r.tail++
}

func newAgenda(n int) Agenda {
	return Agenda{state: make([]uint8, n), woken: newRing(n), lowPriority: newRing(n), retired: make([]Prop, 0, n)}
}

// wakeAll has no branch in its loop, because whether a watcher is queued cannot be predicted.
func (a *Agenda) wakeAll(props []Prop) {
	state, slots, tail := a.state, a.woken.slots, a.woken.tail
	mask := uint32(len(slots) - 1)
	for _, p := range props {
		flags := state[p]
		slots[tail&mask] = p
		tail += uint32(^flags & isQueued)
		state[p] = flags | isQueued
	}
	a.woken.tail = tail
}

// Wake queues p unless it is queued or retired.
func (a *Agenda) Wake(p Prop) { a.wakeAll([]Prop{p}) }

// Rest lets p, which has run or is dropped from a queue, be woken again.
func (a *Agenda) Rest(p Prop) { a.state[p] &^= isQueued }

// Requeue queues p again after its run.
func (a *Agenda) Requeue(p Prop) { a.woken.push(p) }

// Retire keeps p, which is in no queue, from waking until the next Undo.
func (a *Agenda) Retire(p Prop) {
	a.state[p] |= isQueued | isRetired
	a.retired = append(a.retired, p)
}

// Retired lists the retired propagators, oldest first. Undo shortens it.
func (a *Agenda) Retired() []Prop { return a.retired }

// IsRetired reports whether p is entailed or switched off.
func (a *Agenda) IsRetired(p Prop) bool { return a.state[p]&isRetired != 0 }

// IsQueued reports whether p waits to run.
func (a *Agenda) IsQueued(p Prop) bool { return a.state[p]&(isQueued|isRetired) == isQueued }

// SetLowPriority gives p the lower priority.
func (a *Agenda) SetLowPriority(p Prop) { a.state[p] |= isLowPriority }

// IsLowPriority reports whether p has the lower priority.
func (a *Agenda) IsLowPriority(p Prop) bool { return a.state[p]&isLowPriority != 0 }

// TakeIfReady is the common case of TakeOldest, small enough to be inlined. After false, ask TakeOldest.
func (a *Agenda) TakeIfReady() (Prop, bool) {
	r := &a.woken
	if p := *r.slot(r.head); r.head != r.tail && a.state[p]&isLowPriority == 0 {
		r.head++
		return p, true
	}
	return 0, false
}

// TakeOldest hands over the top-priority propagator that was woken first.
func (a *Agenda) TakeOldest() (Prop, bool) {
	for a.woken.head != a.woken.tail {
		if p, ok := a.TakeIfReady(); ok {
			return p, true
		}
		a.lowPriority.push(*a.woken.slot(a.woken.head))
		a.woken.head++
	}
	// Starting over keeps a large model's queue in the same few cache lines.
	a.woken.head, a.woken.tail = 0, 0
	return 0, false
}

// TakeNewest hands over the top-priority propagator that was woken last.
func (a *Agenda) TakeNewest() (Prop, bool) {
	for a.woken.head != a.woken.tail {
		a.woken.tail--
		p := *a.woken.slot(a.woken.tail)
		if !a.IsLowPriority(p) {
			return p, true
		}
		a.lowPriority.push(p)
	}
	return 0, false
}

// TakeLowPriority hands over the next propagator of lower priority, once no other is left.
func (a *Agenda) TakeLowPriority() (Prop, bool) {
	if a.lowPriority.head == a.lowPriority.tail {
		return 0, false
	}
	a.lowPriority.head++
	return *a.lowPriority.slot(a.lowPriority.head - 1), true
}

// Woken lists the propagators that no scheduler has taken, oldest first and those of lower priority
// before the others.
func (a *Agenda) Woken() []Prop {
	props := make([]Prop, 0, a.lowPriority.tail-a.lowPriority.head+a.woken.tail-a.woken.head)
	for _, r := range []*ring{&a.lowPriority, &a.woken} {
		for i := r.head; i != r.tail; i++ {
			props = append(props, *r.slot(i))
		}
	}
	return props
}

// WakeMark is a moment for AppendWoken.
type WakeMark uint32

// MarkWakes returns the present moment.
func (a *Agenda) MarkWakes() WakeMark { return WakeMark(a.woken.tail) }

// AppendWoken appends the propagators woken since a moment, if none has been taken meanwhile.
func (a *Agenda) AppendWoken(props []Prop, since WakeMark) []Prop {
	for i := uint32(since); i != a.woken.tail; i++ {
		props = append(props, *a.woken.slot(i))
	}
	return props
}

// HasWoken reports whether Woken would list anything.
func (a *Agenda) HasWoken() bool {
	return a.woken.head != a.woken.tail || a.lowPriority.head != a.lowPriority.tail
}

// Hold marks p as queued on behalf of a scheduler that is restoring its own queues.
func (a *Agenda) Hold(p Prop) { a.state[p] |= isQueued }

// Save returns a function that refills the agenda as it is now. Call that after Undo.
func (a *Agenda) Save() func() {
	props, setAside := a.Woken(), int(a.lowPriority.tail-a.lowPriority.head)
	return func() {
		for _, p := range props[:setAside] {
			a.Hold(p)
			a.lowPriority.push(p)
		}
		a.wakeAll(props[setAside:])
	}
}

func (a *Agenda) undo(retired int) {
	state := a.state
	for _, p := range slices.Backward(a.retired[retired:]) {
		state[p] &^= isQueued | isRetired
	}
	a.retired = a.retired[:retired]
	a.woken.drop(state)
	a.lowPriority.drop(state)
}

func (r *ring) drop(state []uint8) {
	for i := r.head; i != r.tail; i++ {
		state[*r.slot(i)] &^= isQueued
	}
	r.head, r.tail = 0, 0
}
