package slip

import (
	"slices"

	"fdtui/engine/internal/diagnose"
	"fdtui/engine/internal/slip/source"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// Definitions returns those of some instances of a problem's model, or of one that extends it, that only say what a
// variable stands for. Giving up one of those would change the meaning of the others, and ask no less of the world.
func Definitions(problem *minizinc.Problem, m *model.Model, instances diagnose.Instances) (definitions diagnose.Instances) {
	program := source.Parse(problem.Texts())
	for _, r := range rulesOf(program, m, instances) {
		if isDefinition(program, m, r) {
			definitions = append(definitions, r.instances...)
		}
	}
	slices.Sort(definitions)
	return definitions
}

// isDefinition reports whether a rule equates a whole variable or array with an expression over other variables. A
// single variable also has to be a total, or a part of the objective, since `green = ivory + 1` is a rule like any other.
func isDefinition(program *source.Program, m *model.Model, r *rule) bool {
	if r.conjunct == nil || r.body != nil || r.Role != model.Rule {
		return false
	}
	s, value := definedBy(r.conjunct)
	if s == nil {
		return false
	}
	// A variable has one definition. Two equations for one, as for the sum of a magic square, are rules.
	for _, use := range s.Uses {
		if conjunct := conjunctOf(use); conjunct.Start != r.conjunct.Start && conjunct.Bare() != r.conjunct.Bare() {
			if other, _ := definedBy(conjunct); other == s {
				return false
			}
		}
	}
	if s.Dimensions > 0 {
		return slices.ContainsFunc(m.Declarations(), func(d model.Declaration) bool {
			return d.Name == s.Name && len(d.Vars) == len(r.instances)
		})
	}
	return len(r.instances) == 1 && (isAggregate(value) || feedsObjective(program, s, map[*source.Symbol]bool{}))
}

// definedBy takes apart an equation that has a variable, or an element for each turn, by itself on one side.
func definedBy(conjunct *source.Node) (*source.Symbol, *source.Node) {
	equation := conjunct.Bare()
	for equation.Is(source.Loop, "forall") {
		equation = equation.Last().Bare()
	}
	if !equation.Is(source.Binary, "=", "==", "<->") || equation.Item().Kind != source.Constraint {
		return nil, nil
	}
	for i, side := range equation.Args {
		value := equation.Args[1-i]
		if side.Kind == source.Index && areLoopVariables(side.Args[1:]...) {
			side = side.Args[0]
		}
		s := side.Symbol
		if side.Kind == source.Name && s != nil && s.Role == source.Global && s.IsVar && s.Value == nil &&
			value.HasVariables() && !value.Mentions(s) && value.Kind != source.Name {
			return s, value
		}
	}
	return nil, nil
}

func isAggregate(n *source.Node) bool {
	for part := range n.All() {
		if part.Kind == source.Loop || part.Is(source.Call, "sum", "min", "max", "count", "product", "card") {
			return true
		}
	}
	return false
}

// feedsObjective reports whether the objective uses a variable, directly or through definitions.
func feedsObjective(program *source.Program, s *source.Symbol, isSeen map[*source.Symbol]bool) bool {
	isSeen[s] = true
	return slices.ContainsFunc(s.Uses, func(use *source.Node) bool {
		user := subjectOf(use.Item())
		if use.Item().Kind == source.Constraint {
			user, _ = definedBy(conjunctOf(use))
		}
		return use.Item().Kind == source.Solve || user != nil && !isSeen[user] && feedsObjective(program, user, isSeen)
	})
}
