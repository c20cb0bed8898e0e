package handover

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/minizinc/internal/handover/rebuild"
	"fdtui/model/minizinc/internal/outline"
)

// restore makes one attempt, and builds from its FlatZinc a model in the author's terms.
func (w *workspace) restore(ctx context.Context, r recipe, names *vocabulary) (*Result, error) {
	how := w.attemptFor(r, names)
	text, messages, err := w.flatten(ctx, how)
	if err != nil && r.notesCalls && blamesCalls(messages) {
		return nil, &setback{calls: true}
	}
	if err != nil {
		return nil, w.blame(messages, how, names)
	}
	main := w.models[0].Name
	recording := &rebuild.Recording{}
	base, err := w.read(ctx, text, recording)
	if err != nil {
		return nil, err
	}
	if culprits := w.distrust(recording.Paths(), how); culprits != nil {
		return nil, &setback{guards: culprits}
	}
	if r.tracing == byPaths && recording.MergesByPath() {
		return nil, &setback{paths: true}
	}
	if opened := r; !r.opensTurns && r.tracing == byPaths && w.mayHideTurns(recording.FalseGuards(base)) {
		opened.opensTurns = true
		if result, err := w.restore(ctx, opened, names); err == nil {
			return result, nil
		}
		// Positions are translated by the copies as they were last written.
		if _, err := w.prepare(how); err != nil {
			return nil, err
		}
	}
	answered := names.read(recording.Notes, base, true)
	places := w.newLocator(names, how, answered.enums, messages)

	b := model.NewBuilder(strings.TrimSuffix(filepath.Base(main), filepath.Ext(main)))
	for _, s := range w.sources {
		if s.Name != main || s == w.models[0] {
			b.AddFile(s.Name, s.Text)
		}
	}
	for _, warning := range w.warnings(messages) {
		b.Warn(warning)
	}
	for _, warning := range base.Warnings() {
		b.Warn(w.atSolveItem(warning.Message))
	}
	for _, warning := range r.warnings {
		b.Warn(warning)
	}
	for _, p := range answered.parameters {
		b.Parameter(p.name, p.dims, p.values)
	}
	outputs := slices.DeleteFunc(slices.Clone(base.Declarations()), func(d model.Declaration) bool { return !d.Output })
	outputs, err = recording.Build(ctx, b, rebuild.Author{
		Base: base, Items: w.describeItems(),
		Declarations: withLeftovers(base, answered.declarations), Outputs: outputs, Locate: places.locate,
		Calls: notedCalls(recording.Notes, places.locate), LocalName: w.localName, Mentions: w.mentioner(),
	})
	if err != nil {
		return nil, err
	}
	m, err := b.Build()
	if err != nil {
		return nil, err
	}
	result, err := w.result(m, outputs)
	result.provenance = &provenance{input: w.Input, recipe: r, names: names, texts: w.texts()}
	return result, err
}

// describeItems ends with one more item than the author wrote, for whatever has no place.
func (w *workspace) describeItems() []rebuild.Item {
	var items []rebuild.Item
	for _, each := range w.items {
		described := rebuild.Item{
			Source: model.Source{Position: each.Position}, IsConstraint: each.Kind == outline.Constraint,
		}
		if described.IsConstraint {
			described.Source.Name = each.Name
		} else if each.Kind == outline.Declaration || each.Kind == outline.Assignment {
			described.Declares = each.Name
		}
		items = append(items, described)
	}
	rest := model.Source{Name: "declarations", Position: model.Position{File: w.models[0].Name}}
	return append(items, rebuild.Item{Source: rest})
}

// withLeftovers marks the declarations that are printed, and adds the FlatZinc's own for any variable that
// the notes do not name, such as those of a library.
func withLeftovers(base *model.Model, noted []model.Declaration) []model.Declaration {
	named, printed := make([]bool, base.NumVars()), make([]bool, base.NumVars())
	flatNames := map[string]bool{}
	for _, d := range base.Declarations() {
		flatNames[d.Name] = d.Output
		for _, v := range d.Vars {
			printed[v] = printed[v] || d.Output
		}
	}
	for i, d := range noted {
		isPrinted, isFlat := flatNames[d.Name]
		isNewlyPrinted := func(v model.Var) bool { return printed[v] && !named[v] }
		noted[i].Output = isPrinted || !isFlat && slices.ContainsFunc(d.Vars, isNewlyPrinted)
		for _, v := range d.Vars {
			named[v] = true
		}
	}
	for _, d := range base.Declarations() {
		isNew := slices.ContainsFunc(d.Vars, func(v model.Var) bool { return !named[v] && !base.IsConstant(v) })
		if isNew {
			noted = append(noted, d)
		}
	}
	return noted
}
