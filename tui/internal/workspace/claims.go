package workspace

import (
	"context"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"fdtui/engine"
	"fdtui/engine/ask"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/model/minizinc"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// claims is what the screen says of a guarded model, while that is confirmed in the background.
type claims struct {
	// OnMended is called on the loop with a problem that should replace the open one, and what to say of it.
	OnMended func(mended *minizinc.Problem, remarks []string)

	// The state is a solution or a failure, and lasts until the next action. A verdict takes longer to check, so
	// that goes on until there is another.
	ofState, ofVerdict claim
	verdictAt          *explore.Node
	under              *constraints // nil if there is nothing to check
	followed           followedSearch
	// asker is the latest, whose compilations the next one shares.
	asker *ask.Asker
	// checking is held for reading by each check, so that StopChecking can wait for all.
	checking sync.RWMutex
}

// constraints is what claims are made under. Its context ends when they change.
type constraints struct {
	model   *model.Model
	off     []model.SourceID
	dropped []model.InstanceID
	// told holds the doubts that the log has had, since they recur at every solution.
	told map[string]bool
	ctx  context.Context
	stop context.CancelFunc
}

type claim struct {
	stop      context.CancelFunc // nil unless it is being checked
	ctx       context.Context
	isDoubted bool
}

func (c *claim) withdraw() {
	if c.stop != nil {
		c.stop()
	}
	*c = claim{}
}

// Asker returns the engine's door for a question about the present place. It may then be asked off the loop.
func (w *Workspace) Asker(question explore.Question) *ask.Asker {
	return w.askerAt(w.Exploration.Situation(question))
}

func (w *Workspace) askerAt(situation explore.Situation) *ask.Asker {
	w.asker = ask.At(situation, w.asker)
	return w.asker
}

// IsUnconfirmed reports whether the solution, failure or verdict on the screen could not be confirmed.
func (w *Workspace) IsUnconfirmed() bool {
	return w.ofState.isDoubted || w.ofVerdict.isDoubted && w.verdictAt == w.Exploration.Node()
}

// IsChecking reports whether what the screen says is still being confirmed.
func (w *Workspace) IsChecking() bool { return w.ofState.stop != nil || w.ofVerdict.stop != nil }

// touchClaims drops the claims about other constraints than the present ones.
func (w *Workspace) touchClaims() {
	off, dropped := w.Exploration.Off(), w.Exploration.OffInstances()
	if u := w.under; u != nil && u.model == w.Model() && slices.Equal(u.off, off) && slices.Equal(u.dropped, dropped) {
		return
	}
	w.dropClaims()
	if w.Problem != nil && w.Problem.IsGuarded() {
		ctx, stop := context.WithCancel(context.Background())
		w.under = &constraints{w.Model(), slices.Clone(off), slices.Clone(dropped), map[string]bool{}, ctx, stop}
	}
}

func (w *Workspace) dropClaims() {
	if w.under != nil {
		w.under.stop()
	}
	w.under, w.followed = nil, followedSearch{}
	w.ofState.withdraw()
	w.ofVerdict.withdraw()
}

// StopChecking returns once no check has a program running or a file left.
func (w *Workspace) StopChecking() {
	w.dropClaims()
	w.StopBlaming()
	w.checking.Lock()
	defer w.checking.Unlock()
	w.asker = nil
}

// Checking is Background for work that may run a compiler. Whoever starts it stops it before StopChecking.
func (w *Workspace) Checking(work func() func()) {
	w.Background(func() func() {
		w.checking.RLock()
		defer w.checking.RUnlock()
		return work()
	})
}

// Asking is Checking for work that starts at once, and finds its own way back to the loop.
func (w *Workspace) Asking(work func()) {
	w.StopBlaming()
	w.checking.RLock()
	go func() {
		defer w.checking.RUnlock()
		work()
	}()
}

// checkGrace lets a quick check end, so that a stray esc does not leave an answer unchecked.
const checkGrace = time.Second

// WindDown ends all that nobody has asked for, for a user who has pressed esc.
func (w *Workspace) WindDown() {
	w.StopBlaming()
	if !w.IsChecking() {
		return
	}
	// A check that starts after the key is not what the key was meant for.
	running := map[*claim]context.Context{&w.ofState: w.ofState.ctx, &w.ofVerdict: w.ofVerdict.ctx}
	w.After(checkGrace, func() {
		hasStopped := false
		for c, check := range running {
			if check != nil && c.ctx == check {
				c.withdraw()
				hasStopped = true
			}
		}
		if hasStopped {
			w.Log.Add(text.In(theme.Changed, "esc has stopped the check against the plain compilation; N checks again"))
		}
	})
}

// confirmState starts to check the solution or the failure that is on the screen, if there is one.
func (w *Workspace) confirmState() {
	w.ofState.withdraw()
	switch solver := w.Solver(); {
	case w.under == nil:
	case w.IsAtSolution():
		asker, solution := w.Asker(explore.Question{}), explore.Solution{Values: w.shownValues()}
		w.confirm(&w.ofState, func(ctx context.Context) (ask.Confirmation, error) {
			return asker.ConfirmSolution(ctx, solution.Value)
		})
	case solver.State() == engine.Failed && solver.Overflow() == nil:
		w.confirmNoMore(&w.ofState, w.Exploration.Decisions(), &ask.Found{})
	}
}

func (w *Workspace) shownValues() []int64 {
	if w.paged != nil {
		return w.paged.Values
	}
	values := make([]int64, w.Problem.Model.NumVars())
	for v := range values {
		values[v] = w.Solver().Value(model.Var(v))
	}
	return values
}

func (w *Workspace) confirmNoMore(c *claim, decisions []engine.Decision, found *ask.Found) {
	situation := w.Exploration.Situation(explore.Question{})
	situation.Decisions = decisions
	asker := w.askerAt(situation)
	w.confirm(c, func(ctx context.Context) (ask.Confirmation, error) { return asker.ConfirmNoMore(ctx, found) })
}

// confirm runs a check in the background.
func (w *Workspace) confirm(c *claim, check func(context.Context) (ask.Confirmation, error)) {
	under := w.under
	ctx, stop := context.WithCancel(under.ctx)
	c.ctx, c.stop = ctx, stop
	w.Checking(func() func() {
		confirmation, err := check(ctx)
		conclude := func() {
			// A model that is known to be wrong is replaced, whatever the user has gone on to.
			if under != w.under || ctx.Err() != nil && confirmation.Mended == nil {
				return
			}
			c.withdraw()
			c.isDoubted = !confirmation.IsConfirmed
			if err != nil {
				w.Refuse("that was wrong: " + err.Error())
			} else if w.Heed(confirmation) {
				w.tellOnce(confirmation.Doubt, "this is unconfirmed, since ")
			}
		}
		return func() { w.WhenIdle(conclude) }
	})
}

func (w *Workspace) tellOnce(remark, prefix string) {
	if remark != "" && w.under != nil && !w.under.told[remark] {
		w.under.told[remark] = true
		w.Log.Add(text.In(theme.Changed, prefix+remark))
	}
}

// Heed logs the warnings that came with an answer. It reports false if the answer is not about the open problem, which
// has proved wrong and is now being replaced.
func (w *Workspace) Heed(c ask.Confirmation) bool {
	var remarks []string
	for _, warning := range c.Warnings {
		short := model.Error{Position: warning.Position, Message: warning.Message}
		if short.Position.File != "" {
			short.Position.File = filepath.Base(short.Position.File)
		}
		remarks = append(remarks, short.Error())
	}
	if c.Mended != nil {
		remarks[0] = "that was wrong: " + remarks[0]
		w.OnMended(c.Mended, remarks)
		return false
	}
	for _, remark := range remarks {
		w.tellOnce(remark, "warning: ")
	}
	return true
}
