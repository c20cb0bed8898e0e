package workspace

import (
	"context"
	"time"

	"fdtui/engine/ask"
	"fdtui/engine/explore"
	"fdtui/model"
)

// Blame is the constraints that forbid any solution, or any better one, for the source to mark.
type Blame struct {
	Instances []model.InstanceID
	// IsOfOptimum is set if they only hold the optimum back.
	IsOfOptimum bool
	at          *explore.Node
}

// Blame returns that of the present state, or nil if none is known.
func (w *Workspace) Blame() *Blame {
	if w.blame == nil || w.blame.at != w.Exploration.Node() || w.IsSearching() {
		return nil
	}
	return w.blame
}

// TakeBlame keeps the answer to why there is no solution here, or no better one.
func (w *Workspace) TakeBlame(e ask.Explanation) {
	if e.Verdict != explore.Unsatisfiable || !e.IsMinimal && !e.IsDirect {
		return
	}
	w.blame = &Blame{IsOfOptimum: e.Best.Values != nil, at: w.Exploration.Node()}
	for _, member := range w.Words().ConflictMembers(e.Conflict) {
		w.blame.Instances = append(w.blame.Instances, member.Instances...)
	}
}

// blameTime is how long it may take to find what holds an optimum back, when nobody has asked.
const blameTime = 2 * time.Second

// lookForBlame finds what holds the optimum back, if the source is in sight and that is quickly done.
func (w *Workspace) lookForBlame() {
	best, known := w.Optimum()
	if !known || w.Layout != Solve || w.Blame() != nil || w.History().Found.Time > blameTime {
		return
	}
	ctx, stop := context.WithCancel(context.Background())
	w.stopBlaming = stop
	asker, node, series := w.Asker(explore.Question{SkipsSearch: true}), w.Exploration.Node(), w.series
	options := ask.WhyOptions{From: explore.Solution{Values: best.Values, IsOptimal: true}}
	w.Checking(func() func() {
		limited, cancel := context.WithTimeout(ctx, blameTime)
		defer cancel()
		e, err := asker.WhyNotBetter(limited, options)
		take := func() {
			isCurrent := ctx.Err() == nil && w.series == series && w.Exploration.Node() == node
			if stop(); isCurrent && err == nil && e.IsConfirmed && e.Mended == nil {
				w.TakeBlame(e)
			}
		}
		return func() { w.WhenIdle(take) }
	})
}

// StopBlaming ends that search, if it is running.
func (w *Workspace) StopBlaming() {
	if w.stopBlaming != nil {
		w.stopBlaming()
	}
}
