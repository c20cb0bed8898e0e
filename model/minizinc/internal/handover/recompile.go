package handover

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/minizinc/internal/handover/rebuild"
)

// provenance is what it takes to compile a model again as it was compiled with its source.
type provenance struct {
	input  Input
	recipe recipe
	names  *vocabulary
	texts  []string // of the sources, of which the included ones are read again
}

func (w *workspace) texts() []string {
	texts := make([]string, len(w.sources))
	for i, s := range w.sources {
		texts[i] = s.Text
	}
	return texts
}

// IsGuarded reports whether the model was compiled in another way than for solving, and so may not mean the same.
func (r *Result) IsGuarded() bool { return r.provenance != nil }

// Route is a way to compile a model again.
type Route uint8

// The routes.
const (
	Plain   Route = iota // as for solving
	Named                // the same, and its declarations are named and shaped as with the source
	Guarded              // as before
)

// Variant says how to compile a model again.
type Variant struct {
	Route       Route
	Without     []model.Position // of the constraint items to leave out
	Data        string           // more assignments, which may be to variables
	Constraints []string         // more constraints, as expressions
}

// Recompile compiles a guarded model again, quietly, and so that it prints its solutions as data.
func (r *Result) Recompile(ctx context.Context, v Variant) (*Result, error) {
	in := r.provenance.input
	in.Output, in.Checker, in.Scales = Output{Mode: DZN}, File{}, ScalesOf(r.Model)
	w, err := r.provenance.reopen(in)
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(w.folder)
	w.delete(v.Without)
	if v.Data != "" {
		w.data = append(w.data, w.add(File{Name: "a solution", Text: v.Data}, w.newPlace("solution.dzn")))
		w.flags = append(w.flags, "--allow-multiple-assignments")
	}
	for _, constraint := range v.Constraints {
		added := File{Name: "a constraint", Text: "constraint " + constraint}
		w.data = append(w.data, w.add(added, w.newPlace("constraint.mzn")))
	}
	switch v.Route {
	case Named:
		return w.compileNamed(ctx, r.provenance)
	case Guarded:
		return w.follow(ctx, r.provenance.recipe, r.provenance.names)
	}
	return w.compileForSolving(ctx)
}

func (p *provenance) reopen(in Input) (*workspace, error) {
	in.Progress, in.Log = func(string) {}, nil
	w, err := newWorkspace(in)
	if err != nil {
		return nil, err
	}
	if !slices.Equal(w.texts(), p.texts) {
		os.RemoveAll(w.folder)
		return nil, errors.New("an included file has changed since the model was loaded")
	}
	w.findParts(p.names)
	return w, nil
}

func (w *workspace) delete(items []model.Position) {
	w.deleted = map[int]bool{}
	for _, at := range items {
		if found := w.itemAt(at); found != nil {
			w.deleted[found.number] = true
		}
	}
}

// compileNamed adds nothing but the notes, and takes the constraints as they come.
func (w *workspace) compileNamed(ctx context.Context, p *provenance) (*Result, error) {
	text, messages, err := w.flatten(ctx, attempt{notes: p.names.notes(p.recipe.unnoted)})
	if err != nil {
		return nil, err
	}
	recording := &rebuild.Recording{}
	base, err := w.read(ctx, text, recording)
	if err != nil {
		return nil, err
	}
	noted := p.names.read(recording.Notes, base, false).declarations
	// The compiler's own names mean something else in each compilation.
	declarations := slices.DeleteFunc(withLeftovers(base, noted), func(d model.Declaration) bool {
		return strings.HasPrefix(d.Name, "X_INTRODUCED")
	})
	m, err := recording.Unchanged(base, declarations)
	if err == nil {
		m, err = w.withWarnings(m, base, messages)
	}
	if err != nil {
		return nil, err
	}
	return w.result(m, base.Declarations())
}
