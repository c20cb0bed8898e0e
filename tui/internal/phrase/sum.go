package phrase

import (
	"fmt"
	"slices"
	"strings"

	"fdtui/engine/explore"
	"fdtui/model"
)

// sumStep writes a line for each addend, with what is needed before what there is.
func (b Book) sumStep(step explore.Step) StepWords {
	sum, words := b.inAuthorsUnits(step.Sum), StepWords{Who: "add up"}
	var needs, allows []string
	var needed, allowed int64
	others := step.Instances
	for _, addend := range sum.Addends {
		if isNeed(addend) {
			needs, needed = append(needs, b.addend(addend)), needed-addend.Most
		} else {
			allows, allowed = append(allows, b.addend(addend)), allowed+addend.Most
		}
		others = slices.DeleteFunc(slices.Clone(others), func(id model.InstanceID) bool { return slices.Contains(addend.Instances, id) })
	}
	words.Addends = slices.Concat(needs, allows)
	if len(others) > 0 {
		words.With = "with " + InWords(b.ruleLabels(others))
	}
	switch {
	case sum.Least == 0 && len(needs) > 0 && len(allows) > 0 && slices.ContainsFunc(sum.Addends, isWeighted):
		words.So = fmt.Sprintf("so %s <= %s, which is false", Grouped(needed), Grouped(allowed))
	case sum.Least == 0 && len(needs) > 0 && len(allows) > 0:
		words.So = fmt.Sprintf("so %s are needed, and there are only %s", Grouped(needed), Grouped(allowed))
	case sum.Cancels:
		words.So = "the variables cancel, so this misses by " + Grouped(needed-allowed)
	case len(needs) == 0:
		words.So = fmt.Sprintf("the variables make that at least %s, and there is room for %s", Grouped(sum.Least), Grouped(allowed))
	case len(allows) == 0:
		words.So = fmt.Sprintf("the variables make that at most %s, and %s are needed", Grouped(-sum.Least), Grouped(needed))
	default:
		words.So = "whatever the variables are, this misses by at least " + Grouped(sum.Least+needed-allowed)
	}
	return words
}

// inAuthorsUnits counts the factors that made decimals whole among the weights, so that each line is true as written.
func (b Book) inAuthorsUnits(scaled *explore.Sum) *explore.Sum {
	m, sum := b.Model, *scaled
	sum.Addends = slices.Clone(sum.Addends)
	for i := range sum.Addends {
		addend := &sum.Addends[i]
		addend.Times, addend.Coefficients = slices.Clone(addend.Times), slices.Clone(addend.Coefficients)
		for j, v := range addend.Vars {
			addend.Coefficients[j] *= max(m.Scale(v), 1)
		}
		if addend.Decision != nil {
			addend.Times[0] *= max(m.Scale(addend.Decision.Var), 1)
			continue
		}
		for j, id := range addend.Instances {
			statement, _ := m.Statements(id)
			addend.Times[j] *= max(m.Constraint(statement).Scale, 1)
		}
	}
	return &sum
}

// isNeed reports whether an addend reads better turned round, as "at least".
func isNeed(addend explore.Addend) bool {
	hasPositive := slices.ContainsFunc(addend.Coefficients, func(a int64) bool { return a > 0 })
	return len(addend.Coefficients) > 0 && (!hasPositive || addend.Most < 0 && slices.Min(addend.Coefficients) < 0)
}

func isWeighted(addend explore.Addend) bool {
	return slices.ContainsFunc(addend.Times, func(times int64) bool { return times != 1 && times != -1 })
}

func (b Book) ruleLabels(instances []model.InstanceID) (labels []string) {
	for _, id := range instances {
		if label := b.Label(b.Model.Instance(id).Source); !slices.Contains(labels, label) {
			labels = append(labels, label)
		}
	}
	return labels
}

// addend writes "demand, 25 turns: sum(ship) >= 2,900".
func (b Book) addend(addend explore.Addend) string {
	times := ""
	if first := max(addend.Times[0], -addend.Times[0]); slices.Min(addend.Times) != slices.Max(addend.Times) {
		times = ", weighted"
	} else if first != 1 {
		times = ", times " + Grouped(first)
	}
	if addend.Decision != nil {
		return "suppose " + b.fact(*addend.Decision) + times
	}
	who := b.Instance(addend.Instances[0])
	if count := len(addend.Instances); count > 1 {
		who = b.Label(b.Model.Instance(addend.Instances[0]).Source) + ", " + Count(int64(count), "turn")
	}
	// A definition or a balance only trades some variables for others, and its total says nothing.
	if addend.Most == 0 && b.total(addend, 1) == someTotal {
		return who + times
	} else if isNeed(addend) {
		return fmt.Sprintf("%s%s: %s >= %s", who, times, b.total(addend, -1), Grouped(-addend.Most))
	}
	return fmt.Sprintf("%s%s: %s <= %s", who, times, b.total(addend, 1), Grouped(addend.Most))
}

// total writes the left side of an addend, times a sign: in full if it is short, and else by what it is a sum of.
func (b Book) total(addend explore.Addend, sign int64) string {
	if len(addend.Vars) == 0 {
		return "0"
	}
	if len(addend.Vars) <= mostPlainTerms && !slices.ContainsFunc(addend.Vars, b.isNameless) {
		var written string
		for i, v := range addend.Vars {
			written += " + " + multiple(sign*addend.Coefficients[i], b.Var(v))
		}
		return strings.ReplaceAll(strings.TrimPrefix(written, " + "), "+ -", "- ")
	}
	isEven := slices.Min(addend.Coefficients) == slices.Max(addend.Coefficients)
	for _, d := range b.Model.Declarations() {
		own := slices.Sorted(slices.Values(d.Vars))
		isOther := func(v model.Var) bool {
			_, found := slices.BinarySearch(own, v)
			return !found
		}
		switch {
		case slices.ContainsFunc(addend.Vars, isOther):
		case !isEven:
			return "a weighted sum of " + d.Name
		case len(own) == len(addend.Vars):
			return multiple(sign*addend.Coefficients[0], "sum("+d.Name+")")
		default:
			return multiple(sign*addend.Coefficients[0], "their part of sum("+d.Name+")")
		}
	}
	return someTotal
}

const someTotal = "the total"

func multiple(times int64, name string) string {
	switch times {
	case 1:
		return name
	case -1:
		return "-" + name
	}
	return fmt.Sprint(times, "*", name)
}

// Weights lists how many times a sum takes each of its instances, as in "3 * supply, p=2".
func (b Book) Weights(sum *explore.Sum) (weights []string) {
	for _, addend := range b.inAuthorsUnits(sum).Addends {
		for i, id := range addend.Instances {
			weights = append(weights, fmt.Sprint(addend.Times[i], " * ", b.Instance(id)))
		}
	}
	return weights
}
