package phrase

import (
	"fmt"
	"slices"
	"strings"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
)

// NeedsSearch stands in place of an argument that would have too many cases.
const NeedsSearch = "No short argument was found: the proof takes a search of many cases."

// StepWords is a step of an argument in words.
type StepWords struct {
	// Who names the instance, or says that something is supposed. Rule is what that says.
	Who, Rule string
	// With lists the facts that it uses, and So what follows. Both may be empty.
	With, So string
	// Addends has a line for each inequality that it adds up.
	Addends []string
}

// Reasoning joins what a step uses and what follows.
func (w StepWords) Reasoning() string {
	if w.With == "" {
		return w.So
	}
	return w.With + ", " + w.So
}

// mostCited is how many facts a step writes out while it is folded.
const mostCited = 8

// Step puts one step of an argument into words. Steps are numbered from 1.
func (b Book) Step(steps []explore.Step, place int) StepWords {
	step := steps[place]
	if step.Sum != nil {
		return b.sumStep(step)
	}
	words := StepWords{}
	words.Who, words.Rule = b.author(steps, place)
	cited := b.citations(step.Cites)
	if len(cited) > 0 {
		words.With = "with " + InWords(cited)
	}
	concluded := slices.DeleteFunc(b.facts(step.Concludes), func(fact string) bool { return fact == words.Rule })
	switch clash := b.clash(step); {
	case step.Fails && clash != "":
		words.So = clash
	case step.Fails && len(cited) == 0:
		words.So = "this cannot hold within the declared domains"
	case step.Fails:
		words.So = "this cannot hold"
	case len(concluded) > 0:
		words.So = "so " + InWords(concluded)
		if clash != "" {
			words.So += ", or " + clash
		}
	}
	if step.Undefined != "" && words.So != "" {
		words.So += ", or else " + step.Undefined
	}
	return words
}

// longestFact is the length from which an expression is better known by what it is.
const longestFact = 60

func (b Book) fact(d engine.Decision) string {
	written, plan := b.Fact(d), b.Model.Plan()
	if len(written) > longestFact && plan.Goal != model.Satisfy && d.Var == plan.Objective {
		return fmt.Sprint(b.ObjectiveName(), " ", d.Relation, " ", b.Model.Number(d.Var, d.Value))
	}
	return written
}

// byVariable gathers facts about one variable, in the order in which the variables come.
func byVariable(facts []engine.Decision) (groups [][]engine.Decision) {
	numbers := map[model.Var]int{}
	for _, fact := range facts {
		if _, known := numbers[fact.Var]; !known {
			numbers[fact.Var], groups = len(groups), append(groups, nil)
		}
		groups[numbers[fact.Var]] = append(groups[numbers[fact.Var]], fact)
	}
	return groups
}

func (b Book) facts(facts []engine.Decision) (written []string) {
	for _, group := range byVariable(facts) {
		written = append(written, b.together(group))
	}
	return written
}

// together writes several facts about one variable as one.
func (b Book) together(facts []engine.Decision) string {
	m, v := b.Model, facts[0].Var
	allowed, excluded := facts[0].Allowed(), []int64(nil)
	for _, fact := range facts {
		allowed = allowed.Intersect(fact.Allowed())
		if fact.Relation == engine.NotEqual {
			excluded = append(excluded, fact.Value)
		}
	}
	isEnough := func(fact engine.Decision) bool { return slices.Equal(fact.Allowed(), allowed) }
	switch left := allowed.Intersect(m.Domain(v)); {
	case slices.ContainsFunc(facts, isEnough):
		return b.fact(facts[slices.IndexFunc(facts, isEnough)])
	case m.IsIntroduced(v) || len(left) == 0:
		var written []string
		for _, fact := range facts {
			written = append(written, b.fact(fact))
		}
		return strings.Join(written, ", ")
	case left.Size() == 1:
		return b.fact(engine.Decision{Var: v, Value: left[0].Min})
	case len(excluded) == len(facts):
		return m.VarName(v) + " not in " + m.SetName(v, model.SetOf(excluded...))
	default:
		return m.VarName(v) + " in " + m.SetName(v, left)
	}
}

// citations writes what a step uses of each variable, with the numbers of the steps that it came from.
func (b Book) citations(cites []explore.Citation) (written []string) {
	var facts []engine.Decision
	numbers := map[model.Var][]string{}
	byStep := func(a, b explore.Citation) int { return a.Step - b.Step }
	for _, cited := range slices.SortedStableFunc(slices.Values(cites), byStep) {
		facts = append(facts, cited.Fact)
		numbers[cited.Fact.Var] = slices.Compact(append(numbers[cited.Fact.Var], fmt.Sprint(cited.Step+1)))
	}
	for _, group := range byVariable(facts) {
		written = append(written, b.together(group)+" ("+strings.Join(numbers[group[0].Var], ", ")+")")
	}
	return written
}

// InWords joins items with commas and a last "and", and only counts those beyond the first few.
func InWords(items []string) string {
	if len(items) > mostCited+1 {
		items = append(slices.Clip(items[:mostCited]), fmt.Sprint(len(items)-mostCited, " more"))
	}
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

func (b Book) author(steps []explore.Step, place int) (who, rule string) {
	switch step := steps[place]; {
	case step.IsCase && place > 0 && steps[place-1].Fails:
		return "that leaves", b.fact(*step.Decision)
	case step.IsCase:
		return "try the case", b.fact(*step.Decision)
	case len(step.Instances) == 0 && step.Decision != nil:
		return "suppose", b.fact(*step.Decision)
	case len(step.Instances) == 0:
		return "the declarations", ""
	case len(step.Instances) == 1:
		return b.Instance(step.Instances[0]), b.rule(step.Instances[0])
	default:
		var names, rules []string
		for _, id := range step.Instances {
			names, rules = append(names, b.Instance(id)), append(rules, b.rule(id))
		}
		return InWords(names), "the sum of " + InWords(rules)
	}
}

// Instance names an instance, as in "due dates, j=Desk" or "L14, j=Desk".
func (b Book) Instance(id model.InstanceID) string {
	m := b.Model
	instance := m.Instance(id)
	name := b.Title(instance.Source)
	switch {
	case instance.Role == model.Given:
		return "given"
	case name != "":
	case instance.Position.Line == 0:
		name = m.SourceName(instance.Source)
	case b.Short && b.isMain(instance.Position.File):
		name = fmt.Sprint("L", instance.Position.Line)
	default:
		name = model.Origin{Position: instance.Position}.String()
	}
	if instance.Indices != "" {
		return name + ", " + Turn(instance.Indices)
	}
	return name
}

// mostPlainTerms is the most terms of a linear constraint that is clearer with its numbers than as it was written.
const mostPlainTerms = 4

// rule writes a short comparison with the data in its place, and anything else as its author did.
func (b Book) rule(id model.InstanceID) string {
	m := b.Model
	statement, count := m.Statements(id)
	c := m.Constraint(statement)
	isShort := c.Kind <= model.LinearNe && len(c.Vars) > 0 && len(c.Vars) <= mostPlainTerms && c.Reify == model.Always
	if count == 1 && isShort && !slices.ContainsFunc(c.Vars, b.isNameless) {
		return b.Formula(statement)
	}
	return b.conjunct(id)
}

// clash says what would go wrong in the terms of the global that a step speaks for, if it is one.
func (b Book) clash(step explore.Step) string {
	if len(step.Instances) != 1 {
		return ""
	}
	call, found := b.callOf(step.Instances[0])
	if !found {
		return ""
	}
	involved := b.involved(step)
	var names []string
	for i, first := range call.Args[0] {
		if involved[first] || call.Global == model.CallsDiffn && involved[call.Args[1][i]] {
			names = append(names, b.element(call, i))
		}
	}
	things, wrong := "tasks", " would overlap"
	switch call.Global {
	case model.CallsDiffn:
		things = "rectangles"
	case model.CallsCumulative:
		wrong = " would exceed the capacity"
	case model.CallsCircuit:
		return "there would be no single round"
	}
	if len(names) < 2 || len(names) > mostPlainTerms {
		return "its " + things + wrong
	}
	return "the " + things + " at " + InWords(names) + wrong
}

func (b Book) element(call model.Call, i int) string {
	name := b.Meaning
	if call.Global == model.CallsDiffn {
		return "(" + name(call.Args[0][i]) + ", " + name(call.Args[1][i]) + ")"
	}
	return name(call.Args[0][i])
}

// involved returns the variables of a step's facts, and of the small constraints that are folded into it.
func (b Book) involved(step explore.Step) map[model.Var]bool {
	involved := map[model.Var]bool{}
	for _, inference := range step.Inferences {
		for _, fact := range inference.Premises {
			involved[fact.Var] = true
		}
		involved[inference.Fact.Var] = involved[inference.Fact.Var] || !inference.Fails
		if inference.By >= 0 && b.Model.Constraint(inference.By).Kind < model.AllDifferent {
			for _, v := range b.Model.Constraint(inference.By).Vars {
				involved[v] = true
			}
		}
	}
	return involved
}

func (b Book) callOf(id model.InstanceID) (model.Call, bool) {
	instance := b.Model.Instance(id)
	for _, call := range b.Model.Calls() {
		at := call.Origin.Position
		isWithin := func(conjunct model.Position) bool {
			return conjunct.Line <= at.Line && at.Line <= max(conjunct.Line, conjunct.EndLine)
		}
		isOwn := call.Origin.Source == instance.Source && call.Origin.Indices == instance.Indices
		if isOwn && (isWithin(instance.Position) || isWithin(instance.Body)) &&
			strings.Contains(b.conjunct(id), string(call.Global)) {
			return call, true
		}
	}
	return model.Call{}, false
}

// Inference writes what one propagator did within a step.
func (b Book) Inference(inference explore.Inference) string {
	fact := b.Fact
	if !b.FoldIntroduced {
		fact = func(d engine.Decision) string { return d.Describe(b.Model) }
	}
	outcome := "fails"
	if !inference.Fails {
		outcome = "gives " + fact(inference.Fact)
	}
	var premises []string
	for _, premise := range inference.Premises {
		premises = append(premises, fact(premise))
	}
	if len(premises) > 0 {
		outcome = "with " + InWords(premises) + " " + outcome
	}
	if inference.By < 0 {
		return outcome
	}
	return b.Constraint(inference.By) + "  " + b.Shown(inference.By) + "  " + outcome
}
