package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/files"
	"fdtui/tui/internal/results"
)

type compareFlags struct {
	*input
	schedulers    []string
	searches      []string
	format, until choice
	milliseconds  int64
}

var goals = map[string]explore.Goal{"fixpoint": explore.ToFixpoint, "solution": explore.ToSolution, "end": explore.ToEnd}

func newCompare() *cobra.Command {
	f := compareFlags{format: choice{value: "text"}, until: choice{value: "solution"}}
	command := &cobra.Command{
		Use:   "compare MODEL [DATA...] [MODEL [DATA...]]...",
		Short: "Run the schedulers side by side",
		Long: "Run each scheduler on each model, and check that all reach the same domains. Idle runs are those\n" +
			"that pruned nothing. A ratio is the first scheduler's figure over this one's, so more is better.",
		Example: "  fdtui compare wheel -D 'n=5;l=15' --format csv\n  fdtui compare nplus1 star --scheduler fifo,bcc --until fixpoint",
		RunE:    f.run,
	}
	f.input = newInput(command, "")
	command.Flags().StringSliceVar(&f.schedulers, "scheduler", engine.Schedulers(), "the `names` to compare")
	completeFlag(command, "scheduler", engine.Schedulers())
	command.Flags().StringArrayVar(&f.searches, "search", nil,
		"race this `strategy`, such as plain, auto, learn or free, in place of schedulers (repeatable)")
	command.MarkFlagsMutuallyExclusive("scheduler", "search")
	command.Flags().Int64VarP(&f.milliseconds, "time-limit", "t", 10000, "stop each run after this many `milliseconds`; 0 means never")
	f.format.declare(command, "format", "the output", "text", "json", "csv")
	f.until.declare(command, "until", "how far to run", "fixpoint", "solution", "end")
	return command
}

// problems groups the arguments into models, each with the data files after it, or for the first, before it.
func problems(args []string) (groups [][]string) {
	hasModel := false
	for _, path := range args {
		isModel := !files.IsData(path)
		if len(groups) == 0 || isModel && hasModel {
			groups = append(groups, nil)
		}
		groups[len(groups)-1], hasModel = append(groups[len(groups)-1], path), hasModel || isModel
	}
	return groups
}

func (f *compareFlags) start(m *model.Model, decisions []engine.Decision) (*explore.Comparison, error) {
	if f.searches == nil {
		return explore.NewComparison(m, decisions, f.schedulers)
	}
	x, err := explore.New(m, "auto")
	if err != nil {
		return nil, err
	}
	contestants := make([]explore.Contestant, len(f.searches))
	for i, strategy := range f.searches {
		if contestants[i], err = x.Contestant(strategy); err != nil {
			return nil, wrongCallf("--search %s", model.Printable(strategy+": "+err.Error()))
		}
		contestants[i].Decisions = decisions
	}
	return explore.Race(contestants)
}

func (f *compareFlags) run(command *cobra.Command, args []string) error {
	if len(f.schedulers) == 0 || slices.ContainsFunc(f.schedulers, func(name string) bool { return !slices.Contains(engine.Schedulers(), name) }) {
		return wrongCallf("--scheduler takes some of %s", strings.Join(engine.Schedulers(), ", "))
	}
	limit, err := timeLimit(f.milliseconds)
	if err != nil {
		return err
	}
	ctx, out, goal := command.Context(), command.OutOrStdout(), goals[f.until.value]
	var all []results.Row
	for i, paths := range problems(args) {
		problem, decisions, err := f.load(ctx, command, paths, false)
		if err != nil {
			return err
		}
		comparison, err := f.start(problem.Model, decisions)
		if err != nil {
			return err
		}
		comparison.Run(ctx, goal, limit)
		standings := comparison.Standings(0)
		if err := results.Overflow(standings); err != nil {
			return err
		}
		agree, _ := comparison.Agree(goal)
		rows := results.Rows(problem.Model.Name(), standings, goal, agree)
		if f.searches != nil {
			rows = results.ContestantRows(problem.Model.Name(), standings, goal)
		}
		all = append(all, rows...)
		if f.format.value == "text" {
			if i > 0 {
				fmt.Fprintln(out)
			}
			if err := results.Text(out, rows, goal); err != nil {
				return err
			}
		}
		if ctx.Err() != nil {
			break
		}
	}
	switch f.format.value {
	case "json":
		return results.JSON(out, all)
	case "csv":
		return results.CSV(out, all)
	}
	return nil
}
