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

// strategy is a way to search that stands in for the model's annotations. The zero value follows them, and learns
// where that pays.
type strategy struct {
	text string // as parseStrategy reads it
	// manner is a key of manners, or empty.
	manner string
	free   bool
	phases []model.Phase
	advice []string // matches of adviceCall
}

// manners says how a search learns, by the word that a strategy begins with.
var manners = map[string]engine.Learning{"plain": "", "auto": engine.LearnAuto, "learn": engine.LearnOn}

// strategyWord is a name, with the indexes of an element if it has any, or the semicolon between phases.
var strategyWord = regexp.MustCompile(`('[^']*'|[^\s,;()\[\]+:]+)(\[[^\[\]]*\])?|;`)

// parseStrategy reads a manner, a way to branch, and other annotations, each if it likes.
func parseStrategy(m *model.Model, text string) (s strategy, err error) {
	text = strings.TrimSpace(model.Printable(text))
	manner, rest, _ := strings.Cut(text, " ")
	if _, ok := manners[manner]; ok {
		text = rest
	} else {
		manner = ""
	}
	if s, err = parseBranching(m, strings.TrimSpace(adviceCall.ReplaceAllString(text, ""))); err != nil {
		return s, err
	}
	for _, match := range adviceCall.FindAllStringSubmatch(text, -1) {
		if err := advise(m, &model.Plan{}, match[1]); err != nil {
			return s, err
		}
		s.advice = append(s.advice, match[1])
	}
	if manner != "auto" {
		s.manner = manner
	}
	s.text = strings.Join(slices.DeleteFunc(append([]string{s.manner, s.text}, s.advice...), isEmpty), " ")
	return s, nil
}

func isEmpty(text string) bool { return text == "" }

// parseBranching reads "model", "free", or phases between semicolons. A phase names variables, a variable choice
// and a value choice in any order, each if it likes. A plain search annotation reads as just that.
func parseBranching(m *model.Model, text string) (strategy, error) {
	switch text {
	case "", "model":
		return strategy{}, nil
	case "free":
		return strategy{text: text, free: true}, nil
	}
	phases := [][]string{nil}
	for _, word := range strategyWord.FindAllString(text, -1) {
		switch word {
		case ";", "int_search", "bool_search", "set_search":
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
		array, isArray := declarationNamed(m, word)
		v, isVar := m.FindVar(word)
		switch {
		case variable.Known() && phase.Variable != "", value.Known() && phase.Value != "":
			return phase, fmt.Errorf("%s is a second choice of its kind; put ; between phases", word)
		case variable.Known():
			phase.Variable = variable
		case value.Known():
			phase.Value = value
		case isArray && array.Set:
			phase.Vars, phase.Members = append(phase.Vars, array.Vars...), appendMembers(phase.Members, array)
		case isArray:
			phase.Vars = append(phase.Vars, array.Vars...)
		case isVar:
			phase.Vars = append(phase.Vars, v)
		default:
			return phase, fmt.Errorf("%q is no variable, array or search choice; write free, plain, model, "+
				"or words such as x first_fail indomain_min", word)
		}
	}
	if len(phase.Members) > 0 && len(phase.Members) != len(phase.Vars) {
		return phase, errors.New("sets need a phase of their own; put ; between phases")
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

// searchModel returns the model with the strategy in its plan. Every identity in it stays the same.
func (s setup) searchModel() (*model.Model, error) {
	if s.strategy.phases == nil && s.strategy.advice == nil {
		return s.model, nil
	}
	b, plan := s.model.Extend(), s.model.Plan()
	if s.strategy.phases != nil {
		plan.Phases = s.strategy.phases
	}
	for _, call := range s.strategy.advice {
		if err := advise(s.model, &plan, call); err != nil {
			return nil, err
		}
	}
	b.Solve(plan)
	return b.Build()
}

func (s setup) searchOptions() engine.SearchOptions {
	return engine.SearchOptions{Free: s.strategy.free, Learning: manners[cmp.Or(s.strategy.manner, "auto")]}
}

// plainOptions is for a search whose every run has to be seen. One that learns works on solvers of its own.
func (s setup) plainOptions() engine.SearchOptions {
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
// variables changes the choices of the model's own phases. Before all that, "plain" asks for depth-first search and
// "learn" for learning from every failure, where "auto" learns if it pays. Restart annotations, warm_start and
// relax_and_reconstruct may stand anywhere.
func (e *Exploration) SetStrategy(ctx context.Context, text string) (err error) {
	s := e.setup
	if s.strategy, err = parseStrategy(s.model, text); err != nil {
		return err
	}
	return e.change(ctx, s)
}
