package pane

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/results"
	"fdtui/tui/internal/workspace"
)

// Compare races schedulers side by side. Their solvers are its own, so it runs them in the background in
// short turns, and draws from a copy of how they stood after the last.
type Compare struct {
	*workspace.Workspace
	snapshot
	schedulers  []string
	decisions   int
	constraints int
	comparison  *explore.Comparison
	standings   []explore.Standing
	goal        explore.Goal
	agree       bool
	finished    int
	// stop is set while a turn is in the background, which alone may then touch the comparison.
	stop context.CancelFunc
	// queued is the keys for the comparison that were pressed meanwhile.
	queued []tea.KeyMsg
}

// turn is how long each scheduler runs between two frames.
const turn = 40 * time.Millisecond

// shownQueues is more than a column has room for.
const shownQueues = 12

// OpenCompare opens the view, paused before the first propagation.
func OpenCompare(w *workspace.Workspace, schedulers []string) {
	v := &Compare{Workspace: w, decisions: len(w.Exploration.Decisions()), constraints: w.Model().NumConstraints()}
	v.restart(schedulers, func() { w.Open(v) })
}

func (v *Compare) restart(schedulers []string, then func()) {
	var comparison *explore.Comparison
	v.Do("making the solvers", func(context.Context) (err error) {
		comparison, err = v.Exploration.Compare(schedulers)
		return err
	}, func(bool) {
		v.schedulers, v.comparison, v.goal = schedulers, comparison, explore.ToFixpoint
		v.standings, v.finished = comparison.Standings(shownQueues), 0
		then()
	})
}

// run takes turns until the goal is reached, or takes a single step.
func (v *Compare) run(goal explore.Goal, once bool) {
	ctx, stop := context.WithCancel(context.Background())
	comparison := v.comparison
	v.goal, v.stop = max(v.goal, goal), stop
	goal = v.goal
	if slices.ContainsFunc(v.standings, func(s explore.Standing) bool { return s.Reached < goal }) {
		v.finished = 0
	}
	v.Background(func() func() {
		done := once
		if once {
			comparison.Step(ctx, goal)
		} else {
			done = comparison.Run(ctx, goal, turn)
		}
		standings := comparison.Standings(shownQueues)
		agree, finished := comparison.Agree(goal)
		return func() {
			stopped := ctx.Err() != nil
			stop()
			v.standings, v.agree, v.finished, v.stop = standings, agree, finished, nil
			if !done && !stopped && len(v.queued) == 0 {
				v.run(goal, false)
			}
			for len(v.queued) > 0 && v.stop == nil {
				msg := v.queued[0]
				v.queued = v.queued[1:]
				v.Press(msg)
			}
		}
	})
}

// Leave stops the race when the view is closed.
func (v *Compare) Leave() {
	v.queued = nil
	if v.stop != nil {
		v.stop()
	}
}

// Key implements workspace.View.
func (v *Compare) Key(msg tea.KeyMsg) bool {
	switch k := v.KeyMap; {
	case v.stop != nil && key.Matches(msg, k.Back):
		v.Leave()
	case v.stop != nil && key.Matches(msg, k.Step, k.Propagate, k.Enter, k.Next, k.ToEnd, k.Restart, k.Toggle):
		v.queued = append(v.queued, msg)
	case key.Matches(msg, k.Step):
		// Once all have reached one goal, stepping goes on towards the next.
		if v.finished == len(v.standings) && v.goal < explore.ToEnd {
			v.goal++
		}
		v.run(v.goal, true)
	case key.Matches(msg, k.Propagate, k.Enter):
		v.run(explore.ToFixpoint, false)
	case key.Matches(msg, k.Next):
		v.run(explore.ToSolution, false)
	case key.Matches(msg, k.ToEnd):
		v.run(explore.ToEnd, false)
	case key.Matches(msg, k.Restart):
		v.restart(v.schedulers, func() {})
	case key.Matches(msg, k.Toggle):
		v.toggle(int(msg.Runes[0] - '1'))
	case key.Matches(msg, k.Export):
		v.Prompt("export " + v.Model().Name() + ".csv")
	case key.Matches(msg, k.Compare):
		v.Close()
	default:
		return false
	}
	return true
}

func (v *Compare) toggle(index int) {
	all := engine.Schedulers()
	if index >= len(all) {
		return
	}
	chosen := slices.DeleteFunc(slices.Clone(all), func(name string) bool {
		return slices.Contains(v.schedulers, name) == (name == all[index])
	})
	if len(chosen) < 2 {
		v.Refuse("a comparison needs two schedulers")
		return
	}
	v.restart(chosen, func() {})
}

// Rows returns the table as it stands.
func (v *Compare) Rows() []results.Row {
	return results.Rows(v.Model().Name(), v.standings, v.goal, v.agree)
}

// Keys implements workspace.View.
func (v *Compare) Keys() []key.Binding {
	k := v.KeyMap
	if v.stop != nil {
		return []key.Binding{keys.As(k.Back, "stop")}
	}
	toggle := k.Toggle
	toggle.SetHelp(fmt.Sprintf("1-%d", len(engine.Schedulers())), "choose")
	return []key.Binding{
		k.Step, keys.As(k.Propagate, "fixpoint"), keys.As(k.Next, "solution"), k.ToEnd,
		k.Restart, toggle, k.Export, k.Back,
	}
}
