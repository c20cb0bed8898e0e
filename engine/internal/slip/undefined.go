package slip

import (
	"context"
	"fmt"
	"regexp"
	"slices"

	"fdtui/engine/internal/diagnose"
	"fdtui/engine/internal/slip/source"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// Cause is an expression that leaves a model without a solution by having no value. MiniZinc makes the condition around
// such an expression false, and says nothing if that depends on a variable.
type Cause struct {
	Position model.Position
	// Text says what is wrong, and Otherwise what its rule avoids.
	Text, Otherwise string
	// Instances are those of the conflict that hold the expression.
	Instances diagnose.Instances
}

// partial is an expression that may have no value, with an edit that always gives it one.
type partial struct {
	Cause
	total minizinc.Edit
}

const (
	// mostPartials are tried, each by a compilation, in a model of up to largestForPartials variables and constraints.
	mostPartials       = 4
	largestForPartials = 50_000
)

// Causes returns the undefined expressions in a conflict of the subject. One that depends on variables counts only if
// the subject is found to have a solution once the expression is given a value.
func Causes(ctx context.Context, subject Subject, conflict diagnose.Instances) (causes []Cause) {
	program := source.Parse(subject.Problem.Texts())
	var partials []partial
	isSeen := map[*source.Node]bool{}
	for _, r := range rulesOf(program, subject.Theory.Model, conflict) {
		for _, n := range r.expressions() {
			if isSeen[n] {
				continue
			}
			isSeen[n] = true
			if cause, ok := warnedOf(program, subject.Problem.Model, n); ok {
				cause.Instances = r.instances
				causes = append(causes, cause)
			}
			for _, p := range partialsAt(n) {
				p.Instances = r.instances
				partials = append(partials, p)
			}
		}
	}
	if len(causes) > 0 || sizeOf(subject.Theory.Model) > largestForPartials {
		return causes
	}
	for _, p := range partials[:min(len(partials), mostPartials)] {
		if trial, err := subject.try(ctx, p.total); err == nil && trial.solve(ctx, trialEffort).verdict == diagnose.Satisfiable {
			causes = append(causes, p.Cause)
		}
	}
	return causes
}

// expressions lists the parts of a rule, of the lets around it, and of the functions and definitions that it uses.
func (r *rule) expressions() (all []*source.Node) {
	if r.conjunct == nil {
		return nil
	}
	all = slices.Collect(r.conjunct.All())
	var symbols []*source.Symbol
	for s := range r.reached {
		if s.Value != nil && (s.Role == source.Function || s.IsVar) {
			symbols = append(symbols, s)
		}
	}
	slices.SortFunc(symbols, func(a, b *source.Symbol) int {
		return slices.Compare([]int{a.Declaration.Start, a.Declaration.End}, []int{b.Declaration.Start, b.Declaration.End})
	})
	for _, s := range symbols {
		all = slices.AppendSeq(all, s.Declaration.All())
	}
	return all
}

// indexWarnings match what the built-in reader and MiniZinc say of a fixed index.
var indexWarnings = []*regexp.Regexp{
	regexp.MustCompile(`the index (?P<index>\S+) is outside (?P<set>[^,]+),`),
	regexp.MustCompile(`index set (?P<set>\S+), but given index is (?P<index>[^\s)]+)`),
}

// warnedOf returns the cause that the reader has found at a node.
func warnedOf(program *source.Program, m *model.Model, n *source.Node) (Cause, bool) {
	for _, warning := range m.Warnings() {
		if !isAboutUndefined(warning) || nodeAt(program, warning.Position) != n {
			continue
		}
		cause := Cause{Position: n.Position(), Text: oneLine(n) + " has no value"}
		if n.Is(source.Binary, "div", "mod") {
			cause.Text = oneLine(n) + " divides by zero"
		}
		for _, pattern := range indexWarnings {
			if match := pattern.FindStringSubmatch(warning.Message); match != nil {
				cause.Text = fmt.Sprintf("%s has an index out of range: %s is outside %s",
					oneLine(n), match[pattern.SubexpIndex("index")], match[pattern.SubexpIndex("set")])
			}
		}
		return cause, true
	}
	return Cause{}, false
}

func oneLine(n *source.Node) string { return inCallersNames(n, nil) }

func replacing(n *source.Node, to string) minizinc.Edit {
	return (&candidate{node: n, start: n.Start, end: n.End, to: to}).edit()
}

// partialsAt returns the ways in which a node may have no value, for some values of the variables.
func partialsAt(n *source.Node) (partials []partial) {
	at := n.Position()
	switch {
	case n.Is(source.Binary, "div", "mod") && n.Last().HasVariables():
		if span, isKnown := spanOf(n.Last()); !isKnown || span.Min <= 0 && span.Max >= 0 {
			divisor, text := n.Last().String(), oneLine(n)+" would divide by zero"
			total := replacing(n.Last(), fmt.Sprintf("((%s) + bool2int((%[1]s) = 0))", divisor))
			cause := Cause{Position: at, Text: oneLine(n.Last().Bare()) + " can be 0, and then " + text, Otherwise: text}
			return []partial{{cause, total}}
		}
	case n.Kind == source.Index:
		for _, index := range n.Args[1:] {
			if p, ok := partialIndex(n, index); ok {
				partials = append(partials, p)
			}
		}
	case n.Kind == source.Declaration:
		s := n.Declared[0]
		if s.Role == source.Global || !s.IsVar || s.Base != source.Int || s.Domain == nil || enumOf(s.Domain) != nil ||
			s.Value == nil && s.Role != source.Parameter {
			return nil
		}
		name, domain := s.Name, oneLine(s.Domain)
		if s.Role == source.Function {
			name = "the result of " + name
		}
		cause := Cause{
			Position: s.Domain.Position(), Text: fmt.Sprintf("%s is declared as %s, which is too narrow", name, domain),
			Otherwise: fmt.Sprintf("%s would be outside its declared %s", name, domain),
		}
		return []partial{{cause, replacing(s.Domain, "int")}}
	}
	return partials
}

func partialIndex(access, index *source.Node) (p partial, ok bool) {
	set := indexSetOf(access, index.Place())
	if !index.HasVariables() || enumOf(set) != nil {
		return p, false
	}
	array := oneLine(access.Args[0])
	p.Cause = Cause{
		Position: access.Position(), Text: fmt.Sprintf("%s can be out of range as an index of %s", oneLine(index), array),
		Otherwise: oneLine(access) + " would have an index out of range",
	}
	declared, isKnown := source.Bindings{}.Range(set)
	if literal := valueOf(access.Args[0]); !isKnown && literal.Is(source.List, "[") {
		declared, isKnown = model.Range{Min: 1, Max: int64(len(literal.Args))}, true
	}
	first, last := fmt.Sprint(declared.Min), fmt.Sprint(declared.Max)
	switch span, isSpanKnown := spanOf(index); {
	case !isKnown:
		indexes := "index_set(" + array + ")"
		if dimensions := len(access.Args) - 1; dimensions > 1 {
			indexes = fmt.Sprintf("index_set_%dof%d(%s)", index.Place(), dimensions, array)
		}
		first, last = "min("+indexes+")", "max("+indexes+")"
	case !isSpanKnown:
	case span.Min < declared.Min:
		p.Text = fmt.Sprintf("%s can be %d, and %s has no such index", oneLine(index), min(span.Max, declared.Min-1), array)
	case span.Max > declared.Max:
		p.Text = fmt.Sprintf("%s can be %d, and %s has no such index", oneLine(index), max(span.Min, declared.Max+1), array)
	default:
		return p, false
	}
	p.total = replacing(index, fmt.Sprintf("max(%s, min(%s, %s))", first, last, index))
	return p, true
}

// valueOf returns what a name stands for, which may be nil, and any other node itself.
func valueOf(n *source.Node) *source.Node {
	if n.Symbol != nil {
		return n.Symbol.Value
	}
	return n
}
