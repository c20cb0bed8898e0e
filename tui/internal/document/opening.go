package document

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/model/minizinc"
	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// Opening is a model on its way to becoming the open one.
type Opening struct {
	Request minizinc.Request
	// Problem is what Request loads, or nil if that is still to be done.
	Problem *minizinc.Problem
	// Script, if set, is replayed before the decisions are made. It was read from ScriptPath.
	Script     *explore.Script
	ScriptPath string
	Decisions  []engine.Decision
	// Traced is what the model traced while Problem was loaded.
	Traced []string

	// edited is the exploration of the model before it was read again, if it was.
	edited      *explore.Exploration
	offeredData []string
	exploration *explore.Exploration
	index       *workspace.Index
	misfits     []*model.Error
}

// Load opens a model with a new log, and then calls then. For a model that lacks its data, it offers the files that fit.
func (d *Document) Load(o Opening, then func()) {
	d.adopt(&o, func() {
		d.Drop(workspace.Reloading)
		d.savedTo = o.ScriptPath
		d.greet(o.Traced)
		then()
	}, func(err error) {
		if len(o.offeredData) == 0 {
			d.Fail(withTraces(err, o.Traced))
			return
		}
		d.offerData(o, err, then)
	})
}

func (d *Document) offerData(o Opening, lack error, then func()) {
	if d.Top() == nil {
		d.Command("open")
	}
	d.Open(pane.NewDataPicker(d.Workspace, lack, o.offeredData, func(data []string) {
		again := Opening{Request: o.Request, Script: o.Script, ScriptPath: o.ScriptPath}
		again.Request.Paths = slices.Concat(o.Request.Paths, data)
		d.Load(again, then)
	}))
}

// adopt prepares an opening off the loop, makes it the open model, and calls then.
func (d *Document) adopt(o *Opening, then func(), failed func(error)) {
	scheduler := d.Scheduler
	prepare := func(ctx context.Context, stage func(string)) error { return o.prepare(ctx, scheduler, stage) }
	d.Start(workspace.Job{Label: "loading", Work: prepare, Failed: failed, Done: func(bool) {
		if o.index == nil {
			d.Refuse("stopped")
			if d.Top() == nil {
				d.Command("open")
			}
			return
		}
		if o.edited == nil {
			d.StartAfresh()
		}
		d.Adopt(o.Problem, o.exploration, o.index)
		if o.edited != nil {
			d.NoteEdit(o.edited.Model())
		}
		d.Request = o.Request
		d.adopted(o.edited != nil)
		d.watchFiles()
		then()
		if o.Script != nil {
			d.reportMisfits(o)
		}
	}})
}

func (o *Opening) load(ctx context.Context, stage func(string)) (err error) {
	var traces Traces
	request := o.Request
	request.KeepGivens = true
	request.KeepSource, request.Progress, request.Log = true, stage, traces.Add
	request.OfferData = func(paths []string) { o.offeredData = paths }
	o.Problem, err = minizinc.Load(ctx, request)
	o.Traced = traces.Take()
	return err
}

func (o *Opening) prepare(ctx context.Context, scheduler string, stage func(string)) (err error) {
	if o.Problem == nil {
		if err := o.load(ctx, stage); err != nil {
			return err
		}
	}
	stage("making the solver")
	switch {
	case o.edited != nil:
		o.exploration, o.misfits, err = o.edited.CarryOver(ctx, o.Problem)
	case o.Script != nil:
		o.exploration, o.misfits, err = o.Script.ReplayOn(ctx, o.Problem, scheduler)
	default:
		o.exploration, err = explore.Open(o.Problem, scheduler)
	}
	if err != nil {
		return err
	}
	for _, decision := range o.Decisions {
		if o.exploration.Solver().State() != engine.Failed {
			o.exploration.Decide(decision)
		}
	}
	o.index = workspace.NewIndex(o.exploration.Model())
	return nil
}

func (d *Document) reportMisfits(o *Opening) {
	var faults []error
	if len(o.Script.Paths) > 0 {
		savedFor := subjectOf(o.Script.Paths, o.Script.Defines)
		if savedFor != subjectOf(o.Request.Paths, o.Request.Defines) {
			remark := "this exploration was saved for " + savedFor
			d.Log.Add(text.In(theme.Changed, remark))
			faults = append(faults, errors.New(remark))
		}
	}
	for _, misfit := range o.misfits {
		faults = append(faults, misfit)
	}
	if len(o.misfits) > 0 {
		const heading, remark = "Lines that no longer fit the model", "The rest has been replayed. esc shows it."
		d.Open(pane.NewFaults(d.Workspace, heading, remark, faults...))
	}
}

// subjectOf names a problem whatever folder its files are in, and whatever their order.
func subjectOf(paths, defines []string) string {
	var words []string
	for _, path := range paths {
		words = append(words, strings.TrimSuffix(filepath.Base(path), ".mzn"))
	}
	slices.Sort(words)
	for _, define := range defines {
		words = append(words, "-D "+define)
	}
	return strings.Join(words, " ")
}

// greet starts the log of a model that has just been opened.
func (d *Document) greet(traced []string) {
	d.Log = workspace.Log{}
	d.logLoading(traced)
	if hint := d.Problem.Hint; hint != "" {
		d.Log.Add(text.In(theme.Accent, hint))
	} else {
		d.Log.Add(text.In(theme.Accent, "N solves the model, and s steps through its propagation."))
	}
	d.LogProgress()
}
