package handover

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/minizinc/internal/outline"
)

// Before 2.8, MiniZinc gives an optional variable two unrelated values if it learns that the variable occurs before
// anything asks for its value. Asking first avoids that, and can be done for the declared ones.

// askForOptionalValues returns the items that do so. With the source, the notes do it.
func (w *workspace) askForOptionalValues(ctx context.Context) string {
	var text strings.Builder
	for _, d := range w.readVocabulary().declared {
		leaf, elements := d.Type, "["+d.Name+"]"
		if d.Base == outline.Array {
			leaf, elements = *d.Element, "array1d("+d.Name+")"
		}
		if leaf.Var && leaf.Opt && !leaf.Set && leaf.Base == outline.Integer {
			fmt.Fprintf(&text,
				"constraint fdtui_ask([if is_fixed(fdtui_e) then 0 else deopt(fdtui_e) endif | fdtui_e in %s]);\n", elements)
		}
	}
	if text.Len() == 0 || w.earlyRelease(ctx) == "" {
		return ""
	}
	return text.String() + `predicate fdtui_ask(array[int] of var int: xs) = true;
predicate fdtui_ask(array[int] of var float: xs) = true;
`
}

var earlyVersion = regexp.MustCompile(`version (2\.[67]\.\d+)`)

// earlyRelease returns MiniZinc's version if it has the fault, and else "".
func (w *workspace) earlyRelease(ctx context.Context) string {
	banner, _ := command(ctx, w.Program, "--version").Output()
	if version := earlyVersion.FindSubmatch(banner); version != nil {
		return string(version[1])
	}
	return ""
}

// localOptionalWarning returns a warning if the fault can strike in a let, and else nil.
func (w *workspace) localOptionalWarning(ctx context.Context) *model.Error {
	for _, each := range w.items {
		let := slices.IndexFunc(each.Tokens, func(t outline.Token) bool { return t.Text == "let" })
		for i := let + 1; let >= 0 && i+1 < len(each.Tokens); i++ {
			if at := each.Tokens[i]; at.Text == "var" && each.Tokens[i+1].Text == "opt" {
				return w.warnIfEarly(ctx, model.Position{File: each.Position.File, Line: at.Line, Column: at.Column})
			}
		}
	}
	return nil
}

func (w *workspace) warnIfEarly(ctx context.Context, at model.Position) *model.Error {
	version := w.earlyRelease(ctx)
	if version == "" {
		return nil
	}
	return w.fault(at, fmt.Sprintf("MiniZinc %s can lose constraints on an optional variable in a let, "+
		"and so give false solutions; use 2.8 or later", version))
}

// leavesAbsentValuesOpen reports whether an optional variable may have several values while it is absent. MiniZinc ties
// an absent integer to 0, unless it is told not to, but leaves a boolean free.
func (w *workspace) leavesAbsentValuesOpen() bool {
	if !slices.ContainsFunc(w.items, func(each *item) bool { return each.TypeHas("opt") || each.Tokens[0].Text == "type" }) {
		return false
	}
	isUntied := slices.ContainsFunc(w.texts(), func(text string) bool { return strings.Contains(text, "absent_zero") })
	var isOpen func(outline.Type) bool
	isOpen = func(t outline.Type) bool {
		return t.Var && t.Opt && (t.Base == outline.Boolean || isUntied) || t.Element != nil && isOpen(*t.Element) ||
			slices.ContainsFunc(t.Fields, func(field outline.Field) bool { return isOpen(field.Type) })
	}
	return slices.ContainsFunc(w.readVocabulary().declared, func(d *declared) bool { return isOpen(d.Type) })
}

// compileWithOptionals compiles for solving, and keeps the declarations, which alone say what is one optional variable.
func (w *workspace) compileWithOptionals(ctx context.Context) (*Result, error) {
	if names, err := w.vocabulary(ctx); err == nil {
		if result, err := w.compileNamed(ctx, &provenance{names: names}); err == nil {
			return result, nil
		}
	}
	return w.compileForSolving(ctx)
}
