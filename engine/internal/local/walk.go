// Package local is a local search for models whose objective adds up penalties. It proves nothing.
//
// A walk gives every variable a value, changes a few at a time, and keeps a change if the constraints are then less
// violated, or by chance. Variables that a constraint defines follow from the others. A constraint that stays
// violated gains weight, which drives the walk out of a local minimum.
//
// Each penalty counts as a constraint too, unless it is pardoned. The pardons together cost less than the best
// solution, and move to the penalties that are hardest to avoid. So whatever satisfies the rest is a better solution.
package local

import (
	"math"
	"math/rand/v2"
	"slices"

	"fdtui/engine/internal/simplify"
	"fdtui/model"
)

// Walk is one local search of a model.
type Walk struct {
	*network
	random    *rand.Rand
	cost      simplify.Cost
	decisions []model.Var // the variables that gates read, and none defines
	moves     int64
	heavy     []int32 // the gates whose weight is above 1

	// toBeat is the cost of the best solution, and least the cost where no penalty is paid.
	toBeat, least int64
	pardoned      []int32
	forgiven      int64 // the price of all pardons
}

const (
	// At this temperature, a move that violates one more constraint is kept about once in 50 times.
	temperature = 0.25
	// A round ends with new weights and pardons.
	movesInRound = 300
	// Each round, a harmed gate gains some weight, and all lose a part of what they have gained.
	weightGain, weightFading = 0.4, 0.015
)

// New starts a walk on a model that [Suits] one.
func New(m *model.Model, cost simplify.Cost, seed uint64) *Walk {
	w := &Walk{network: newNetwork(m, cost), random: rand.New(rand.NewPCG(seed, 3)), cost: cost}
	w.toBeat, w.least = math.MaxInt64/2, cost.Constant
	for _, t := range cost.Terms {
		w.least += min(t.Coefficient*m.Bounds(t.Var).Min, t.Coefficient*m.Bounds(t.Var).Max)
	}
	for x := range model.Var(m.NumVars()) {
		if w.isDecision(x) {
			w.decisions = append(w.decisions, x)
		}
	}
	w.MoveTo(w.values)
	return w
}

// MoveTo goes on from some values.
func (w *Walk) MoveTo(values []int64) {
	w.start(values)
	w.pardonAll()
}

// Beat asks from now on for an objective that is better than one.
func (w *Walk) Beat(objective int64) {
	w.toBeat = min(w.toBeat, w.cost.Sense*objective)
	w.revokeExcess()
}

// Work counts what the walk has done, in about the units of a solver's work.
func (w *Walk) Work() int64 { return w.work }

// Advance walks for about that much work, or until it has a better solution, which it returns.
func (w *Walk) Advance(work int64) []int64 {
	x := w.model.Plan().Objective
	for end := w.work + work; ; {
		if objective := w.values[x]; w.broken == 0 && w.cost.Sense*objective < w.toBeat {
			solution := slices.Clone(w.values)
			w.Beat(objective)
			return solution
		} else if w.work >= end {
			return nil
		}
		w.work++
		w.propose()
		if growth := w.settle(); growth <= 0 || growth < float32(w.random.ExpFloat64())*temperature {
			w.commit()
		} else {
			w.undo()
		}
		if w.moves++; w.moves%movesInRound == 0 {
			w.reweigh()
			w.movePardons()
		}
	}
}

func (w *Walk) reweigh() {
	w.work += int64(len(w.heavy)+len(w.harmed)) / 2
	w.heavy = slices.DeleteFunc(w.heavy, func(id int32) bool {
		g := &w.gates[id]
		// It fades towards a little under 1, so that it gets there.
		g.weight = max(1, g.weight-weightFading*(g.weight-0.9))
		return g.weight == 1
	})
	for _, id := range w.harmed {
		if w.gates[id].weight == 1 {
			w.heavy = append(w.heavy, id)
		}
		w.gates[id].weight += weightGain
	}
}
