package tui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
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

// jobs runs work off the update loop.
type jobs struct {
	// running has, for each lane, the job that has outlasted the patience, if any.
	running [workspace.Lanes]*job
	// holdsLock is set while the loop, or its main job, has the workspace's lock.
	holdsLock bool
	// patience is how long the loop waits for a job before it shows that it is busy. Most end sooner, and so
	// never flicker.
	patience time.Duration
	spinner  spinner.Spinner
	// waiting is what arrived during the main job: keys typed ahead, and saves of the model.
	waiting []waiter
}

type waiter struct {
	do    func()
	isKey bool
}

type job struct {
	workspace.Job
	label   atomic.Pointer[string]
	started time.Time
	cancel  context.CancelFunc
	ended   chan struct{}
}

const mostTypedAhead = 256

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
	a.Drop(asked.Lane)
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
		if a.Exploration != nil && j.Lane == workspace.Main {
			a.Touch()
		}
		if err != nil && !errors.Is(err, context.Canceled) {
			j.Failed(err)
		} else {
			j.Done(stopped)
		}
	}
	if a.endsSoon(j) {
		finish()
		return
	}
	a.running[j.Lane] = j
	a.spin(j)
	a.Background(func() func() {
		<-j.ended
		return func() { a.conclude(j, finish) }
	})
}

func (a *app) endsSoon(j *job) bool {
	if j.Lane == workspace.Searching {
		a.setLock(false)
		defer a.setLock(true)
	}
	return a.WaitBriefly(j.ended)
}

// WaitBriefly implements workspace.Loop.
func (a *app) WaitBriefly(ended <-chan struct{}) bool {
	select {
	case <-ended:
		return true
	case <-time.After(a.patience):
		return false
	}
}

func (a *app) conclude(j *job, finish func()) {
	if j.Lane == workspace.Main {
		a.running[j.Lane] = nil
		finish()
		a.catchUp()
		return
	}
	a.WhenIdle(func() {
		if a.running[j.Lane] == j {
			a.running[j.Lane] = nil
			finish()
		}
	})
}

// setLock takes the workspace's lock, or lets a search have it.
func (a *app) setLock(holds bool) {
	switch {
	case holds && !a.holdsLock:
		a.Lock.Lock()
	case !holds && a.holdsLock:
		a.Lock.Unlock()
	}
	a.holdsLock = holds
}

// Drop implements workspace.Loop.
func (a *app) Drop(lane workspace.Lane) {
	switch j := a.running[lane]; {
	case j == nil || lane == workspace.Main:
		return
	case lane == workspace.Searching:
		// It may be waiting for the lock, and has nothing to clear up.
		j.cancel()
	default:
		j.stop()
	}
	a.running[lane] = nil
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
func (a *app) IsBusy() bool { return a.running[workspace.Main] != nil }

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
	if a.running[j.Lane] == j {
		a.After(a.spinner.FPS, func() { a.spin(j) })
	}
}

// WhenIdle implements workspace.Loop.
func (a *app) WhenIdle(do func()) {
	if a.IsBusy() {
		a.waiting = append(a.waiting, waiter{do: do})
	} else {
		do()
	}
}

func (a *app) catchUp() {
	for !a.IsBusy() && len(a.waiting) > 0 {
		a.draw()
		next := a.waiting[0]
		a.waiting = a.waiting[1:]
		next.do()
	}
}

// pressWhileBusy keeps what is typed ahead of a load or a replay, which is meant for the state that follows. If that
// is stopped, no such state comes.
func (a *app) pressWhileBusy(msg tea.KeyMsg) {
	isKey := func(w waiter) bool { return w.isKey }
	switch {
	case key.Matches(msg, a.KeyMap.Back):
		a.running[workspace.Main].cancel()
		a.commands.Player.Playing, a.waiting = false, slices.DeleteFunc(a.waiting, isKey)
	case key.Matches(msg, a.KeyMap.Quit) && !slices.ContainsFunc(a.waiting, isKey):
		a.Perform(tea.Quit)
	case len(a.waiting) < mostTypedAhead:
		a.waiting = append(a.waiting, waiter{func() { a.Press(msg) }, true})
	}
}

// foremost returns the job that esc would stop, or nil.
func (a *app) foremost() *job {
	return cmp.Or(a.running[workspace.Main], a.running[workspace.Reloading], a.running[workspace.Searching])
}

func (a *app) progressLine() text.Line {
	j := a.foremost()
	elapsed := time.Since(j.started)
	frame := a.spinner.Frames[int(elapsed/a.spinner.FPS)%len(a.spinner.Frames)]
	line := text.In(theme.Accent, " "+frame+" esc").Add(theme.Plain, " stops  ").
		Add(theme.Strong, *j.label.Load()).Add(theme.Plain, fmt.Sprintf("  %.1f s", elapsed.Seconds()))
	if j.Progress == nil {
		return line
	}
	if runs, nodes := j.Progress(); nodes > 0 {
		line = line.Add(theme.Plain, "  "+phrase.Count(nodes, "node"))
	} else if runs > 0 {
		line = line.Add(theme.Plain, "  "+phrase.Count(runs, "run"))
	}
	return line
}
