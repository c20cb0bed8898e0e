package handover

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/internal/flat"
	"fdtui/model/minizinc/internal/outline"
)

// floatRefusal compiles again with paths, which say where in the author's text the refused float is.
func (w *workspace) floatRefusal(ctx context.Context, refused *flat.FloatError) error {
	// MiniZinc 2.6 can crash as it optimises floats that have paths.
	text, _, err := w.flatten(ctx, attempt{flags: []string{"--keep-paths", "-O0"}})
	if err == nil {
		_, err = w.read(ctx, text, nil)
	}
	at, subject := model.Position{File: w.models[0].Name}, "something in this model"
	if traced, ok := errors.AsType[*flat.FloatError](err); ok {
		refused = traced
	}
	trail := flat.ParsePath(refused.Path, w.isAuthors)
	if original, found := w.original(trail.Outer); found && trail.Variable != "" && w.declaresFloat(original) {
		at, subject = original, trail.Variable
	} else if original, found := w.original(trail.Inner); found {
		at, subject = original, "this expression"
	}
	return w.fault(at, subject+" "+refused.Complaint)
}

// declaresFloat tells `var float: x` from `var int: n = ceil(y / 2)`, whose floats have a path through n.
func (w *workspace) declaresFloat(at model.Position) bool {
	declared := w.itemAt(at)
	return declared == nil || !declared.HasValue() || declared.TypeHas("float") ||
		!declared.TypeHas("int") && !declared.TypeHas("bool")
}

var lacksRounding = regexp.MustCompile("no function.*`(floor|ceil|round)\\(var (float|int)\\)")

// supplyRounding reports whether an error is that of an early release which cannot round a variable, and mends that.
func (w *workspace) supplyRounding(m message) bool {
	if w.needsRounding || !lacksRounding.MatchString(m.Message) {
		return false
	}
	w.needsRounding = true
	return true
}

// Scales holds the scale of each decimal that has a name, and that of the objective.
type Scales map[string]int64

// ScalesOf returns those of a model.
func ScalesOf(m *model.Model) Scales {
	scales := Scales{}
	for _, d := range m.Declarations() {
		// The compiler's own names mean something else in each compilation.
		if d.Scale != 0 && !strings.HasPrefix(d.Name, "X_INTRODUCED") {
			scales[d.Name] = d.Scale
		}
	}
	if plan := m.Plan(); plan.Goal != model.Satisfy && m.Scale(plan.Objective) != 0 {
		scales[flat.ObjectiveName] = m.Scale(plan.Objective)
	}
	return scales
}

// read reads what MiniZinc made of an attempt.
func (w *workspace) read(ctx context.Context, text string, listener flat.Listener) (*model.Model, error) {
	w.hasFloatConstraints = slices.ContainsFunc([]string{"int2float", "float_", "array_float_"}, func(name string) bool {
		return strings.Contains(text, "constraint "+name)
	})
	return flat.ReadScaled(ctx, w.models[0].Name+".fzn", text, listener, func(name string) int64 {
		if words := strings.Split(name, "\t"); len(words) > 1 {
			name = words[1] // of a note
		}
		return w.Scales[name]
	})
}

// mayHoldFloats reports whether a domain, as in `var 0..budget: spent`, may be of floats. Only MiniZinc can be sure.
func (v *vocabulary) mayHoldFloats(t outline.Type) bool {
	if t.Base == outline.Array {
		return v.mayHoldFloats(*t.Element)
	}
	return t.Var && v.mentionsFloats(t.Domain)
}

// mentionsFloats reports whether an expression has a float literal, a quotient, or a name that is declared as floats.
func (v *vocabulary) mentionsFloats(tokens []outline.Token) bool {
	return outline.HasFloat(tokens) || slices.ContainsFunc(tokens, func(token outline.Token) bool {
		d := v.byName[unquoted(token.Text)]
		return token.Text == "/" || d != nil && (d.TypeHas("float") || outline.HasFloat(d.Tokens[:d.Body]))
	})
}
