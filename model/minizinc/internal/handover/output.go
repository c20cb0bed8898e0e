package handover

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/minizinc/internal/outline"
)

// The forms in which MiniZinc prints a solution.
const (
	DZN  = "dzn"
	Item = "item"
	JSON = "json"
)

// Output says how solutions will be printed, which MiniZinc has to know when it compiles.
type Output struct {
	Mode      string // the empty one means DZN, with the output items kept for ItemText
	Objective bool

	alone bool // the constraints are left out, since only the output model is wanted
}

// printing is what a Result keeps to print solutions with.
type printing struct {
	program, outputModel string
	section              string // of MiniZinc's messages, which holds the text of the mode
	hasItem              bool
	hasDecimals          bool
	itemFault            *model.Error
	checker              *checker
	rerun                *rerun // nil on Windows
	log                  func(line string)
}

// result joins a model to the output model of the same compilation, before another replaces that.
func (w *workspace) result(m *model.Model, outputs []model.Declaration) (*Result, error) {
	outputModel, err := os.ReadFile(w.path("model.ozn"))
	if err != nil {
		return &Result{}, err
	}
	p := printing{
		program: w.Program, outputModel: w.withAuthorsLocals(string(outputModel)), section: w.mode(),
		hasItem: w.showsItem(), itemFault: w.itemFault, checker: w.checker, log: w.Log,
		hasDecimals: w.hasFloatConstraints,
	}
	if p.section == Item {
		p.section = itemSection
	}
	if p.log == nil {
		p.log = func(string) {}
	}
	p.rerun, err = w.newRerun()
	texts := map[string]string{}
	for _, s := range w.sources {
		if slices.Contains(w.included, s.Name) {
			texts[s.Name] = s.Text
		}
	}
	return &Result{Model: m, Includes: w.included, Texts: texts, Outputs: outputs, printing: p}, err
}

func (w *workspace) showsItem() bool {
	isWanted := w.Output.Mode == "" || w.Output.Mode == Item
	isOutput := func(each *item) bool { return each.Kind == outline.Output }
	return isWanted && w.itemFault == nil && slices.ContainsFunc(w.items, isOutput)
}

// mode is the one to compile for. Without an output item, MiniZinc's item mode is its dzn mode.
func (w *workspace) mode() string {
	if w.Output.Mode == JSON || w.Output.Mode == Item && w.showsItem() {
		return w.Output.Mode
	}
	return DZN
}

func (w *workspace) outputFlags() []string {
	flags := []string{"--output-mode", w.mode()}
	if w.Output.Objective {
		flags = append(flags, "--output-objective")
	}
	return flags
}

// outputEdits keeps an output item that is not wanted from being evaluated, which MiniZinc's JSON stream does in every
// mode. It is still compiled, so that the author hears of a fault in it, unless that could put a hidden variable among
// those that tell solutions apart.
func (w *workspace) outputEdits(output *item) []edit {
	first, last := output.Tokens[1], output.Tokens[len(output.Tokens)-1]
	hasSection := first.Text == "::"
	switch {
	case w.showsItem():
		return interpolationEdits(output.Tokens)
	case w.itemFault != nil:
		return replaceBody(output, "[]")
	case hasSection && len(output.Tokens) > 2 && output.Tokens[2].Text == quote(w.mode()):
		return nil
	case hasSection || w.hidesVariables():
		return replaceBody(output, "[]")
	}
	return []edit{
		{first, first.Offset, first.Offset, " if false then [show("},
		{last, last.End(), last.End(), ")] else [] endif"},
	}
}

// interpolationEdits spells "a\(x)" out as ("a" ++ show(x) ++ ""). They mean the same, but only from the latter does
// MiniZinc 2.6 write an output model that knows the enum of a variable.
func interpolationEdits(tokens []outline.Token) []edit {
	var edits []edit
	for i, token := range tokens {
		if token.Text[0] != '"' || !strings.Contains(token.Text, `\(`) || tokens[i-1].Text == "::" {
			continue
		}
		replace := func(start, length int, text string) {
			edits = append(edits, edit{token, token.Offset + start, token.Offset + start + length, text})
		}
		replace(0, 0, "(")
		for at := 0; at < len(token.Text)-1; at++ {
			if token.Text[at] != '\\' {
				continue
			}
			at++
			if token.Text[at] != '(' {
				continue
			}
			length := closingBracket(token.Text[at+1:])
			if length < 0 {
				return nil
			}
			replace(at-1, len(`\(`), `"++show(`)
			at += 1 + length
			replace(at, len(")"), `)++"`)
		}
		replace(len(token.Text), 0, ")")
	}
	return edits
}

// closingBracket returns the offset of the ")" for a "(" that came just before the text, or -1.
func closingBracket(text string) int {
	for _, token := range outline.Items("", "("+text)[0].Tokens {
		if token.Text == ")" && token.Depth == 0 {
			return token.Offset - len("(")
		}
	}
	return -1
}

func (w *workspace) hidesVariables() bool {
	hides := func(token outline.Token) bool { return token.Text == "add_to_output" || token.Text == "no_output" }
	return slices.ContainsFunc(w.items, func(each *item) bool {
		return each.Kind == outline.Declaration && slices.ContainsFunc(each.Tokens, hides)
	})
}

// withoutSearch erases the annotations of a solve item.
func withoutSearch(solve *item) []edit {
	goal := slices.IndexFunc(solve.Tokens, func(token outline.Token) bool {
		return token.Text == "satisfy" || token.Text == "minimize" || token.Text == "maximize"
	})
	return erase(solve.Tokens[1:max(goal, 1)])
}

// replaceBody replaces all of an item but its keyword.
func replaceBody(each *item, text string) []edit {
	edits := erase(each.Tokens[1:])
	edits[0].text += " " + text
	return edits
}

// dropOutput reports whether an error is one of the output items, which can now be done without. A syntax error is
// not, since it may be a missing semicolon before a constraint.
func (w *workspace) dropOutput(m message) bool {
	at, _ := w.locate(m)
	found := w.itemAt(at)
	isOfOutput := found != nil && found.Kind == outline.Output || strings.Contains(m.Message, "is used in output")
	if w.itemFault != nil || !isOfOutput || strings.Contains(m.What, "syntax") {
		return false
	}
	if found == nil {
		at = model.Position{File: w.models[0].Name}
	}
	reason, _, _ := strings.Cut(w.wording(m), "\n")
	w.itemFault = w.fault(at, "the output item is left out, since MiniZinc refuses it: "+reason)
	w.remarks = append(w.remarks, w.itemFault)
	return true
}

// HasOutputItem reports whether a model's text has an output item.
func (f File) HasOutputItem() bool { return outline.HasOutput(f.Text) }

// CompileOutput returns a result that prints the solutions of m, which another reader made from the same input. The
// constraints play no part in that, so this takes MiniZinc little time.
func CompileOutput(ctx context.Context, in Input, m *model.Model) (*Result, error) {
	in.KeepSource, in.Output.alone = false, true
	result, err := Compile(ctx, in)
	if err != nil {
		return nil, err
	}
	if result.printing.itemFault != nil {
		return nil, result.printing.itemFault
	}
	compiled, outputs := result.Model, []model.Declaration(nil)
	named := result.RawDeclarations()
	for place, wanted := range compiled.Declarations() {
		if !wanted.Output {
			continue
		}
		name := named[place].Name
		i := slices.IndexFunc(m.Declarations(), func(d model.Declaration) bool { return d.Name == name })
		switch plan := compiled.Plan(); {
		case i >= 0 && len(m.Declarations()[i].Vars) == len(wanted.Vars):
			wanted.Vars = m.Declarations()[i].Vars
		case plan.Goal != model.Satisfy && slices.Equal(wanted.Vars, []model.Var{plan.Objective}):
			wanted.Vars = []model.Var{m.Plan().Objective}
		default:
			return nil, errors.New("the output needs a variable that only MiniZinc makes; use --reader minizinc")
		}
		outputs = append(outputs, wanted)
	}
	result.Model, result.Outputs = m, outputs
	return result, nil
}
