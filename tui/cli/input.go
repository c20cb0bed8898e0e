package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/model/minizinc"
	"fdtui/samples"
)

// input holds the flags that say which problem a command works on.
type input struct {
	defines     []string
	fixes       []string
	includeDirs []string
	reader      choice
	scheduler   choice
	// output, outputObjective and compileSeed come from flags of solve alone.
	compileSeed     *int64
	output          choice
	outputObjective bool
	// listen, if set, may change who hears of a load.
	listen func(*minizinc.Request)
}

// choice is a flag that takes one of a few words.
type choice struct {
	value   string
	allowed []string
}

func (c *choice) String() string { return c.value }

func (c *choice) Type() string { return "name" }

func (c *choice) Set(value string) error {
	if !slices.Contains(c.allowed, value) {
		return fmt.Errorf("choose one of %s", strings.Join(c.allowed, ", "))
	}
	c.value = value
	return nil
}

// declare makes it a flag of the command, whose default is its present value.
func (c *choice) declare(command *cobra.Command, name, usage string, allowed ...string) {
	c.allowed = allowed
	command.Flags().Var(c, name, usage+": "+strings.Join(allowed, ", "))
	completeFlag(command, name, allowed)
}

func completeFlag(command *cobra.Command, name string, words []string) {
	cobra.CheckErr(command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}

// newInput declares the flags. Without a default scheduler, the command gets no such flag.
func newInput(command *cobra.Command, scheduler string) *input {
	in := &input{
		reader: choice{value: string(minizinc.Auto)}, scheduler: choice{value: scheduler},
		output: choice{value: string(minizinc.DZN)},
	}
	command.Flags().StringArrayVarP(&in.includeDirs, "search-dir", "I", nil, "also look for included files in `DIR`")
	cobra.CheckErr(command.MarkFlagDirname("search-dir"))
	command.Flags().StringArrayVarP(&in.defines, "define", "D", nil, "set parameters by `assignments`, as in 'n=5;l=10'")
	command.Flags().StringArrayVar(&in.fixes, "fix", nil, "make a `decision` first, as in E=5 or 'x[2]<=7' (repeatable)")
	in.reader.declare(command, "reader", "how to read MiniZinc", string(minizinc.Auto), string(minizinc.Builtin), string(minizinc.MiniZinc))
	if scheduler != "" {
		in.scheduler.declare(command, "scheduler", "the order of propagators", engine.Schedulers()...)
	}
	command.ValidArgsFunction = completeModel
	if command.Args == nil {
		command.Args = func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return wrongCall{errors.New("name a model: a file, or a sample such as sendmoney")}
			}
			return nil
		}
	}
	return in
}

// completeModel offers the samples that fit what has been typed. With none, the shell offers files.
func completeModel(command *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var offers []cobra.Completion
	for _, sample := range samples.All() {
		for _, name := range []string{sample.Name, "samples/" + sample.Name} {
			if strings.HasPrefix(name, typed) && (len(args) == 0 || command.Name() == "compare") {
				offers = append(offers, cobra.CompletionWithDesc(name, sample.Hint))
				break
			}
		}
	}
	return offers, cobra.ShellCompDirectiveDefault
}

func (in *input) request(paths []string, keepSource bool) minizinc.Request {
	// A decision may name a variable that MiniZinc would otherwise compile away.
	keepSource = keepSource || len(in.fixes) > 0
	return minizinc.Request{
		Paths: paths, Defines: in.defines, IncludeDirs: in.includeDirs, Reader: minizinc.Reader(in.reader.value),
		KeepSource: keepSource, Output: minizinc.OutputMode(in.output.value), OutputObjective: in.outputObjective,
		Solve: solveChecker, Seed: in.compileSeed,
	}
}

// solveChecker returns the first solution of a solution checker's own constraints.
func solveChecker(ctx context.Context, m *model.Model) ([]int64, error) {
	solver, err := engine.New(m, engine.Options{})
	if err != nil {
		return nil, err
	}
	found, err := solver.Search(engine.SearchOptions{}).Next(ctx)
	if !found {
		return nil, err
	}
	values := make([]int64, m.NumVars())
	for v := range values {
		values[v] = solver.Value(model.Var(v))
	}
	return values, nil
}

// load reads the model, shows its warnings, and reads the decisions of --fix.
func (in *input) load(ctx context.Context, command *cobra.Command, paths []string, keepSource bool) (*minizinc.Problem, []engine.Decision, error) {
	request := in.request(paths, keepSource)
	ctx, abandon := context.WithCancel(ctx)
	defer abandon()
	defer surviveBrokenPipes()()
	progress := newProgress(command.ErrOrStderr(), "loading")
	request.Progress = progress.show
	request.Log = func(line string) {
		progress.println(line)
		if progress.isUnheard.Load() {
			abandon()
		}
	}
	if in.listen != nil {
		in.listen(&request)
	}
	problem, err := minizinc.Load(ctx, request)
	progress.clear()
	if progress.isUnheard.Load() {
		err = syscall.EPIPE
	}
	if err != nil {
		return nil, nil, err
	}
	for _, warning := range problem.Model.Warnings() {
		command.PrintErrln(asWarning(warning))
	}
	decisions, err := in.decisions(problem.Model)
	return problem, decisions, err
}

func asWarning(warning *model.Error) string {
	marked := *warning
	marked.Message = "warning: " + strings.TrimPrefix(marked.Message, "warning: ")
	return marked.Error()
}

func (in *input) decisions(m *model.Model) ([]engine.Decision, error) {
	decisions := make([]engine.Decision, len(in.fixes))
	for i, text := range in.fixes {
		var err error
		if decisions[i], err = engine.ParseDecision(m, text); err != nil {
			return nil, wrongCall{fmt.Errorf("--fix %s: %w", text, err)}
		}
	}
	return decisions, nil
}

// start loads the model and returns a solver that has not yet taken the decisions.
func (in *input) start(command *cobra.Command, paths []string) (*engine.Solver, []engine.Decision, error) {
	problem, decisions, err := in.load(command.Context(), command, paths, true)
	if err != nil {
		return nil, nil, err
	}
	solver, err := engine.New(problem.Model, engine.Options{Scheduler: in.scheduler.value})
	return solver, decisions, err
}

// timeLimit reads the value of -t, where 0 stands for more than a century.
func timeLimit(milliseconds int64) (time.Duration, error) {
	const never = 1 << 42
	switch {
	case milliseconds < 0:
		return 0, wrongCall{errors.New("-t cannot be negative")}
	case milliseconds == 0:
		milliseconds = never
	}
	return time.Duration(min(milliseconds, never)) * time.Millisecond, nil
}

func withTimeLimit(ctx context.Context, milliseconds int64) (context.Context, context.CancelFunc, error) {
	limit, err := timeLimit(milliseconds)
	if err != nil {
		return nil, nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, limit)
	return ctx, cancel, nil
}
