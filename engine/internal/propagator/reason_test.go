package propagator

import (
	"fmt"
	"slices"
	"testing"

	"fdtui/engine/internal/brute"
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// mostUnexplained is the share of reasons for which a rule may fall back on whole domains.
const mostUnexplained = 0.02

// TestReasons checks every reason of every propagator against brute force: its premises held before the change,
// and with the constraint they imply the conclusion. It asks for each fact that a change made true.
func TestReasons(t *testing.T) {
	for _, rule := range brute.Rules {
		t.Run(rule.Name, func(t *testing.T) {
			t.Parallel()
			var count reasonCount
			for seed := range *trials / 2 {
				tr := newTrial(t, rule, seed)
				if tr.restrict(tr.bench) {
					tr.walkExplaining(&count)
				}
			}
			if count.asked < 100 || float64(count.unexplained) > mostUnexplained*float64(count.asked) {
				t.Errorf("%d reasons were asked for, and %d were whole domains", count.asked, count.unexplained)
			}
		})
	}
}

type reasonCount struct{ asked, unexplained int }

// explaining is a trial under a log, with the solutions that its root allows.
type explaining struct {
	*trial
	solutions [][]int64
	count     *reasonCount
}

func (tr *trial) walkExplaining(count *reasonCount) {
	e := explaining{tr, tr.problem.Solutions(tr.Set), count}
	if tr.seed%6 == 4 || tr.gen.Reuse > 0 {
		// Huge numbers and repeated variables are checked, but need not get a good reason.
		e.count = &reasonCount{}
	}
	tr.StartLog()
	var marks []domain.Mark
	for range 12 {
		tr.Cause = 0
		consistent := tr.settle()
		if !consistent && tr.TakeOverflow() {
			return
		}
		if !consistent {
			e.checkFailure()
		}
		if !consistent || !slices.ContainsFunc(tr.problem.Scope(0), func(x Var) bool { return !tr.IsFixed(x) }) {
			// Reasons are asked for late, when the domains have moved on.
			e.checkChanges()
			if len(marks) == 0 {
				return
			}
			back := tr.gen.IntN(len(marks))
			tr.Undo(marks[back])
			marks = marks[:back]
		}
		marks = append(marks, tr.Mark())
		tr.Cause = domain.ByDecision
		for v := range tr.allowed {
			tr.allowed[v] = tr.Set(Var(v))
		}
		tr.prune()
	}
	e.checkChanges()
}

func (e explaining) checkFailure() {
	var past domain.Past
	past.Now(e.Store)
	e.explain(&past)
	e.checkReason(past.Premises, domain.ChangeID(len(e.Logged)), func([]int64) bool { return false })
}

func (e explaining) explain(past *domain.Past) {
	e.count.asked++
	if !Explain(e.propagator, e.problem.Constraint(0), past) {
		e.count.unexplained++
	}
}

func (e explaining) checkChanges() {
	for id := range domain.ChangeID(len(e.Logged)) {
		change := &e.Logged[id]
		if change.Cause == domain.ByDecision || change.IsGap() {
			continue
		}
		for _, fact := range e.factsOf(id) {
			var past domain.Past
			if change.Cause < 0 {
				past.CiteOwn(e.Store, id, fact)
			} else {
				past.Before(e.Store, id, fact)
				e.explain(&past)
			}
			e.checkReason(past.Premises, id, func(solution []int64) bool { return fact.Allows(solution[fact.Var]) })
		}
	}
}

// factsOf lists the strongest fact of a change, and some weaker ones that it was the first to make true.
func (e explaining) factsOf(id domain.ChangeID) []domain.Atom {
	change := &e.Logged[id]
	facts := []domain.Atom{change.Fact()}
	if change.Kind == domain.MinRose || change.Kind == domain.MaxFell {
		lost := domain.Atom{Var: change.Var, Relation: domain.NotEqual, Value: change.Old}
		facts = append(facts, lost, change.Strengthened(lost))
	}
	return slices.DeleteFunc(slices.Compact(facts), func(fact domain.Atom) bool { return e.Find(fact) != id })
}

func (e explaining) checkReason(premises []domain.Premise, before domain.ChangeID, follows func([]int64) bool) {
	for _, premise := range premises {
		if premise.Change >= before || !e.Holds(premise.Atom) || e.Logged[premise.Change].Var != premise.Var {
			e.fatalf("a premise did not hold earlier:", reasonText{premises, before, e.Logged})
		}
	}
	for _, solution := range e.solutions {
		breaks := func(premise domain.Premise) bool {
			change, value := e.Logged[premise.Change], solution[premise.Var]
			if change.IsGap() {
				return model.Interval(change.Value, change.Old).Contains(value)
			}
			return !premise.Allows(value)
		}
		if !slices.ContainsFunc(premises, breaks) && !follows(solution) {
			e.fatalf("a reason cuts off a solution:", reasonText{premises, before, e.Logged})
		}
	}
}

type reasonText struct {
	premises []domain.Premise
	of       domain.ChangeID
	log      []domain.Change
}

func (r reasonText) String() string {
	return fmt.Sprintf("%+v for change %d of %+v", r.premises, r.of, r.log)
}
