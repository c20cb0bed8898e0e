package ask

import (
	"context"
	"math"
	"slices"
	"sync"
	"time"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/engine/internal/confirm"
	"fdtui/engine/internal/slip"
	"fdtui/model"
)

// RepairOptions say which repairs are wanted. The zero value asks for all of the smallest size, and no mistakes.
type RepairOptions struct {
	// Most, unless it is 0, bounds how many sets of instances are given.
	Most int
	// MostLikely is how many mistakes to look for. Each edit that is tried takes a compilation.
	MostLikely int
	// Earlier, if set, is the model as it was when it last had a solution. What has changed since is suspect.
	Earlier *model.Model
	// Keep lists the instances that no repair may give up or edit.
	Keep []model.InstanceID
	// Show, if set, is told of the answer each time that it has changed, from one goroutine at a time.
	Show func(Repairs)
}

// Repairs is the changes that give a model a solution.
type Repairs struct {
	// Verdict is that on the model as it is.
	Verdict explore.Verdict
	// Likely has the likeliest mistakes first, and Causes the expressions that fail for want of a value.
	Likely []Mistake
	Causes []Cause
	// Repairs has the smallest sets of instances to give up, and then the declared bounds to move.
	Repairs []explore.Repair
	Confirmation
}

// Repairs asks what would give the model a solution. Decisions, declarations and definitions are never given up. Under
// a deadline it improves on a repair that is not proved smallest until then, and else until it stops gaining.
func (a *Asker) Repairs(ctx context.Context, options RepairOptions) (Repairs, error) {
	r := &repairer{attempt: a.begin(), options: options}
	if options.Most == 0 {
		r.options.Most = math.MaxInt
	}
	// That nothing is better than the optimum is no mistake.
	plan := a.situation.Model().Plan()
	isOnObjective := func(d engine.Decision) bool { return plan.Goal != model.Satisfy && d.Var == plan.Objective }
	if slices.ContainsFunc(a.situation.Demands, isOnObjective) {
		r.options.MostLikely = 0
	}
	try := func() (confirm.Finding, error) {
		r.options.Keep = sameInstances(options.Keep, a.situation.Model(), r.attempt.situation.Model())
		return r.find(ctx)
	}
	err := r.attempt.repeat(ctx, try)
	if err != nil && r.isRepairRefuted && ctx.Err() == nil {
		// A compiler that finds the whole model false may leave too little of it to solve. Edits are compiled anew.
		r.offersOnlyEdits = true
		err = r.attempt.repeat(ctx, try)
	}
	if isStop(ctx, err) {
		r.forget()
		err = nil
	}
	r.update(func() {})
	return r.answer(), err
}

// repairer works out one answer. Once the model is known to have no solution, the looks for slips and for bounds go on
// beside that for the smallest repair.
type repairer struct {
	attempt *attempt
	options RepairOptions
	// isRepairRefuted is set if the latest try gave something up, and its solution failed the check.
	isRepairRefuted, offersOnlyEdits bool

	mutex           sync.Mutex // for what follows, and for showing
	verdict         explore.Verdict
	dropping, moved []explore.Repair
	findings        []slip.Finding
	causes          []slip.Cause
}

func (r *repairer) answer() Repairs {
	answer := Repairs{
		Verdict: r.verdict, Repairs: slices.Concat(r.dropping, r.moved), Causes: causesOf(r.causes),
		Confirmation: r.attempt.Confirmation,
	}
	findings := r.findings
	if r.offersOnlyEdits {
		answer.Repairs, findings = r.moved, slices.DeleteFunc(slices.Clone(findings), func(f slip.Finding) bool { return f.Edit == nil })
	}
	if r.verdict == explore.Unsatisfiable {
		answer.Likely = likeliest(r.attempt.situation.Model(), findings, answer.Repairs, r.options.MostLikely)
	}
	return answer
}

func (r *repairer) forget() {
	r.verdict, r.dropping, r.moved, r.findings, r.causes = explore.Unknown, nil, nil, nil, nil
}

// update changes the answer, and shows it.
func (r *repairer) update(change func()) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if change(); r.options.Show != nil {
		r.options.Show(r.answer())
	}
}

// editsHeadStart is how long the look for bounds waits for a first edit. It changes when an answer comes, not what it is.
const editsHeadStart = 2 * time.Second

func (r *repairer) find(ctx context.Context) (confirm.Finding, error) {
	r.forget()
	ctx, stop := context.WithCancel(ctx)
	var others group
	defer others.running.Wait()
	defer stop()
	lookFurther := sync.OnceFunc(func() {
		// Both looks compile the model again and again, and an edit is the better first answer.
		waiting, release := context.WithTimeout(ctx, editsHeadStart)
		others.start(func() error {
			defer release()
			return r.findSlips(ctx, release)
		})
		others.start(func() error {
			<-waiting.Done()
			return r.findBounds(ctx)
		})
	})
	finding, err := r.findSmallest(ctx, lookFurther)
	if err != nil || finding.Outcome == confirm.Refuted {
		return finding, err
	}
	return finding, others.wait()
}

func (r *repairer) findSmallest(ctx context.Context, lookFurther func()) (confirm.Finding, error) {
	q, err := r.attempt.situation.Inquire()
	if err != nil {
		return confirm.Finding{}, err
	}
	improving, stop := r.leavingTimeToCheck(ctx)
	defer stop()
	verdict, repairs, err := q.Repairs(improving, r.options.Keep, r.options.Most, func(repair explore.Repair) {
		r.update(func() {
			isProvisional := func(old explore.Repair) bool { return old.IsProvisional }
			if r.dropping = append(slices.DeleteFunc(slices.Clone(r.dropping), isProvisional), repair); repair.AtLeast > 0 {
				r.verdict = explore.Unsatisfiable
				lookFurther()
			}
		})
	})
	if r.update(func() { r.verdict, r.dropping = verdict, repairs }); err != nil {
		return confirm.Finding{}, err
	}
	switch verdict {
	case explore.Unknown:
		return confirm.Finding{}, nil
	case explore.Satisfiable:
		conflict, err := q.Conflict(ctx, nil)
		if conflict.Verdict != explore.Satisfiable {
			return confirm.Stopped(), err
		}
		return r.attempt.checker.Solution(ctx, conflict.Solution.Value), err
	}
	lookFurther()
	var finding confirm.Finding
	if !r.offersOnlyEdits {
		finding = r.attempt.checkRepairs(ctx, repairs)
	}
	if r.isRepairRefuted = finding.Outcome == confirm.Refuted; r.isRepairRefuted {
		return finding, nil
	}
	return finding.And(r.attempt.checker.NoSolution(ctx, r.attempt.premises(), nil)), nil
}

// checkShare is the fraction of the time that is kept for the check, since a repair is improved until its deadline.
const checkShare = 8

// leavingTimeToCheck returns a context that ends early, if there is a repair to check by then.
func (r *repairer) leavingTimeToCheck(ctx context.Context) (context.Context, context.CancelFunc) {
	deadline, isLimited := ctx.Deadline()
	if !isLimited || !r.attempt.situation.Problem().IsGuarded() {
		return ctx, func() {}
	}
	ctx, stop := context.WithCancel(ctx)
	left := time.Until(deadline)
	timer := time.AfterFunc(left-left/checkShare, func() {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		if len(r.dropping) > 0 {
			stop()
		}
	})
	return ctx, func() {
		timer.Stop()
		stop()
	}
}

func (r *repairer) findSlips(ctx context.Context, foundEdit func()) error {
	if r.options.MostLikely == 0 {
		return nil
	}
	subject, err := r.attempt.situation.Subject(r.options.Keep)
	if err != nil {
		return err
	}
	subject.Earlier = r.options.Earlier
	slip.Find(ctx, subject, r.options.MostLikely, func(findings []slip.Finding, causes []slip.Cause) {
		r.update(func() { r.findings, r.causes = findings, causes })
		if slices.ContainsFunc(findings, func(f slip.Finding) bool { return f.Edit != nil }) {
			foundEdit()
		}
	})
	return nil
}

func (r *repairer) findBounds(ctx context.Context) error {
	q, err := r.attempt.situation.Inquire()
	if err != nil {
		return err
	}
	moved, err := q.Redeclarations(ctx)
	r.update(func() { r.moved = moved })
	return err
}

// checkRepairs tries each solution on the plain model, which can only leave out the whole of each item that a repair
// touches.
func (t *attempt) checkRepairs(ctx context.Context, repairs []explore.Repair) (finding confirm.Finding) {
	m := t.situation.Model()
	for _, repair := range repairs {
		var touched []model.SourceID
		var changesGiven bool
		for _, concession := range repair.Concessions {
			instance := m.Instance(concession.Instance)
			touched, changesGiven = append(touched, instance.Source), changesGiven || instance.Role == model.Given
		}
		if changesGiven {
			finding = finding.And(t.checker.Impossible("a repair changes a given value, which the plain model has built in"))
			continue
		}
		if finding = finding.And(t.checker.Without(touched).Solution(ctx, repair.Solution.Value)); finding.Outcome == confirm.Refuted {
			return finding
		}
	}
	return finding
}

// sameInstances returns the instances of a mended model that stand for some of the old one's. A constraint that has
// lost its guard may have become one instance.
func sameInstances(instances []model.InstanceID, from, to *model.Model) (same []model.InstanceID) {
	if from == to {
		return instances
	}
	type place struct {
		item    model.Position
		indices string
	}
	wanted := map[place]bool{}
	for _, id := range instances {
		old := from.Instance(id)
		item := from.Source(old.Source).Position
		wanted[place{item, old.Indices}], wanted[place{item, ""}] = true, true
	}
	for id := range model.InstanceID(to.NumInstances()) {
		if each := to.Instance(id); wanted[place{to.Source(each.Source).Position, each.Indices}] {
			same = append(same, id)
		}
	}
	return same
}
