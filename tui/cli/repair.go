package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"fdtui/engine/ask"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/model/minizinc"
	"fdtui/tui/internal/phrase"
)

// repairer is one call of repair.
type repairer struct {
	*asker
	kept []string

	verdict explore.Verdict
	repairs []explore.Repair
}

func newRepair() *cobra.Command {
	command := &cobra.Command{
		Use:   "repair MODEL [DATA...]",
		Short: "Print the fewest instances to give up for a solution, and that solution",
		Long: "Print the fewest instances of constraints to give up so that the model has a solution, and that solution.\n" +
			"Where a constant or a declared bound is at fault, it gives the nearest value that works.",
		Example: "  fdtui repair roster -n 3\n  fdtui repair roster --keep 'Ben is away midweek' --json",
	}
	r := &repairer{asker: newAsker(command)}
	command.Flags().IntVarP(&r.most, "num-repairs", "n", 1, "print up to `N` repairs of the smallest size, or with 0 all")
	command.Flags().StringArrayVar(&r.kept, "keep", nil, "never give up this `constraint`: a name or a line, as in 14 or "+
		"'due dates, j=Desk' (repeatable)")
	command.RunE = func(command *cobra.Command, paths []string) error {
		if r.asJSON {
			r.output.value = string(minizinc.JSON)
		}
		return r.run(command, paths, "looking for a repair", func(ctx context.Context) error {
			if err := r.find(ctx); err != nil {
				return err
			}
			r.progress.replace("", "")
			if r.asJSON {
				return r.writeJSON(ctx, command.OutOrStdout())
			}
			return r.writeText(ctx, command.OutOrStdout())
		})
	}
	return command
}

func (r *repairer) find(ctx context.Context) error {
	options := ask.RepairOptions{Most: r.most}
	for _, reference := range r.kept {
		instances := explore.FindInstances(r.problem.Model, reference)
		if len(instances) == 0 {
			return wrongCallf("--keep: no constraint has the name or the line %q", reference)
		}
		options.Keep = append(options.Keep, instances...)
	}
	answer, err := r.door.Repairs(ctx, options)
	r.heed(answer.Confirmation)
	r.verdict, r.repairs = answer.Verdict, answer.Repairs
	return err
}

// solutionText is a repair's solution as solve would print it, without the line of dashes.
func solutionText(ctx context.Context, repair explore.Repair) (string, error) {
	var text strings.Builder
	printer, err := repair.Problem.Print(ctx, &text)
	if err != nil {
		return "", err
	}
	err = errors.Join(printer.Solution(repair.Solution.Value), printer.Close())
	return strings.TrimSuffix(text.String(), "----------\n"), err
}

func (r *repairer) writeText(ctx context.Context, w io.Writer) error {
	lines := []string{phrase.Repairs(r.verdict, r.repairs, ctx.Err() != nil)}
	for i, repair := range r.repairs {
		lines = append(append(lines, ""), r.changeLines(i, repair)...)
		solution, err := solutionText(ctx, repair)
		if err != nil {
			return err
		}
		heading := "Then this is a solution"
		if objective := (phrase.Book{Model: repair.Problem.Model}).Objective(repair.Solution); objective != "" {
			heading += ", with " + objective
		}
		lines = append(lines, heading+":")
		for line := range strings.Lines(solution) {
			lines = append(lines, "    "+strings.TrimSuffix(line, "\n"))
		}
	}
	if r.unconfirmed != "" {
		lines = append(lines, "This is unconfirmed, since "+r.unconfirmed+".")
	}
	return writeLines(w, lines)
}

func (r *repairer) changeLines(place int, repair explore.Repair) []string {
	if repair.Bound != nil {
		at := repair.Bound.Position
		change := fmt.Sprintf("%s:%d:%d: %s", at.File, at.Line, at.Column, phrase.Redeclaration(repair.Bound))
		return []string{fmt.Sprintf("Repair %d. Change a declaration:", place+1), change}
	}
	lines := []string{fmt.Sprintf("Repair %d. Give up:", place+1)}
	for _, member := range r.words().Concessions(repair) {
		lines = append(lines, memberLines(member)...)
		for _, concession := range easedOf(repair, member) {
			lines = append(lines, "    Or ease it: "+r.words().Easing(concession)+".")
		}
	}
	return lines
}

func easedOf(repair explore.Repair, member phrase.Member) []explore.Concession {
	return slices.DeleteFunc(slices.Clone(repair.Concessions), func(c explore.Concession) bool {
		return c.Easing == nil || !slices.Contains(member.Instances, c.Instance)
	})
}

// nearestValue has a term and its values if the author's constant is known, and else only how far it has to move.
type nearestValue struct {
	Instance string `json:"instance,omitzero"`
	Term     string `json:"term,omitzero"`
	Value    *int64 `json:"value,omitzero"`
	Needs    *int64 `json:"needs,omitzero"`
	By       int64  `json:"by"`
	Proved   bool   `json:"proved"`
}

type repairOutcome struct {
	Objective *int64          `json:"objective,omitzero"`
	Optimal   bool            `json:"optimal,omitzero"`
	Solution  json.RawMessage `json:"solution,omitzero"`
}

type droppingRepair struct {
	Drop     []conflictMember `json:"drop"`
	Smallest bool             `json:"smallest"`
	repairOutcome
}

type redeclaringRepair struct {
	declaredBound
	Needs  int64 `json:"needs"`
	Proved bool  `json:"proved"`
	repairOutcome
}

func (r *repairer) writeJSON(ctx context.Context, w io.Writer) error {
	document := struct {
		Satisfiable *bool               `json:"satisfiable"`
		Repairs     []droppingRepair    `json:"repairs"`
		Bounds      []redeclaringRepair `json:"bounds,omitzero"`
		Unconfirmed string              `json:"unconfirmed,omitzero"`
	}{Satisfiable: jsonVerdict(r.verdict), Repairs: []droppingRepair{}, Unconfirmed: r.unconfirmed}
	for _, repair := range r.repairs {
		outcome := repairOutcome{Optimal: repair.Solution.IsOptimal}
		if plan := repair.Problem.Model.Plan(); plan.Goal != model.Satisfy {
			outcome.Objective = new(repair.Solution.Value(plan.Objective))
		}
		solution, err := solutionText(ctx, repair)
		if err != nil {
			return err
		} else if json.Valid([]byte(solution)) {
			outcome.Solution = json.RawMessage(solution)
		}
		if moved := repair.Bound; moved != nil {
			document.Bounds = append(document.Bounds, redeclaringRepair{jsonBound(moved.Bound), moved.To, moved.IsNearest, outcome})
		} else {
			document.Repairs = append(document.Repairs, droppingRepair{r.jsonDrop(repair), repair.IsSmallest, outcome})
		}
	}
	return newEncoder(w).Encode(document)
}

func (r *repairer) jsonDrop(repair explore.Repair) (drop []conflictMember) {
	m := r.problem.Model
	for _, member := range r.words().Concessions(repair) {
		written := jsonMember(m, member)
		for _, concession := range easedOf(repair, member) {
			e := concession.Easing
			nearest := nearestValue{
				Instance: m.Instance(concession.Instance).Indices, Term: e.Term, By: max(e.To-e.From, e.From-e.To),
				Proved: e.IsNearest,
			}
			if e.Term != "" {
				nearest.Value, nearest.Needs = &e.From, &e.To
			}
			written.Nearest = append(written.Nearest, nearest)
		}
		drop = append(drop, written)
	}
	return drop
}
