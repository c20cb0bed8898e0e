package annotation

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"fdtui/model"
)

// typedWord is a name, with the indexes of an element if it has any, or the semicolon between phases.
var typedWord = regexp.MustCompile(`('[^']*'|[^\s,;()\[\]+:]+)(\[[^\[\]]*\])?|;`)

// ReadTyped reads what a person types in place of a model's annotations. It returns the model's plan as that changes it,
// the text tidied, and whether it asks for a free search.
func ReadTyped(m *model.Model, text string) (plan model.Plan, tidy string, isFree bool, err error) {
	plan = m.Plan()
	switch branching := strings.TrimSpace(typedHint.ReplaceAllString(text, "")); branching {
	case "", "model":
	case "free":
		tidy, isFree = branching, true
	default:
		if plan.Phases, tidy, err = readPhases(m, branching); err != nil {
			return plan, "", false, err
		}
	}
	for _, match := range typedHint.FindAllStringSubmatch(text, -1) {
		if err := applyHint(m, &plan, match[1]); err != nil {
			return plan, "", false, err
		}
		tidy += " " + match[1]
	}
	return plan, strings.TrimSpace(tidy), isFree, nil
}

// readPhases reads phases between semicolons. A phase names variables, a variable choice and a value choice in any
// order, each if it likes. An annotation as a model has it reads as just that.
func readPhases(m *model.Model, text string) (phases []model.Phase, tidy string, err error) {
	groups := [][]string{nil}
	for _, word := range typedWord.FindAllString(text, -1) {
		switch form, isKnown := FormOf(word); {
		case word == ";" || word == "set_search" || isKnown && !form.IsHint:
			groups = append(groups, nil)
		case word != "array1d" && word != "complete":
			groups[len(groups)-1] = append(groups[len(groups)-1], word)
		}
	}
	var texts []string
	for _, words := range slices.DeleteFunc(groups, func(words []string) bool { return len(words) == 0 }) {
		phase, err := readPhase(m, words)
		if err != nil {
			return nil, "", err
		}
		phases, texts = append(phases, completed(m, phase)...), append(texts, strings.Join(words, " "))
	}
	if len(texts) == 0 {
		return nil, "", errors.New("name an array, a variable choice or a value choice, as in x first_fail indomain_min")
	}
	return phases, strings.Join(texts, "; "), nil
}

func readPhase(m *model.Model, words []string) (phase model.Phase, err error) {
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

func declarationNamed(m *model.Model, name string) (model.Declaration, bool) {
	for _, d := range m.Declarations() {
		if d.Name == name {
			return d, true
		}
	}
	return model.Declaration{}, false
}

// varsNamed returns the elements of an array, one variable, or nil.
func varsNamed(m *model.Model, name string) []model.Var {
	if d, ok := declarationNamed(m, name); ok {
		return d.Vars
	}
	if v, ok := m.FindVar(name); ok && !m.IsConstant(v) {
		return []model.Var{v}
	}
	return nil
}

// appendMembers adds what the booleans of a declaration of sets stand for.
func appendMembers(members []model.SetMember, d model.Declaration) []model.SetMember {
	elements, first := d.Dims[len(d.Dims)-1], len(members)
	for i := range d.Vars {
		member := model.SetMember{Set: int64(first + i/elements.Len()), Element: elements.Min + int64(i%elements.Len())}
		members = append(members, member)
	}
	return members
}
