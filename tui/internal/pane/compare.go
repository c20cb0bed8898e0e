package pane

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine/explore"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/results"
	"fdtui/tui/internal/workspace"
)

// Compare races schedulers, strategies or versions of the model side by side. Their solvers are its own, so it
// runs them in the background in short slices, and draws from a copy of how they stood after the last.
type Compare struct {
	*workspace.Workspace
	snapshot
	race
	// field is all that may take part, and chosen those that do.
	field, chosen []string
	columns       int // how many the screen has room for
	// climbs has, for each that takes part, its objective after each slice that improved it.
	climbs     [][]foothold
	comparison *explore.Comparison
	standings  []explore.Standing
	goal       explore.Goal
	agree      bool
	finished   int
	// stop is set while a slice is in the background, which alone may then touch the comparison.
	stop context.CancelFunc
	// queued is the keys for the comparison that were pressed meanwhile.
	queued []tea.KeyMsg
}

// foothold is an objective, and the time by which it was reached.
type foothold struct {
	time      time.Duration
	objective int64
}

// timeSlice is how long each contestant runs between two frames.
const timeSlice = 40 * time.Millisecond

// shownQueues is more than a column has room for.
const shownQueues = 12

// OpenCompare opens the view on the race of that name, paused before the first propagation. Without labels, the
// usual ones for that many columns take part.
func OpenCompare(w *workspace.Workspace, name string, labels []string, columns int) {
	v := &Compare{Workspace: w, columns: columns}
	v.restart(max(0, slices.Index(RaceNames(), name)), labels, func() { w.Open(v) })
}

// restart makes the solvers for a kind of race, or for the next kind that has two to choose from.
func (v *Compare) restart(kind int, chosen []string, then func()) {
	var comparison *explore.Comparison
	var r race
	var field []string
	v.Do("making the solvers", func(context.Context) (err error) {
		for all := races(); len(field) < 2 && err == nil; kind++ {
			r = all[kind%len(all)]
			field, err = r.field(v.Exploration)
		}
		if chosen == nil {
			chosen = r.usual(field, v.columns)
		}
		if slices.ContainsFunc(chosen, func(label string) bool { return !slices.Contains(field, label) }) {
			field = chosen
		}
		if err == nil {
			comparison, err = r.start(v.Exploration, chosen)
		}
		return err
	}, func(bool) {
		v.race, v.field, v.chosen, v.comparison, v.goal = r, field, chosen, comparison, explore.ToFixpoint
		v.standings, v.finished, v.climbs = comparison.Standings(shownQueues), 0, make([][]foothold, len(chosen))
		v.Race = r.name
		then()
	})
}

func (v *Compare) kind() int { return slices.Index(RaceNames(), v.name) }

// mostFootholds is more than a column has cells for.
const mostFootholds = 1024

func (v *Compare) noteClimbs() {
	for i, s := range v.standings {
		climb := v.climbs[i]
		last := len(climb) - 1
		if s.Solutions > 0 && (last < 0 || climb[last].objective != s.Objective) {
			v.climbs[i] = append(climb[:min(len(climb), mostFootholds-1)], foothold{s.Time, s.Objective})
		}
	}
}

// run goes on slice by slice until the goal is reached, or takes a single step.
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
			done = comparison.Run(ctx, goal, timeSlice)
		}
		standings := comparison.Standings(shownQueues)
		agree, finished := comparison.Agree(goal)
		return func() {
			stopped := ctx.Err() != nil
			stop()
			v.standings, v.agree, v.finished, v.stop = standings, agree, finished, nil
			v.noteClimbs()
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
	case v.stop != nil && key.Matches(msg, k.Step, k.Propagate, k.Enter, k.Next, k.ToEnd, k.Restart, k.Toggle),
		v.stop != nil && key.Matches(msg, k.NextPane):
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
		v.restart(v.kind(), v.chosen, func() {})
	case key.Matches(msg, k.NextPane):
		v.restart(v.kind()+1, nil, func() {})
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
	if index >= len(v.field) {
		return
	}
	chosen := slices.DeleteFunc(slices.Clone(v.field), func(label string) bool {
		return slices.Contains(v.chosen, label) == (label == v.field[index])
	})
	if len(chosen) < 2 {
		v.Refuse("a comparison needs two " + v.name)
		return
	}
	v.restart(v.kind(), chosen, func() {})
}

// Rows returns the table as it stands.
func (v *Compare) Rows() []results.Row {
	if v.sameTree {
		return results.Rows(v.Model().Name(), v.standings, v.goal, v.agree)
	}
	return results.ContestantRows(v.Model().Name(), v.standings, v.goal)
}

// Keys implements workspace.View.
func (v *Compare) Keys() []key.Binding {
	k := v.KeyMap
	if v.stop != nil {
		return []key.Binding{keys.As(k.Back, "stop")}
	}
	toggle := k.Toggle
	toggle.SetHelp(fmt.Sprintf("1-%d", len(v.field)), "choose")
	return []key.Binding{
		k.Step, keys.As(k.Propagate, "fixpoint"), keys.As(k.Next, "solution"), k.ToEnd,
		keys.As(k.NextPane, "other race"), toggle, k.Back, k.Restart, k.Export,
	}
}
