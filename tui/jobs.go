package tui

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"time"

	"github.com/charmbracelet/bubbles/key"
	"github.com/charmbracelet/bubbles/spinner"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine/explore"
	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// jobs runs one piece of work at a time off the update loop.
type jobs struct {
	job *job // nil unless one has outlasted the patience
	// patience is how long the loop waits for a job before it shows that it is busy. Most end sooner, and so
	// never flicker.
	patience time.Duration
	spinner  spinner.Spinner
	// waiting is what arrived during the job: keys typed ahead, and saves of the model.
	waiting []func()
}

type job struct {
	label   atomic.Pointer[string]
	started time.Time
	counted *explore.Exploration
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

// Do implements bench.Host.
func (a *app) Do(label string, work func(context.Context) error, done func(stopped bool)) {
	j := &job{counted: a.Exploration}
	j.setLabel(label)
	a.launch(j, work, done, a.fail)
}

func (j *job) setLabel(label string) { j.label.Store(&label) }

func (a *app) launch(j *job, work func(context.Context) error, done func(stopped bool), failed func(error)) {
	ctx, cancel := context.WithCancel(a.ctx)
	j.started, j.cancel, j.ended = time.Now(), cancel, make(chan struct{})
	var err error
	go func() {
		defer close(j.ended)
		defer func() {
			if cause := recover(); cause != nil {
				err = recovered(fmt.Sprint(cause))
			}
		}()
		err = work(ctx)
	}()
	finish := func() {
		stopped := ctx.Err() != nil
		if cancel(); a.Exploration != nil {
			a.Touch()
		}
		if err != nil && !errors.Is(err, context.Canceled) {
			failed(err)
		} else {
			done(stopped)
		}
	}
	select {
	case <-j.ended:
		finish()
	case <-time.After(a.patience):
		a.job = j
		a.spin(j)
		a.Background(func() func() {
			<-j.ended
			return func() {
				a.job = nil
				finish()
				a.catchUp()
			}
		})
	}
}

// Background implements bench.Host.
func (a *app) Background(work func() func()) {
	a.pending = append(a.pending, func() (msg tea.Msg) {
		defer func() {
			if cause := recover(); cause != nil {
				err := recovered(fmt.Sprint(cause))
				msg = call(func() { a.fail(err) })
			}
		}()
		return call(work())
	})
}

// spin keeps frames coming for as long as a job runs.
func (a *app) spin(j *job) {
	if a.job == j {
		a.after(a.spinner.FPS, func() { a.spin(j) })
	}
}

// whenIdle calls do now, or after the job that is running.
func (a *app) whenIdle(do func()) {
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
	case key.Matches(msg, a.Keys.Back):
		a.job.cancel()
		a.player.playing = false
	case key.Matches(msg, a.Keys.Quit) && len(a.waiting) == 0:
		a.quit()
	default:
		a.whenIdle(func() { a.Press(msg) })
	}
}

func (a *app) progressLine() text.Line {
	j := a.job
	elapsed := time.Since(j.started)
	line := text.In(theme.Accent, " "+a.spinner.Frames[int(elapsed/a.spinner.FPS)%len(a.spinner.Frames)]+" ").
		Add(theme.Accent, "esc").Add(theme.Plain, " stops  ").Add(theme.Strong, *j.label.Load()).Add(theme.Plain, fmt.Sprintf("  %.1f s", elapsed.Seconds()))
	if j.counted == nil {
		return line
	}
	runs, nodes := j.counted.Progress()
	if runs > 0 {
		line = line.Add(theme.Plain, "  "+phrase.Count(runs, "run"))
	}
	if nodes > 0 {
		line = line.Add(theme.Plain, "  "+phrase.Count(nodes, "node"))
	}
	return line
}

// fail shows an error: in the log if it is one line, and else on a page of its own.
func (a *app) fail(err error) {
	a.player.playing = false
	if !strings.Contains(err.Error(), "\n") && text.Width(err.Error()) < 2*a.width && a.Exploration != nil {
		a.Refuse(err.Error())
		return
	}
	remark := "Nothing has changed. esc goes back."
	if a.Exploration == nil && len(a.views) == 0 {
		a.Command("open")
	}
	a.Open(pane.NewFaults(a.Bench, "Error", remark, err))
}
