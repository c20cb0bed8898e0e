package workspace

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
)

// InstancesOf lists the instances of a source constraint.
func InstancesOf(m *model.Model, source model.SourceID) (instances []model.InstanceID) {
	for id := range model.InstanceID(m.NumInstances()) {
		if m.Instance(id).Source == source {
			instances = append(instances, id)
		}
	}
	return instances
}

// nameInstances names some instances of one source constraint, which may be all.
func (w *Workspace) nameInstances(instances []model.InstanceID) string {
	m, words := w.Model(), w.Words()
	source := m.Instance(instances[0]).Source
	member := words.MemberOf(instances...)
	isElsewhere := func(id model.InstanceID) bool { return m.Instance(id).Position != m.Instance(instances[0]).Position }
	switch {
	case len(instances) == len(InstancesOf(m, source)):
		return words.Source(source)
	case slices.ContainsFunc(instances, isElsewhere):
		return phrase.Count(int64(len(instances)), "instance") + " of " + words.Source(source)
	}
	return member.Label()
}

// SwitchInstances turns some instances of one source constraint on or off.
func (w *Workspace) SwitchInstances(instances []model.InstanceID, on bool) {
	remark := "switched off " + w.nameInstances(instances) + "; u undoes it"
	if on {
		remark = "switched on " + w.nameInstances(instances)
	}
	w.restructure(remark, func(ctx context.Context) error { return w.Exploration.SwitchInstances(ctx, instances, on) })
}

// Apply tries a repair as a what-if.
func (w *Workspace) Apply(repair explore.Repair) {
	var changes []string
	if repair.Bound != nil {
		changes = append(changes, phrase.Redeclared(repair.Bound))
	}
	for _, concession := range repair.Concessions {
		if concession.Easing != nil {
			changes = append(changes, w.Words().Eased(concession))
		} else {
			changes = append(changes, "giving up "+w.Words().Instance(concession.Instance))
		}
	}
	const mostNamed = 3
	if len(changes) > mostNamed {
		changes = []string{"giving up " + strings.ReplaceAll(w.Words().ByRule(repair), "; ", ", ")}
	}
	remark := "tried " + strings.Join(changes, " and ") + "; u undoes it"
	if edit := repair.Edit; edit != nil {
		remark = fmt.Sprintf("tried %s on line %d; u undoes it, and :write puts it in the file", phrase.Edit(*edit), edit.Line)
	}
	w.restructure(remark, func(ctx context.Context) error { return w.Exploration.Apply(ctx, repair) })
}

// Redeclare tries the model with one end of a declared range moved.
func (w *Workspace) Redeclare(name string, upper bool, value int64) {
	remark := fmt.Sprintf("tried %s as declared; u undoes it", phrase.Bound(explore.Bound{Name: name, IsUpper: upper, Value: value}))
	w.restructure(remark, func(ctx context.Context) error { return w.Exploration.Redeclare(ctx, name, upper, value) })
}

// Visit goes to the solution that has some values, from a node that allows them. Each becomes a decision unless those
// before it have already forced it.
func (w *Workspace) Visit(from *explore.Node, values []engine.Decision) {
	w.act("going to the solution", func(ctx context.Context) (string, error) {
		w.Exploration.Visit(ctx, from, values)
		return "at the solution with " + w.Fact(values[0]) + "; u goes back", nil
	})
}

// kept is the instances that no repair may give up. The marks last for as long as the problem does.
type kept struct {
	of     *model.Model
	isKept map[model.InstanceID]bool
}

func (w *Workspace) marks() map[model.InstanceID]bool {
	if w.kept.of != w.Problem.Model {
		w.kept = kept{w.Problem.Model, map[model.InstanceID]bool{}}
	}
	maps.DeleteFunc(w.kept.isKept, func(id model.InstanceID, _ bool) bool { return int(id) >= w.Model().NumInstances() })
	return w.kept.isKept
}

// IsKept reports whether an instance is marked as not negotiable.
func (w *Workspace) IsKept(id model.InstanceID) bool {
	return w.kept.of == w.Problem.Model && w.kept.isKept[id]
}

// Kept lists the instances that are not negotiable.
func (w *Workspace) Kept() []model.InstanceID { return slices.Sorted(maps.Keys(w.marks())) }

// KeptNames names them, by source constraint.
func (w *Workspace) KeptNames() string {
	bySource := map[model.SourceID][]model.InstanceID{}
	for _, id := range w.Kept() {
		source := w.Model().Instance(id).Source
		bySource[source] = append(bySource[source], id)
	}
	var names []string
	for _, source := range slices.Sorted(maps.Keys(bySource)) {
		names = append(names, w.nameInstances(bySource[source]))
	}
	return strings.Join(names, ", ")
}

// ToggleKept marks some instances of one source constraint as not negotiable, or frees them if all are.
func (w *Workspace) ToggleKept(instances []model.InstanceID) {
	marks := w.marks()
	keeps := slices.ContainsFunc(instances, func(id model.InstanceID) bool { return !marks[id] })
	for _, id := range instances {
		if marks[id] = true; !keeps {
			delete(marks, id)
		}
	}
	if keeps {
		w.Say(w.nameInstances(instances) + " is not negotiable: no repair gives it up")
	} else {
		w.Say(w.nameInstances(instances) + " is negotiable again")
	}
}

// FreeKept makes everything negotiable.
func (w *Workspace) FreeKept() {
	clear(w.marks())
	w.Say("every constraint is negotiable")
}
