package local

import "slices"

// pardonAll gives each priced gate the pardons that it needs at the present values, as far as they can be afforded.
func (w *Walk) pardonAll() {
	for _, id := range slices.Clone(w.harmed) {
		switch g := &w.gates[id]; {
		case g.price == 0:
		case g.role == always:
			w.pardon(id, g.distance(true)-g.pardons)
		default:
			w.pardon(id, 1)
		}
	}
	for _, id := range slices.Clone(w.pardoned) {
		for g := &w.gates[id]; g.pardons > 0 && g.unpardoned(g.pardons-1) == 0; {
			w.pardon(id, -1)
		}
	}
	w.revokeExcess()
}

// pardon adds to the pardons of a gate, or takes from them.
func (w *Walk) pardon(id int32, change int64) {
	g := &w.gates[id]
	if g.pardons == 0 {
		w.pardoned = append(w.pardoned, id)
	}
	g.pardons, w.forgiven = g.pardons+change, w.forgiven+change*g.price
	if g.pardons == 0 {
		place := slices.Index(w.pardoned, id)
		w.pardoned[place] = w.pardoned[len(w.pardoned)-1]
		w.pardoned = w.pardoned[:len(w.pardoned)-1]
	}
	w.touch(id)
	w.settle()
	w.commit()
}

func (w *Walk) canAfford(price int64) bool { return w.least+w.forgiven+price < w.toBeat }

// relief is the weighted harm that a gate's pardon of some number takes away, for each unit of its price.
func (g *gate) relief(number int64) float32 {
	if g.price == 0 {
		return -1
	}
	return g.weight * (g.unpardoned(number-1) - g.unpardoned(number)) / float32(g.price)
}

// best returns the gate with the highest score, or noGate if there is none. Ties go by chance.
func (w *Walk) best(among []int32, score func(*gate) float32) (best int32, highest float32) {
	best = noGate
	w.work += int64(len(among))
	for i, offset := 0, w.random.IntN(len(among)+1); i < len(among); i++ {
		id := among[(i+offset)%len(among)]
		if own := score(&w.gates[id]); best == noGate || own > highest {
			best, highest = id, own
		}
	}
	return best, highest
}

func (w *Walk) leastNeeded() (id int32, relief float32) {
	id, relief = w.best(w.pardoned, func(g *gate) float32 { return -g.relief(g.pardons) })
	return id, -relief
}

func (w *Walk) revokeExcess() {
	for !w.canAfford(0) && len(w.pardoned) > 0 {
		id, _ := w.leastNeeded()
		w.pardon(id, -1)
	}
}

// mostMovedPardons bounds the work of a round, since pardons of unequal prices can go round in a circle.
const mostMovedPardons = 4

// movePardons gives pardons where they relieve the most, and takes them from where they relieve less.
func (w *Walk) movePardons() {
	for range mostMovedPardons {
		id, relief := w.best(w.harmed, func(g *gate) float32 { return g.relief(g.pardons + 1) })
		if relief <= 0 {
			return
		}
		for !w.canAfford(w.gates[id].price) {
			other, lost := w.leastNeeded()
			if other == noGate || lost >= relief || other == id {
				return
			}
			w.pardon(other, -1)
		}
		w.pardon(id, 1)
	}
}
