package workspace

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/model/minizinc"
	"fdtui/tui/internal/confirm"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// claims is what the screen says of a guarded model, while that is checked against the plain one in the background.
type claims struct {
	// OnMended is called on the loop with a problem that should replace the open one, and what to say of it.
	OnMended func(mended *minizinc.Problem, remarks []string)

	// The state is a solution or a failure, and lasts until the next action. A verdict takes longer to check, so
	// that goes on until there is another.
	ofState, ofVerdict claim
	verdictAt          *explore.Node
	under              *constraints // nil if there is nothing to check
	followed           followedSearch
}

// constraints is what claims are made under. Its context ends when they change.
type constraints struct {
	problem *minizinc.Problem
	model   *model.Model
	off     []model.SourceID
	ctx     context.Context
	stop    context.CancelFunc
}

type claim struct {
	isOpen bool // it has not been confirmed
	serial int
	stop   context.CancelFunc

	// One check runs at a time, and keeps its compilations for the next.
	mutex     sync.Mutex
	checker   *confirm.Checker
	checkerOf *constraints
}

// check returns a finding, and the checker that made it.
type check func(context.Context, *confirm.Checker) (*confirm.Checker, confirm.Finding)

func (c *claim) withdraw() {
	if c.stop != nil {
		c.stop()
	}
	c.isOpen, c.stop = false, nil
	c.serial++
}

// IsUnconfirmed reports whether the solution, failure or verdict on the screen is still to be confirmed.
func (w *Workspace) IsUnconfirmed() bool {
	return w.ofState.isOpen || w.ofVerdict.isOpen && w.verdictAt == w.Exploration.Node()
}

// touchClaims drops the claims about other constraints than the present ones.
func (w *Workspace) touchClaims() {
	off := w.Exploration.Off()
	if w.under != nil && w.under.model == w.Model() && slices.Equal(w.under.off, off) && !w.isAmended() {
		return
	}
	w.dropClaims()
	if w.Problem != nil && w.Problem.IsGuarded() && !w.isAmended() {
		ctx, stop := context.WithCancel(context.Background())
		w.under = &constraints{w.Problem, w.Model(), slices.Clone(off), ctx, stop}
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
	for _, c := range []*claim{&w.ofState, &w.ofVerdict} {
		c.mutex.Lock()
		c.checker = nil
		c.mutex.Unlock()
	}
}

// confirmState starts to check the solution or the failure that is on the screen, if there is one.
func (w *Workspace) confirmState() {
	w.ofState.withdraw()
	switch solver := w.Solver(); {
	case w.under == nil:
	case w.IsAtSolution():
		values := w.shownValues()
		w.confirm(&w.ofState, "", func(ctx context.Context, c *confirm.Checker) (*confirm.Checker, confirm.Finding) {
			return c, c.Solution(ctx, func(v model.Var) int64 { return values[v] })
		})
	case solver.State() == engine.Failed && solver.Overflow() == nil:
		w.confirm(&w.ofState, "", noSolution(w.Exploration.Decisions(), nil))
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

func noSolution(decisions []engine.Decision, found *confirm.Solutions) check {
	return func(ctx context.Context, c *confirm.Checker) (*confirm.Checker, confirm.Finding) {
		return c, c.NoSolution(ctx, decisions, found)
	}
}

// ConfirmConflict starts to check what the search for a conflict has found, under some demands.
func (w *Workspace) ConfirmConflict(conflict explore.Conflict, demands []engine.Decision) {
	if w.under == nil || conflict.Verdict == explore.Unknown {
		return
	}
	under, decisions := w.under, slices.Concat(conflict.Decisions, demands)
	var sources []model.SourceID
	for _, culprit := range conflict.Sources {
		sources = append(sources, culprit.Source)
	}
	w.confirmVerdict("the answer", func(ctx context.Context, c *confirm.Checker) (*confirm.Checker, confirm.Finding) {
		switch {
		case conflict.Verdict == explore.Satisfiable:
			return c, c.Solution(ctx, conflict.Solution.Value)
		case len(c.Posted) > 0:
			return c, c.NoSolution(ctx, decisions, nil)
		}
		return confirm.Conflict(ctx, under.problem, sources, under.off, decisions)
	})
}

func (w *Workspace) confirmVerdict(subject string, run check) {
	w.ofVerdict.withdraw()
	w.verdictAt = w.Exploration.Node()
	w.Log.Add(text.In(theme.Changed, "unconfirmed until the plain compilation agrees"))
	w.confirm(&w.ofVerdict, subject, run)
}

// confirm runs a check in the background. If the claim has a subject, the log tells when that is confirmed.
func (w *Workspace) confirm(c *claim, subject string, run check) {
	under, serial := w.under, c.serial
	ctx, stop := context.WithCancel(under.ctx)
	c.isOpen, c.stop = true, stop
	w.Background(func() func() {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		if ctx.Err() != nil {
			return func() {}
		}
		if c.checkerOf != under {
			c.checker, c.checkerOf = under.newChecker(), under
		}
		checker, finding := run(ctx, c.checker)
		if finding.Outcome != confirm.Refuted {
			return func() { w.WhenIdle(func() { w.conclude(c, serial, subject, finding) }) }
		}
		// A model that is known to be wrong is mended, whatever the user has gone on to.
		mended, warnings, err := checker.Mend(under.ctx, finding)
		return func() { w.WhenIdle(func() { w.replace(under, finding, mended, warnings, err) }) }
	})
}

func (u *constraints) newChecker() *confirm.Checker {
	var written []model.SourceID
	var posted []string
	for source := range model.SourceID(u.model.NumSources()) {
		isPosted, isOff := int(source) >= u.problem.Model.NumSources(), slices.Contains(u.off, source)
		if isOff && !isPosted {
			written = append(written, source)
		} else if isPosted && !isOff {
			posted = append(posted, strings.TrimPrefix(u.model.Source(source).Name, "posted: "))
		}
	}
	checker := confirm.New(u.problem, written)
	checker.Posted, checker.Lifetime = posted, u.ctx
	checker.Options.Learning = engine.LearnAuto
	return checker
}

func (w *Workspace) conclude(c *claim, serial int, subject string, finding confirm.Finding) {
	if c.serial != serial {
		return
	}
	c.isOpen = finding.Outcome != confirm.Confirmed
	switch {
	case c.isOpen:
		w.Log.Add(text.In(theme.Changed, "this stays unconfirmed, since "+finding.Remark))
	case finding.Remark != "":
		w.Log.Add(text.In(theme.Changed, "warning: "+finding.Remark))
	case subject != "":
		w.Log.Add(text.In(theme.Good, subject+" is confirmed by the plain compilation"))
	}
}

func (w *Workspace) replace(
	under *constraints, refuted confirm.Finding, mended *minizinc.Problem, warnings []*model.Error, err error,
) {
	if under != w.under {
		return
	}
	remarks := []string{"that was wrong: " + refuted.Remark}
	if err != nil {
		w.Refuse(remarks[0])
		w.Log.Add(text.In(theme.Bad, "it could not be mended: "+err.Error()))
		return
	}
	for _, warning := range warnings {
		short := model.Error{Position: warning.Position, Message: warning.Message}
		short.Position.File = filepath.Base(short.Position.File)
		remarks = append(remarks, short.Error())
	}
	w.OnMended(mended, remarks)
}
