package explore

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"fdtui/engine"
	"fdtui/model"
)

// strategy is a way to search that stands in for the model's annotations. The zero value follows them.
type strategy struct {
	text   string // as parseStrategy reads it
	free   bool
	phases []model.Phase
}

// strategyWord is a name, with the indexes of an element if it has any, or the semicolon between phases.
var strategyWord = regexp.MustCompile(`('[^']*'|[^\s,;()\[\]+:]+)(\[[^\[\]]*\])?|;`)

// parseStrategy reads "model", "free", or phases between semicolons. A phase names variables, a variable choice
// and a value choice in any order, each if it likes. A plain search annotation reads as just that.
func parseStrategy(m *model.Model, text string) (strategy, error) {
	switch text = strings.TrimSpace(model.Printable(text)); text {
	case "", "model":
		return strategy{}, nil
	case "free":
		return strategy{text: text, free: true}, nil
	}
	phases := [][]string{nil}
	for _, word := range strategyWord.FindAllString(text, -1) {
		switch word {
		case ";", "int_search", "bool_search":
			phases = append(phases, nil)
		case "seq_search", "array1d", "complete":
		default:
			phases[len(phases)-1] = append(phases[len(phases)-1], word)
		}
	}
	var s strategy
	var texts []string
	for _, words := range slices.DeleteFunc(phases, func(words []string) bool { return len(words) == 0 }) {
		phase, err := parsePhase(m, words)
		if err != nil {
			return s, err
		}
		texts = append(texts, strings.Join(words, " "))
		s.phases = append(s.phases, completed(m, phase)...)
	}
	if len(texts) == 0 {
		return s, errors.New("name an array, a variable choice or a value choice, as in x first_fail indomain_min")
	}
	s.text = strings.Join(texts, "; ")
	return s, nil
}

func parsePhase(m *model.Model, words []string) (phase model.Phase, err error) {
	for _, word := range words {
		variable, value := model.VariableChoice(word), model.ValueChoice(word)
		array := slices.IndexFunc(m.Declarations(), func(d model.Declaration) bool { return d.Name == word })
		v, isVar := m.FindVar(word)
		switch {
		case variable.Known() && phase.Variable != "", value.Known() && phase.Value != "":
			return phase, fmt.Errorf("%s is a second choice of its kind; put ; between phases", word)
		case variable.Known():
			phase.Variable = variable
		case value.Known():
			phase.Value = value
		case array >= 0:
			phase.Vars = append(phase.Vars, m.Declarations()[array].Vars...)
		case isVar:
			phase.Vars = append(phase.Vars, v)
		default:
			return phase, fmt.Errorf("%q is no variable, array or search choice; write free, model, "+
				"or words such as x first_fail indomain_min", word)
		}
	}
	return phase, nil
}

// completed applies the choices of a phase without variables to the model's own phases, or else to the variables
// that a solution shows.
func completed(m *model.Model, phase model.Phase) []model.Phase {
	if len(phase.Vars) > 0 {
		return []model.Phase{phase}
	}
	plan := m.Plan()
	phases := slices.Clone(plan.Phases)
	if len(phases) == 0 {
		var shown []model.Var
		for _, d := range m.Declarations() {
			if d.Output {
				shown = append(shown, d.Vars...)
			}
		}
		isObjective := func(v model.Var) bool { return plan.Goal != model.Satisfy && v == plan.Objective }
		phases = []model.Phase{{Vars: slices.DeleteFunc(shown, isObjective)}}
	}
	for i, own := range phases {
		phases[i].Variable, phases[i].Value = cmp.Or(phase.Variable, own.Variable), cmp.Or(phase.Value, own.Value)
	}
	return phases
}

// searchModel returns the model with the strategy's phases in its plan. Every identity in it stays the same.
func (s setup) searchModel() (*model.Model, error) {
	if s.strategy.phases == nil {
		return s.model, nil
	}
	b, plan := s.model.Extend(), s.model.Plan()
	plan.Phases = s.strategy.phases
	b.Solve(plan)
	return b.Build()
}

func (s setup) searchOptions() engine.SearchOptions {
	return engine.SearchOptions{Free: s.strategy.free}
}

// newSearchSolver is newSolver for one that is going to search.
func (s setup) newSearchSolver() (*engine.Solver, error) {
	m, err := s.searchModel()
	if err != nil {
		return nil, err
	}
	return engine.New(m, s.options())
}

// Strategy returns what SetStrategy was given, tidied. It is empty while searches follow the model.
func (e *Exploration) Strategy() string { return e.setup.strategy.text }

// SetStrategy changes how searches branch, and goes back to the last decision made by hand. It takes "model",
// "free", or phases between semicolons, such as "start smallest indomain_min; finish". A phase that names no
// variables changes the choices of the model's own phases.
func (e *Exploration) SetStrategy(ctx context.Context, text string) (err error) {
	s := e.setup
	if s.strategy, err = parseStrategy(s.model, text); err != nil {
		return err
	}
	to := e.here()
	for to.node.searched {
		to.node, to.steps = to.node.parent, toFixpoint
	}
	return e.changeAt(ctx, s, to)
}
