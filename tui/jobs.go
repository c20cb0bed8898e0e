package tui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/charmbracelet/bubbles/key"
	"github.com/charmbracelet/bubbles/spinner"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// jobs runs one piece of work at a time off the update loop.
type jobs struct {
	job   *job // nil unless one has outlasted the patience
	aside *job // likewise, for a job that keys need not wait for
	// patience is how long the loop waits for a job before it shows that it is busy. Most end sooner, and so
	// never flicker.
	patience time.Duration
	spinner  spinner.Spinner
	// waiting is what arrived during the job: keys typed ahead, and saves of the model.
	waiting []func()
}

type job struct {
	workspace.Job
	label   atomic.Pointer[string]
	started time.Time
	cancel  context.CancelFunc
	ended   chan struct{}
}

const mostWaiting = 256

func newJobs(t *theme.Theme) jobs {
	j := jobs{patience: 60 * time.Millisecond, spinner: spinner.MiniDot}
	if t.ASCII {
		j.spinner = spinner.Line
	}
	return j
}

// Do implements workspace.Loop.
func (a *app) Do(label string, work func(context.Context) error, done func(stopped bool)) {
	a.Start(workspace.Job{
		Label:    label,
		Work:     func(ctx context.Context, _ func(string)) error { return work(ctx) },
		Progress: a.Exploration.Progress,
		Done:     done,
		Failed:   a.Fail,
	})
}

func (j *job) setLabel(label string) { j.label.Store(&label) }

// Start implements workspace.Loop.
func (a *app) Start(asked workspace.Job) {
	if asked.IsAside {
		a.StopAside()
	}
	ctx, cancel := context.WithCancel(a.ctx)
	j := &job{Job: asked, started: time.Now(), cancel: cancel, ended: make(chan struct{})}
	j.setLabel(j.Label)
	var err error
	go func() {
		defer close(j.ended)
		defer func() {
			if cause := recover(); cause != nil {
				err = recovered(fmt.Sprint(cause))
			}
		}()
		err = j.Work(ctx, j.setLabel)
	}()
	finish := func() {
		stopped := ctx.Err() != nil
		cancel()
		if a.Exploration != nil {
			a.Touch()
		}
		if err != nil && !errors.Is(err, context.Canceled) {
			j.Failed(err)
		} else {
			j.Done(stopped)
		}
	}
	select {
	case <-j.ended:
		finish()
	case <-time.After(a.patience):
		if j.IsAside {
			a.awaitAside(j, finish)
		} else {
			a.awaitJob(j, finish)
		}
		a.spin(j)
	}
}

func (a *app) awaitJob(j *job, finish func()) {
	a.job = j
	a.Background(func() func() {
		<-j.ended
		return func() {
			a.job = nil
			finish()
			a.catchUp()
		}
	})
}

func (a *app) awaitAside(j *job, finish func()) {
	a.aside = j
	unlessStopped := func() {
		if a.aside == j {
			a.aside = nil
			finish()
		}
	}
	a.Background(func() func() {
		<-j.ended
		return func() { a.WhenIdle(unlessStopped) }
	})
}

// StopAside implements workspace.Loop.
func (a *app) StopAside() {
	a.aside.stop()
	a.aside = nil
}

// stop waits a little for a job, if there is one, since it may have a program to end and files to remove.
func (j *job) stop() {
	if j == nil {
		return
	}
	j.cancel()
	select {
	case <-j.ended:
	case <-time.After(2 * time.Second):
	}
}

// IsBusy implements workspace.Loop.
func (a *app) IsBusy() bool { return a.job != nil }

// After implements workspace.Loop.
func (a *app) After(delay time.Duration, then func()) { a.timer(delay, then) }

// Perform implements workspace.Loop.
func (a *app) Perform(cmd tea.Cmd) { a.pending = append(a.pending, cmd) }

// Background implements workspace.Loop.
func (a *app) Background(work func() func()) {
	a.Perform(func() (msg tea.Msg) {
		defer func() {
			if cause := recover(); cause != nil {
				err := recovered(fmt.Sprint(cause))
				msg = workspace.Call(func() { a.Fail(err) })
			}
		}()
		return workspace.Call(work())
	})
}

// spin keeps frames coming for as long as a job runs.
func (a *app) spin(j *job) {
	if a.job == j || a.aside == j {
		a.After(a.spinner.FPS, func() { a.spin(j) })
	}
}

// WhenIdle implements workspace.Loop.
func (a *app) WhenIdle(do func()) {
	if a.job == nil {
		do()
	} else if len(a.waiting) < mostWaiting {
		a.waiting = append(a.waiting, do)
	}
}

func (a *app) catchUp() {
	for a.job == nil && len(a.waiting) > 0 {
		a.draw()
		do := a.waiting[0]
		a.waiting = a.waiting[1:]
		do()
	}
}

func (a *app) pressWhileBusy(msg tea.KeyMsg) {
	switch {
	case key.Matches(msg, a.KeyMap.Back):
		a.job.cancel()
		a.commands.Player.Playing = false
	case key.Matches(msg, a.KeyMap.Quit) && len(a.waiting) == 0:
		a.Perform(tea.Quit)
	default:
		a.WhenIdle(func() { a.Press(msg) })
	}
}

func (a *app) progressLine() text.Line {
	j := cmp.Or(a.job, a.aside)
	elapsed := time.Since(j.started)
	frame := a.spinner.Frames[int(elapsed/a.spinner.FPS)%len(a.spinner.Frames)]
	line := text.In(theme.Accent, " "+frame+" esc").Add(theme.Plain, " stops  ").
		Add(theme.Strong, *j.label.Load()).Add(theme.Plain, fmt.Sprintf("  %.1f s", elapsed.Seconds()))
	if j.Progress == nil {
		return line
	}
	runs, nodes := j.Progress()
	if runs > 0 {
		line = line.Add(theme.Plain, "  "+phrase.Count(runs, "run"))
	}
	if nodes > 0 {
		line = line.Add(theme.Plain, "  "+phrase.Count(nodes, "node"))
	}
	return line
}
