package cli

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"

	"github.com/charmbracelet/x/ansi"
	"github.com/spf13/cobra"

	"fdtui/model"
	"fdtui/model/minizinc"
	"fdtui/tui/internal/text"
)

// declareOutput adds the flags that solve shares with minizinc, and FlatZinc solvers lack.
func (f *solveFlags) declareOutput(command *cobra.Command) {
	f.output.declare(command, "output-mode", "how to print a solution, where item is the model's own output",
		string(minizinc.DZN), string(minizinc.Item), string(minizinc.JSON))
	flags := command.Flags()
	flags.BoolVar(&f.outputObjective, "output-objective", false, "add _objective to each solution in dzn and json")
	flags.BoolVar(&f.allSatisfaction, "all-satisfaction", false, "as -a, but only for a model without an objective")
}

// readOptions completes the flags from the parameter files, and checks them.
func (f *solveFlags) readOptions(command *cobra.Command, paths []string) error {
	flags := command.Flags()
	isCountTyped := flags.Changed("num-solutions")
	if err := applyOptions(command, paths); err != nil {
		return err
	}
	if f.count < 0 {
		return wrongCall{errors.New("-n cannot be negative")}
	}
	f.all, f.countsSatisfaction = f.all || isCountTyped, !isCountTyped && flags.Changed("num-solutions")
	if flags.Changed("random-seed") {
		f.compileSeed = &f.seed
	}
	return nil
}

// fitTo applies what concerns satisfaction alone, as a parameter file's num-solutions does in minizinc.
func (f *solveFlags) fitTo(goal model.Goal) {
	switch {
	case goal == model.Satisfy:
		f.all = f.all || f.allSatisfaction || f.countsSatisfaction
	case f.countsSatisfaction:
		f.count = 0
	}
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

// harmless keeps what a solution prints from controlling a terminal. Files and pipes get it as it is, unless it is JSON.
func (f *solveFlags) harmless(w io.Writer) io.Writer {
	if f.output.value == string(minizinc.JSON) {
		return text.PrintableJSON(w)
	}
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
