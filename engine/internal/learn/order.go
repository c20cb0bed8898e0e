package learn

// order is a heap of the pairs of literals that have been in a conflict, the most active first. Older conflicts
// count for less because each new one counts for more.
type order struct {
	activity []float64
	place    []int32 // one more than a pair's index in heap; 0 if it is not there
	heap     []int32
	bump     float64
}

const (
	activityDecay   = 0.95
	largestActivity = 1e100
)

func (o *order) grow(pairs int) {
	o.activity = append(o.activity, make([]float64, pairs-len(o.activity))...)
	o.place = append(o.place, make([]int32, pairs-len(o.place))...)
}

func (o *order) raise(pair int32) {
	o.activity[pair] += o.bump
	if o.place[pair] != 0 {
		o.moveUp(o.place[pair]-1, pair)
	} else {
		o.restore(pair)
	}
}

func (o *order) decay() {
	o.bump /= activityDecay
	if o.bump > largestActivity {
		for pair := range o.activity {
			o.activity[pair] /= largestActivity
		}
		o.bump /= largestActivity
	}
}

func (o *order) restore(pair int32) {
	if o.place[pair] == 0 && o.activity[pair] > 0 {
		o.heap = append(o.heap, pair)
		o.moveUp(int32(len(o.heap)-1), pair)
	}
}

func (o *order) put(index, pair int32) { o.heap[index], o.place[pair] = pair, index+1 }

func (o *order) moveUp(index, pair int32) {
	for index > 0 && o.activity[o.heap[(index-1)/2]] < o.activity[pair] {
		o.put(index, o.heap[(index-1)/2])
		index = (index - 1) / 2
	}
	o.put(index, pair)
}

func (o *order) pop() (int32, bool) {
	if len(o.heap) == 0 {
		return 0, false
	}
	first, length := o.heap[0], int32(len(o.heap)-1)
	last, index := o.heap[length], int32(0)
	for child := int32(1); child < length; child = 2*index + 1 {
		if child+1 < length && o.activity[o.heap[child+1]] > o.activity[o.heap[child]] {
			child++
		}
		if o.activity[o.heap[child]] <= o.activity[last] {
			break
		}
		o.put(index, o.heap[child])
		index = child
	}
	o.put(index, last)
	o.heap, o.place[first] = o.heap[:length], 0
	return first, true
}
