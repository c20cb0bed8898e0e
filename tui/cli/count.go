package cli

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"fdtui/engine"
	"fdtui/engine/ask"
	"fdtui/model"
	"fdtui/model/minizinc"
)

type countFlags struct {
	*input
	by                      string
	over                    []string
	asJSON                  bool
	milliseconds, megabytes int64
}

func newCount() *cobra.Command {
	var f countFlags
	command := &cobra.Command{
		Use:   "count MODEL [DATA...]",
		Short: "Count the solutions exactly, without listing them",
		Long: "Count the solutions that 'solve -a' would print. Parts of the model that do not depend on each other are\n" +
			"counted alone, so the number may be huge. An objective is ignored. A time limit or an interrupt prints\n" +
			"\"at least\" and the solutions counted so far.",
		Example: "  fdtui count queens -D n=10\n  fdtui count bicycle --by frame --fix motor=None\n" +
			"  fdtui count bicycle --over frame --over motor",
		RunE: f.run,
	}
	f.input = newInput(command, "")
	flags := command.Flags()
	flags.StringVar(&f.by, "by", "", "split the count by the values of a `variable`")
	flags.StringArrayVar(&f.over, "over", nil, "count the distinct values of this `variable` or array alone (repeatable)")
	flags.BoolVar(&f.asJSON, "json", false, "print JSON")
	flags.Int64VarP(&f.milliseconds, "time-limit", "t", 0, "stop after this many `milliseconds`")
	flags.Int64Var(&f.megabytes, "cache", 256, "keep at most this many `megabytes` of parts that may recur")
	return command
}

func (f *countFlags) run(command *cobra.Command, paths []string) error {
	const mostMegabytes = 1 << 16
	if f.megabytes < 1 || f.megabytes > mostMegabytes {
		return wrongCall{fmt.Errorf("--cache takes 1 to %d megabytes", mostMegabytes)}
	}
	ctx, cancel, err := withTimeLimit(command.Context(), f.milliseconds)
	if err != nil {
		return err
	}
	defer cancel()
	paceCollector()
	result, err := f.count(ctx, command, paths)
	if err != nil && ctx.Err() == nil {
		return err
	}
	if f.asJSON {
		return result.writeJSON(command.OutOrStdout())
	}
	return result.writeText(command.OutOrStdout())
}

// counted is a count with the names of its values.
type counted struct {
	ask.Count
	by    string   // empty unless the count is split
	names []string // one for each of By
}

func (f *countFlags) count(ctx context.Context, command *cobra.Command, paths []string) (counted, error) {
	result := counted{by: f.by}
	result.Solutions = new(big.Int)
	// MiniZinc would otherwise be free to compile away the variables that are named.
	problem, decisions, err := f.load(ctx, command, paths, f.by != "" || len(f.over) > 0)
	if err != nil {
		return result, err
	}
	m, options := problem.Model, engine.CountOptions{CacheBytes: int(f.megabytes) << 20}
	if command.Flags().Changed("by") {
		v, err := findVariable(m, f.by)
		if err != nil {
			return result, wrongCall{fmt.Errorf("--by: %w", err)}
		}
		options.By = &v
	}
	if m.Plan().Goal != model.Satisfy {
		command.PrintErrln("fdtui: note: the objective is ignored, so solutions that are not optimal count too")
	}
	if note := unprintedNote(problem); note != "" && len(f.over) == 0 {
		command.PrintErrln(model.Printable(note))
	}
	progress := newProgress(command.ErrOrStderr(), "counting")
	counter, err := ask.About(problem, decisions...).Counter(ctx)
	if err == nil && len(f.over) > 0 {
		if counter, err = counter.Over(f.over...); err != nil {
			err = wrongCall{fmt.Errorf("--over: %w", err)}
		}
	}
	if err == nil {
		result.Count, err = counter.Count(ctx, options)
	}
	progress.clear()
	newWarner(func(line string) { command.PrintErrln(line) }).warnAndDoubt(result.Confirmation)
	for _, value := range result.By {
		result.names = append(result.names, m.ValueName(*options.By, value.Value))
	}
	if result.Absent != nil {
		result.By = slices.Insert(result.By, 0, engine.ValueCount{Solutions: result.Absent})
		result.names = slices.Insert(result.names, 0, "<>")
	}
	return result, err
}

// unprintedNote says why minizinc, which prints no solution twice, may print fewer than are counted.
func unprintedNote(problem *minizinc.Problem) string {
	used, unused := problem.OutputItemUses()
	if len(unused) == 0 {
		return ""
	}
	note := "fdtui: note: the output item does not show " + strings.Join(unused, ", ") + ", so some of these solutions may print alike"
	if len(used) == 0 {
		return note
	}
	return note + "; to count what it shows, add --over " + strings.Join(used, " --over ")
}

func findVariable(m *model.Model, name string) (model.Var, error) {
	// A shell takes the quotes off a quoted name.
	for _, spelling := range []string{name, "'" + name + "'"} {
		if v, ok := m.FindVar(spelling); ok {
			return v, nil
		}
	}
	for _, d := range m.Declarations() {
		if d.Name == name && len(d.Vars) > 0 {
			return 0, fmt.Errorf("%s is an array; name one element, such as %s", name, d.ElementName(0))
		}
	}
	if name == "" {
		return 0, errors.New("name a variable")
	}
	return 0, fmt.Errorf("the model has no variable %q", name)
}

func (c counted) writeText(w io.Writer) error {
	var text strings.Builder
	qualifier := ""
	if !c.Exact {
		qualifier = "at least "
	}
	fmt.Fprintf(&text, "%s%s\n", qualifier, c.Solutions)
	for i, value := range c.By {
		fmt.Fprintf(&text, "%s: %s%s\n", model.Printable(c.by+" = "+c.names[i]), qualifier, value.Solutions)
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// writeJSON writes counts as strings, since most readers of JSON would round them.
func (c counted) writeJSON(w io.Writer) error {
	report := struct {
		Count       string        `json:"count"`
		Exact       bool          `json:"exact"`
		By          *countsByName `json:"by,omitempty"`
		Unconfirmed string        `json:"unconfirmed,omitempty"`
	}{Count: c.Solutions.String(), Exact: c.Exact, Unconfirmed: c.Doubt}
	if c.by != "" {
		report.By = (*countsByName)(&c)
	}
	return newEncoder(w).Encode(report)
}

// countsByName is a JSON object that keeps the order of the values, which a map would not.
type countsByName counted

func (c *countsByName) MarshalJSON() ([]byte, error) {
	var members [][]byte
	for i, value := range c.By {
		var name bytes.Buffer
		if err := newEncoder(&name).Encode(c.names[i]); err != nil {
			return nil, err
		}
		members = append(members, fmt.Appendf(name.Bytes(), `:"%s"`, value.Solutions))
	}
	return fmt.Appendf(nil, "{%s}", bytes.Join(members, []byte(","))), nil
}
