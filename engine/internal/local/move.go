package local

import (
	"math/bits"

	"fdtui/model"
)

const (
	// Most moves begin at a variable that a harmed gate depends on.
	focusChance = 0.8
	// A swap of two values keeps the counts that a single change would break.
	swapChance = 0.4
	// A move may go on to the next variables, which in a roster are the next days.
	stretchChance = 0.3
)

// fewValues are tried alike. Of more, the near ones are tried more often.
const fewValues = 16

// propose changes some decisions.
func (w *Walk) propose() {
	if len(w.decisions) == 0 {
		return
	}
	x := w.decisions[w.random.IntN(len(w.decisions))]
	if len(w.harmed) > 0 && w.random.Float32() < focusChance {
		x = w.decisionUnder(w.harmed[w.random.IntN(len(w.harmed))], x)
	}
	y, value := x, w.otherValue(x)
	if w.random.Float32() < swapChance {
		y = w.partnerOf(x)
	}
	for step := model.Var(1 - 2*w.random.IntN(2)); ; x, y = x+step, y+step {
		forX, forY := w.values[y], w.values[x]
		if x == y {
			forX, forY = value, value
		}
		w.set(x, w.nearest(x, forX))
		w.set(y, w.nearest(y, forY))
		if w.random.Float32() >= stretchChance || !w.isDecision(x+step) || !w.isDecision(y+step) {
			return
		}
	}
}

func (w *Walk) isDecision(x model.Var) bool {
	return x >= 0 && int(x) < len(w.values) && w.definer[x] == noGate && len(w.uses[x]) > 0
}

func (w *Walk) otherValue(x model.Var) int64 {
	bounds, value := w.model.Bounds(x), w.values[x]
	width := bounds.Max - bounds.Min
	if width < fewValues {
		return bounds.Min + (value-bounds.Min+1+w.random.Int64N(width))%(width+1)
	}
	step := 1 + w.random.Int64N(1<<w.random.IntN(bits.Len64(uint64(width))))
	return value + step*int64(1-2*w.random.IntN(2))
}

// decisionUnder follows the inputs of a gate, by chance, down to a decision.
func (w *Walk) decisionUnder(id int32, otherwise model.Var) model.Var {
	for len(w.terms[id]) > 0 {
		x := w.terms[id][w.random.IntN(len(w.terms[id]))].x
		if id = w.definer[x]; id == noGate {
			return x
		}
	}
	return otherwise
}

// partnerOf returns a decision with another value that meets one in a gate, or else that one itself.
func (w *Walk) partnerOf(x model.Var) model.Var {
	const tries = 3
	id := int32(noGate)
	for y := x; len(w.uses[y]) > 0; y = w.gates[id].output {
		id = w.uses[y][w.random.IntN(len(w.uses[y]))].gate
		if !w.gates[id].defines || len(w.terms[id]) > 2 {
			break
		}
	}
	for i := 0; i < tries && id != noGate; i++ {
		if y := w.decisionUnder(id, x); w.values[y] != w.values[x] {
			return y
		}
	}
	return x
}
