package document

import (
	"context"
	"errors"

	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/files"
	"fdtui/tui/internal/pane"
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
	d.StopWatching()
	if len(d.Problem.Files) == 0 {
		return
	}
	watcher, err := files.Watch(d.Problem.Files)
	if err != nil {
		d.After(0, func() { d.Refuse("saves of the model will go unnoticed (" + err.Error() + "); use :reload") })
		return
	}
	d.watcher = watcher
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

// Reload reads the model again, while the old one stays in use, and then replays the exploration on it. If the model
// is broken, all stays as it is.
func (d *Document) Reload() {
	o := &Opening{Request: d.Request}
	load := func(ctx context.Context, relabel func(string)) error {
		return o.load(ctx, func(stage string) { relabel("reloading: " + stage) })
	}
	d.Start(workspace.Job{Label: "reloading", IsAside: true, Work: load, Done: func(bool) {
		if o.Problem == nil {
			d.Refuse("stopped reloading, so this is the model as it was; :reload tries again")
			return
		}
		d.moveTo(o)
	}, Failed: func(err error) { d.reportBroken(withTraces(err, o.Traced)) }})
}

// moveTo carries the exploration, as it is by now, over to a model that has been loaded again.
func (d *Document) moveTo(o *Opening) {
	script, err := explore.ParseScript("", d.Exploration.Script(explore.Subject{}))
	if err != nil {
		d.Fail(err)
		return
	}
	selected, source := "", model.Position{}
	if d.Selected == workspace.AVariable {
		selected = d.Model().VarName(d.Var)
	}
	if view, ok := d.Top().(*pane.Source); ok {
		source = view.Position()
	}
	previous := d.Exploration
	o.Script = script
	d.adopt(o, func() {
		if v, ok := d.Model().FindVar(selected); ok {
			d.SelectVar(v)
		}
		if source.Line > 0 {
			d.Open(pane.NewSourceAt(d.Workspace, source))
		}
		remark := "reloaded the model, and replayed the exploration"
		if d.Exploration.Succeed(previous) {
			d.Race, remark = workspace.VersionRace, remark+"; c races before against after"
		}
		d.Say(remark)
		d.logLoading(o.Traced)
		d.LogProgress()
	}, d.reportBroken)
}

func (d *Document) reportBroken(err error) {
	const remark = "The exploration goes on with the model as it was. e edits it, and a good save reloads it."
	d.DropSnapshots()
	d.Open(pane.NewFaults(d.Workspace, "The saved model has an error", remark, err))
	d.isBroken = true
	if fault, ok := errors.AsType[*model.Error](err); ok {
		d.fault = fault.Position
	}
}
