package search

import (
	"encoding/binary"
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// Shown says of each variable whether a solution shows it. Two solutions that agree on those are one.
func Shown(m *model.Model) []bool {
	isShown := make([]bool, m.NumVars())
	for _, d := range m.Declarations() {
		for _, x := range d.Vars {
			isShown[x] = isShown[x] || d.Output
		}
	}
	return isShown
}

// Repeats remembers solutions by what they show.
type Repeats struct {
	shown []model.Var
	// optional holds the shown variables that may be absent, each with its presence. They are not in shown.
	optional [][2]model.Var
	seen     map[string]bool
	key      []byte
}

// NewRepeats returns nil unless a search annotation names a variable that solutions do not show, or they show one that
// may be absent. Only then can two of them look the same.
func NewRepeats(m *model.Model, plan model.Plan) *Repeats {
	isShown := Shown(m)
	isHidden := func(x model.Var) bool { return !isShown[x] && !m.IsConstant(x) }
	phaseHides := func(p model.Phase) bool { return slices.ContainsFunc(p.Vars, isHidden) }
	startHides := func(start model.Assignment) bool { return isHidden(start.Var) }
	mayBeAbsent := func(d model.Declaration) bool { return d.Output && d.Optional }
	declarations := m.Declarations()
	if !slices.ContainsFunc(plan.Phases, phaseHides) && !slices.ContainsFunc(plan.WarmStart, startHides) &&
		!slices.ContainsFunc(declarations, mayBeAbsent) {
		return nil
	}
	r := &Repeats{seen: map[string]bool{}}
	for i, d := range declarations {
		for offset, x := range d.Vars {
			if mayBeAbsent(d) {
				r.optional = append(r.optional, [2]model.Var{x, declarations[i+1].Vars[offset]})
			} else if d.Output && !m.IsConstant(x) {
				r.shown = append(r.shown, x)
			}
		}
	}
	return r
}

// Add remembers the solution that a store holds, and reports whether it is new.
func (r *Repeats) Add(solved *domain.Store) bool {
	r.key = r.key[:0]
	for _, x := range r.shown {
		r.key = binary.AppendVarint(r.key, solved.Min(x))
	}
	for _, pair := range r.optional {
		presence := solved.Min(pair[1])
		r.key = binary.AppendVarint(append(r.key, byte(presence)), presence*solved.Min(pair[0]))
	}
	if r.seen[string(r.key)] {
		return false
	}
	r.seen[string(r.key)] = true
	return true
}
