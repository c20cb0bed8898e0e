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

	answer ask.Repairs
}

func newRepair() *cobra.Command {
	command := &cobra.Command{
		Use:   "repair MODEL [DATA...]",
		Short: "Print the likeliest mistakes, and the fewest instances to give up for a solution",
		Long: "Print the likeliest mistakes in a model without a solution, each with a change that has been tried: a small\n" +
			"edit, a rule to give up, or a bound to move. Then print the fewest instances of constraints to give up, and\n" +
			"the solution without them. No file is changed.",
		Example: "  fdtui repair roster -n 3\n  fdtui repair roster --keep 'Ben is away midweek' --json",
	}
	r := &repairer{asker: newAsker(command)}
	command.Flags().IntVarP(&r.most, "num-repairs", "n", 1, "print up to `N` mistakes and N smallest repairs, or with 0 all "+
		"repairs; without it, 5 and 1")
	// The help would add "(default 1)", which is only half of that.
	command.Flags().Lookup("num-repairs").DefValue = "0"
	command.Flags().StringArrayVar(&r.kept, "keep", nil, "never give up this `constraint`: a name or a line, as in 14 or "+
		"'due dates, j=Desk' (repeatable)")
	command.RunE = func(command *cobra.Command, paths []string) error {
		if r.asJSON {
			r.output.value = string(minizinc.JSON)
		}
		return r.run(command, paths, "looking for a repair", func(ctx context.Context) error {
			if err := r.find(ctx, command.Flags().Changed("num-repairs")); err != nil {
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

func (r *repairer) find(ctx context.Context, limitsLikely bool) (err error) {
	options := ask.RepairOptions{Most: r.most, MostLikely: phrase.MostLikely, Show: r.showProgress}
	if limitsLikely && r.most > 0 {
		options.MostLikely = r.most
	}
	for _, reference := range r.kept {
		instances := explore.FindInstances(r.problem.Model, reference)
		if len(instances) == 0 {
			return wrongCallf("--keep: no constraint has the name or the line %q", reference)
		}
		options.Keep = append(options.Keep, instances...)
	}
	r.answer, err = r.door.Repairs(ctx, options)
	r.heed(r.answer.Confirmation)
	return err
}

// showProgress gives the best so far, which an interrupt would print.
func (r *repairer) showProgress(answer ask.Repairs) {
	var found []string
	if len(answer.Likely) > 0 && answer.Likely[0].Kind == ask.Edit {
		first := answer.Likely[0]
		found = append(found, fmt.Sprintf("line %d: %s", first.Position.Line, phrase.Edit(*first.Repair.Edit)))
	}
	if len(answer.Repairs) > 0 && answer.Repairs[0].Bound == nil {
		best := answer.Repairs[0]
		found = append(found, fmt.Sprintf("give up %d, at least %d", len(best.Concessions), best.AtLeast))
	}
	if len(found) > 0 {
		r.progress.show(model.Printable("so far " + strings.Join(found, "; ")))
	}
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
	lines := append([]string{phrase.Repairs(r.answer, ctx.Err() != nil)}, causeLines(r.answer.Causes)...)
	if likely := r.answer.Likely; len(likely) > 0 {
		lines = append(lines, "", phrase.LikelyMistakes(likely))
		for _, mistake := range likely {
			lines = append(lines, mistakeLines(r.words(), mistake)...)
		}
	}
	for i, repair := range r.answer.Repairs {
		if i == 0 && repair.Bound == nil {
			lines = append(lines, "", phrase.Smallest(repair))
		}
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
	if len(repair.Concessions) > 1 {
		lines[0] = fmt.Sprintf("Repair %d. Give up %s:", place+1, r.words().ByRule(repair))
	}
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
	Instance string        `json:"instance,omitzero"`
	Term     string        `json:"term,omitzero"`
	Value    *model.Number `json:"value,omitzero"`
	Needs    *model.Number `json:"needs,omitzero"`
	By       model.Number  `json:"by"`
	Proved   bool          `json:"proved"`
}

type repairOutcome struct {
	Objective *model.Number   `json:"objective,omitzero"`
	Optimal   bool            `json:"optimal,omitzero"`
	Solution  json.RawMessage `json:"solution,omitzero"`
}

type droppingRepair struct {
	Drop     []conflictMember `json:"drop"`
	Smallest bool             `json:"smallest"`
	repairOutcome
	AtLeast int         `json:"at_least"`
	ByRule  []ruleShare `json:"by_rule"`
}

type redeclaringRepair struct {
	declaredBound
	Needs  model.Number `json:"needs"`
	Proved bool         `json:"proved"`
	repairOutcome
}

func (r *repairer) writeJSON(ctx context.Context, w io.Writer) error {
	document := struct {
		Satisfiable *bool               `json:"satisfiable"`
		Repairs     []droppingRepair    `json:"repairs"`
		Bounds      []redeclaringRepair `json:"bounds,omitzero"`
		Unconfirmed string              `json:"unconfirmed,omitzero"`
		Likely      []likelyMistake     `json:"likely"`
		Undefined   []undefinedCause    `json:"undefined,omitzero"`
	}{
		Satisfiable: jsonVerdict(r.answer.Verdict), Repairs: []droppingRepair{}, Unconfirmed: r.unconfirmed,
		Likely: []likelyMistake{}, Undefined: jsonCauses(r.answer.Causes),
	}
	for _, mistake := range r.answer.Likely {
		document.Likely = append(document.Likely, jsonMistake(r.words(), mistake))
	}
	for _, repair := range r.answer.Repairs {
		outcome := repairOutcome{Optimal: repair.Solution.IsOptimal}
		if plan := repair.Problem.Model.Plan(); plan.Goal != model.Satisfy {
			outcome.Objective = new(repair.Problem.Model.Number(plan.Objective, repair.Solution.Value(plan.Objective)))
		}
		solution, err := solutionText(ctx, repair)
		if err != nil {
			return err
		} else if json.Valid([]byte(solution)) {
			outcome.Solution = json.RawMessage(solution)
		}
		if moved := repair.Bound; moved != nil {
			document.Bounds = append(document.Bounds, redeclaringRepair{jsonBound(moved.Bound), moved.Number(moved.To), moved.IsNearest, outcome})
		} else {
			written := droppingRepair{r.jsonDrop(repair), repair.IsSmallest, outcome, repair.AtLeast, nil}
			for _, share := range r.words().Shares(repair) {
				written.ByRule = append(written.ByRule, ruleShare{r.problem.Model.SourceName(share.Source), len(share.Instances), share.Of})
			}
			document.Repairs = append(document.Repairs, written)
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
				Instance: m.Instance(concession.Instance).Indices, Term: e.Term, By: e.Number(max(e.To-e.From, e.From-e.To)),
				Proved: e.IsNearest,
			}
			if e.Term != "" {
				nearest.Value, nearest.Needs = new(e.Number(e.From)), new(e.Number(e.To))
			}
			written.Nearest = append(written.Nearest, nearest)
		}
		drop = append(drop, written)
	}
	return drop
}
