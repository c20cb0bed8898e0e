package handover

import (
	"context"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"fdtui/model"
	"fdtui/model/internal/flat"
	"fdtui/model/minizinc/internal/outline"
	"fdtui/model/minizinc/internal/unguard"
)

// restore makes one attempt, and builds from its FlatZinc a model in the author's terms.
func (w *workspace) restore(ctx context.Context, how attempt, names *survey, caveat string) (*Result, []message, error) {
	text, messages, err := w.flatten(ctx, how)
	if err != nil {
		return nil, messages, err
	}
	main := w.models[0].Name
	recording := &unguard.Recording{}
	base, err := flat.Read(ctx, main+".fzn", text, recording)
	if err != nil {
		return nil, nil, err
	}
	answered := names.read(base, recording.Notes)
	places := &locator{workspace: w, names: names, enums: answered.enums, loops: map[model.Position][]string{}}
	places.unplaced = places.failedItem(messages)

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
	if caveat != "" {
		b.Warn(w.fault(model.Position{File: main}, caveat))
	}
	outputs := slices.DeleteFunc(slices.Clone(base.Declarations()), func(d model.Declaration) bool { return !d.Output })
	outputs, err = recording.Build(ctx, b, unguard.Author{
		Base: base, Items: w.describeItems(how), Guards: answered.guards,
		Declarations: withLeftovers(base, answered.declarations), Outputs: outputs, Locate: places.locate,
	})
	if err != nil {
		return nil, nil, err
	}
	m, err := b.Build()
	return &Result{Model: m, Outputs: outputs}, nil, err
}

// describeItems ends with one more item than the author wrote, for whatever has no place.
func (w *workspace) describeItems(how attempt) []unguard.Item {
	var items []unguard.Item
	for _, each := range w.items {
		described := unguard.Item{
			Source: model.Source{Position: each.Position}, IsConstraint: each.Kind == outline.Constraint, Guarded: how.guarded[each],
		}
		if described.IsConstraint {
			described.Source.Name = each.Name
		}
		items = append(items, described)
	}
	return append(items, unguard.Item{Source: model.Source{Name: "declarations", Position: model.Position{File: w.models[0].Name}}})
}

// withLeftovers marks the declarations that are printed, and adds the FlatZinc's own for any variable that
// the notes do not name, such as the fields of a record.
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
		noted[i].Output = isPrinted || !isFlat && slices.ContainsFunc(d.Vars, func(v model.Var) bool { return printed[v] && !named[v] })
		for _, v := range d.Vars {
			named[v] = true
		}
	}
	for _, d := range base.Declarations() {
		isNew := slices.ContainsFunc(d.Vars, func(v model.Var) bool { return !named[v] && !base.IsConstant(v) })
		if isNew && d.Name != guardArray {
			noted = append(noted, d)
		}
	}
	return noted
}

// locator turns paths into places in the author's files.
type locator struct {
	*workspace
	names    *survey
	enums    map[string][]string
	loops    map[model.Position][]string // the enum that a loop runs over, if any
	unplaced unguard.Place
}

// failedItem returns where MiniZinc found the model inconsistent, since the false constraint that it then
// writes has no path.
func (l *locator) failedItem(messages []message) unguard.Place {
	for _, m := range messages {
		for _, frame := range m.Stack {
			at, _ := l.original(frame.Location.position())
			if found := l.itemAt(at); found != nil && strings.Contains(m.Message, "inconsisten") {
				return unguard.Place{Item: found.number, Line: at.Line, Column: at.Column}
			}
		}
	}
	return unguard.Place{Item: len(l.items)}
}

func (l *locator) locate(path string) unguard.Place {
	trail := flat.ParsePath(path, l.isAuthors)
	outer, isAuthors := l.original(trail.Outer)
	if !isAuthors && filepath.Base(outer.File) == notesFile && outer.Line <= len(l.names.variables) {
		declared := l.names.variables[outer.Line-1].item
		return unguard.Place{Item: declared.number, Line: declared.Position.Line, Column: declared.Position.Column}
	}
	found := l.itemAt(outer)
	if found == nil {
		return l.unplaced
	}
	// A long value is an array, and a compiler's name is a variable: neither tells iterations apart for a reader.
	const longestValue = 24
	trail.Loops = slices.DeleteFunc(trail.Loops, func(loop flat.Binding) bool {
		return len(loop.Value) > longestValue || strings.Contains(loop.Value, "X_INTRODUCED")
	})
	for i, loop := range trail.Loops {
		members := l.loopEnum(loop.At)
		if number, err := strconv.Atoi(loop.Value); err == nil && number >= 1 && number <= len(members) {
			trail.Loops[i].Value = members[number-1]
		}
	}
	inner, _ := l.original(trail.Inner)
	return unguard.Place{Item: found.number, Line: inner.Line, Column: inner.Column, Indices: trail.Indices()}
}

// loopEnum returns the members of the enum that the loop variable at a position of a copy runs over. Paths
// give such values as numbers, so it looks at what follows "in": a set, an array's index set, or a member.
func (l *locator) loopEnum(inCopy model.Position) []string {
	members, known := l.loops[inCopy]
	if known {
		return members
	}
	at, _ := l.original(inCopy)
	if found := l.itemAt(at); found != nil {
		in := slices.IndexFunc(found.Tokens, func(t outline.Token) bool {
			return t.Text == "in" && (t.Line > at.Line || t.Line == at.Line && t.Column > at.Column)
		})
		if in >= 0 {
			members = l.enumOf(found.Tokens[in+1:])
		}
	}
	l.loops[inCopy] = members
	return members
}

func (l *locator) enumOf(expression []outline.Token) []string {
	if len(expression) > 0 && (expression[0].Text == "{" || expression[0].Text == "[") {
		expression = expression[1:]
	}
	if len(expression) < 2 {
		return nil
	}
	first, next := expression[0].Text, expression[1].Text
	if which, ok := strings.CutPrefix(first, "index_set"); ok && len(expression) > 2 {
		dimension := 1
		if which != "" {
			dimension, _ = strconv.Atoi(strings.Split(strings.TrimPrefix(which, "_"), "of")[0])
		}
		if dims := l.names.typeOf(expression[2].Text).Dims; dimension >= 1 && dimension <= len(dims) {
			return l.enums[dims[dimension-1]]
		}
	}
	if next == "+" || next == "-" || next == "*" || next == "(" {
		return nil
	}
	for _, members := range l.enums {
		if slices.Contains(members, first) {
			return members
		}
	}
	return l.enums[l.names.typeOf(first).EnumType]
}
