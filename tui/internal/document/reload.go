package document

import (
	"context"
	"errors"
	"slices"

	"fdtui/model"
	"fdtui/tui/internal/files"
	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// StopWatching lets go of the model's files.
func (d *Document) StopWatching() {
	if d.watcher != nil {
		d.watcher.Close()
	}
	d.watcher, d.isBroken, d.fault = nil, false, model.Position{}
}

func (d *Document) watchFiles() {
	// A new watcher would miss a save that has come during the reload.
	if d.watcher != nil && slices.Equal(d.watched, d.Problem.Files) {
		d.isBroken, d.fault = false, model.Position{}
		return
	}
	d.StopWatching()
	if len(d.Problem.Files) == 0 {
		return
	}
	watcher, err := files.Watch(d.Problem.Files)
	if err != nil {
		d.After(0, func() { d.Refuse("saves of the model will go unnoticed (" + err.Error() + "); use :reload") })
		return
	}
	d.watcher, d.watched = watcher, d.Problem.Files
	d.awaitSave(watcher)
}

func (d *Document) awaitSave(watcher *files.Watcher) {
	d.Background(func() func() {
		saved := watcher.Wait()
		return func() {
			if saved {
				d.awaitSave(watcher)
				d.WhenIdle(d.Reload)
			}
		}
	})
}

// Reload reads the model again, while the old one stays in use, and then goes on in the new one. If the model
// is broken, all stays as it is.
func (d *Document) Reload() {
	o := &Opening{Request: d.Request}
	load := func(ctx context.Context, relabel func(string)) error {
		return o.load(ctx, func(stage string) { relabel("reloading: " + stage) })
	}
	d.Start(workspace.Job{Label: "reloading", Lane: workspace.Reloading, Work: load, Done: func(bool) {
		if o.Problem == nil {
			d.Refuse("stopped reloading, so this is the model as it was; :reload tries again")
			return
		}
		d.moveTo(o)
	}, Failed: func(err error) { d.reportBroken(withTraces(err, o.Traced)) }})
}

// moveTo carries what the person has decided by now over to a model that has been loaded again.
func (d *Document) moveTo(o *Opening) {
	selected, source := "", model.Position{}
	if d.Selected == workspace.AVariable {
		selected = d.Model().VarName(d.Var)
	}
	if view, ok := d.Top().(*pane.Source); ok && !d.IsOnMainScreen() {
		source = view.Position()
	}
	o.edited = d.Exploration
	d.adopt(o, func() {
		if v, ok := d.Model().FindVar(selected); ok {
			d.SelectVar(v)
		}
		if source.Line > 0 {
			d.Open(pane.NewSourceAt(d.Workspace, source))
		}
		remark := "reloaded the model"
		if d.Exploration.Succeed(o.edited) {
			d.Race = workspace.VersionRace
		}
		if len(d.Workspace.Edit) > 0 {
			remark += ": " + d.EditWords()
		}
		d.Say(remark)
		d.logLoading(o.Traced)
		d.logLosses(o)
		d.SolveAgain()
	}, d.reportBroken)
}

// logLosses tells of the decisions, what-ifs and bookmarks that could not be carried over.
func (d *Document) logLosses(o *Opening) {
	for _, misfit := range o.misfits {
		d.Log.Add(text.In(theme.Changed, "dropped "+misfit.Excerpt+": "+misfit.Message))
	}
	for _, node := range o.edited.Bookmarks() {
		if d.Bookmarked(node.Bookmark()) == nil {
			d.Log.Add(text.In(theme.Changed, "dropped bookmark "+node.Bookmark()+", which was in a search of the old model"))
		}
	}
}

func (d *Document) reportBroken(err error) {
	const remark = "The model stays open as it was. Mend the file, and save it again."
	d.DropSnapshots()
	view := pane.NewFaults(d.Workspace, "The saved model has an error", remark, err)
	view.Offers = append(view.Offers, d.KeyMap.Edit)
	d.Open(view)
	d.isBroken = true
	if fault, ok := errors.AsType[*model.Error](err); ok {
		d.fault = fault.Position
	}
}
