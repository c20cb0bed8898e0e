package bench

import (
	"context"
	"errors"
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

// act runs an action on the exploration and logs it. The work returns a remark to log first, or nothing.
func (b *Bench) act(label string, work func(context.Context) (string, error)) {
	var remark string
	b.Do(label, func(ctx context.Context) (err error) {
		remark, err = work(ctx)
		return err
	}, func(stopped bool) {
		b.Log.Begin()
		if remark != "" {
			b.Log.Add(text.In(theme.Plain, remark))
		}
		if b.LogProgress(); stopped {
			b.Log.Add(text.In(theme.Bad, "stopped"))
		}
	})
}

// Step runs that many propagators, or all if the number is negative.
func (b *Bench) Step(runs int64) {
	b.act("propagating", func(ctx context.Context) (string, error) {
		if runs == 1 {
			b.Exploration.Step()
		} else {
			b.Exploration.Advance(ctx, runs)
		}
		return "", nil
	})
}

// StepBack goes back that many runs or decisions.
func (b *Bench) StepBack(steps int64) {
	b.act("going back", func(ctx context.Context) (string, error) {
		for ; steps > 0 && ctx.Err() == nil; steps-- {
			if !b.Exploration.Back(ctx) {
				return "this is the start", nil
			}
		}
		return "back to " + b.place(), nil
	})
}

// place says where the exploration is, as in "3 runs after E = 5".
func (b *Bench) place() string {
	node, where := b.Exploration.Node(), "the start"
	if node.Parent() != nil {
		where = node.Describe(b.Model())
	}
	if steps := b.Exploration.Steps(); steps > 0 {
		return phrase.Count(steps, "run") + " after " + where
	}
	return where
}

// Decide makes a decision, unless it would change nothing or the solver has failed.
func (b *Bench) Decide(d engine.Decision) {
	m, domain := b.Model(), b.Solver().Domain(d.Var)
	switch kept := domain.Intersect(d.Allowed()); {
	case b.Solver().State() == engine.Failed:
		b.Refuse("this state has failed; u takes the last decision back")
	case len(kept) == 0:
		b.Refuse(d.Describe(m) + " leaves no value: " + m.VarName(d.Var) + " is " + m.SetName(d.Var, domain) + ". w says why.")
	case slices.Equal(kept, domain):
		b.Say(d.Describe(m) + " holds already")
	default:
		b.SelectVar(d.Var)
		b.act("deciding", func(context.Context) (string, error) {
			b.Exploration.Decide(d)
			return "", nil
		})
	}
}

// Undo takes the last decision back.
func (b *Bench) Undo() { b.travel(b.Exploration.Undo, "undone: back to ", "nothing to undo") }

// Redo returns to where Undo was used.
func (b *Bench) Redo() { b.travel(b.Exploration.Redo, "redone: now ", "nothing to redo") }

func (b *Bench) travel(move func(context.Context) (bool, error), done, impossible string) {
	b.act("replaying", func(ctx context.Context) (string, error) {
		moved, err := move(ctx)
		if !moved {
			return impossible, err
		}
		return done + b.place(), err
	})
}

// Jump goes to a node of the search tree.
func (b *Bench) Jump(node *explore.Node) {
	b.act("replaying", func(ctx context.Context) (string, error) {
		b.Exploration.Jump(ctx, node)
		return "jumped to " + b.place(), nil
	})
}

// ToggleBookmark gives a node the first free number as its bookmark, or takes its bookmark away.
func (b *Bench) ToggleBookmark(node *explore.Node) {
	if name := node.Bookmark(); name != "" {
		b.Exploration.SetBookmark(node, "")
		b.Say("removed bookmark " + name)
		return
	}
	number := 1
	for b.Bookmarked(strconv.Itoa(number)) != nil {
		number++
	}
	b.Bookmark(node, strconv.Itoa(number))
}

// Bookmark names a node.
func (b *Bench) Bookmark(node *explore.Node, name string) {
	b.Exploration.SetBookmark(node, name)
	b.Say("bookmark " + name + " set; :goto " + name + " returns to it, and D compares another node with it")
}

// Bookmarked returns the node with that bookmark, or nil.
func (b *Bench) Bookmarked(name string) *explore.Node {
	for _, node := range b.Exploration.Bookmarks() {
		if node.Bookmark() == name {
			return node
		}
	}
	return nil
}

// SearchFrom goes from a node to the next solution, or to the best.
func (b *Bench) SearchFrom(node *explore.Node, best bool) {
	optimises, search := b.Model().Plan().Goal != model.Satisfy, b.Exploration.NextSolution
	if best && optimises {
		search = b.Exploration.BestSolution
	}
	b.act("searching", func(ctx context.Context) (string, error) {
		if node != b.Exploration.Node() {
			b.Exploration.Jump(ctx, node)
		}
		found, err := search(ctx)
		summary := searchSummary(found)
		switch {
		case !found.Exhausted:
			return "searched " + summary + "; n goes on", err
		case optimises && found.Solutions > 0:
			return "this is the optimum below where the search began (" + summary + ")", err
		case found.Solutions > 0:
			return "no more solutions below where the search began (" + summary + "); u goes back", err
		}
		return "no solution from here (" + summary + "); x finds the constraints to blame", err
	})
}

// Until runs up to a breakpoint, which what describes.
func (b *Bench) Until(breakpoint explore.Breakpoint, what string) {
	b.act("running until "+what, func(ctx context.Context) (string, error) {
		hit, err := b.Exploration.Until(ctx, breakpoint)
		if !hit {
			return "ran on, but never to where " + what, err
		}
		return "ran until " + what, err
	})
}

// SetScheduler replays the decisions under another scheduler.
func (b *Bench) SetScheduler(name string) {
	b.restructure("now under "+name, func(ctx context.Context) error { return b.Exploration.SetScheduler(ctx, name) })
}

// Switch turns a source constraint on or off.
func (b *Bench) Switch(source model.SourceID, on bool) {
	remark := "switched off " + b.Words().Source(source) + "; u undoes it"
	if on {
		remark = "switched on " + b.Words().Source(source)
	}
	b.restructure(remark, func(ctx context.Context) error { return b.Exploration.Switch(ctx, source, on) })
}

// Post adds a constraint.
func (b *Bench) Post(constraint string) {
	b.restructure("posted "+constraint+"; u undoes it", func(ctx context.Context) error {
		err := b.Exploration.Post(ctx, constraint)
		if fault := (*model.Error)(nil); errors.As(err, &fault) && strings.HasPrefix(fault.Message, "unknown name") {
			fault.Message += " (:post knows the variables and enum values; for a parameter, write its value)"
		}
		return err
	})
}

func (b *Bench) restructure(remark string, change func(context.Context) error) {
	b.Folded = nil
	b.act("replaying", func(ctx context.Context) (string, error) { return remark, change(ctx) })
}

// FindSplitter selects the variable whose fixing splits its BCC best.
func (b *Bench) FindSplitter() {
	var best model.Var
	var found bool
	b.Do("trying each variable", func(ctx context.Context) error {
		best, found = b.Solver().BestSplitter(ctx, func(v model.Var) bool { return !b.Words().Folds(v) })
		return nil
	}, func(bool) {
		if !found {
			b.Say("no variable is on a cycle, so there is nothing left to split")
			return
		}
		b.SelectVar(best)
		forecast, _ := b.Forecast(best, true)
		b.Say(b.Model().VarName(best) + " splits best: " + phrase.Forecast(forecast))
	})
}
