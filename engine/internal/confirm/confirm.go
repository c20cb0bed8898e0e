// Package confirm checks what is found in a guarded model against the model as MiniZinc compiles it for solving.
//
// Guards keep the author's constraints apart, but a compiler has faults and reflection, so a guarded model is not
// taken to mean what the plain one does. Where the two differ on an assignment, MiniZinc is given it as data, which
// leaves it little to do but evaluate, and that settles which is wrong. A wrong guarded model can then be mended.
//
// A problem without guards needs no check, and every claim about it is confirmed at once.
package confirm

import (
	"context"
	"errors"
	"slices"
	"strings"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// Outcome is how a check ended.
type Outcome uint8

// The outcomes.
const (
	Confirmed   Outcome = iota
	Unconfirmed         // the check was stopped, or could not be made
	Refuted             // the guarded model is wrong
)

// Finding is the result of a check.
type Finding struct {
	Outcome Outcome
	// Remark says why a claim is unconfirmed or refuted. With a confirmed one it says that the plain model is wrong.
	Remark string

	by      *Checker
	witness assignment // on which the guarded model is wrong
	isTrue  bool       // the witness is a solution
}

const (
	falseSolution  = "with its constraints kept apart, the model has a solution that it does not have as written"
	lostSolution   = "with its constraints kept apart, the model lacks a solution that it has as written"
	onlyWholeItems = "the plain model can only leave out the whole of a constraint, and here a part of one is changed"
	plainIsWrong   = "this MiniZinc compiles the model wrongly for plain solving, as a solution given back as data shows"
)

var (
	errIntroduced     = errors.New("the question is about a variable that only flattening makes")
	errDeclarationOff = errors.New("a declaration or a given value is switched off")
)

// And returns the finding on two claims together, which is the worse of the two.
func (f Finding) And(other Finding) Finding {
	if other.Outcome > f.Outcome || other.Outcome == f.Outcome && f.Remark == "" {
		return other
	}
	return f
}

// Impossible is the finding on a claim that cannot be checked, for a reason.
func (c *Checker) Impossible(reason string) Finding {
	if !c.problem.IsGuarded() {
		return Finding{}
	}
	return Finding{Outcome: Unconfirmed, Remark: reason}
}

// Stopped is the finding of a check whose context has ended.
func Stopped() Finding {
	return Finding{Outcome: Unconfirmed, Remark: "the check against the plain model was stopped"}
}

func unconfirmed(ctx context.Context, cause error) Finding {
	if ctx.Err() != nil {
		return Stopped()
	}
	reason, _, _ := strings.Cut(cause.Error(), "\n")
	return Finding{Outcome: Unconfirmed, Remark: "it could not be checked against the plain model: " + reason}
}

// Solution checks that the given values of the problem's variables are a solution.
func (c *Checker) Solution(ctx context.Context, value func(model.Var) int64) Finding {
	if !c.problem.IsGuarded() {
		return Finding{}
	}
	return c.solution(ctx, assignment{c.problem.Model, value})
}

func (c *Checker) solution(ctx context.Context, claimed assignment) Finding {
	named, err := c.reference(ctx, minizinc.Named)
	if err != nil {
		return unconfirmed(ctx, err)
	}
	isSolution, err := named.judge.accepts(ctx, claimed)
	switch {
	case isSolution && c.isLoose:
		return Finding{Outcome: Unconfirmed, Remark: onlyWholeItems}
	case isSolution:
		return Finding{}
	case err != nil || ctx.Err() != nil:
		return unconfirmed(ctx, err)
	}
	if slices.ContainsFunc(c.without(), c.isDeclaration) {
		return unconfirmed(ctx, errDeclarationOff)
	}
	if c.holdsAsGuardedData(ctx, claimed) {
		return Finding{Remark: plainIsWrong}
	} else if ctx.Err() != nil {
		return unconfirmed(ctx, nil)
	}
	return Finding{Outcome: Refuted, Remark: falseSolution, by: c, witness: claimed.copy()}
}

// isDeclaration reports whether a source is one that the plain model cannot do without.
func (c *Checker) isDeclaration(source model.Position) bool {
	return !strings.HasPrefix(c.problem.Model.Text(source), "constraint")
}

// holdsAsGuardedData has to compile once more, since the problem itself may not print its solutions as data.
func (c *Checker) holdsAsGuardedData(ctx context.Context, claimed assignment) bool {
	guarded, err := c.reference(ctx, minizinc.Guarded)
	if err != nil {
		return false
	}
	isSolution, _ := guarded.judge.accepts(ctx, claimed)
	if !isSolution {
		return false
	}
	holds, _ := c.holdsAsData(ctx, minizinc.Named, guarded.problem, guarded.judge.solution())
	return holds
}

// holdsAsData reports whether a solution of one compilation still is one when the model is compiled with it as data.
func (c *Checker) holdsAsData(
	ctx context.Context, route minizinc.Route, of *minizinc.Problem, solution assignment,
) (bool, error) {
	var text strings.Builder
	printer, err := of.Print(ctx, &text)
	if err != nil {
		return false, err
	}
	if err := errors.Join(printer.Solution(solution.value), printer.Close()); err != nil {
		return false, err
	}
	data := strings.TrimSuffix(text.String(), "----------\n")
	given, err := c.problem.Recompile(ctx, c.variant(route, data))
	if err != nil {
		return false, err
	}
	return accepts(ctx, given.Model, solution)
}

// mostFalseSolutions is how many solutions of a plain model that is known to be wrong are tried, at a compilation each.
const mostFalseSolutions = 4

// NoSolution checks that no solution agrees with the decisions, apart from those that were found, which may be nil.
// That a value is optimal is this claim with the decision that Better returns.
func (c *Checker) NoSolution(ctx context.Context, decisions []engine.Decision, found *Solutions) Finding {
	if !c.problem.IsGuarded() {
		return Finding{}
	}
	m := c.problem.Model
	// What needs no names is checked against the very model that plain solving takes.
	route := minizinc.Plain
	needsName := func(d engine.Decision) bool { return m.Plan().Goal == model.Satisfy || d.Var != m.Plan().Objective }
	if found.any() || slices.ContainsFunc(decisions, needsName) {
		route = minizinc.Named
	}
	plain, err := c.reference(ctx, route)
	if err != nil {
		return unconfirmed(ctx, err)
	}
	translated := newPairing(m, plain.problem.Model).translate(decisions)
	search := plain.judge.search(translated, c.Options)
	var finding Finding
	for tried := 0; tried < mostFalseSolutions; {
		isFound, err := search.Next(ctx)
		if err != nil {
			return unconfirmed(ctx, err)
		} else if !isFound {
			break
		}
		if found.has(plain.judge.solution()) {
			continue
		}
		if len(translated) < len(decisions) {
			return unconfirmed(ctx, errIntroduced)
		} else if c.isLoose {
			return Finding{Outcome: Unconfirmed, Remark: onlyWholeItems}
		}
		tried++
		finding = c.settle(ctx, route, plain, plain.judge.solution().copy())
		if finding.Outcome != Confirmed {
			break
		}
	}
	return finding
}

// Conflict checks that some source constraints and decisions cannot hold together.
func (c *Checker) Conflict(ctx context.Context, sources []model.SourceID, decisions []engine.Decision) Finding {
	if !c.problem.IsGuarded() {
		return Finding{}
	}
	// The members alone are the stronger claim, and mostly the quicker one to check.
	alone := c.only(sources)
	ofMembers := alone.NoSolution(ctx, decisions, nil)
	if ofMembers.Outcome == Confirmed || alone == c {
		return ofMembers
	}
	ofModel := c.NoSolution(ctx, decisions, nil)
	if ofModel.Outcome == Confirmed && ofMembers.Outcome == Refuted {
		return Finding{Outcome: Unconfirmed, Remark: "these constraints alone have a solution as they are " +
			"written; the whole model has none, but MiniZinc has folded a part of the reason into them"}
	}
	return ofModel
}

// settle judges a solution of the plain model that goes against a claim.
func (c *Checker) settle(ctx context.Context, route minizinc.Route, plain *reference, witness assignment) Finding {
	holds, err := c.holdsAsData(ctx, route, plain.problem, witness)
	if ctx.Err() != nil {
		return unconfirmed(ctx, nil)
	} else if err == nil && !holds {
		return Finding{Remark: plainIsWrong}
	}
	return Finding{Outcome: Refuted, Remark: lostSolution, by: c, witness: witness, isTrue: true}
}

// Better returns the decision that asks for a better objective than the given one.
func Better(plan model.Plan, objective int64) engine.Decision {
	if plan.Goal == model.Maximize {
		return engine.Decision{Var: plan.Objective, Relation: engine.AtLeast, Value: objective + 1}
	}
	return engine.Decision{Var: plan.Objective, Relation: engine.AtMost, Value: objective - 1}
}

// Mend returns the problem compiled so that it is right where the finding refuted it, and the new warnings, which
// name the constraints at fault.
func (f Finding) Mend(ctx context.Context) (*minizinc.Problem, []*model.Error, error) {
	c := f.by
	mended, err := c.problem.Mend(ctx, c.without(), func(m *model.Model) (bool, error) {
		isSolution, err := accepts(ctx, m, f.witness)
		return isSolution == f.isTrue, err
	})
	if err != nil {
		return nil, nil, err
	}
	isOld := func(warning *model.Error) bool {
		return slices.ContainsFunc(c.problem.Model.Warnings(), func(old *model.Error) bool { return *old == *warning })
	}
	return mended, slices.DeleteFunc(slices.Clone(mended.Model.Warnings()), isOld), nil
}
