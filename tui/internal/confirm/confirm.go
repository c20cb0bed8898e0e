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

	witness assignment // on which the guarded model is wrong
	isTrue  bool       // the witness is a solution
}

const (
	falseSolution = "with its constraints kept apart, the model has a solution that it does not have as written"
	lostSolution  = "with its constraints kept apart, the model lacks a solution that it has as written"
	plainIsWrong  = "this MiniZinc compiles the model wrongly for plain solving, as a solution given back as data shows"
)

func unconfirmed(ctx context.Context, cause error) Finding {
	if ctx.Err() != nil {
		return Finding{Outcome: Unconfirmed, Remark: "the check against the plain model was stopped"}
	}
	reason, _, _ := strings.Cut(cause.Error(), "\n")
	return Finding{Outcome: Unconfirmed, Remark: "it could not be checked against the plain model: " + reason}
}

// Checker checks claims about one problem. It belongs to one goroutine at a time.
type Checker struct {
	// Options are those for searching the plain model.
	Options engine.SearchOptions
	// Posted holds more constraints, as MiniZinc expressions, under which the claims are made.
	Posted []string
	// Lifetime, if set, bounds the compilations in place of the context of one check, since the next needs them too.
	Lifetime context.Context

	problem    *minizinc.Problem
	without    []model.Position
	references map[minizinc.Route]*reference
}

// New returns a checker for a problem with some of its source constraints switched off.
func New(problem *minizinc.Problem, off []model.SourceID) *Checker {
	c := &Checker{problem: problem, references: map[minizinc.Route]*reference{}}
	for _, source := range off {
		c.without = append(c.without, problem.Model.Source(source).Position)
	}
	return c
}

// reference is a compilation to check against, or the reason that there is none.
type reference struct {
	problem *minizinc.Problem
	judge   *judge
	err     error
}

func (c *Checker) variant(route minizinc.Route, data string) minizinc.Variant {
	return minizinc.Variant{Route: route, Without: c.without, Data: data, Constraints: c.Posted}
}

func (c *Checker) reference(ctx context.Context, route minizinc.Route) (*reference, error) {
	if known := c.references[route]; known != nil {
		return known, known.err
	}
	if c.Lifetime != nil {
		ctx = c.Lifetime
	}
	r := &reference{}
	r.problem, r.err = c.problem.Recompile(ctx, c.variant(route, ""))
	if r.err == nil {
		r.judge, r.err = newJudge(ctx, r.problem.Model)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	c.references[route] = r
	return r, r.err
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
	if err != nil {
		return unconfirmed(ctx, err)
	} else if isSolution {
		return Finding{}
	}
	if slices.ContainsFunc(c.without, c.isDeclaration) {
		return unconfirmed(ctx, errors.New("a declaration is switched off"))
	}
	if c.holdsAsGuardedData(ctx, claimed) {
		return Finding{Remark: plainIsWrong}
	} else if ctx.Err() != nil {
		return unconfirmed(ctx, nil)
	}
	return Finding{Outcome: Refuted, Remark: falseSolution, witness: claimed.copy()}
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

// Satisfiable checks that there is a solution with the given decisions, by finding one again.
func (c *Checker) Satisfiable(ctx context.Context, decisions []engine.Decision) Finding {
	if !c.problem.IsGuarded() {
		return Finding{}
	}
	m := c.problem.Model
	if len(c.without) > 0 || len(c.Posted) > 0 {
		changed, err := c.reference(ctx, minizinc.Guarded)
		if err != nil {
			return unconfirmed(ctx, err)
		}
		m, decisions = changed.problem.Model, newPairing(m, changed.problem.Model).translate(decisions)
	}
	own, err := newJudge(ctx, m)
	if err != nil {
		return unconfirmed(ctx, err)
	}
	found, err := own.search(decisions, engine.SearchOptions{Free: true, Learning: engine.LearnAuto}).Next(ctx)
	if !found {
		return unconfirmed(ctx, errors.Join(err, errors.New("the solution was not found again")))
	}
	return c.solution(ctx, own.solution())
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
			return unconfirmed(ctx, errors.New("a decision is on a variable that only flattening makes"))
		}
		tried++
		finding = c.settle(ctx, route, plain, plain.judge.solution().copy())
		if finding.Outcome != Confirmed {
			break
		}
	}
	return finding
}

// settle judges a solution of the plain model that goes against a claim.
func (c *Checker) settle(ctx context.Context, route minizinc.Route, plain *reference, witness assignment) Finding {
	holds, err := c.holdsAsData(ctx, route, plain.problem, witness)
	if ctx.Err() != nil {
		return unconfirmed(ctx, nil)
	} else if err == nil && !holds {
		return Finding{Remark: plainIsWrong}
	}
	return Finding{Outcome: Refuted, Remark: lostSolution, witness: witness, isTrue: true}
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
func (c *Checker) Mend(ctx context.Context, refuted Finding) (*minizinc.Problem, []*model.Error, error) {
	mended, err := c.problem.Mend(ctx, c.without, func(m *model.Model) (bool, error) {
		isSolution, err := accepts(ctx, m, refuted.witness)
		return isSolution == refuted.isTrue, err
	})
	if err != nil {
		return nil, nil, err
	}
	isOld := func(warning *model.Error) bool {
		return slices.ContainsFunc(c.problem.Model.Warnings(), func(old *model.Error) bool { return *old == *warning })
	}
	return mended, slices.DeleteFunc(slices.Clone(mended.Model.Warnings()), isOld), nil
}
