package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"fdtui/engine"
	"fdtui/engine/ask"
	"fdtui/model"
	"fdtui/model/minizinc"
)

type solveFlags struct {
	*input
	all, intermediate, statistics, free, keepSource bool
	allSatisfaction, countsSatisfaction             bool
	count, milliseconds, seed                       int64
	threads                                         int
	learning, relaxation                            choice
}

func newSolve() *cobra.Command {
	f := solveFlags{learning: choice{value: string(engine.LearnAuto)}, relaxation: choice{value: string(engine.RelaxAuto)}}
	command := &cobra.Command{
		Use:   "solve MODEL [DATA...]",
		Short: "Solve a model, and print the answer in FlatZinc's format",
		Long: "Solve a model. Each solution ends with ----------, and a search that ran to its end with ==========\n" +
			"or =====UNSATISFIABLE=====. A time limit or an interrupt prints the best solution so far.",
		Example: "  fdtui solve queens -D n=12\n  fdtui solve -a -s jobs.mzn jobs.dzn",
		RunE:    f.run,
	}
	f.input = newInput(command, "auto")
	flags := command.Flags()
	flags.BoolVarP(&f.all, "all-solutions", "a", false, "print all solutions, or each better one")
	flags.Int64VarP(&f.count, "num-solutions", "n", 0, "stop after this `number` of solutions; 0 means all")
	flags.BoolVarP(&f.intermediate, "intermediate", "i", false, "print each better solution")
	flags.BoolVarP(&f.statistics, "statistics", "s", false, "print statistics")
	flags.Int64VarP(&f.milliseconds, "time-limit", "t", 0, "stop after this many `milliseconds`")
	flags.BoolVarP(&f.free, "free-search", "f", false, "search as the solver sees fit, not only as annotated")
	flags.Int64VarP(&f.seed, "random-seed", "r", 0, "the `seed` of random value choices")
	flags.IntVarP(&f.threads, "parallel", "p", 1, "search with this many `threads`")
	f.learning.declare(command, "learn", "learn nogoods where that pays, always or never",
		string(engine.LearnAuto), string(engine.LearnOn), string(engine.LearnOff))
	f.relaxation.declare(command, "relax", "use a linear relaxation where that pays, always or never",
		string(engine.RelaxAuto), string(engine.RelaxOn), string(engine.RelaxOff))
	flags.BoolVar(&f.keepSource, "keep-source", false, "flatten as the workbench does, with every constraint item kept apart")
	f.declareOutput(command)
	return command
}

// solving is one run of the solve command.
type solving struct {
	*solveFlags
	search            *ask.Search
	warn              func(ask.Confirmation)
	printer           *solutionPrinter
	best              []int64           // the latest solution, while it waits to be printed
	bestOf            *minizinc.Problem // which the search replaces if it finds it wrong
	objective         int64
	solutions         int64
	started, searched time.Time
}

func (f *solveFlags) run(command *cobra.Command, paths []string) error {
	if err := f.readOptions(command, paths); err != nil {
		return err
	}
	s, out := &solving{solveFlags: f, started: time.Now()}, command.OutOrStdout()
	ctx, cancel, err := withTimeLimit(command.Context(), f.milliseconds)
	if err != nil {
		return err
	}
	defer cancel()
	paceCollector()
	problem, decisions, err := f.load(ctx, command, paths, f.keepSource)
	if err != nil && ctx.Err() != nil {
		_, err = fmt.Fprintln(out, "=====UNKNOWN=====")
		return err
	} else if err != nil {
		return err
	}
	s.warn = newWarner(func(line string) { command.PrintErrln(line) }).warnAndDoubt
	options := ask.SolveOptions{SearchOptions: f.searchOptions(), Scheduler: f.scheduler.value}
	if s.search, err = ask.About(problem, decisions...).Solve(options); err != nil {
		return err
	}
	f.fitTo(problem.Model.Plan().Goal)
	s.printer = &solutionPrinter{out: f.harmless(out)}
	if err := s.printer.prepare(ctx, problem); err != nil {
		return err
	}
	s.searched = time.Now()
	err = s.printSolutions(ctx)
	var fault *model.Error
	overflowed := errors.As(err, &fault) && s.search.Solver().Overflow() != nil
	if overflowed && fault.Position.File != "" && !slices.Contains(problem.Files, fault.Position.File) {
		fault.Message += " (with --keep-source, this names your own line)"
	}
	if err = errors.Join(err, s.printer.close()); err != nil {
		return err
	}
	return s.printStatus(out)
}

func (f *solveFlags) searchOptions() engine.SearchOptions {
	return engine.SearchOptions{
		Free: f.free, Seed: uint64(f.seed), Learning: engine.Learning(f.learning.value), Threads: f.threads,
		Relaxation: engine.Relaxation(f.relaxation.value),
	}
}

func (s *solving) printSolutions(ctx context.Context) (err error) {
	for {
		var found bool
		found, err = s.search.Next(ctx)
		s.warn(s.search.Confirmation())
		if !found {
			break
		}
		s.solutions++
		plan := s.search.Solver().Model().Plan()
		optimises := plan.Goal != model.Satisfy
		if optimises {
			s.objective = s.search.Solver().Value(plan.Objective)
		}
		if optimises && !s.all && !s.intermediate {
			s.keepSolution()
		} else if err = s.printer.print(ctx, s.search.Problem(), s.search.Solver().Value); err != nil {
			return err
		}
		if !optimises && !s.all || s.solutions == s.count {
			break
		}
	}
	if errors.Is(err, ctx.Err()) {
		err = nil
	}
	if s.best != nil {
		err = errors.Join(err, s.printer.print(ctx, s.bestOf, func(v model.Var) int64 { return s.best[v] }))
	}
	return err
}

func (s *solving) keepSolution() {
	if s.bestOf != s.search.Problem() {
		s.best, s.bestOf = make([]int64, s.search.Solver().Model().NumVars()), s.search.Problem()
	}
	for v := range s.best {
		s.best[v] = s.search.Solver().Value(model.Var(v))
	}
}

func (s *solving) printStatus(out io.Writer) error {
	stats, m, text := s.search.Stats(), s.search.Solver().Model(), ""
	switch s.search.Verdict() {
	case engine.AllFound, engine.Optimal:
		text = "==========\n"
	case engine.Unsatisfiable:
		text = "=====UNSATISFIABLE=====\n"
	case engine.Unknown:
		text = "=====UNKNOWN=====\n"
	}
	if s.statistics {
		count := func(name string, value int64) { text += fmt.Sprintf("%%%%%%mzn-stat: %s=%d\n", name, value) }
		objective := func(name string, value int64) {
			text += "%%%mzn-stat: " + name + "=" + m.Number(m.Plan().Objective, value).Literal() + "\n"
		}
		seconds := func(name string, d time.Duration) {
			text += fmt.Sprintf("%%%%%%mzn-stat: %s=%.6f\n", name, d.Seconds())
		}
		seconds("initTime", s.searched.Sub(s.started))
		seconds("solveTime", time.Since(s.searched))
		count("solutions", s.solutions)
		integers, booleans := countVariables(m)
		count("variables", integers+booleans)
		count("intVariables", integers)
		count("boolVariables", booleans)
		count("propagators", int64(m.NumConstraints()))
		count("propagations", s.search.Solver().Runs())
		count("nodes", stats.Nodes)
		count("failures", stats.Failures)
		count("restarts", stats.Restarts)
		count("nogoods", stats.Nogoods)
		count("peakDepth", stats.PeakDepth)
		if toured, trees, ok := s.search.Solver().Choices(); ok {
			count("tourPropagations", toured)
			count("treesBuilt", int64(trees))
		}
		if m.Plan().Goal != model.Satisfy && s.solutions > 0 {
			objective("objective", s.objective)
		}
		if bound, ok := s.search.Bound(); ok {
			objective("objectiveBound", bound)
		}
		text += fmt.Sprintf("%%%%%%mzn-stat: peakMem=%.2f\n", peakMegabytes())
		text += "%%%mzn-stat-end\n"
	}
	_, err := io.WriteString(out, text)
	return err
}
