package cli

import (
	"fmt"
	"io"
	"runtime"
	"strings"

	"github.com/charmbracelet/x/ansi"
	"github.com/spf13/cobra"

	"fdtui/model"
	"fdtui/model/minizinc"
)

// declareOutput adds the flags that solve shares with minizinc, and FlatZinc solvers lack.
func (f *solveFlags) declareOutput(command *cobra.Command) {
	f.output.declare(command, "output-mode", "how to print a solution, where item is the model's own output",
		string(minizinc.DZN), string(minizinc.Item), string(minizinc.JSON))
	flags := command.Flags()
	flags.BoolVar(&f.outputObjective, "output-objective", false, "add _objective to each solution in dzn and json")
	flags.BoolVar(&f.allSatisfaction, "all-satisfaction", false, "as -a, but only for a model without an objective")
}

// applyOptions sets the flags that parameter files set, unless the command line has.
func applyOptions(command *cobra.Command, paths []string) error {
	options, err := minizinc.Options(paths)
	if err != nil {
		return err
	}
	flags := command.Flags()
	var open []minizinc.Option
	for _, option := range options {
		if flags.Lookup(option.Flag) != nil && !flags.Changed(option.Flag) {
			open = append(open, option)
		}
	}
	for _, option := range open {
		err := flags.Set(option.Flag, option.Value)
		if err != nil || strings.HasPrefix(option.Value, "-") && option.Flag != "random-seed" {
			return &model.Error{
				Position: model.Position{File: option.File},
				Message:  fmt.Sprintf("%q cannot be %s; see 'fdtui solve --help'", option.Flag, option.Value),
			}
		}
	}
	return nil
}

// harmless keeps what an output item prints from controlling a terminal. Files and pipes get it as it is.
func harmless(w io.Writer) io.Writer {
	if isTerminal(w) {
		return printableWriter{w}
	}
	return w
}

type printableWriter struct{ io.Writer }

func (w printableWriter) Write(text []byte) (int, error) {
	printable := strings.Map(func(r rune) rune {
		if r == '\n' || r == '\t' || model.Printable(string(r)) == string(r) {
			return r
		}
		return '?'
	}, ansi.Strip(string(text)))
	_, err := io.WriteString(w.Writer, printable)
	return len(text), err
}

// countVariables leaves out the constants.
func countVariables(m *model.Model) (integers, booleans int64) {
	for v := range model.Var(m.NumVars()) {
		switch {
		case m.IsConstant(v):
		case m.IsBool(v):
			booleans++
		default:
			integers++
		}
	}
	return integers, booleans
}

// peakMegabytes is all that the runtime has ever taken from the system.
func peakMegabytes() float64 {
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	return float64(memory.Sys) / (1 << 20)
}
