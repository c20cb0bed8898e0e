package workspace

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// action is work on the exploration. It returns a remark to log first, or nothing.
type action func(context.Context) (string, error)

// act runs an action that moves the exploration by hand, and logs it.
func (w *Workspace) act(label string, work action) {
	w.actThen(label, work, func() {
		w.wish, w.hasJustWritten = noWish, false
		w.LogProgress()
	})
}

// actThen logs the remark of an action and calls then, unless the action fails or is stopped.
func (w *Workspace) actThen(label string, work action, then func()) {
	w.dropSearch()
	var remark string
	w.Do(label, func(ctx context.Context) (err error) {
		remark, err = work(ctx)
		return err
	}, func(stopped bool) {
		w.Log.Begin()
		if remark != "" {
			w.Log.Add(text.In(theme.Plain, remark))
		}
		if stopped {
			w.LogProgress()
			w.Log.Add(text.In(theme.Bad, "stopped"))
			return
		}
		then()
	})
}

// Step runs that many propagators, or all if the number is negative.
func (w *Workspace) Step(runs int64) {
	w.act("propagating", func(ctx context.Context) (string, error) {
		if runs == 1 {
			w.Exploration.Step()
		} else {
			w.Exploration.Advance(ctx, runs)
		}
		return "", nil
	})
}

// StepBack goes back that many runs or decisions.
func (w *Workspace) StepBack(steps int64) {
	w.act("going back", func(ctx context.Context) (string, error) {
		for ; steps > 0 && ctx.Err() == nil; steps-- {
			if !w.Exploration.Back(ctx) {
				return "this is the start", nil
			}
		}
		return "back to " + w.place(), nil
	})
}

// place says where the exploration is, as in "3 runs after E = 5".
func (w *Workspace) place() string {
	node, where := w.Exploration.Node(), "the start"
	if !node.ByHand() && w.Solver().State() == engine.Solved {
		return "a solution that a search found"
	}
	if node.Parent() != nil {
		where = w.NodeWords(node)
	}
	if steps := w.Exploration.Steps(); steps > 0 {
		return phrase.Count(steps, "run") + " after " + where
	}
	return where
}

// Decide makes a decision, unless it would change nothing or the solver has failed.
func (w *Workspace) Decide(d engine.Decision) {
	domain := w.Solver().Domain(d.Var)
	switch kept := domain.Intersect(d.Allowed()); {
	case w.Layout == Choose:
		w.choose(d)
	case w.Solver().State() == engine.Failed:
		w.Refuse("this state has failed; u takes the last decision back")
	case len(kept) == 0:
		w.refuseDecision(d)
	case slices.Equal(kept, domain):
		w.Say(w.Fact(d) + " holds already")
	default:
		w.SelectVar(d.Var)
		w.act("deciding", func(context.Context) (string, error) {
			w.Exploration.Decide(d)
			return "", nil
		})
	}
}

// Limit makes one or two decisions about a variable as one. In Choose they replace what was chosen for it.
func (w *Workspace) Limit(limits []engine.Decision) {
	switch v := limits[0].Var; {
	case len(limits) == 1:
		w.Decide(limits[0])
	case w.Layout == Choose:
		w.Rechoose([]model.Var{v}, limits, "chose "+w.Facts(limits, longestNode))
	default:
		w.act("deciding", func(context.Context) (string, error) {
			w.Exploration.Decide(limits...)
			return "", nil
		})
	}
}

// Undo takes the last decision or what-if back, or else the last edit that was written to a file.
func (w *Workspace) Undo() {
	if w.hasJustWritten {
		w.unwrite()
		return
	}
	impossible := "nothing to undo"
	if len(w.written) > 0 {
		impossible += " but the edit that was written; u again takes that out of the file"
	}
	w.travel(func(ctx context.Context) (bool, error) {
		moved, err := w.Exploration.Undo(ctx)
		w.hasJustWritten = !moved && len(w.written) > 0
		return moved, err
	}, "undone: back to ", impossible)
}

// Redo returns to where Undo was used.
func (w *Workspace) Redo() { w.travel(w.Exploration.Redo, "redone: now ", "nothing to redo") }

func (w *Workspace) travel(move func(context.Context) (bool, error), done, impossible string) {
	w.actThen("replaying", func(ctx context.Context) (string, error) {
		wereOff := w.CountOff()
		moved, err := move(ctx)
		switch areOff := w.CountOff(); {
		case !moved:
			return impossible, err
		case areOff < wereOff:
			return fmt.Sprintf("%s%s, with %d switched on again", done, w.place(), wereOff-areOff), err
		case areOff > wereOff:
			return fmt.Sprintf("%s%s, with %d switched off again", done, w.place(), areOff-wereOff), err
		}
		return done + w.place(), err
	}, func() {
		w.whatIf = ""
		if !w.IsAtSolution() {
			w.wish = noWish
		}
		w.LogProgress()
	})
}

// CountOff counts the source constraints and the single instances that are switched off. An eased instance
// is off only to make way for its copy, and does not count.
func (w *Workspace) CountOff() int {
	return len(w.Exploration.Off()) + max(0, len(w.Exploration.OffInstances())-w.Exploration.Easings())
}

// Jump goes to a node of the search tree.
func (w *Workspace) Jump(node *explore.Node) {
	w.act("replaying", func(ctx context.Context) (string, error) {
		w.Exploration.Jump(ctx, node)
		return "jumped to " + w.place(), nil
	})
}

// ToggleBookmark gives a node the first free number as its bookmark, or takes its bookmark away.
func (w *Workspace) ToggleBookmark(node *explore.Node) {
	if name := node.Bookmark(); name != "" {
		w.Exploration.SetBookmark(node, "")
		w.Say("removed bookmark " + name)
		return
	}
	number := 1
	for w.Bookmarked(strconv.Itoa(number)) != nil {
		number++
	}
	w.Bookmark(node, strconv.Itoa(number))
}

// Bookmark names a node.
func (w *Workspace) Bookmark(node *explore.Node, name string) {
	w.Exploration.SetBookmark(node, name)
	w.Say("bookmark " + name + " set; :goto " + name + " returns to it, and :diff compares another node with it")
}

// Bookmarked returns the node with that bookmark, or nil.
func (w *Workspace) Bookmarked(name string) *explore.Node {
	for _, node := range w.Exploration.Bookmarks() {
		if node.Bookmark() == name {
			return node
		}
	}
	return nil
}

// Until runs up to a breakpoint, which what describes.
func (w *Workspace) Until(breakpoint explore.Breakpoint, what string) {
	w.act("running until "+what, func(ctx context.Context) (string, error) {
		hit, err := w.Exploration.Until(ctx, breakpoint)
		if !hit {
			return "ran on, but never to where " + what, err
		}
		return "ran until " + what, err
	})
}

// SetScheduler replays the decisions under another scheduler.
func (w *Workspace) SetScheduler(name string) {
	w.Race, w.Folded = SchedulerRace, nil
	w.actThen("replaying", func(ctx context.Context) (string, error) {
		return "now under " + name, w.Exploration.SetScheduler(ctx, name)
	}, w.LogProgress)
}

// Switch turns a source constraint on or off.
func (w *Workspace) Switch(source model.SourceID, on bool) {
	remark := "switched off " + w.Words().Source(source) + "; u undoes it"
	if on {
		remark = "switched on " + w.Words().Source(source)
	}
	w.restructure(remark, func(ctx context.Context) error { return w.Exploration.Switch(ctx, source, on) })
}

// restructure makes a what-if, and solves again if a solution was the last thing asked for. The remark says what was
// done, and after a semicolon may give advice.
func (w *Workspace) restructure(remark string, change func(context.Context) error) {
	w.Folded, w.hasJustWritten = nil, false
	w.actThen("replaying", func(ctx context.Context) (string, error) { return remark, change(ctx) }, func() {
		w.whatIf, _, _ = strings.Cut(remark, "; ")
		w.SolveAgain()
	})
}
