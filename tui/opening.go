package tui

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
	"fdtui/tui/internal/bench"
	"fdtui/tui/internal/files"
	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// opening is a model on its way to becoming the open one. Until it has arrived whole, nothing changes.
type opening struct {
	request   minizinc.Request
	problem   *minizinc.Problem // nil if it is still to be loaded
	script    *explore.Script
	decisions []engine.Decision

	exploration *explore.Exploration
	index       *bench.Index
	misfits     []*model.Error
}

func (o *opening) prepare(ctx context.Context, scheduler string, stage func(string)) (err error) {
	if o.problem == nil {
		request := o.request
		request.KeepSource, request.Progress = true, stage
		if o.problem, err = minizinc.Load(ctx, request); err != nil {
			return err
		}
	}
	stage("making the solver")
	if o.script != nil {
		o.exploration, o.misfits, err = o.script.Replay(ctx, o.problem.Model, scheduler)
	} else {
		o.exploration, err = explore.New(o.problem.Model, scheduler)
	}
	if err != nil {
		return err
	}
	for _, decision := range o.decisions {
		if o.exploration.Solver().State() != engine.Failed {
			o.exploration.Decide(decision)
		}
	}
	o.index = bench.NewIndex(o.exploration.Model())
	return nil
}

// adopt prepares an opening off the loop, makes it the open model, and calls then.
func (a *app) adopt(o *opening, then func(), failed func(error)) {
	scheduler, j := a.options.Scheduler, &job{}
	j.setLabel("loading")
	a.launch(j, func(ctx context.Context) error { return o.prepare(ctx, scheduler, j.setLabel) }, func(bool) {
		if o.index == nil {
			a.Refuse("stopped")
			if a.top() == nil {
				a.Command("open")
			}
			return
		}
		a.Adopt(o.problem, o.exploration, o.index)
		a.CloseAll()
		a.options.Request, a.player.playing, a.guide.active = o.request, false, false
		a.tree = pane.NewTree(a.Bench)
		a.panes, a.focus = []mainPane{pane.NewDomains(a.Bench), pane.NewHeap(a.Bench), a.tree}, 0
		a.panes[0].Focus()
		a.watchFiles()
		then()
		a.reportMisfits(o)
	}, failed)
}

func (a *app) reportMisfits(o *opening) {
	var faults []error
	if o.script != nil && len(o.script.Paths) > 0 && subjectOf(o.script.Paths, o.script.Defines) != subjectOf(o.request.Paths, o.request.Defines) {
		remark := "this exploration was saved for " + subjectOf(o.script.Paths, o.script.Defines)
		a.Log.Add(text.In(theme.Changed, remark))
		faults = append(faults, errors.New(remark))
	}
	for _, misfit := range o.misfits {
		// On a reload the script is no file, so a line is known only by what it says.
		if misfit.Position.File == "" {
			faults = append(faults, errors.New(misfit.Excerpt+": "+misfit.Message))
		} else {
			faults = append(faults, misfit)
		}
	}
	if len(o.misfits) > 0 {
		a.Open(pane.NewFaults(a.Bench, "Lines that no longer fit the model", "The rest has been replayed. esc shows it.", faults...))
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
func (a *app) greet() {
	a.Log = bench.Log{}
	for _, warning := range a.Model().Warnings() {
		first, _, _ := strings.Cut(warning.Error(), "\n")
		a.Log.Add(text.In(theme.Changed, "warning: "+first))
	}
	if hint := a.Problem.Hint; hint != "" {
		a.Log.Add(text.In(theme.Accent, hint))
	} else {
		a.Log.Add(text.In(theme.Accent, "Paused before the first propagation. s steps, p propagates, n searches."))
	}
	a.LogProgress()
}

func (a *app) openFirst() {
	o := a.options
	a.adopt(&opening{request: o.Request, problem: o.Problem, script: o.Script, decisions: o.Decisions}, func() {
		a.disk.savedTo = o.ScriptPath
		a.greet()
	}, a.fail)
}

func (a *app) load(request minizinc.Request, then func()) {
	a.adopt(&opening{request: request}, func() {
		a.disk.savedTo = ""
		a.greet()
		then()
	}, a.fail)
}

func (a *app) open(argument string) error {
	var request minizinc.Request
	open := func(paths []string) {
		request.Paths = paths
		a.load(request, func() {})
	}
	if argument == "" {
		if _, picking := a.top().(*pane.Picker); !picking {
			a.Open(pane.NewPicker(a.Bench, open))
		}
		return nil
	}
	var paths []string
	for words := splitWords(argument); len(words) > 0; words = words[1:] {
		define, isDefine := strings.CutPrefix(words[0], "-D")
		switch {
		case !isDefine:
			paths = append(paths, files.Expand(words[0]))
		case define != "":
			request.Defines = append(request.Defines, define)
		case len(words) > 1:
			words, request.Defines = words[1:], append(request.Defines, words[1])
		}
	}
	if len(paths) == 0 {
		// With only -D, the open model is meant.
		if paths, request.Reader = a.options.Request.Paths, a.options.Request.Reader; len(paths) == 0 {
			return errors.New("name a model to open")
		}
	}
	open(paths)
	return nil
}

// splitWords splits at spaces outside quotes.
func splitWords(line string) (words []string) {
	var quote rune
	inWord := false
	for _, r := range line {
		switch {
		case r == ' ' && quote == 0:
			inWord = false
			continue
		case !inWord:
			words, inWord = append(words, ""), true
		}
		switch {
		case r == quote:
			quote = 0
		case quote == 0 && (r == '"' || r == '\''):
			quote = r
		default:
			words[len(words)-1] += string(r)
		}
	}
	return words
}

// reload reads the model again and replays the exploration on it. If the model is broken, all stays as it is.
func (a *app) reload() {
	script, err := explore.ParseScript("", a.Exploration.Script(explore.Subject{}))
	if err != nil {
		a.fail(err)
		return
	}
	selected, source := "", model.Position{}
	if a.Selected == bench.AVariable {
		selected = a.Model().VarName(a.Var)
	}
	if view, ok := a.top().(*pane.Source); ok {
		source = view.Position()
	}
	a.adopt(&opening{request: a.options.Request, script: script}, func() {
		if v, ok := a.Model().FindVar(selected); ok {
			a.SelectVar(v)
		}
		if source.Line > 0 {
			a.Open(pane.NewSourceAt(a.Bench, source))
		}
		a.Say("reloaded the model, and replayed the exploration")
		a.LogProgress()
	}, func(err error) {
		a.DropSnapshots()
		a.Open(pane.NewFaults(a.Bench, "The saved model has an error", "The exploration goes on with the model as it was. e edits it, and a good save reloads it.", err))
		a.disk.isBroken = true
		if fault := (*model.Error)(nil); errors.As(err, &fault) {
			a.disk.fault = fault.Position
		}
	})
}

func (a *app) replay(path string) error {
	path = files.Expand(path)
	script, err := files.ReadScript(path)
	if err == nil {
		a.adopt(&opening{request: a.options.Request, problem: a.Problem, script: script}, func() {
			a.disk.savedTo = path
			a.Say("replayed " + path)
			a.LogProgress()
		}, a.fail)
	}
	return err
}
