package ask

import (
	"context"
	"slices"

	"fdtui/engine/explore"
	"fdtui/engine/internal/slip"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// MistakeKind says what would mend a mistake.
type MistakeKind string

// The kinds of mistake.
const (
	Edit      MistakeKind = "edit"      // a small change to the text of the model or its data
	Rule      MistakeKind = "rule"      // giving up one conjunct in all its turns
	Instances MistakeKind = "instances" // giving up the smallest repair
	Bound     MistakeKind = "bound"     // moving a declared bound
)

// Mistake is a likely reason that a model has no solution, with a repair that has been found to give it one.
type Mistake struct {
	Kind MistakeKind
	// Route has the narrowest place that is known, and the text of a rule, or of the conjunct that an edit lies in.
	Route
	// Lines holds the whole lines that an edit lies in, as they are.
	Lines  string
	Repair explore.Repair

	odds float64
}

// Cause is an expression that leaves no solution by having no value: an index is out of range, a divisor is zero, or a
// declared type is too narrow.
type Cause struct {
	Position model.Position
	Text     string
}

// Route is where something is stated. If that is in a predicate or a function, Calls leads there from a constraint item.
type Route struct {
	Position model.Position
	Calls    []model.Position
	// Text has the callers' arguments in the place of the parameters.
	Text string
}

// The odds of the repairs that are no edits, on the slip finder's scale, on which a likely edit has 1.
const instancesOdds, limitsOdds, boundOdds = 0.2, 0.5, 0.25

// likeliest ranks the findings of the slip finder, the first set of instances, and the bounds.
func likeliest(m *model.Model, findings []slip.Finding, repairs []explore.Repair, most int) []Mistake {
	var mistakes []Mistake
	for _, f := range findings {
		mistake := Mistake{Kind: Edit, Route: Route(f.Route), Lines: f.Lines, odds: f.Odds}
		mistake.Repair = explore.Repair{
			Edit: f.Edit, Solution: explore.Solution{Values: f.Solution}, Problem: &minizinc.Problem{Model: f.Model},
		}
		for _, id := range f.Rule {
			mistake.Kind, mistake.Repair.Concessions = Rule, append(mistake.Repair.Concessions, explore.Concession{Instance: id})
		}
		mistakes = append(mistakes, mistake)
	}
	for i, repair := range repairs {
		isSame := func(rule Mistake) bool { return slices.Equal(rule.Repair.Concessions, repair.Concessions) }
		switch {
		case repair.Bound != nil:
			route := Route{Position: repair.Bound.Position}
			mistakes = append(mistakes, Mistake{Kind: Bound, Route: route, Repair: repair, odds: boundOdds})
		case i == 0 && !slices.ContainsFunc(mistakes, isSame):
			mistake := Mistake{Kind: Instances, Route: Route{Position: mostGivenUp(m, repair)}, Repair: repair, odds: instancesOdds}
			if movesFewLimits(repair) {
				mistake.odds = limitsOdds
			}
			mistakes = append(mistakes, mistake)
		}
	}
	return slip.Best(mistakes, most, func(mistake Mistake) (model.Position, float64) { return mistake.Position, mistake.odds })
}

// movesFewLimits reports whether a repair only moves a few numbers that the author wrote.
func movesFewLimits(repair explore.Repair) bool {
	const few = 3
	isGivenUp := func(c explore.Concession) bool { return c.Easing == nil || c.Easing.Term == "" }
	return len(repair.Concessions) <= few && !slices.ContainsFunc(repair.Concessions, isGivenUp)
}

// mostGivenUp returns the place of the conjunct of which a repair gives up the most turns.
func mostGivenUp(m *model.Model, repair explore.Repair) (most model.Position) {
	counts := map[model.Position]int{}
	for _, concession := range repair.Concessions {
		instance := m.Instance(concession.Instance)
		at := instance.Position
		if instance.Body.Line != 0 {
			at = instance.Body
		}
		if counts[at]++; counts[at] > counts[most] {
			most = at
		}
	}
	return most
}

func causesOf(found []slip.Cause) (causes []Cause) {
	for _, cause := range found {
		causes = append(causes, Cause{cause.Position, cause.Text})
	}
	return causes
}

// locate finds where the members of the conflict are stated, and which of them fail for want of a value.
func (e *explainer) locate(ctx context.Context) error {
	var instances []model.InstanceID
	for _, part := range e.Parts {
		instances = append(instances, part.Instances...)
	}
	situation := e.attempt.situation
	e.Routes = map[model.InstanceID]Route{}
	for id, route := range slip.Routes(situation.Problem(), situation.Model(), instances) {
		e.Routes[id] = Route(route)
	}
	// What holds an optimum back is no mistake, and each trial would take a search for a better one.
	if e.Best.Values != nil {
		return nil
	}
	subject, err := situation.Subject(nil)
	if err != nil {
		return err
	}
	causes := slip.Causes(ctx, subject, instances)
	e.Causes, e.Steps = causesOf(causes), slices.Clone(e.Steps)
	for i, step := range e.Steps {
		for _, cause := range causes {
			if len(step.Instances) == 1 && slices.Contains(cause.Instances, step.Instances[0]) && e.Steps[i].Undefined == "" {
				e.Steps[i].Undefined = cause.Otherwise
			}
		}
	}
	return nil
}
