package explore

import (
	"slices"

	"fdtui/model"
)

// Timeline is a picture of which constraint ran when, in bounded memory. Constraints fall into at most 64
// bands by their order in the model, and runs into at most mostSlots slots that grow as the runs do.
type Timeline struct {
	slots       []uint64 // for each slot, a bit for each band that ran
	shift       uint     // a slot holds 1<<shift runs
	runs        int64
	constraints int64
}

const mostSlots = 1 << 10

func newTimeline(constraints int) Timeline { return Timeline{constraints: int64(max(constraints, 1))} }

func (t Timeline) clone() Timeline {
	t.slots = slices.Clone(t.slots)
	return t
}

func (t *Timeline) bands() int64 { return min(t.constraints, 64) }

func (t *Timeline) add(id model.ConstraintID) {
	if t.runs>>t.shift == mostSlots {
		for i := range mostSlots / 2 {
			t.slots[i] = t.slots[2*i] | t.slots[2*i+1]
		}
		t.slots, t.shift = t.slots[:mostSlots/2], t.shift+1
	}
	if t.runs>>t.shift == int64(len(t.slots)) {
		t.slots = append(t.slots, 0)
	}
	t.slots[len(t.slots)-1] |= 1 << (int64(id) * t.bands() / t.constraints)
	t.runs++
}

// Plot returns dots[y][x], set where a constraint of that height ran at that time. The width stands for span
// runs, and the first constraint is at the top.
func (t *Timeline) Plot(width, height int, span int64) [][]bool {
	dots := make([][]bool, height)
	for y := range dots {
		dots[y] = make([]bool, width)
	}
	// cover returns the dots that part i of n covers, which is always at least one.
	cover := func(i, n int64, dots int) (int, int) {
		first := int(i * int64(dots) / n)
		return min(first, dots), min(max(first+1, int((i+1)*int64(dots)/n)), dots)
	}
	slots := (max(span, t.runs, 1)-1)>>t.shift + 1
	for slot, ran := range t.slots {
		left, right := cover(int64(slot), slots, width)
		for band := range t.bands() {
			top, bottom := cover(band, t.bands(), height)
			for y := top; y < bottom && ran>>band&1 == 1; y++ {
				for x := left; x < right; x++ {
					dots[y][x] = true
				}
			}
		}
	}
	return dots
}
