package handover

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/minizinc/internal/outline"
)

// checkSection is the output section in which the model hands its checker the values of a solution.
const checkSection = "fdtui_check"

// plainFunctions turn members of an enum into numbers, for one type of element.
const plainFunctions = `function %[1]s: fdtui_plain(%[1]s: x) = x;
function array[int] of %[1]s: fdtui_plain(array[int] of %[1]s: x) = x;
`

// Solve returns the values of a solution of m, or nil if it has none.
type Solve func(ctx context.Context, m *model.Model) ([]int64, error)

// checker judges solutions by a second model. fdtui runs that itself, since MiniZinc can only if it was built with
// Gecode, which would also run any program that the checker names.
type checker struct {
	input   Input  // all but the solution
	request string // an output item for the model
}

// newChecker returns nil if there is no checker. Its parameters come from the data, or else from the model.
func (w *workspace) newChecker() *checker {
	if w.Checker.Text == "" {
		return nil
	}
	items := outline.Items(w.Checker.Name, w.Checker.Text)
	needed, hasEnums := map[string]bool{}, false
	for _, declared := range items {
		if declared.Kind == outline.Declaration && !declared.HasValue() && !declared.TypeHas("var") {
			needed[declared.Name] = true
		}
		hasEnums = hasEnums || declared.TypeHas("enum")
	}
	c := &checker{input: Input{
		Program: w.Program, Models: []File{w.Checker}, IncludeDirs: w.IncludeDirs, Solve: w.Solve,
		Output: Output{Mode: Item}, Progress: func(string) {},
	}}
	for _, data := range w.data {
		c.input.Data = append(c.input.Data, data.only(needed))
		for _, name := range data.AssignedNames() {
			delete(needed, name)
		}
	}
	parts := []string{`"% ` + checkSection + `\n"`}
	for _, declared := range items {
		if declared.Kind == outline.Declaration && needed[declared.Name] && w.provides(declared.Name) {
			parts = append(parts, quote(declared.Name+" = "), valueText(declared, hasEnums), `";\n"`)
		}
	}
	c.request = fmt.Sprintf("output :: %q [%s];\n", checkSection, strings.Join(parts, ", "))
	for _, element := range []string{"int", "opt int", "set of int"} {
		c.request += fmt.Sprintf(plainFunctions, element)
	}
	return c
}

func (w *workspace) provides(name string) bool {
	isGoal := func(token outline.Token) bool { return token.Text == "minimize" || token.Text == "maximize" }
	optimises := func(each *item) bool { return each.Kind == outline.Solve && slices.ContainsFunc(each.Tokens, isGoal) }
	if name == "_objective" {
		return slices.ContainsFunc(w.items, optimises)
	}
	return w.declaration(strings.Trim(name, "'")) != nil
}

// valueText returns an expression over the model that writes a value for a parameter of the checker. A checker
// without enums gets numbers for the model's.
func valueText(declared outline.Item, hasEnums bool) string {
	name := declared.Name
	if declared.TypeHas("enum") {
		return fmt.Sprintf(`"{" ++ join(", ", [showDzn(fdtui_e) | fdtui_e in %s]) ++ "}"`, name)
	}
	show := func(expression string, mayBeEnum bool) string {
		if mayBeEnum && !hasEnums {
			expression = "fdtui_plain(fix(" + expression + "))"
		}
		return "showDzn(" + expression + ")"
	}
	mayBeEnum := declared.TypeHas("int")
	dimensions := dimensionsOf(declared)
	if dimensions == 0 {
		return show(name, mayBeEnum)
	}
	text := fmt.Sprintf(`"array%dd(" ++ `, dimensions)
	for i := range dimensions {
		indexSet := fmt.Sprintf("index_set_%dof%d(%s)", i+1, dimensions, name)
		if dimensions == 1 {
			indexSet = "index_set(" + name + ")"
		}
		text += show(indexSet, true) + ` ++ ", " ++ `
	}
	return text + show("array1d("+name+")", mayBeEnum) + ` ++ ")"`
}

func dimensionsOf(declared outline.Item) int {
	if !declared.TypeHas("array") && !declared.TypeHas("list") {
		return 0
	}
	dimensions := 1
	for _, token := range declared.Tokens {
		if token.Text == "of" && token.Depth == 0 {
			break
		}
		if token.Text == "," && token.Depth == 1 {
			dimensions++
		}
	}
	return dimensions
}

// report returns what the checker says of a solution, or why it could not say.
func (c *checker) report(ctx context.Context, solution string) string {
	var traced strings.Builder
	in := c.input
	in.Data = append(slices.Clip(in.Data), File{Name: "the solution", Text: solution})
	in.Log = func(line string) { traced.WriteString(line + "\n") }
	verdict, err := check(ctx, in)
	if err != nil {
		verdict = "the checker failed: " + err.Error()
	}
	return endLine(traced.String() + verdict)
}

func check(ctx context.Context, in Input) (string, error) {
	compiled, err := Compile(ctx, in)
	if err != nil {
		return "", err
	}
	values, err := in.Solve(ctx, compiled.Model)
	if err != nil {
		return "", err
	}
	if values == nil {
		return "=====UNSATISFIABLE=====", nil
	}
	return compiled.text(ctx, compiled.printing.section, func(v model.Var) int64 { return values[v] })
}
